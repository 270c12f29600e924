/** Reads a program in source order, declares its names and refuses what the grammar lets through. */
import { cached, present } from '../../support/collections.js';
import { counted, suggestion } from '../../support/wording.js';
import {
  childrenOf,
  isRoutine,
  isStatement,
  privateNamesOf,
  type Assignment,
  type Call,
  type Item,
  type Name,
  type Routine,
  type Statement,
  type Target,
} from '../syntax/ast.js';
import { byUniqueName, errorAt, tooDeep } from '../syntax/diagnostic.js';
import { MAX_DEPTH } from '../syntax/input-limits.js';
import { placeOf, type Span } from '../syntax/source.js';
import { ExpressionLowering } from './expressions.js';
import type { NameTable } from './names.js';
import { flattened, type Outline } from './outline.js';

/** What validation learns on the way. */
export interface Survey {
  readonly labels: Map<string, Span>;
  /** By their place in the text. */
  readonly assertions: Map<string, Span>;
  /** The uses of each shared variable. */
  readonly reads: Map<string, Name[]>;
  hasAwait: boolean;
}

interface Context {
  readonly inProcedure?: boolean;
  readonly inLoop?: boolean;
  readonly step?: Step;
}

/** An `atomic` or a rule. */
interface Step {
  readonly noun: string;
  /** The one statement that may wait, if there is one. */
  readonly start?: Statement;
  /** The calls that lead here, outermost first. */
  readonly calls: readonly Call[];
}

/** Procedures within a step are lowered and run by recursion. */
const MAX_CALLS_IN_STEP = 100;

const NOT_IN_ATOMIC = new Map([
  ['while', 'a loop'],
  ['labelled', 'a label'],
  ['assume', "an 'assume'"],
]);

export function validate(items: readonly Item[], outline: Outline, names: NameTable): Survey {
  const validator = new Validator(outline, names);
  for (const constants of outline.distinct) {
    byUniqueName(constants, (name) => name, 'constant in this list');
    for (const name of constants) names.sharedVariable(name, 'constant');
  }
  for (const item of items) {
    if (item.kind === 'local') continue;
    if (isStatement(item)) validator.statement(item, {});
    else if (item.kind === 'init') validator.init(item.body);
    else if (isRoutine(item)) validator.routine(item);
  }
  return validator.survey;
}

class Validator {
  readonly survey: Survey = {
    labels: new Map(),
    assertions: new Map(),
    reads: new Map(),
    hasAwait: false,
  };

  /** The procedures that have been found fit to run within a step, at its start or not, and how deep in it. */
  private readonly fitForSteps = new Map<string, number>();
  /** Lowering an expression here declares its names. The result is of no use: locals have no numbers yet. */
  private readonly lowering: ExpressionLowering;

  constructor(
    private readonly outline: Outline,
    private readonly names: NameTable,
  ) {
    this.lowering = new ExpressionLowering(names, {
      variable: (name): number => {
        if (name.isLocal) return -1;
        const uses = cached(this.survey.reads, name.text, () => []);
        if (uses.at(0)?.span.start !== name.span.start) uses.push(name);
        return names.sharedVariable(name);
      },
    });
  }

  init(body: Statement): void {
    for (const statement of flattened(body)) {
      if (statement.kind !== 'assignment' && statement.kind !== 'assume' && statement.kind !== 'skip') {
        throw errorAt(statement.span, "'init' holds only assignments and assumes, and 'for' over those");
      }
      this.statement(statement, {});
    }
  }

  routine(routine: Routine, within?: Step): void {
    const locals = byUniqueName(privateNamesOf(routine), (name) => name, 'local or parameter');
    for (const name of locals.values()) {
      if (this.names.roles.maps.has(name.text)) {
        throw errorAt(
          name.span,
          `'${name.text}' is used as a map, and maps are shared: it cannot be a local or a parameter`,
        );
      }
      this.names.use(name, 'variable');
      this.names.requireNoConstant(name, 'a local or a parameter');
    }
    const { statements } = routine.body;
    const start = statements.findIndex((statement) => statement.kind !== 'local');
    const body = start < 0 ? [] : statements.slice(start);
    const first = body.flatMap(flattened).at(0);
    const step =
      routine.kind === 'rule'
        ? { noun: 'a rule', start: first, calls: [] }
        : within && { ...within, start: within.start && first };
    const context = { inProcedure: routine.kind === 'procedure', step };
    for (const statement of body) this.statement(statement, context);
  }

