/**
 * A context is a group of entries with the same symbol and the same frozen classes in the same places.
 * An entry with a frozen argument can only ever become congruent to another of its context.
 */
import { runsOf } from '../../support/collections.js';
import { isLost } from './congruence-graph.js';
import { compareTerms, FROZEN } from './ghosts.js';
import type { Entry } from './theory.js';

interface Split {
  /** The entries without a frozen argument. */
  readonly plain: Entry[];
  readonly contexts: Entry[][];
}

/** Entries whose arguments are all frozen are left out: nothing can reach them. */
export function splitByContext(entries: readonly Entry[], rank: Int32Array): Split {
  const plain: Entry[] = [];
  const members: Entry[] = [];
  for (const entry of entries) {
    let frozen = 0;
    for (const arg of entry.args) if (rank[arg] === FROZEN) frozen++;
    if (frozen === 0) plain.push(entry);
    else if (frozen < entry.args.length) members.push(entry);
  }
  const byContext = (a: Entry, b: Entry): number => compareTerms(a, b, (arg) => (rank[arg] === FROZEN ? arg : -1));
  return { plain, contexts: runsOf(members.sort(byContext), (a, b) => byContext(a, b) === 0) };
}

/** Whether two members becoming congruent could teach anything. */
export function canMatter(context: readonly Entry[]): boolean {
  return context.length > 1 && context.some((entry) => isLost(entry) || entry.result !== context[0].result);
}

/**
 * Takes contexts whose frozen arguments are written as FROZEN, sorts them, and drops each that another one contains:
 * it says nothing more.
 */
export function canonicalContexts(contexts: Entry[][]): Entry[][] {
  for (const context of contexts) context.sort(compareEntries);
  const kept: Entry[][] = [];
  for (const context of contexts.sort(largestFirst)) {
    if (!kept.some((larger) => contains(larger, context))) kept.push(context);
  }
  return kept;
}

export function compareEntries(a: Entry, b: Entry): number {
  return compareTerms(a, b, (arg) => arg) || Math.max(a.result, -1) - Math.max(b.result, -1);
}

function largestFirst(a: readonly Entry[], b: readonly Entry[]): number {
  let order = b.length - a.length;
  for (let i = 0; order === 0 && i < a.length; i++) order = compareEntries(a[i], b[i]);
  return order;
}

function contains(larger: readonly Entry[], smaller: readonly Entry[]): boolean {
  let found = 0;
  for (const entry of larger) if (found < smaller.length && compareEntries(entry, smaller[found]) === 0) found++;
  return found === smaller.length;
}
