/**
 * Looks for a fair run that satisfies an LTL formula. Breadth first gives the shortest runs, but builds all of the
 * automaton that is near, so it gets only an allowance of work. Where that runs out, other searches take over.
 */
import { BitSet } from '../../support/bit-set.js';
import { present, range } from '../../support/collections.js';
import type { Path } from '../../support/kripke.js';
import { subformulasOf, type Formula } from './normal-form.js';
import { probe } from './probe.js';
import { Product } from './product.js';
import { Reading } from './reading.js';
import { rewritten } from './rewriting.js';

const BASE_ALLOWANCE = 100_000;
/** A larger structure has more letters, even for a small automaton. */
const ALLOWANCE_PER_STATE = 32;

type Find<Found> = (product: Product) => Found | undefined;
type Outcome<Found> = Found | 'none' | 'undecided';

const findRun: Find<Path> = (product) => product.acceptedRun();

export function runSatisfying(formula: Formula, reading: Reading, allowance = allowanceFor(reading)): Path | undefined {
  return search(formula, reading, allowance, findRun);
}

export function hasRunSatisfying(formula: Formula, reading: Reading, allowance = allowanceFor(reading)): boolean {
  return search(formula, reading, allowance, (product) => product.hasAcceptedRun() || undefined) ?? false;
}

function allowanceFor({ kripke }: Reading): number {
  return BASE_ALLOWANCE + ALLOWANCE_PER_STATE * kripke.size;
}

function search<Found>(formula: Formula, reading: Reading, allowance: number, find: Find<Found>): Found | undefined {
  const outcome = quickSearch([formula], reading, allowance, find);
  if (outcome === 'none') return undefined;
  if (outcome !== 'undecided') return outcome;
  if (isRuledOutByFewConjuncts(formula, reading, allowance)) return undefined;
  return findByProbe(new Product(reading, rewritten([formula], reading.budget), Infinity), find);
}

function quickSearch<Found>(
  conjuncts: readonly Formula[],
  reading: Reading,
  allowance: number,
  find: Find<Found>,
): Outcome<Found> {
  const formula = rewritten(conjuncts, reading.budget);
  for (const attempt of [find, (product: Product): Found | undefined => findByProbe(product, find)]) {
    const product = new Product(reading, formula, allowance);
    const found = attempt(product);
    if (found !== undefined || !product.automaton.isCut) return found ?? 'none';
  }
  return 'undecided';
}

/** A probe only says that there is a run. The part of the automaton that it built is small enough to search well. */
function findByProbe<Found>(product: Product, find: Find<Found>): Found | undefined {
  if (!probe(product)) return undefined;
  product.automaton.freeze();
  return present(find(product));
}

/**
 * A proof seldom needs all of many premises, and each one can double the automaton. This starts with none, and adds
 * one that the last run found breaks, until there is no run.
 */
function isRuledOutByFewConjuncts(formula: Formula, reading: Reading, allowance: number): boolean {
  if (formula.kind === 'or') {
    return formula.operands.every((operand) => isRuledOutByFewConjuncts(operand, reading, allowance));
  }
  const isConjunct = (part: Formula): boolean => part.kind !== 'and';
  const spare = new Set(subformulasOf([formula], isConjunct).filter(isConjunct));
  const chosen: Formula[] = [];
  while (true) {
    const outcome = quickSearch(chosen, reading, allowance, findRun);
    if (typeof outcome === 'string') return outcome === 'none';
    const run = readingOfRun(outcome, reading);
    const broken = [...spare].find((conjunct) => quickSearch([conjunct], run, allowance, findRun) === 'none');
    if (broken === undefined) return false;
    spare.delete(broken);
    chosen.push(broken);
  }
}

/** The run as a structure of its own. A finite one stays in its last state, which is good enough to choose a premise. */
function readingOfRun({ states, loopStart = states.length - 1 }: Path, { kripke, mode, budget }: Reading): Reading {
  const size = states.length;
  budget.spend(size * kripke.atoms.length);
  const along = (set: BitSet): BitSet => BitSet.of(range(size).filter((i) => set.has(states[i])));
  const run = {
    size,
    explored: size,
    firstEdge: Int32Array.from(range(size + 1)),
    targets: Int32Array.from(states, (_, i) => (i + 1 < size ? i + 1 : loopStart)),
    uncertainEdges: new BitSet(),
    atoms: kripke.atoms.map(({ sure, refuted }) => ({ sure: along(sure), refuted: along(refuted) })),
  };
  return new Reading(run, mode, [], budget);
}