  statement(statement: Statement, context: Context): void {
    const { span } = statement;
    const { step } = context;
    const forbidden = step && NOT_IN_ATOMIC.get(statement.kind);
    if (forbidden) throw errorIn(step, span, `${step.noun} is a single step, and cannot hold ${forbidden}`);
    let inside = context;
    switch (statement.kind) {
      case 'assignment':
        return this.assignment(statement);
      case 'call':
        return this.call(statement, context);
      case 'local':
        throw errorAt(span, "'local' belongs at the top of a process, rule or procedure, before its statements");
      case 'break':
        if (!context.inLoop) throw errorAt(span, "'break' is outside a loop");
        return;
      case 'return':
        if (!context.inProcedure) throw errorAt(span, "'return' is outside a procedure");
        if (statement.value) this.lowering.term(statement.value);
        return;
      case 'await':
      case 'assert':
      case 'assume':
        if (statement.kind === 'await' && step && step.start !== statement) {
          throw errorIn(step, span, `inside ${step.noun}, an 'await' can only be the first statement`);
        }
        this.survey.hasAwait ||= statement.kind === 'await';
        if (statement.kind === 'assert') {
          cached(this.survey.assertions, placeOf(span), () => ({ ...span, via: undefined }));
        }
        this.lowering.condition(statement.condition, statement.kind === 'assert');
        return;
      case 'if':
        for (const arm of statement.arms) {
          this.lowering.condition(arm.head.test);
          this.statement(arm.body, context);
        }
        if (statement.otherwise) this.statement(statement.otherwise, context);
        return;
      case 'while':
        this.lowering.condition(statement.head.test);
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
          step: step && step.start !== statement ? step : { noun: "'atomic'", calls: [], ...step, start: first },
        };
        break;
      }
      case 'for':
      case 'block':
      case 'skip':
        break;
    }
    for (const child of childrenOf(statement)) this.statement(child, inside);
  }

  private assignment(assignment: Assignment): void {
    const { targets, values, span } = assignment;
    if (targets.length !== values.length) {
      throw errorAt(span, `this assigns ${counted(values.length, 'value')} to ${counted(targets.length, 'variable')}`);
    }
    const seen = new Set<string>();
    for (const target of targets) {
      const { text } = target.name;
      if (target.kind === 'word' && seen.has(text)) {
        throw errorAt(target.span, `'${text}' is assigned twice in one statement`);
      }
      if (target.kind === 'word') seen.add(text);
      this.write(target);
    }
    targets.forEach((target, i) => this.lowering.assigned(target, values[i]));
  }

  private call(call: Call, context: Context): void {
    const { target, name, args } = call;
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
    if (target?.kind === 'word' && this.names.roles.maps.has(target.name.text)) this.names.sharedVariable(target.name);
    if (target) this.write(target);
    for (const arg of args) this.lowering.term(arg);
    if (context.step) this.callWithinStep(call, procedure, context.step);
  }

  private callWithinStep(call: Call, procedure: Routine, step: Step): void {
    // Recursion is refused later, with its cycle.
    if (step.calls.some(({ name }) => name.text === call.name.text)) return;
    if (step.calls.length === MAX_CALLS_IN_STEP) {
      throw errorAt(call.span, `calls within one step nest too deeply; the limit is ${MAX_CALLS_IN_STEP}`);
    }
    const isFirst = step.start === call;
    const key = `${call.name.text} ${String(isFirst)} ${step.calls.length}`;
    const depth = [...step.calls, call].reduce((sum, each) => sum + present(each.depth), present(procedure.depth));
    if (depth > MAX_DEPTH) throw tooDeep(call.span);
    if (depth <= (this.fitForSteps.get(key) ?? 0)) return;
    this.fitForSteps.set(key, depth);
    this.routine(procedure, { noun: step.noun, start: isFirst ? call : undefined, calls: [...step.calls, call] });
  }

  private write(target: Target): void {
    const { names } = this;
    const { name } = target;
    if (name.isLocal) return;
    names.requireNoConstant(name, 'assigned to');
    names.markAssigned(names.roles.maps.has(name.text) ? names.map(name) : names.sharedVariable(name));
    if (target.kind === 'cell') this.lowering.target(target);
  }
}

function errorIn({ calls }: Step, span: Span, message: string): Error {
  const call = calls.at(-1);
  return errorAt(
    span,
    message,
    call && { span: call.span, message: `'${call.name.text}' is called within that step here` },
  );
}
