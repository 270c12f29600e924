import { Equivalence, type Comparing } from '../../analyses/equivalence/equivalence.js';
import { readSides } from '../../analyses/equivalence/sides.js';
import type { Report } from '../../evidence/results.js';
import type { Overrides } from '../../language/resolution/definitions.js';
import { canonicalName } from '../../language/syntax/scanner.js';
import type { Source } from '../../language/syntax/source.js';
import { Budget, during, type Limits } from '../../support/budget.js';
import { sourceOf, type Input } from './problem.js';

export interface EquivOptions extends Comparing, Limits {
  /** New values for the `const`s of either program, as with `-D`. */
  readonly defines?: Overrides;
}

/** Whether two deterministic programs give the same result and end alike. Throws as `parse` does. */
export function equiv(oldProgram: Input, newProgram: Input, options: EquivOptions = {}): Report {
  if (![options.on, options.only, options.skip].every((names) => names === undefined || Array.isArray(names))) {
    throw new TypeError('on, only and skip must be arrays');
  }
  return equivalenceOf([sourceOf(oldProgram, 'old'), sourceOf(newProgram, 'new')], options).run();
}

export function equivalenceOf(sources: readonly Source[], options: EquivOptions): Equivalence {
  const budget = new Budget(options);
  const on = options.on?.map(canonicalName);
  return during(
    'parsing',
    budget,
    () => new Equivalence(readSides(sources, options.defines ?? {}, budget), { ...options, on }, budget),
  );
}
