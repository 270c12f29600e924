/** The control flow of the top-level statements or of a family of processes. Each member has a counter and locals. */
import type * as Ast from '../../language/syntax/ast.js';
import { privateNamesOf } from '../../language/syntax/ast.js';
import type { Span } from '../../language/syntax/source.js';
import type { Formula, Term, TermSymbol } from '../../logic/smt/nodes.js';
import { cached, last, present } from '../../support/collections.js';
import { withCommas } from '../../support/wording.js';
import type { Frame, Place } from './evaluator.js';
import { distinctValues, Executor, procedureNamed } from './executor.js';
import { StepExecutor } from './loops.js';
import type { Signature } from './signature.js';
import { Unsupported, type Point } from './system.js';

/** A step that is being run, for one member of the family. */
interface Turn {
  readonly executor: Executor;
  readonly members: readonly Term[];
}

/** Sets the counter for what comes next, and the binders of the `for`s that begin or go on there. It takes no step. */
export interface Jump {
  (turn: Turn): void;
  /** Where it always leads, if it does nothing else. */
  readonly point?: Point;
}

interface Context {
  /** The values of the listed `for`s around, and the symbols that hold those of the others. */
  readonly binders: ReadonlyMap<Ast.Binder, Term | TermSymbol>;
  readonly locals: ReadonlyMap<string, TermSymbol>;
  readonly afterLoop?: Jump;
  readonly caller?: { readonly call: Ast.Call; readonly context: Context; readonly next: Jump };
  readonly depth: number;
}

const MAX_POINTS = 2000;
const MAX_CALL_DEPTH = 100;

export class SymbolicThread {
  readonly counter: TermSymbol;
  readonly points: (Point & { run(turn: Turn): void })[] = [];
  readonly labels = new Map<string, Jump[]>();
  readonly locals: ReadonlyMap<string, TermSymbol>;
  readonly start: Jump;
  readonly binders: readonly Ast.Binder[];
  private readonly family: string | undefined;
  private readonly localsByRoutine = new Map<Ast.Routine, Map<string, TermSymbol>>();

  /** `process` is absent for the top-level statements. `onEnd` is what else happens when they end. */
  constructor(
    private readonly signature: Signature,
    statements: readonly Ast.Statement[],
    readonly process?: Ast.Routine,
    onEnd?: (executor: Executor) => void,
  ) {
    this.family = process?.name.text;
    this.binders = process?.binders ?? [];
    this.counter = signature.ofThread('pc', this.binders.length, {
      kind: 'counter',
      family: this.family,
      points: this.points,
    });
    this.locals = process ? this.localsOf(process) : new Map();
    const end: Jump = (turn) => {
      this.goto(0, turn);
      onEnd?.(turn.executor);
    };
    this.start = this.sequence(statements, end, { binders: new Map(), locals: this.locals, depth: 0 });
  }

  isAt(point: number, members: readonly Term[]): Formula {
    const { terms } = this.signature;
    return terms.equal(terms.apply(this.counter, members), terms.value(point));
  }

  private sequence(statements: readonly Ast.Statement[], next: Jump, context: Context): Jump {
    return statements.reduceRight((rest, statement) => this.statement(statement, rest, context), next);
  }

  private statement(statement: Ast.Statement, next: Jump, context: Context): Jump {
    switch (statement.kind) {
      case 'local':
        return next;
      case 'block':
        return this.sequence(statement.statements, next, context);
      case 'labelled': {
        const entry = this.statement(statement.body, next, context);
        cached(this.labels, statement.label.text, () => []).push(entry);
        entry.point?.labels.unshift(statement.label.text);
        return entry;
      }
      case 'if':
        return statement.arms.reduceRight(
          (otherwise, { head, body }) => this.test(head, this.statement(body, next, context), otherwise, context),
          statement.otherwise ? this.statement(statement.otherwise, next, context) : next,
        );
      case 'while': {
        const test = this.test(statement.head, (turn) => body(turn), next, context);
        const body = this.statement(statement.body, test, { ...context, afterLoop: next });
        return test;
      }
      case 'for':
        return this.repetition(statement, 0, next, context);
      case 'call':
        return this.call(statement, next, context);
      default:
        return this.point(statement.span, (turn) => {
          const { executor } = turn;
          executor.leave = (exit, frame): void => this.leave(exit, frame, context, turn);
          executor.run(statement, this.frameOf(context, turn));
          executor.branch(executor.terms.not(executor.hasLeft), () => next(turn));
        });
    }
  }

  private leave(exit: Ast.Statement, frame: Frame, { afterLoop, caller }: Context, turn: Turn): void {
    if (exit.kind !== 'return') return present(afterLoop)(turn);
    const { call, context, next } = present(caller);
    const value = exit.value && turn.executor.term(exit.value, frame);
    if (value && call.target) turn.executor.assign([call.target], [value], this.frameOf(context, turn));
    next(turn);
  }

  private test({ test, span }: Ast.Head, whenTrue: Jump, whenFalse: Jump, context: Context): Jump {
    return this.point(span, (turn) => {
      turn.executor.branch(
        turn.executor.test(test, this.frameOf(context, turn)),
        () => whenTrue(turn),
        () => whenFalse(turn),
      );
    });
  }

