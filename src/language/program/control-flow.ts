/** Turns validated statements into locations. Each statement is lowered after the one that follows it. */
import { cached, groupBy, present } from '../../support/collections.js';
import type * as Ast from '../syntax/ast.js';
import { privateNamesOf } from '../syntax/ast.js';
import { placeOf, type Span } from '../syntax/source.js';
import { variableTerm } from './conditions.js';
import { CHOICE, ExpressionLowering } from './expressions.js';
import type { Action, Assignment, Condition, Frame, Location, Program, Target, Thread } from './ir.js';
import type { NameTable } from './names.js';
import type { Outline } from './outline.js';

interface Context {
  readonly thread: number;
  readonly frame: Frame;
  readonly lowering: ExpressionLowering;
  readonly afterLoop?: number;
  /** What ends a `return`, and what takes its value. */
  readonly caller?: { readonly exit: Action; readonly result?: Target };
}

interface Local {
  readonly variable: number;
  /** Ever longer names, the last of which no other local has. */
  readonly names: readonly string[];
}

const NO_LOCALS: Frame = { locals: new Map() };

export function lowerControlFlow(
  outline: Outline,
  names: NameTable,
  assertions: readonly string[],
): Pick<Program, 'locations' | 'threads' | 'init'> {
  return new Lowering(outline, names, new Map(assertions.map((place, i) => [place, i]))).run();
}

function goto(target: number): Action & { kind: 'goto' } {
  return { kind: 'goto', target };
}

class Lowering {
  private readonly locations: Location[] = [];
  /** Bodies of called procedures, queued so that a long chain of calls does not deepen the stack. */
  private readonly expansions: (() => void)[] = [];
  private readonly localsByOwner = new Map<string, Map<string, number>>();
  private readonly locals: Local[] = [];

  constructor(
    private readonly outline: Outline,
    private readonly names: NameTable,
    private readonly assertions: ReadonlyMap<string, number>,
  ) {}

  run(): Pick<Program, 'locations' | 'threads' | 'init'> {
    const { main, processes, init } = this.outline;
    const topLevel = this.context(0, NO_LOCALS);
    const threads = [
      { ...this.thread(main, topLevel), name: 'main', isRule: false, family: 'main', args: [] },
      ...processes.map((routine, i): Thread => {
        const { name, args } = present(routine.family);
        const isRule = routine.kind === 'rule';
        const locals = this.localsOf(routine, i + 1);
        return {
          ...(isRule
            ? this.rule(routine, locals, i + 1)
            : this.thread(routine.body.statements, this.context(i + 1, { locals }))),
          name: routine.name.text,
          isRule,
          family: name,
          args: args.map((arg) => topLevel.lowering.term(arg)),
        };
      }),
    ];
    this.nameLocals();
    return {
      locations: this.locations,
      threads,
      init: init && { span: init.span, body: this.actions(init.body, topLevel) },
    };
  }

  private thread(statements: readonly Ast.Statement[], context: Context): Pick<Thread, 'entry' | 'end'> {
    const end = this.location(undefined, [], context);
    const entry = this.sequence(statements, end, context);
    while (this.expansions.length > 0) this.expansions.pop()?.();
    return { entry, end };
  }

  /** Its locals exist only within its step, as those of a procedure that is called there do. */
  private rule({ span, body }: Ast.Routine, locals: Frame['locals'], thread: number): Pick<Thread, 'entry' | 'end'> {
    const outside = this.context(thread, NO_LOCALS);
    const end = this.location(undefined, [], outside);
    const inside = this.actions(body, this.context(thread, { locals }));
    const actions: Action[] = locals.size === 0 ? inside : [{ kind: 'call', body: [entering(locals, []), ...inside] }];
    return { entry: this.location({ ...span, end: body.span.start }, [...actions, goto(end + 1)], outside), end };
  }

  private sequence(statements: readonly Ast.Statement[], next: number, context: Context): number {
    return statements.reduceRight((rest, statement) => this.statement(statement, rest, context), next);
  }

  /** The location at which `statement` starts, given the one that follows it. */
  private statement(statement: Ast.Statement, next: number, context: Context): number {
    switch (statement.kind) {
      case 'local':
        return next;
      case 'block':
        return this.sequence(statement.statements, next, context);
      case 'labelled': {
        const entry = this.statement(statement.body, next, context);
        this.locations[entry].labels.unshift(statement.label.text);
        return entry;
      }
      case 'if':
        return statement.arms.reduceRight(
          (otherwise, arm) => this.test(arm.head, goto(this.statement(arm.body, next, context)), otherwise, context),
          statement.otherwise ? this.statement(statement.otherwise, next, context) : next,
        );
      case 'while': {
        const enter = goto(next);
        const test = this.test(statement.head, enter, next, context);
        enter.target = this.statement(statement.body, test, { ...context, afterLoop: next });
        return test;
      }
      case 'call':
        return this.call(statement, next, context);
      default: {
        const actions = this.actions(statement, context);
        return this.location(
          statement.span,
          actions.at(-1)?.kind === 'goto' ? actions : [...actions, goto(next)],
          context,
        );
      }
    }
  }

  private test(head: Ast.Head, whenTrue: Action, whenFalse: number, context: Context): number {
    const arms = [{ test: context.lowering.condition(head.test), body: [whenTrue], span: head.span }];
    return this.location(head.span, [{ kind: 'branch', arms, otherwise: [goto(whenFalse)] }], context);
  }

  private call(call: Ast.Call, next: number, context: Context): number {
    const { procedure, entry, inside } = this.callee(call, context, goto(next));
    const enter = goto(next);
    this.expansions.push(() => (enter.target = this.statement(procedure.body, next, inside)));
    return this.location(call.span, [entry, enter], context);
  }

