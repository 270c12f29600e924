/** Turns validated statements into locations. Each statement is lowered after the one that follows it. */
import { cached, groupBy, present } from '../support/collections.js';
import type * as Ast from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';
import { CHOICE, lowerCondition, lowerTerm, lowerValue, type Scope } from './expressions.js';
import type { Action, Condition, Frame, Location, Program, Thread } from './ir.js';
import type { NameTable } from './names.js';
import { privateNamesOf, type Outline } from './outline.js';

interface Context {
  readonly thread: number;
  readonly frame: Frame;
  readonly scope: Scope;
  readonly afterLoop?: number;
  /** Where `return` goes, and the variable that takes its value. */
  readonly caller?: { readonly next: number; readonly result?: number };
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
  assertions: readonly Ast.Statement[],
): Pick<Program, 'locations' | 'threads' | 'init'> {
  return new Lowering(outline, names, new Map(assertions.map((statement, i) => [statement, i]))).run();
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
    private readonly assertions: ReadonlyMap<Ast.Statement, number>,
  ) {}

  run(): Pick<Program, 'locations' | 'threads' | 'init'> {
    const { main, processes, init } = this.outline;
    const topLevel = this.context(0, NO_LOCALS);
    const threads = [
      this.thread('main', main, topLevel),
      ...processes.map((routine, i) => {
        const context = this.context(i + 1, { locals: this.localsOf(routine, i + 1) });
        return this.thread(routine.name.text, routine.body.statements, context);
      }),
    ];
    this.nameLocals();
    return {
      locations: this.locations,
      threads,
      init: init && { span: init.span, body: this.actions(init.body, topLevel) },
    };
  }

  private thread(name: string, statements: readonly Ast.Statement[], context: Context): Thread {
    const end = this.location(undefined, [], context);
    const entry = this.sequence(statements, end, context);
    while (this.expansions.length > 0) this.expansions.pop()?.();
    return { name, entry, end };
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
    const arms = [{ test: lowerCondition(head.test, context.scope), body: [whenTrue] }];
    return this.location(head.span, [{ kind: 'branch', arms, otherwise: [goto(whenFalse)] }], context);
  }

  private call(call: Ast.Call, next: number, context: Context): number {
    const procedure = present(this.outline.procedures.get(call.name.text));
    const locals = this.localsOf(procedure, context.thread);
    const targets = [...locals.values()];
    const values = targets.map((_, i) => (i < call.args.length ? lowerTerm(call.args[i], context.scope) : CHOICE));
    const enter = goto(next);
    this.expansions.push(() => {
      const caller = { next, result: call.target && context.scope.variable(call.target) };
      const inside = { ...this.context(context.thread, { locals, caller: context.frame }), caller };
      enter.target = this.statement(procedure.body, next, inside);
    });
    return this.location(call.span, [{ kind: 'assign', targets, values }, enter], context);
  }

  /** What a statement does within a single step. */
  private actions(statement: Ast.Statement, context: Context): Action[] {
    const { scope } = context;
    switch (statement.kind) {
      case 'assignment': {
        const targets = statement.targets.map((target) => scope.variable(target));
        return [{ kind: 'assign', targets, values: statement.values.map((value) => lowerValue(value, scope)) }];
      }
      case 'assume':
        return [{ kind: 'assume', condition: markSeparations(lowerCondition(statement.condition, scope)) }];
      case 'await':
        return [{ kind: 'await', condition: lowerCondition(statement.condition, scope) }];
      case 'assert': {
        const assertion = present(this.assertions.get(statement));
        return [{ kind: 'assert', condition: lowerCondition(statement.condition, scope), assertion }];
      }
      case 'break':
        return [goto(present(context.afterLoop))];
      case 'return': {
        const { next, result } = present(context.caller);
        if (!statement.value) return [goto(next)];
        const targets = result === undefined ? [] : [result];
        return [{ kind: 'assign', targets, values: [lowerTerm(statement.value, scope)] }, goto(next)];
      }
      case 'if': {
        const arms = statement.arms.map((arm) => ({
          test: lowerCondition(arm.head.test, scope),
          body: this.actions(arm.body, context),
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

  private location(span: Span | undefined, body: Action[], { thread, frame }: Context): number {
    return this.locations.push({ thread, frame, span, labels: [], body }) - 1;
  }

  private context(thread: number, frame: Frame): Context {
    const scope: Scope = {
      variable: (name) => frame.locals.get(name.text) ?? this.names.sharedVariable(name),
      symbol: (name, role, arity) => this.names.symbol(name, role, arity),
    };
    return { thread, frame, scope };
  }

  /** Without recursion a thread is in a procedure at most once at a time, so its calls can share their variables. */
  private localsOf(routine: Ast.Routine, thread: number): Map<string, number> {
    const owners = thread > 0 ? [this.outline.processes[thread - 1].name.text] : [];
    if (routine.kind === 'procedure') owners.push(routine.name.text);
    return cached(this.localsByOwner, `${thread} ${owners.join('.')}`, () => {
      const entries = privateNamesOf(routine).map(({ text }): [string, number] => {
        const variable = this.names.variables.push({ name: text, kind: 'local' }) - 1;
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
      this.names.variables[variable] = { name: present(name), kind: 'local' };
    }
  }
}

function markSeparations(condition: Condition): Condition {
  if (condition.kind === 'and') return { kind: 'and', operands: condition.operands.map(markSeparations) };
  return condition.kind === 'comparison' && !condition.equal ? { ...condition, onlySeparates: true } : condition;
}
