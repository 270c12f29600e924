/**
 * Looks for a fair run that satisfies an LTL formula. Breadth first gives the shortest runs, but builds all of the
 * automaton that is near, so it gets only an allowance of work. After that, probes with growing allowances take over.
 */
import type { Path } from '../support/kripke.js';
import type { Formula } from './normal-form.js';
import { probe } from './probe.js';
import { Product } from './product.js';
import type { Reading } from './reading.js';

const BASE_ALLOWANCE = 50_000;
/** A larger structure has more letters, even for a small automaton. */
const ALLOWANCE_PER_STATE = 32;
const PROBE_FACTORS = [1, 16, Infinity];

export function runSatisfying(formula: Formula, reading: Reading): Path | undefined {
  return search(formula, reading, (product) => product.acceptedRun());
}

export function hasRunSatisfying(formula: Formula, reading: Reading): boolean {
  return search(formula, reading, (product) => product.hasAcceptedRun() || undefined) ?? false;
}

function search<Found>(
  formula: Formula,
  reading: Reading,
  find: (product: Product) => Found | undefined,
): Found | undefined {
  const allowance = BASE_ALLOWANCE + ALLOWANCE_PER_STATE * reading.kripke.size;
  let product = new Product(reading, formula, allowance);
  const found = find(product);
  if (found !== undefined) return found;
  // The last probe has no allowance to run out of: it is whole, or it throws.
  for (let round = 0; product.automaton.isCut; round++) {
    product = new Product(reading, formula, allowance * PROBE_FACTORS[round]);
    if (probe(product)) {
      product.automaton.freeze();
      return find(product);
    }
  }
  return undefined;
}
