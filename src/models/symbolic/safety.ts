/** Reads properties as formulas that must never be true. */
import { positionNamed } from '../../language/program/property-scope.js';
import type * as Ast from '../../language/syntax/ast.js';
import { operandsOf, partsOf } from '../../language/syntax/ast.js';
import { lineOf, type Span } from '../../language/syntax/source.js';
import type { Formula, Term } from '../../logic/smt/nodes.js';
import { present } from '../../support/collections.js';
import { Evaluator, NO_FRAME, withBinder, type Frame } from './evaluator.js';
import type { Effects } from './executor.js';
import { StepExecutor } from './loops.js';
import type { Signature } from './signature.js';
import { Unsupported, type Safety } from './system.js';
import type { Jump, SymbolicThread } from './threads.js';

/** What properties can ask of the threads. */
export interface Control {
  /** The top-level statements come first. */
  readonly threads: readonly SymbolicThread[];
  readonly isTerminated: Formula;
  /** True wherever there is a deadlock. */
  readonly mayBeDeadlocked: Formula;
  readonly failures: Effects['failures'];
}

/** Nothing unless the property says that some state formulas always hold. */
export function safetyOf(
  name: string,
  formula: Ast.Expression,
  signature: Signature,
  control: Control,
): Safety | undefined {
  const { terms } = signature;
  const invariant = new PropertyEvaluator(signature, control).always(formula, NO_FRAME);
  if (!invariant) return undefined;
  // A property also speaks of the state in which an assertion has failed, halfway through its step.
  const atFailures = control.failures.map(({ condition, store }) => {
    const evaluator = new PropertyEvaluator(signature, control, true);
    evaluator.store = store;
    return terms.and(condition, terms.not(present(evaluator.always(formula, NO_FRAME))));
  });
  return { name, invariant, violations: [terms.not(invariant), ...atFailures] };
}

class PropertyEvaluator extends Evaluator {
  constructor(
    signature: Signature,
    private readonly control: Control,
    private readonly hasFailed = false,
  ) {
    super(signature);
  }

  /** The `p` of `G p` or `AG p`, of a conjunction of those, or of one for each member. */
  always(node: Ast.Expression, frame: Frame): Formula | undefined {
    if (!isInvariant(node)) return undefined;
    const part = (each: Ast.Expression, inner: Frame): Formula => present(this.always(each, inner));
    if (node.kind === 'forall') {
      return this.quantified('forall', node.binders, frame, (inner) => part(node.body, inner.frame));
    }
    if (node.kind === 'and') {
      return this.terms.junction(
        'and',
        operandsOf(node).map((operand) => part(operand, frame)),
      );
    }
    return this.entailed(partsOf(node)[0], frame);
  }

  protected override specialTerm(node: Ast.Expression, frame: Frame): Term {
    if (node.kind !== 'private') return super.specialTerm(node, frame);
    const symbol = this.threadOf(node.process).locals.get(node.name.text);
    if (symbol?.arity !== node.process.args.length) throw new Unsupported(node.span, 'is no local of one process');
    return this.read({ symbol, keys: node.process.args.map((arg) => this.term(arg, frame)) });
  }

