/** The values of a solved path condition, as the JSON has them. */
import type { FunctionSymbol, Program, Variable } from '../../language/program/ir.js';
import { cached, groupBy, present } from '../../support/collections.js';
import type { ConcreteRun, ConcreteStep } from '../results.js';
import type { AppliedTerm } from './closure.js';
import type { Effects, PathCondition } from './path-condition.js';
import type { Valuation } from './valuation.js';

/** A copy of a map that an assignment sets aside. The text has no name for it. */
function isSpare({ kind, thread }: Variable): boolean {
  return kind === 'local' && thread === undefined;
}

export function concreteRunOf(
  program: Program,
  path: PathCondition,
  valuation: Valuation,
  [init, ...steps]: readonly Effects[],
): ConcreteRun {
  const { find, literals, isNumber } = valuation.solution;
  const { applied, orderings } = path.constraints;
  // Values are numbered as they first appear, and are equal only where they have to be.
  const numbers = new Map<number, number>();
  const valueOf = (term: number): number => cached(numbers, find(term), () => numbers.size);
  const byName = (terms: Iterable<[number, number]>): Record<string, number> =>
    Object.fromEntries([...terms].map(([variable, term]) => [program.variables[variable].name, valueOf(term)]));
  const stepOf = ({ choices, assigned }: Effects): ConcreteStep => ({
    choices: choices.map((choice) => (typeof choice === 'boolean' ? choice : valueOf(choice))),
    assigned: byName([...assigned].filter(([variable]) => !isSpare(program.variables[variable]))),
  });
  const usesOf = (...roles: FunctionSymbol['role'][]): AppliedTerm[] =>
    applied.filter(({ symbol }) => roles.includes(program.symbols[symbol].role));
  const tables = <Result>(
    uses: readonly AppliedTerm[],
    resultOf: (term: number) => Result,
    // A binder over `*` may share its name with another, or with a function.
    nameOf = ({ symbol, args }: AppliedTerm): string =>
      program.symbols[symbol].name + (args.length === 0 ? `#${symbol}` : ''),
  ): Record<string, { args: number[]; result: Result }[]> =>
    Object.fromEntries(
      [...groupBy(uses, nameOf)].map(([name, group]) => {
        const rows = group.map(({ term, symbol, args }) => ({
          args: args.slice(program.symbols[symbol].role === 'select' ? 1 : 0).map(valueOf),
          result: resultOf(term),
        }));
        return [name, [...new Map(rows.map((row) => [row.args.join(), row])).values()]];
      }),
    );
  const isEvaluated = ({ symbol, args }: AppliedTerm): boolean => {
    const { name, role } = program.symbols[symbol];
    return role === 'operator' && args.every(isNumber) && !('/%'.includes(name) && literals.get(find(args[1])) === 0);
  };
  const baseName = ({ args: [base] }: AppliedTerm): string => {
    const map = present(path.bases.get(base));
    const later = [...path.bases].filter(
      ([other, owner]) => owner === map && other <= base && path.startMaps.get(map)?.base !== other,
    );
    return program.variables[map].name + (path.startMaps.get(map)?.base === base ? '' : `#${later.length}`);
  };
  const run = {
    variables: byName(path.start),
    init: stepOf(init),
    steps: steps.map(stepOf),
    functions: tables(
      usesOf('function', 'operator').filter((use) => !isEvaluated(use)),
      valueOf,
    ),
    relations: tables(usesOf('relation'), (term) => literals.get(find(term)) === true),
    maps: tables(usesOf('select'), valueOf, baseName),
    order: [
      ...new Map(
        orderings.filter((pair) => !pair.every(isNumber)).map((pair) => [pair.map(valueOf).join(), pair.map(valueOf)]),
      ).values(),
    ],
  };
  return { ...run, names: [...numbers.keys()].map((root) => valuation.nameOf(root)) };
}
