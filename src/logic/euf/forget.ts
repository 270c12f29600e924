import { IntList } from '../../support/int-list.js';
import {
  familiesDiffer,
  FIRST_DATA_CLASS,
  isLost,
  LITERAL,
  lostAt,
  UNBOUND,
  type CongruenceGraph,
} from './congruence-graph.js';
import { canMatter, canonicalContexts, compareEntries, splitByContext } from './contexts.js';
import { dropGarbage, FROZEN, rankGhosts } from './ghosts.js';

/** Reduces a graph to one of finitely many, with its classes numbered canonically: the paper's section VI. */
export class Forgetter {
  private readonly ranks = new IntList();
  private readonly counts = new IntList();
  /** The classes that have a rank, by rank. */
  private readonly ranked = new IntList();

  constructor(private readonly graph: CongruenceGraph) {}

  forget(holds: (variable: number) => boolean): void {
    const { graph } = this;
    for (const theory of graph.theories) theory.beforeForgetting?.(holds);
    this.rankHeldClasses(holds);
    for (const c of graph.numberClasses) this.hold(c);
    for (const theory of graph.theories) theory.pin?.(this.hold);
    if (graph.entries.length > 0) for (const ghost of this.prune()) this.ranked.push(ghost);
    else this.pruneFacts();
    this.numberClasses();
    this.renameVariables();
    if (graph.hasExtras) this.renameExtras();
    if (graph.disequalities.length > 0) this.renameDisequalities();
    if (graph.entries.length > 0) this.renameEntries();
    graph.findFamilies();
  }

  /** Ranks classes by their first variable, which is the paper's renaming, and counts their variables. */
  private rankHeldClasses(holds: (variable: number) => boolean): void {
    const { graph, ranked } = this;
    const { bound, classOf, classCount } = graph;
    this.ranks.reserve(classCount);
    this.counts.reserve(classCount);
    const rank = this.ranks.items;
    const count = this.counts.items;
    ranked.length = 0;
    for (let c = 0; c < classCount; c++) {
      rank[c] = c < FIRST_DATA_CLASS ? c : FROZEN;
      count[c] = 0;
      if (c < FIRST_DATA_CLASS) ranked.push(c);
    }
    let kept = 0;
    for (let i = 0; i < graph.boundCount; i++) {
      const variable = bound[i];
      const c = classOf[variable];
      if (!holds(variable)) {
        classOf[variable] = UNBOUND;
        continue;
      }
      bound[kept++] = variable;
      if (count[c]++ > 0 || c < FIRST_DATA_CLASS) continue;
      rank[c] = ranked.length;
      ranked.push(c);
    }
    graph.boundCount = kept;
  }

  private readonly hold = (c: number): void => {
    if (this.ranks.items[c] !== FROZEN) return;
    this.ranks.items[c] = this.ranked.length;
    this.ranked.push(c);
  };

  /** Drops what is of no use and evicts ghosts until nothing changes. Returns the ghosts that remain. */
  private prune(): number[] {
    const { graph } = this;
    const { ghosts: allowed, mode, stamp } = graph.retention;
    const rank = this.ranks.items;
    for (;;) {
      if (mode === 'doubted') graph.entries = graph.entries.filter((entry) => !isLost(entry));
      const ghosts = rankGhosts(graph, rank, this.ranked.length);
      this.pruneFacts();
      const before = graph.entries.length;
      const { plain, contexts } = splitByContext(graph.entries, rank);
      for (const context of contexts) {
        if (mode === 'coherence' || canMatter(context)) for (const entry of context) plain.push(entry);
      }
      graph.entries = plain;
      if (ghosts.length === 0) return ghosts;
      if (graph.entries.length < before) continue;
      // Beside a LOST result, a ghost may only look like garbage: it could have been linked to the evicted class.
      if (mode !== 'coherence' && !graph.entries.some(isLost) && dropGarbage(graph, ghosts)) continue;
      if (ghosts.length <= allowed) return ghosts;
      const firstEvicted = this.ranked.length + allowed;
      for (const entry of graph.entries) {
        if (!isLost(entry) && rank[entry.result] >= firstEvicted) entry.result = lostAt(stamp);
      }
    }
  }

