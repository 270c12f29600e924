/** What a real run does with concrete values, step by step. */
import type { Condition, Location, Program } from '../../language/program/ir.js';
import { printCondition } from '../../language/program/print.js';
import { actionsIn, forEachAction, writtenBy } from '../../language/program/walk.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf, membersOf, placeOf } from '../../language/syntax/source.js';
import type { Script } from '../../logic/euf/answers.js';
import { run, test } from '../../logic/euf/interpreter.js';
import type { Move } from '../../models/abstraction/moves.js';
import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { listed } from '../../support/wording.js';
import type { ConcreteRun, Outcome, RanStatement, Trace, TraceStep } from '../results.js';
import { concreteRunOf } from '../values/concrete.js';
import { PathCondition, type Leaf, type StatementEffects } from '../values/path-condition.js';
import { Valuation } from '../values/valuation.js';
import { operandsOf, withWholeNumbers } from '../values/whole-numbers.js';
import { falsePartOf } from './false-part.js';
import type { Refutation } from './refutation.js';
import { relevantValues } from './relevance.js';
import { Spelling } from './spelling.js';

/** A run that keeps every write, with the location of each move. */
export interface WholeRun {
  readonly init: Required<Script>;
  readonly edges: readonly Move[];
  readonly bodies: readonly Location[];
  readonly refutation?: Refutation;
  /** The state formulas of the property. */
  readonly watched?: readonly Condition[];
  /** For each formula of the refutation, whether the property claims it, as against assuming it. */
  readonly claimed: readonly boolean[];
}

export interface Narration {
  readonly steps: readonly Pick<TraceStep, 'ran' | keyof Outcome>[];
  readonly whole: Pick<Trace, 'start' | 'computed' | 'irrelevant' | 'falseParts' | 'caveat'>;
  readonly concrete: ConcreteRun;
}

export function narrate(
  program: Program,
  { init, edges, bodies, refutation, watched = [], claimed }: WholeRun,
  budget: Budget,
): Narration {
  const path = new PathCondition(program);
  const first = path.follow(init, (machine) => run(program.init?.body ?? [], machine));
  const mapsAfterInit = new Map(path.maps);
  const effects = edges.map((edge, i) => path.follow(edge, (machine) => run(bodies[i].body, machine)));
  const readByRun = path.start.size;
  const ending = refutation && path.follow(refutation.script, (machine) => test(refutation.formula, machine));
  const plain = path.constraints.solve();
  if (plain === undefined) throw new Error('a trace contradicts its own path condition');
  // What only the formula reads is named last, so that one run has the same names for every property.
  const late = new Map([...path.start].slice(readByRun));
  const valuation = new Valuation(program, path, withWholeNumbers(path.constraints, plain, budget), late);
  const spelling = new Spelling(program, path.constraints.applied, valuation);

  const computed = first.statements.flatMap(({ applied }) => spelling.news(applied));
  const variables = valuation.variablesAfter(first);
  const steps = effects.map(({ statements }, i) => {
    budget.spend(16);
    const outcomes = statements.map((statement): Outcome => ({
      // First, so that results are numbered in the order in which they are computed.
      computed: spelling.news(statement.applied),
      changes: valuation.changes(statement),
      tested: [...statement.tests].flatMap(
        ([question, leaf]) => describeTest(question, leaf, program, valuation) ?? [],
      ),
    }));
    const passing = passingLocalsOf(bodies[i], program);
    const changes = new Map(outcomes.flatMap((outcome) => outcome.changes).map((change) => [change.name, change]));
    return {
      ...(isCompound(bodies[i]) && {
        ran: statements.flatMap((statement, k) =>
          statement.span ? [{ ...statementOf(statement), ...outcomes[k] }] : [],
        ),
      }),
      changes: [...changes.values()]
        .filter(({ name }) => !passing.has(name))
        .map((change) => (statements.length > 1 ? { name: change.name, value: change.value } : change)),
      computed: outcomes.flatMap((outcome) => outcome.computed),
      tested: outcomes.flatMap((outcome) => outcome.tested),
    };
  });
  // Cells wait until now, since their keys may be values that a step is first to have.
  const start = [
    ...variables,
    ...valuation.cellsAfter(mapsAfterInit),
    ...[...late].map(([variable, term]) => valuation.bindingOf({ variable, term })),
  ];
  const failure = effects.at(-1);
  const falseParts = (
    failure?.failed
      ? [falsePartOf(failure.failed, [], failure, valuation, spelling)]
      : (refutation?.conjuncts ?? []).map(([conjunct, ...others], i) =>
          claimed[i] && ending ? falsePartOf(conjunct, others, ending, valuation, spelling) : undefined,
        )
  ).filter((part) => part !== undefined);
  // Where nothing is false at the end, the run as a whole is the evidence.
  const isExplained = falseParts.length > 0 || failure?.failed !== undefined;
  const irrelevant = isExplained
    ? valuation.unknownsOutside(relevantValues(program, path, valuation.solution, [first, ...effects], watched))
    : [];
  const concrete = concreteRunOf(program, path, valuation, [first, ...effects]);
  const caveat = caveatOf(path, valuation);
  return { steps, whole: { start, computed, irrelevant, falseParts, ...(caveat && { caveat }) }, concrete };
}

