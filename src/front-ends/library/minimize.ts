import { Graph } from '@dagrejs/graphlib';
import { bisimulationClasses } from '../../logic/temporal/bisimulation.js';
import { PackedGraph } from '../../logic/temporal/graph-input.js';
import {
  requireCopyable,
  type ModelEdge,
  type ModelGraph,
  type ModelState,
} from '../../models/abstraction/model-graph.js';
import { Budget, during, type Limits } from '../../support/budget.js';
import { groupBy, present, range, withoutRepeats } from '../../support/collections.js';
import type { BuiltGraph } from './lenient.js';

/** The smallest graph that is bisimilar to `graph` for the atoms of its properties and fairness. A number is the index that `map` passes. */
export function minimize(graph: ModelGraph, limits: Limits | number = {}): BuiltGraph {
  requireCopyable(graph);
  const budget = new Budget(typeof limits === 'number' ? {} : limits);
  return during('minimizing', budget, () => quotientOf(graph, budget)) as BuiltGraph;
}

function quotientOf(graph: ModelGraph, budget: Budget): ModelGraph {
  const packed = new PackedGraph(graph);
  const classes = bisimulationClasses(packed.kripke(), budget);
  const result: ModelGraph = new Graph();
  result.setGraph({ ...graph.graph(), initial: '0' });
  const renamed = new Map<string, string>();
  [...groupBy(range(packed.nodes.length), (state) => classes[state]).values()].forEach((members, block) => {
    budget.spend(32 * members.length);
    const nodes = members.map((state) => packed.nodes[state]);
    for (const node of nodes) renamed.set(node, String(block));
    result.setNode(String(block), mergedState(nodes.map((node) => graph.node(node))));
  });
  const ends = ({ v, w }: { v: string; w: string }): [string, string] => [
    present(renamed.get(v)),
    present(renamed.get(w)),
  ];
  for (const edges of groupBy(graph.edges(), (edge) => ends(edge).join()).values()) {
    budget.spend(32 * edges.length);
    result.setEdge(...ends(edges[0]), mergedEdge(edges.map((edge) => graph.edge(edge))));
  }
  return result;
}

function mergedState(states: readonly ModelState[]): ModelState {
  const [first] = states;
  if (states.length === 1) return { ...first };
  return {
    atoms: first.atoms,
    ...(first.undetermined && { undetermined: first.undetermined }),
    status: states.every(({ status }) => status === first.status) ? first.status : 'mixed',
    positions: withoutRepeats(states.flatMap(({ positions }) => positions)),
    facts: first.facts.filter((fact) => states.every(({ facts }) => facts.includes(fact))),
    ...(states.some(({ inexact }) => inexact) && { inexact: true }),
    merged: states.reduce((sum, { merged = 1 }) => sum + merged, 0),
  };
}

/** Bisimilar states have the same certain edges, so one certain edge speaks for all. */
function mergedEdge(edges: readonly ModelEdge[]): ModelEdge {
  if (edges.length === 1) return { ...edges[0] };
  const steps = withoutRepeats(edges.flatMap((edge) => edge.steps));
  return { steps, ...(edges.every(({ uncertain }) => uncertain) && { uncertain: true }) };
}
