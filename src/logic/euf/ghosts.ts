/**
 * Sorts the classes that no variable holds. One is a ghost while a merge or a computation can still reach it: some
 * entry gives it from an argument that is held or a ghost. Any other is frozen, like the paper's constants W.
 */
import { runsOf } from '../../support/collections.js';
import { isLost, type CongruenceGraph } from './congruence-graph.js';
import type { Entry } from './theory.js';

/** The rank of a frozen class. Held classes are ranked from 0, and the ghosts after them. */
export const FROZEN = -1;

const NO_TERM = 2 ** 28;
const UNREACHED = 2 ** 29;

/** Ranks the ghosts, shallowest term first, and returns them in that order. */
export function rankGhosts(graph: CongruenceGraph, rank: Int32Array, heldCount: number): number[] {
  const depth: number[] = [];
  for (let c = 0; c < graph.classCount; c++) {
    if (rank[c] >= heldCount) rank[c] = FROZEN;
    depth.push(rank[c] === FROZEN ? UNREACHED : 0);
  }
  const givers = graph.entries.filter((entry) => !isLost(entry) && rank[entry.result] === FROZEN);
  if (givers.length === 0) return [];
  // Entries are kept with the shallow ones first, so this rarely takes more than two rounds.
  for (let improved = true; improved;) {
    improved = false;
    for (const entry of givers) {
      const candidate = depthOf(entry, depth);
      if (candidate >= depth[entry.result]) continue;
      depth[entry.result] = candidate;
      improved = true;
    }
  }
  const shallowest = givers
    .filter((entry) => depth[entry.result] < UNREACHED && depthOf(entry, depth) === depth[entry.result])
    .sort((a, b) => depth[a.result] - depth[b.result]);
  const ghosts: number[] = [];
  for (const level of runsOf(shallowest, (a, b) => depth[a.result] === depth[b.result])) {
    for (const { result } of level.sort((a, b) => compareTerms(a, b, (c) => rank[c]))) {
      if (rank[result] === FROZEN) rank[result] = heldCount + ghosts.push(result) - 1;
    }
  }
  return ghosts;
}

function depthOf({ args }: Entry, depth: readonly number[]): number {
  let deepest = 0;
  let isReached = false;
  for (const arg of args) {
    deepest = Math.max(deepest, depth[arg]);
    isReached ||= depth[arg] < UNREACHED;
  }
  return isReached ? Math.min(deepest + 1, NO_TERM) : UNREACHED;
}

/** Orders entries by symbol, and then by a key of each argument. */
export function compareTerms(a: Entry, b: Entry, key: (arg: number) => number): number {
  let order = a.symbol - b.symbol;
  for (let i = 0; order === 0 && i < a.args.length; i++) order = key(a.args[i]) - key(b.args[i]);
  return order;
}

/**
 * Drops each ghost that one entry gives and nothing else mentions, and says whether there was one. A later `fresh()`
 * must differ from a value of its sort, so none of those is garbage.
 */
export function dropGarbage(graph: CongruenceGraph, ghosts: readonly number[]): boolean {
  const { symbols, sorts } = graph.vocabulary;
  const mentions = new Array<number>(graph.classCount).fill(0);
  const giver = new Array<Entry>(graph.classCount);
  for (const sides of [graph.disequalities, graph.orderings, graph.freshClasses]) {
    for (const side of sides) mentions[side]++;
  }
  for (const entry of graph.entries) {
    const { symbol, args, result } = entry;
    const isMirror = symbols[symbol].isCommutative && args[0] > args[1] && graph.lookUp(symbol, args.toReversed());
    if (isMirror) continue;
    giver[result] = entry;
    mentions[result] += sorts.withFresh.has(sorts.ofSymbols[symbol][args.length]) ? 2 : 1;
    for (const arg of args) mentions[arg]++;
  }
  const before = graph.entries.length;
  for (const ghost of ghosts.toReversed()) {
    if (mentions[ghost] !== 1) continue;
    mentions[ghost] = 0;
    for (const arg of giver[ghost].args) mentions[arg]--;
  }
  graph.entries = graph.entries.filter((entry) => mentions[entry.result] > 0);
  return graph.entries.length < before;
}