  /** Drops what is stated of frozen classes. */
  private pruneFacts(): void {
    const rank = this.ranks.items;
    for (const theory of this.graph.theories) theory.dropFrozen?.((c) => rank[c] === FROZEN);
    const { disequalities: pairs, families } = this.graph;
    let kept = 0;
    for (let i = 0; i < pairs.length; i += 2) {
      const [a, b] = [pairs[i], pairs[i + 1]];
      if (rank[a] === FROZEN || rank[b] === FROZEN || familiesDiffer(families[a], families[b])) continue;
      pairs[kept++] = a;
      pairs[kept++] = b;
    }
    if (kept < pairs.length) pairs.length = kept;
  }

  /** Turns ranks into final numbers. A class with one variable and no other mention says nothing, and gets none. */
  private numberClasses(): void {
    const { graph, ranked } = this;
    const rank = this.ranks.items;
    const count = this.counts.items;
    for (const side of graph.disequalities) count[side] += 2;
    for (const entry of graph.entries) {
      if (!isLost(entry)) count[entry.result] += 2;
      for (const arg of entry.args) count[arg] += 2;
    }
    if (graph.hasExtras) this.countExtras();
    graph.classCount = 0;
    for (let i = 0; i < ranked.length; i++) {
      const c = ranked.items[i];
      const isNumber = c >= FIRST_DATA_CLASS && graph.families[c] === LITERAL;
      rank[c] = (isNumber ? count[c] > 0 : count[c] > 1 || graph.families[c] !== 0) ? graph.classCount++ : UNBOUND;
    }
  }

  private countExtras(): void {
    const { orderings, logs } = this.graph;
    const count = this.counts.items;
    for (const side of orderings) count[side] += 2;
    for (const { fill, writes } of logs) {
      if (fill !== UNBOUND) count[fill] += 2;
      for (const write of writes) for (const c of write) count[c] += 2;
    }
  }

  private renameExtras(): void {
    const { graph } = this;
    graph.renameExtras((c) => this.ranks.items[c]);
    graph.numbers = graph.numbers.filter((_, i) => graph.numberClasses[i] !== UNBOUND);
    graph.numberClasses = graph.numberClasses.filter((c) => c !== UNBOUND);
    graph.freshClasses = graph.freshClasses.filter((c) => c !== UNBOUND).sort((a, b) => a - b);
    graph.orderings = sortedPairs(graph.orderings, graph.classCount);
  }

  private renameVariables(): void {
    const { graph } = this;
    const { bound, classOf } = graph;
    const number = this.ranks.items;
    let kept = 0;
    for (let i = 0; i < graph.boundCount; i++) {
      const variable = bound[i];
      classOf[variable] = number[classOf[variable]];
      if (classOf[variable] !== UNBOUND) bound[kept++] = variable;
    }
    graph.boundCount = kept;
  }

  private renameDisequalities(): void {
    const { disequalities: pairs, classCount } = this.graph;
    const number = this.ranks.items;
    for (let i = 0; i < pairs.length; i += 2) {
      const [a, b] = [number[pairs[i]], number[pairs[i + 1]]];
      pairs[i] = Math.min(a, b);
      pairs[i + 1] = Math.max(a, b);
    }
    this.graph.disequalities = sortedPairs(pairs, classCount);
  }

  /** Each context gets one fresh class for all its frozen arguments. */
  private renameEntries(): void {
    const { graph } = this;
    const number = this.ranks.items;
    const { plain, contexts } = splitByContext(graph.entries, number);
    for (const entry of graph.entries) {
      for (let i = 0; i < entry.args.length; i++) entry.args[i] = number[entry.args[i]];
      if (!isLost(entry)) entry.result = number[entry.result];
    }
    graph.entries = plain.sort((a, b) => Math.max(...a.args) - Math.max(...b.args) || compareEntries(a, b));
    for (const context of canonicalContexts(contexts)) {
      const constant = graph.classCount++;
      for (const entry of context) {
        for (let i = 0; i < entry.args.length; i++) if (entry.args[i] === FROZEN) entry.args[i] = constant;
        graph.entries.push(entry);
      }
    }
  }
}

/** In order, and without repeats. */
function sortedPairs(pairs: number[], classCount: number): number[] {
  if (pairs.length <= 2) return pairs;
  const codes: number[] = [];
  for (let i = 0; i < pairs.length; i += 2) codes.push(pairs[i] * classCount + pairs[i + 1]);
  const sorted: number[] = [];
  codes
    .sort((a, b) => a - b)
    .forEach((code, i) => {
      if (i === 0 || code !== codes[i - 1]) sorted.push(Math.floor(code / classCount), code % classCount);
    });
  return sorted;
}
