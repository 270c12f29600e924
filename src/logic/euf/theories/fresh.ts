import type { Vocabulary } from '../../../language/program/ir.js';
import { cached, range } from '../../../support/collections.js';
import { FRESH, isLost, UNBOUND, type CongruenceGraph } from '../congruence-graph.js';
import type { Theory } from '../theory.js';

/** Values that differ from all that came before. A mark on the class sets it apart from known and other fresh values. */
export class FreshValues implements Theory {
  private readonly variablesBySort = new Map<number, number[]>();

  constructor(private readonly graph: CongruenceGraph) {}

  /** It is set apart only from values of its sort, since it can never meet another, and from those that are `pending`. */
  draw(sort: number, isInGraph: (variable: number) => boolean, pending: readonly number[]): number {
    const { graph } = this;
    const { sorts, variables } = graph.vocabulary;
    const met = new Set(
      this.variablesOf(sort, graph.vocabulary)
        .filter(isInGraph)
        .map((variable) => graph.read(variable)),
    );
    for (const c of pending) met.add(graph.current(c));
    const meet = (classes: readonly number[], symbol: number, offset: number): void =>
      classes.forEach((c, i) => sorts.ofSymbols[symbol][offset + i] === sort && met.add(c));
    for (const entry of graph.entries) {
      meet(isLost(entry) ? entry.args : [...entry.args, entry.result], entry.symbol, 0);
    }
    for (const { map, fill, writes } of graph.logs) {
      if (fill !== UNBOUND && sorts.ofVariables[map] === sort) met.add(fill);
      for (const write of writes) meet(write, variables[map].select ?? 0, 1);
    }
    const fresh = graph.newClass();
    graph.families[fresh] = FRESH;
    graph.freshClasses.push(fresh);
    graph.changed = true;
    for (const c of met) if (!graph.areApart(c, fresh)) graph.separate(c, fresh);
    return fresh;
  }

  dropFrozen(isFrozen: (c: number) => boolean): void {
    const { graph } = this;
    if (graph.freshClasses.some(isFrozen)) graph.freshClasses = graph.freshClasses.filter((c) => !isFrozen(c));
  }

  private variablesOf(sort: number, { variables, sorts }: Vocabulary): number[] {
    return cached(this.variablesBySort, sort, () =>
      range(variables.length).filter(
        (variable) => sorts.ofVariables[variable] === sort && variables[variable].select === undefined,
      ),
    );
  }
}
