import type { Condition, Program } from '../../language/program/ir.js';
import { forEachVariable } from '../../language/program/walk.js';
import { groupBy } from '../../support/collections.js';
import type { Solution } from '../values/constraints.js';
import type { Effects, PathCondition } from '../values/path-condition.js';

/**
 * The classes of the values that a run tests or uses as keys, of those that a variable of a `watched` formula ever has,
 * and of all that these are computed from.
 */
export function relevantValues(
  program: Program,
  { constraints, touched, start }: PathCondition,
  { find, literals }: Solution,
  steps: readonly Effects[],
  watched: readonly Condition[],
): Set<number> {
  const { equalities, distinctGroups, orderings, applied } = constraints;
  const variables = new Set<number>();
  for (const formula of watched) forEachVariable(formula, (variable) => variables.add(variable));
  const selects = new Set([...variables].map((variable) => program.variables[variable].select));
  const statements = steps.flatMap((step) => step.statements);
  const roots = [
    ...[...equalities, ...distinctGroups, ...orderings].flat(),
    ...[...touched.values()].flat(2),
    ...literals.keys(),
    ...[...variables].flatMap((variable) => start.get(variable) ?? []),
    ...applied.flatMap(({ symbol, term }) => (selects.has(symbol) ? [term] : [])),
    ...statements.flatMap(({ writes }) =>
      writes.flatMap(({ variable, term }) => (variables.has(variable) ? [term] : [])),
    ),
    ...statements.flatMap(({ replaced }) =>
      replaced.flatMap(({ map, after }) => (variables.has(map) ? (after.fill ?? []) : [])),
    ),
  ];
  const relevant = new Set(roots.map(find));
  const byResult = groupBy(applied, ({ term }) => find(term));
  for (const value of relevant) {
    for (const { args } of byResult.get(value) ?? []) for (const arg of args) relevant.add(find(arg));
  }
  return relevant;
}