/** Whether the step is an `atomic` or a rule, as against one statement. */
function isCompound({ span, body }: Location): boolean {
  const spans = new Set<string>();
  forEachAction(body, (action) => {
    for (const part of action.kind === 'branch' ? action.arms : [action]) {
      if ('span' in part && part.span) spans.add(placeOf(part.span));
    }
  });
  return spans.size > 0 && !(span && spans.has(placeOf(span)));
}

/** The names of the variables that exist only within the step. */
function passingLocalsOf({ body }: Location, { variables }: Program): Set<string> {
  const entries = actionsIn(body).flatMap((action) => (action.kind === 'call' ? [action.body[0]] : []));
  return new Set(writtenBy(entries).map((local) => variables[local].name));
}

function statementOf(statement: StatementEffects): Omit<RanStatement, keyof Outcome> {
  const { kind, result } = statement;
  const span = present(statement.span);
  const branch =
    kind === 'branch' ? String(result) : result === false ? (kind === 'await' ? 'waits' : 'fails') : undefined;
  const members = membersOf(span);
  return {
    line: lineOf(span),
    column: span.source.columnAt(span.start),
    end: { line: span.source.lineAt(span.end), column: span.source.columnAt(span.end) },
    statement: tidyText(span),
    ...(members && { members }),
    ...(branch && { branch }),
  };
}

/** Nothing where the values show the outcome at a glance. */
function describeTest(
  question: Condition,
  { answer, operands }: Leaf,
  program: Program,
  valuation: Valuation,
): string | undefined {
  if (question.kind === 'relation') {
    return printCondition(answer ? question : { kind: 'not', operand: question }, program);
  }
  if (!operands.some((operand) => valuation.isUnknown(operand))) return undefined;
  if (question.kind === 'comparison') return printCondition({ ...question, equal: answer === true }, program);
  if (question.kind !== 'order') return undefined;
  return answer === 0
    ? printCondition({ ...question, kind: 'comparison', equal: true }, program)
    : printCondition({ ...question, operator: Number(answer) < 0 ? '<' : '>' }, program);
}

/** The order is dense, so a run may need a value between two numbers, as well as arithmetic on what is none. */
function caveatOf({ constraints }: PathCondition, valuation: Valuation): string | undefined {
  const { find, isNumber } = valuation.solution;
  const operands = operandsOf(constraints).filter((term) => !isNumber(term));
  const aboveNumbers = new Set(constraints.orderings.filter(([low]) => isNumber(low)).map(([, high]) => find(high)));
  for (const value of aboveNumbers) {
    for (const [low, high] of constraints.orderings) if (find(low) === value) aboveNumbers.add(find(high));
  }
  const between = constraints.orderings.flatMap(([low, high]) =>
    isNumber(high) && !isNumber(low) && aboveNumbers.has(find(low)) ? [low] : [],
  );
  const strangers = [...new Set((operands.length > 0 ? operands : between).map((term) => valuation.nameOf(term)))];
  if (strangers.length === 0) return undefined;
  const names = listed(strangers.length > 4 ? [...strangers.slice(0, 3), 'others'] : strangers, 'and');
  const use = operands.length > 0 ? 'does arithmetic on' : 'has between two numbers';
  const which = strangers.length > 1 ? 'are not numbers' : 'is not a number';
  return `This run ${use} ${names}, which ${which}. No integers were found that take it, so the property may still hold for them.`;
}