  private callee(
    call: Ast.Call,
    context: Context,
    exit: Action,
  ): { procedure: Ast.Routine; entry: Assignment; inside: Context } {
    const { lowering, thread, frame } = context;
    const procedure = present(this.outline.procedures.get(call.name.text));
    const locals = this.localsOf(procedure, thread);
    const caller = { exit, result: call.target && lowering.target(call.target) };
    return {
      procedure,
      entry: {
        ...entering(
          locals,
          call.args.map((arg) => lowering.term(arg)),
        ),
        span: call.span,
      },
      inside: { ...this.context(thread, { locals, caller: frame }), caller },
    };
  }

  /** What a statement does within a single step. */
  private actions(statement: Ast.Statement, context: Context): Action[] {
    const { lowering } = context;
    const { span } = statement;
    switch (statement.kind) {
      case 'assignment':
        return this.assignment(statement, lowering);
      case 'assume':
        return [{ kind: 'assume', condition: markSeparations(lowering.condition(statement.condition), true), span }];
      case 'await':
        return [{ kind: 'await', condition: lowering.condition(statement.condition), span }];
      case 'assert': {
        const assertion = present(this.assertions.get(placeOf(span)));
        return [{ kind: 'assert', condition: lowering.condition(statement.condition, true), assertion, span }];
      }
      case 'break':
        return [goto(present(context.afterLoop))];
      case 'return': {
        const { exit, result } = present(context.caller);
        if (!statement.value) return [exit];
        return [
          { kind: 'assign', targets: result ? [result] : [], values: [lowering.term(statement.value)], span },
          exit,
        ];
      }
      case 'call': {
        const { procedure, entry, inside } = this.callee(statement, context, { kind: 'leave' });
        return [{ kind: 'call', body: [entry, ...this.actions(procedure.body, inside)] }];
      }
      case 'if': {
        const arms = statement.arms.map(({ head, body }) => ({
          test: lowering.condition(head.test),
          body: this.actions(body, context),
          span: head.span,
        }));
        return [
          { kind: 'branch', arms, otherwise: statement.otherwise ? this.actions(statement.otherwise, context) : [] },
        ];
      }
      case 'atomic':
        return this.actions(statement.body, context);
      case 'block':
        return statement.statements.flatMap((inner) => this.actions(inner, context));
      default:
        return [];
    }
  }

  /** A map is copied when it is written, so one that the statement has changed by then is set aside first. */
  private assignment(statement: Ast.Assignment, lowering: ExpressionLowering): Action[] {
    const targets = statement.targets.map((target) => lowering.target(target));
    const spares: Action[] = [];
    const values = statement.targets.map((target, i) => {
      const value = lowering.assigned(target, statement.values[i]);
      if (value.kind !== 'map' || !targets.slice(0, i).some((other) => 'map' in other && other.map === value.map)) {
        return value;
      }
      const spare = { ...value, map: this.names.spareMap(value.map) };
      spares.push({ kind: 'assign', targets: [spare], values: [value] });
      return spare;
    });
    return [...spares, { kind: 'assign', targets, values, span: statement.span }];
  }

  private location(span: Span | undefined, body: Action[], { thread, frame }: Context): number {
    return this.locations.push({ thread, frame, span, labels: [], body }) - 1;
  }

  private context(thread: number, frame: Frame): Context {
    const variable = (name: Ast.Name): number => frame.locals.get(name.text) ?? this.names.sharedVariable(name);
    return { thread, frame, lowering: new ExpressionLowering(this.names, { variable }) };
  }

  /** Without recursion a thread is in a procedure at most once at a time, so its calls can share their variables. */
  private localsOf(routine: Ast.Routine, thread: number): Map<string, number> {
    const owners = thread > 0 ? [this.outline.processes[thread - 1].name.text] : [];
    if (routine.kind === 'procedure') owners.push(routine.name.text);
    return cached(this.localsByOwner, `${thread} ${owners.join('.')}`, () => {
      const entries = privateNamesOf(routine).map(({ text }): [string, number] => {
        const variable = this.names.variables.push({ name: text, kind: 'local', thread }) - 1;
        const inFull = [...owners, text].join('.');
        this.locals.push({ variable, names: [text, `${owners[0]}.${text}`, inFull, `${inFull}.${variable}`] });
        return [text, variable];
      });
      return new Map(entries);
    });
  }

  private nameLocals(): void {
    const claims = groupBy(
      this.locals.flatMap((local) => [...new Set(local.names)]),
      (name) => name,
    );
    for (const { variable, names } of this.locals) {
      const name = names.find((candidate) => claims.get(candidate)?.length === 1 && !this.names.shared.has(candidate));
      this.names.variables[variable] = { ...this.names.variables[variable], name: present(name) };
    }
  }
}

/** Parameters get the arguments, and the other locals new unknown values. */
function entering(locals: Frame['locals'], args: Assignment['values']): Assignment {
  const targets = [...locals.values()].map(variableTerm);
  return { kind: 'assign', targets, values: targets.map((_, i) => args.at(i) ?? CHOICE), isEntry: true };
}

/** Marks the disequalities that follow from the condition having this value, however they are spelt. */
function markSeparations(condition: Condition, value: boolean): Condition {
  if (condition.kind === 'not') return { ...condition, operand: markSeparations(condition.operand, !value) };
  if (condition.kind === 'comparison') {
    return condition.equal === value ? condition : { ...condition, onlySeparates: true };
  }
  if (!('operands' in condition) || condition.kind === 'iff' || (condition.kind === 'and') !== value) return condition;
  const operands = condition.operands.map((operand, i) =>
    markSeparations(operand, condition.kind === 'implies' ? i === 0 : value),
  );
  return { ...condition, operands };
}
