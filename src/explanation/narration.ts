/** What a real run does with concrete values, step by step. */
import type { Move } from '../abstraction/moves.js';
import type { Script } from '../euf/answers.js';
import { run, test } from '../euf/interpreter.js';
import type { Lesson } from '../euf/recorder.js';
import type { Location, Program } from '../program/ir.js';
import { printCondition } from '../program/print.js';
import { forEachAction } from '../program/walk.js';
import type { Budget } from '../support/budget.js';
import { listed } from '../support/wording.js';
import { tidyText } from '../syntax/scanner.js';
import { lineOf, membersOf, placeOf } from '../syntax/source.js';
import { concreteRunOf } from './concrete.js';
import { PathCondition, type Effects } from './path-condition.js';
import { falsePartOf, type Refutation } from './refutation.js';
import type { ConcreteRun, RanStatement, Trace, TraceStep } from './results.js';
import { Valuation } from './valuation.js';
import { operandsOf, withWholeNumbers } from './whole-numbers.js';

/** A run that keeps every write, with the location of each move. */
export interface WholeRun {
  readonly init: Required<Script>;
  readonly edges: readonly Move[];
  readonly bodies: readonly Location[];
  readonly refutation?: Refutation;
  /** For each formula of the refutation, whether the property claims it, as against assuming it. */
  readonly claimed: readonly boolean[];
}

export interface Narration {
  readonly steps: readonly Pick<TraceStep, 'ran' | 'changes' | 'learned'>[];
  readonly whole: Pick<Trace, 'start' | 'tables' | 'falseParts' | 'caveat'>;
  readonly concrete: ConcreteRun;
}

export function narrate(
  program: Program,
  { init, edges, bodies, refutation, claimed }: WholeRun,
  budget: Budget,
): Narration {
  const path = new PathCondition(program);
  const first = path.follow(init, (machine) => run(program.init?.body ?? [], machine));
  const effects = edges.map((edge, i) => path.follow(edge, (machine) => run(bodies[i].body, machine)));
  const readByRun = path.start.size;
  const ending = refutation && path.follow(refutation.script, (machine) => test(refutation.formula, machine));
  const plain = path.constraints.solve();
  if (plain === undefined) throw new Error('a trace contradicts its own path condition');
  const valuation = new Valuation(program, path, withWholeNumbers(path.constraints, plain, budget));

  // What only the formula reads is named last, so that one run has the same names for every property.
  const late = new Map([...path.start].slice(readByRun));
  const start = valuation.start(first, late);
  const steps = effects.map((step, i) => {
    budget.spend(16);
    const ran = statementsOf(step, bodies[i]);
    return {
      ...(ran && { ran }),
      changes: valuation.changes(step),
      learned: edges[i].lessons.map((lesson) => describeLesson(lesson, program)),
    };
  });
  for (const [variable, term] of late) start.push(valuation.bindingOf({ variable, term }));
  const failure = effects.at(-1);
  const falseParts = failure?.failed
    ? [falsePartOf(failure.failed, [], failure, valuation)]
    : (refutation?.conjuncts ?? []).map(([conjunct, ...others], i) =>
        claimed[i] && ending ? falsePartOf(conjunct, others, ending, valuation) : undefined,
      );
  const concrete = concreteRunOf(program, path, valuation, [first, ...effects]);
  const caveat = caveatOf(path, valuation);
  const whole = {
    start,
    tables: tablesOf(concrete),
    falseParts: falseParts.filter((part) => part !== undefined),
    ...(caveat && { caveat }),
  };
  return { steps, whole, concrete };
}

/** Nothing for a step that is one statement. */
function statementsOf({ statements }: Effects, { span, body }: Location): RanStatement[] | undefined {
  const spans = new Set<string>();
  forEachAction(body, (action) => {
    for (const part of action.kind === 'branch' ? action.arms : [action]) {
      if ('span' in part && part.span) spans.add(placeOf(part.span));
    }
  });
  if (spans.size === 0 || (span && spans.has(placeOf(span)))) return undefined;
  return statements.map(({ span: own, kind, result }) => {
    const branch =
      kind === 'branch' ? String(result) : result === false ? (kind === 'await' ? 'waits' : 'fails') : undefined;
    const members = membersOf(own);
    return {
      line: lineOf(own),
      column: own.source.columnAt(own.start),
      statement: tidyText(own),
      ...(members && { members }),
      ...(branch && { branch }),
    };
  });
}

function describeLesson({ question, answer }: Lesson, program: Program): string {
  if (question.kind === 'order') {
    return answer === 0
      ? printCondition({ ...question, kind: 'comparison', equal: true }, program)
      : printCondition({ ...question, operator: answer < 0 ? '<' : '>' }, program);
  }
  if (question.kind === 'comparison') return printCondition({ ...question, equal: answer === 1 }, program);
  return printCondition(answer === 1 ? question : { kind: 'not', operand: question }, program);
}

/** `f(?a, 1) = ?b`, `!p(?a)`, `?a < ?b`. */
function tablesOf({ functions, relations, order, names }: ConcreteRun): string[] {
  const applied = (symbol: string, args: readonly number[]): string => {
    const values = args.map((arg) => names[arg]);
    if (!/^[-+*/%]$/.test(symbol)) return `${symbol}(${values.join(', ')})`;
    return values.length === 1 ? symbol + values[0] : values.join(` ${symbol} `);
  };
  return [
    ...Object.entries(functions).flatMap(([symbol, rows]) =>
      rows.map(({ args, result }) => `${applied(symbol, args)} = ${names[result]}`),
    ),
    ...Object.entries(relations).flatMap(([symbol, rows]) =>
      rows.map(({ args, result }) => (result ? '' : '!') + applied(symbol, args)),
    ),
    ...order.map(([low, high]) => `${names[low]} < ${names[high]}`),
  ];
}

function caveatOf(path: PathCondition, valuation: Valuation): string | undefined {
  const { find, literals } = valuation.solution;
  const strangers = [
    ...new Set(
      operandsOf(path.constraints)
        .filter((term) => typeof literals.get(find(term)) !== 'number')
        .map((term) => valuation.nameOf(term)),
    ),
  ];
  if (strangers.length === 0) return undefined;
  const names = listed(strangers.length > 4 ? [...strangers.slice(0, 3), 'others'] : strangers, 'and');
  return `This run does arithmetic on ${names}, which ${strangers.length > 1 ? 'are not numbers' : 'is not a number'}. No integers were found that take it, so the property may still hold for them.`;
}