  private call(call: Ast.Call, next: Jump, context: Context): Jump {
    if (context.depth === MAX_CALL_DEPTH) throw new Unsupported(call.span, 'is nested in too many calls');
    const procedure = procedureNamed(call.name, this.signature.program);
    const inside = {
      binders: new Map(),
      locals: this.localsOf(procedure),
      caller: { call, context, next },
      depth: context.depth + 1,
    };
    const body = this.statement(procedure.body, next, inside);
    return this.point(call.span, (turn) => {
      const args = call.args.map((arg) => turn.executor.term(arg, this.frameOf(context, turn)));
      turn.executor.enter(this.frameOf(inside, turn).locals, args);
      body(turn);
    });
  }

  private repetition(loop: Ast.Statement & { kind: 'for' }, bound: number, next: Jump, context: Context): Jump {
    const binder = loop.binders.at(bound);
    if (!binder) return this.statement(loop.body, next, context);
    const round = (value: Term | TermSymbol, after: Jump): Jump =>
      this.repetition(loop, bound + 1, after, { ...context, binders: new Map(context.binders).set(binder, value) });
    const executor = new StepExecutor(this.signature);
    const anyMember = { executor, members: this.signature.formalsOf(this.counter) };
    const { members } = executor.domainOf(binder.set, this.frameOf(context, anyMember));
    if (members) return distinctValues(members, binder).reduceRight((rest, member) => round(member, rest), next);
    return this.scan(loop, binder, round, next, context);
  }

  /** A `for` over a range of any size. Its binder is a local, which counts up without a step of its own. */
  private scan(
    loop: Ast.Statement,
    binder: Ast.Binder,
    round: (cursor: TermSymbol, after: Jump) => Jump,
    next: Jump,
    context: Context,
  ): Jump {
    const { signature } = this;
    const { terms } = signature;
    const symbol = signature.ofThread(binder.name.text, this.binders.length, {
      kind: 'local',
      family: this.family,
      isOwn: false,
    });
    let isEntering = false;
    const goOn = (turn: Turn, isFirst: boolean): void => {
      if (isEntering) throw new Unsupported(loop.span, 'may take no step for some member');
      const { executor, members: keys } = turn;
      const [low, high] = this.boundsOf(binder, turn, context);
      const current = executor.read({ symbol, keys });
      const enter = (): void => {
        executor.write({ symbol, keys }, isFirst ? low : terms.operate('+', [current, terms.value(1)]));
        isEntering = true;
        body(turn);
        isEntering = false;
      };
      executor.branch(isFirst ? signature.isInhabited(low, high) : terms.less(current, high), enter, () => next(turn));
    };
    const before = this.points.length;
    const body = round(symbol, (turn) => goOn(turn, false));
    const anyMember = { executor: new StepExecutor(signature), members: signature.formalsOf(this.counter) };
    if (signature.isInhabited(...this.boundsOf(binder, anyMember, context)) !== terms.true) {
      for (const point of this.points.slice(before)) point.mayBeMissing = true;
    }
    return (turn) => goOn(turn, true);
  }

  /** For one member, a range that is open for the family may be listed. */
  private boundsOf({ set }: Ast.Binder, turn: Turn, context: Context): [Term, Term] {
    const domain = turn.executor.domainOf(set, this.frameOf(context, turn));
    if (!domain.members) return [present(domain.low), present(domain.high)];
    const { terms } = this.signature;
    return domain.members.length > 0 ? [domain.members[0], last(domain.members)] : [terms.value(1), terms.value(0)];
  }

  private point(span: Span, run: (turn: Turn) => void): Jump {
    const point = { span, labels: [], run };
    const number = this.points.push(point);
    if (number > MAX_POINTS) throw new Unsupported(span, `is one of over ${withCommas(MAX_POINTS)} steps`);
    return Object.assign((turn: Turn) => this.goto(number, turn), { point });
  }

  private goto(point: number, { executor, members }: Turn): void {
    executor.write({ symbol: this.counter, keys: members }, this.signature.terms.value(point));
  }

  private frameOf({ binders, locals }: Context, { members: keys }: Turn): Frame {
    const values = [...binders].map(([binder, value]): [Ast.Binder, Term | Place] => [
      binder,
      'arity' in value ? { symbol: value, keys } : value,
    ]);
    return {
      binders: new Map([...this.binders.map((binder, i): [Ast.Binder, Term] => [binder, keys[i]]), ...values]),
      locals: new Map([...locals].map(([name, symbol]) => [name, { symbol, keys }])),
    };
  }

  /** Without recursion a thread is in a procedure at most once at a time, so its calls share their variables. */
  private localsOf(routine: Ast.Routine): Map<string, TermSymbol> {
    const role = { kind: 'local', family: this.family, isOwn: routine === this.process } as const;
    const nameOf = (text: string): string => (role.isOwn ? text : `${routine.name.text}.${text}`);
    return cached(this.localsByRoutine, routine, () => {
      return new Map(
        privateNamesOf(routine).map(({ text }) => [
          text,
          this.signature.ofThread(nameOf(text), this.binders.length, role),
        ]),
      );
    });
  }
}