  protected override specialCondition(node: Ast.Expression, frame: Frame): Formula {
    const { terms, hasFailed } = this;
    if (node.kind === 'end' && (hasFailed || node.atom === 'failed')) {
      return hasFailed && node.atom === 'failed' ? terms.true : terms.false;
    }
    if (node.kind === 'end' && node.atom === 'terminated') return this.control.isTerminated;
    if (node.kind !== 'label') {
      throw new Unsupported(node.span, 'is about what is known in a state, and not about its data');
    }
    if (hasFailed) return terms.false;
    const threads = node.process ? [this.threadOf(node.process)] : this.control.threads;
    const members = node.process?.args.map((arg) => this.term(arg, frame)) ?? [];
    const isAnywhere = threads.some(({ labels }) => labels.has(node.label.text));
    const start = isAnywhere ? undefined : this.startOf(node.label);
    return terms.junction(
      'or',
      threads.map((thread) => {
        const isAt = (each: readonly Term[]): Formula =>
          terms.junction('or', [
            ...(thread.labels.get(node.label.text) ?? []).map((jump) => this.hasJustTaken(jump, each)),
            ...thread.points.flatMap(({ span }, i) => (span.start === start ? [thread.isAt(i + 1, each)] : [])),
          ]);
        if (members.length === 0) {
          return this.quantified('exists', thread.binders, NO_FRAME, (binding) => isAt(binding.members));
        }
        return terms.and(this.areMembers(thread.binders, members), isAt(members));
      }),
    );
  }

  /** A state formula is true of all data anyway, so `must` adds nothing to it or to its conjuncts. */
  private entailed(node: Ast.Expression, frame: Frame): Formula {
    const { terms } = this;
    if (node.kind === 'must') return this.entailed(node.operand, frame);
    if (node.kind === 'and') {
      return terms.junction(
        'and',
        operandsOf(node).map((operand) => this.entailed(operand, frame)),
      );
    }
    const isNoDeadlock = node.kind === 'not' && node.operand.kind === 'end' && node.operand.atom === 'deadlock';
    return isNoDeadlock && !this.hasFailed ? terms.not(this.control.mayBeDeadlocked) : this.condition(node, frame);
  }

  /** A member stands at a label if the jump there would change nothing. */
  private hasJustTaken(jump: Jump, members: readonly Term[]): Formula {
    const { terms } = this;
    const executor = new StepExecutor(this.signature);
    jump({ executor, members });
    const own = [...executor.store.keys()].filter(({ arity }) => arity === members.length);
    return terms.junction(
      'and',
      own.map((symbol) => terms.equal(executor.read({ symbol, keys: members }), terms.apply(symbol, members))),
    );
  }

  /** Of the step that `line12` or `line12_5` names. Which is the first of a line may depend on the size. */
  private startOf({ text, span }: Ast.Name): number | undefined {
    const position = positionNamed(text);
    if (!position) return undefined;
    const isThere = (each: Span): boolean =>
      lineOf(each) === position.line &&
      (position.column ?? each.source.columnAt(each.start)) === each.source.columnAt(each.start);
    const starts = new Set(
      this.control.threads.flatMap(({ points }) =>
        points.filter((point) => isThere(point.span)).map((point) => point.span.start),
      ),
    );
    if (starts.size === 1 && !this.signature.program.items.some((item) => item.kind === 'rule' && isThere(item.span))) {
      return [...starts][0];
    }
    throw new Unsupported(span, 'is not the place of just one step of a process; give the column too');
  }

  private areMembers(binders: readonly Ast.Binder[], members: readonly Term[]): Formula {
    const frame = binders.reduce((outer, binder, i) => withBinder(outer, binder, members[i]), NO_FRAME);
    return this.terms.junction(
      'and',
      binders.map(({ set }, i) => this.isIn(members[i], this.domainOf(set, frame))),
    );
  }

  private threadOf({ name, args }: Ast.Member): SymbolicThread {
    const thread = this.control.threads.find(({ process: own }) => own?.name.text === name.text);
    if (!thread || (args.length > 0 && args.length !== thread.binders.length)) {
      throw new Unsupported(name.span, 'is no process');
    }
    return thread;
  }
}

function isInvariant(node: Ast.Expression): boolean {
  if (node.kind === 'forall' || node.kind === 'and') return partsOf(node).every(isInvariant);
  return node.kind === 'temporal' && node.operator === 'G' && node.quantifier !== 'E' && !isTemporal(node.operands[0]);
}

function isTemporal(node: Ast.Expression): boolean {
  return node.kind === 'temporal' || partsOf(node).some(isTemporal);
}
