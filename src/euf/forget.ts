import { IntList } from '../support/int-list.js';
import { FIRST_DATA_CLASS, isLost, lostAt, UNBOUND, type CongruenceGraph } from './congruence-graph.js';
import { canMatter, canonicalContexts, compareEntries, splitByContext } from './contexts.js';
import { dropGarbage, FROZEN, rankGhosts } from './ghosts.js';

/** How much to remember of values that no variable holds. */
export interface Retention {
  readonly ghosts: number;
  /**
   * `exact` drops only what cannot matter, and marks an evicted ghost as LOST. `doubted` is for states past an inexact
   * step, where the marks no longer tell anything. `coherence` also keeps what only the paper's definition cares about.
   */
  readonly mode: 'exact' | 'doubted' | 'coherence';
  readonly stamp: number;
}

/** Reduces a graph to one of finitely many, with its classes numbered canonically: the paper's section VI. */
export class Forgetter {
  private readonly ranks = new IntList();
  private readonly counts = new IntList();
  /** The classes that have a rank, by rank. */
  private readonly ranked = new IntList();

  constructor(private readonly graph: CongruenceGraph) {}

  forget(holds: (variable: number) => boolean, retention: Retention): void {
    const { graph } = this;
    this.rankHeldClasses(holds);
    if (graph.entries.length > 0) for (const ghost of this.prune(retention)) this.ranked.push(ghost);
    else this.pruneDisequalities();
    this.numberClasses();
    this.renameVariables();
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
      if (count[c]++ > 0) continue;
      rank[c] = ranked.length;
      ranked.push(c);
    }
    graph.boundCount = kept;
  }

  /** Drops what is of no use and evicts ghosts until nothing changes. Returns the ghosts that remain. */
  private prune({ ghosts: allowed, mode, stamp }: Retention): number[] {
    const { graph } = this;
    const rank = this.ranks.items;
    for (;;) {
      if (mode === 'doubted') graph.entries = graph.entries.filter((entry) => !isLost(entry));
      const ghosts = rankGhosts(graph, rank, this.ranked.length);
      this.pruneDisequalities();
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

  private pruneDisequalities(): void {
    const { disequalities: pairs, families } = this.graph;
    const rank = this.ranks.items;
    let kept = 0;
    for (let i = 0; i < pairs.length; i += 2) {
      const [a, b] = [pairs[i], pairs[i + 1]];
      if (rank[a] === FROZEN || rank[b] === FROZEN || (families[a] & families[b]) !== 0) continue;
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
    graph.classCount = 0;
    for (let i = 0; i < ranked.length; i++) {
      const c = ranked.items[i];
      rank[c] = count[c] > 1 || graph.families[c] !== 0 ? graph.classCount++ : UNBOUND;
    }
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
    const codes: number[] = [];
    for (let i = 0; i < pairs.length; i += 2) {
      const [a, b] = [number[pairs[i]], number[pairs[i + 1]]];
      codes.push(Math.min(a, b) * classCount + Math.max(a, b));
    }
    const sorted: number[] = [];
    codes
      .sort((a, b) => a - b)
      .forEach((code, i) => {
        if (i === 0 || code !== codes[i - 1]) sorted.push(Math.floor(code / classCount), code % classCount);
      });
    this.graph.disequalities = sorted;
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
