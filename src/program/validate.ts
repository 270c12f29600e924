/** Reads a program in source order, declares its names and refuses what the grammar lets through. */
import { cached } from '../support/collections.js';
import { counted, suggestion } from '../support/wording.js';
import { childrenOf } from '../syntax/ast.js';
import type { Assignment, Call, Item, Name, Routine, Statement } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';
import { lowerCondition, lowerValue, type Scope } from './expressions.js';
import { byUniqueName, type NameTable } from './names.js';
import { flattened, isStatement, privateNamesOf, type Outline } from './outline.js';

/** What validation learns on the way. */
export interface Survey {
  readonly labels: Map<string, Span>;
  readonly assertions: Statement[];
  /** The uses of each shared variable. */
  readonly reads: Map<string, Name[]>;
  hasAwait: boolean;
}

interface Context {
  readonly locals: ReadonlySet<string>;
  readonly inProcedure?: boolean;
  readonly inLoop?: boolean;
  /** Inside `atomic`, the first statement of the outermost one. */
  readonly atomicStart?: Statement;
}

const NOT_IN_ATOMIC = new Map([
  ['while', 'a loop'],
  ['labelled', 'a label'],
  ['call', 'a call'],
  ['assume', "an 'assume'"],
]);

export function validate(items: readonly Item[], outline: Outline, names: NameTable): Survey {
  const validator = new Validator(outline, names);
  for (const constants of outline.distinct) {
    byUniqueName(constants, (name) => name, 'constant in this list');
    for (const name of constants) names.sharedVariable(name, 'constant');
  }
  for (const item of items) {
    if (isStatement(item)) validator.statement(item, { locals: new Set() });
    else if (item.kind === 'init') validator.init(item.body);
    else if (item.kind === 'process' || item.kind === 'procedure') validator.routine(item);
  }
  return validator.survey;
}

class Validator {
  readonly survey: Survey = {
    labels: new Map(),
    assertions: [],
    reads: new Map(),
    hasAwait: false,
  };

  constructor(
    private readonly outline: Outline,
    private readonly names: NameTable,
  ) {}

  init(body: Statement): void {
    for (const statement of flattened(body)) {
      if (statement.kind !== 'assignment' && statement.kind !== 'assume' && statement.kind !== 'skip') {
        throw errorAt(statement.span, "'init' holds only assignments and assumes");
      }
      this.statement(statement, { locals: new Set() });
    }
  }

  routine(routine: Routine): void {
    const locals = byUniqueName(privateNamesOf(routine), (name) => name, 'local or parameter');
    for (const name of locals.values()) {
      this.names.use(name, 'variable');
      this.names.requireNoConstant(name, 'a local or a parameter');
    }
    const context = { locals: new Set(locals.keys()), inProcedure: routine.kind === 'procedure' };
    const { statements } = routine.body;
    const start = statements.findIndex((statement) => statement.kind !== 'local');
    if (start >= 0) for (const statement of statements.slice(start)) this.statement(statement, context);
  }

  statement(statement: Statement, context: Context): void {
    const { span } = statement;
    const forbidden = context.atomicStart && NOT_IN_ATOMIC.get(statement.kind);
    if (forbidden) throw errorAt(span, `'atomic' is a single step, and cannot hold ${forbidden}`);
    let inside = context;
    switch (statement.kind) {
      case 'assignment':
        return this.assignment(statement, context);
      case 'call':
        return this.call(statement, context);
      case 'local':
        throw errorAt(span, "'local' belongs at the top of a process or procedure, before its statements");
      case 'break':
        if (!context.inLoop) throw errorAt(span, "'break' is outside a loop");
        return;
      case 'return':
        if (!context.inProcedure) throw errorAt(span, "'return' is outside a procedure");
        if (statement.value) lowerValue(statement.value, this.scope(context));
        return;
      case 'await':
      case 'assert':
      case 'assume':
        if (statement.kind === 'await' && (context.atomicStart ?? statement) !== statement) {
          throw errorAt(span, "inside 'atomic', an 'await' can only be the first statement");
        }
        this.survey.hasAwait ||= statement.kind === 'await';
        if (statement.kind === 'assert') this.survey.assertions.push(statement);
        lowerCondition(statement.condition, this.scope(context));
        return;
      case 'if':
        for (const arm of statement.arms) {
          lowerCondition(arm.head.test, this.scope(context));
          this.statement(arm.body, context);
        }
        if (statement.otherwise) this.statement(statement.otherwise, context);
        return;
      case 'while':
        lowerCondition(statement.head.test, this.scope(context));
        inside = { ...context, inLoop: true };
        break;
      case 'labelled':
        if (flattened(statement.body).length === 0) {
          throw errorAt(span, `the label '${statement.label.text}' is on something that holds no step; add a 'skip'`);
        }
        cached(this.survey.labels, statement.label.text, () => statement.label.span);
        break;
      case 'atomic': {
        const first = flattened(statement.body).at(0);
        if (first === undefined) throw errorAt(span, "this 'atomic' is empty");
        inside = {
          ...context,
          atomicStart: (context.atomicStart ?? statement) === statement ? first : context.atomicStart,
        };
        break;
      }
      case 'block':
      case 'skip':
        break;
    }
    for (const child of childrenOf(statement)) this.statement(child, inside);
  }

  private assignment({ targets, values, span }: Assignment, context: Context): void {
    if (targets.length !== values.length) {
      throw errorAt(span, `this assigns ${counted(values.length, 'value')} to ${counted(targets.length, 'variable')}`);
    }
    const seen = new Set<string>();
    for (const target of targets) {
      if (seen.has(target.text)) throw errorAt(target.span, `'${target.text}' is assigned twice in one statement`);
      seen.add(target.text);
      this.write(target, context);
    }
    for (const value of values) lowerValue(value, this.scope(context));
  }

  private call({ target, name, args }: Call, context: Context): void {
    const { procedures } = this.outline;
    const procedure = procedures.get(name.text);
    if (procedure === undefined) {
      throw errorAt(name.span, `there is no procedure '${name.text}'${suggestion(name.text, procedures.keys())}`);
    }
    if (procedure.parameters.length !== args.length) {
      const wanted = counted(procedure.parameters.length, 'argument');
      throw errorAt(name.span, `'${name.text}' takes ${wanted}, but is called with ${args.length}`, {
        span: procedure.name.span,
        message: `'${name.text}' is declared here`,
      });
    }
    if (target) this.write(target, context);
    for (const arg of args) lowerValue(arg, this.scope(context));
  }

  private write(target: Name, { locals }: Context): void {
    if (!locals.has(target.text)) this.names.assignedVariable(target);
  }

  /** Lowering an expression in this scope declares its names. The result is of no use: locals have no numbers yet. */
  private scope({ locals }: Context): Scope {
    return {
      symbol: (name, role, arity) => this.names.symbol(name, role, arity),
      variable: (name): number => {
        if (locals.has(name.text)) return -1;
        cached(this.survey.reads, name.text, () => []).push(name);
        return this.names.sharedVariable(name);
      },
    };
  }
}
