/** Small values under which the program takes a given run. */
import { answersOfInit } from '../abstraction/init.js';
import type { Model } from '../abstraction/model.js';
import type { Move } from '../abstraction/moves.js';
import { isCertain } from '../euf/feasibility.js';
import { run, test } from '../euf/interpreter.js';
import { PathCondition, TRUE_TERM, type Effects } from '../euf/path-condition.js';
import { Recorder } from '../euf/recorder.js';
import { anyOf } from '../program/conditions.js';
import type { Condition } from '../program/ir.js';
import type { Budget } from '../support/budget.js';
import { cached, groupBy, last } from '../support/collections.js';
import type { ConcreteRun, ConcreteStep } from './results.js';

/** `refuted` are state formulas that the last state does not entail. The values make them false, as far as they can. */
export function concretize(
  model: Model,
  states: readonly number[],
  moves: readonly Move[],
  refuted: readonly Condition[],
  budget: Budget,
): ConcreteRun {
  const { program, space } = model;
  const path = new PathCondition(program);
  const init = path.follow(answersOfInit(program, budget), (machine) => run(program.init?.body ?? [], machine));
  const steps = moves.map(({ thread, answers }, i) => {
    const { body } = program.locations[space.locationOf(states[i], thread)];
    return path.follow(answers, (machine) => run(body, machine));
  });
  const ending = refutation(model, last(states), refuted);
  if (ending) path.follow(ending.answers, (machine) => test(ending.formula, machine));
  const find = path.solve();
  if (find === undefined) throw new Error('a trace contradicts its own path condition');

  // Values are numbered as they first appear, and are equal only where they have to be.
  const numbers = new Map<number, number>();
  const valueOf = (term: number): number => cached(numbers, find(term), () => numbers.size);
  const byName = (terms: Iterable<[number, number]>): Record<string, number> =>
    Object.fromEntries([...terms].map(([variable, term]) => [program.variables[variable].name, valueOf(term)]));
  const stepOf = ({ choices, assigned }: Effects): ConcreteStep => ({
    choices: choices.map((choice) => (typeof choice === 'boolean' ? choice : valueOf(choice))),
    assigned: byName(assigned),
  });
  const tables = <Result>(
    role: string,
    resultOf: (term: number) => Result,
  ): Record<string, { args: number[]; result: Result }[]> => {
    const applied = path.applied.filter(({ symbol }) => program.symbols[symbol].role === role);
    return Object.fromEntries(
      [...groupBy(applied, ({ symbol }) => program.symbols[symbol].name)].map(([name, uses]) => {
        const rows = uses.map(({ term, args }) => ({ args: args.map(valueOf), result: resultOf(term) }));
        return [name, [...new Map(rows.map((row) => [row.args.join(), row])).values()]];
      }),
    );
  };
  return {
    variables: byName(path.start),
    init: stepOf(init),
    steps: steps.map(stepOf),
    functions: tables('function', valueOf),
    relations: tables('relation', (term) => find(term) === find(TRUE_TERM)),
  };
}

/** A formula, and answers to its questions that make it false and that the state certainly allows. */
function refutation(
  model: Model,
  state: number,
  refuted: readonly Condition[],
): { formula: Condition; answers: boolean[] } | undefined {
  const { space } = model;
  const opened = refuted.map(withoutMust);
  let found: ReturnType<typeof refutation>;
  const recorder = (space.machine.observer = new Recorder());
  for (const formula of [anyOf(opened), ...opened, ...refuted]) {
    if (found) break;
    model.formulas.canBeFalse(formula, state, () => {
      if (isCertain(space)) found = { formula, answers: recorder.answers };
    });
  }
  space.machine.observer = undefined;
  return found;
}

/** With `must(p)` read as `p` wherever that weakens the formula, so that the values show why `p` is not entailed. */
function withoutMust(formula: Condition): Condition {
  if (formula.kind === 'must') return withoutMust(formula.operand);
  if (formula.kind === 'and' || formula.kind === 'or') {
    return { ...formula, operands: formula.operands.map(withoutMust) };
  }
  if (formula.kind !== 'implies') return formula;
  return { ...formula, operands: [formula.operands[0], withoutMust(formula.operands[1])] };
}
