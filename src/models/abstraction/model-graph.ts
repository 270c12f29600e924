/** The public form of a model: a graphlib graph whose labels are plain JSON. */
import { Graph } from '@dagrejs/graphlib';
import type { Task } from '../../language/program/ir.js';
import type { Logic } from '../../language/syntax/ast.js';
import { printTemporal } from '../../language/syntax/temporal.js';
import { UNDETERMINED, YES, type Truth } from '../../logic/euf/feasibility.js';
import { requireHeap, type Budget } from '../../support/budget.js';
import { cached, groupBy, range, withoutRepeats } from '../../support/collections.js';
import { branchOf, Describer, factsAt, statusOf, type Position, type Status } from './describe.js';
import type { Model } from './model.js';
import { movesFrom, type Edge } from './moves.js';
import { NO_THREAD } from './rows.js';

export interface ModelInfo {
  /** 2 with strong fairness, so that a reader of schema 1, which would overlook each `premise`, refuses the graph. */
  readonly schema: 1 | 2;
  /** The name of the program's file. */
  readonly program: string;
  readonly initial: string;
  /** Whether the graph is bisimilar to the program, with every atom determined. */
  readonly exact: boolean;
  /** The state formulas. States, properties and fairness refer to them by name. */
  readonly atoms: readonly { readonly name: string; readonly formula: string }[];
  readonly properties: readonly {
    readonly name: string;
    readonly logic: Logic;
    /** Over the names of atoms. */
    readonly formula: string;
    /** As the user wrote it. */
    readonly text: string;
    /** A built-in property ignores fairness. */
    readonly builtIn: boolean;
  }[];
  /** `G F premise -> G F atom`, or just `G F atom`. Those about processes are marked as scheduling. */
  readonly fairness: readonly { readonly atom: string; readonly premise?: string; readonly scheduling: boolean }[];
}

export interface ModelState {
  /** The names of the atoms that are true. */
  readonly atoms: readonly string[];
  /** The names of the atoms that may be true or false. */
  readonly undetermined?: readonly string[];
  /** In a minimized graph, `mixed` stands for states that differ in this. */
  readonly status: Status | 'mixed';
  readonly positions: readonly Position[];
  readonly facts: readonly string[];
  /** Set past an inexact step: the facts are true, but the state may not be reachable. */
  readonly inexact?: true;
  /** In a minimized graph, the number of states that this one stands for, if several. */
  readonly merged?: number;
}

export interface ModelEdge {
  /** The steps that make this edge. There are none where a state without a step repeats. */
  readonly steps: readonly (Omit<Position, 'labels'> & { readonly branch?: string })[];
  /** Set where the program may not really have this edge. */
  readonly uncertain?: true;
}

/** States are named `0`, `1` and so on, and `0` is the initial one. */
export type ModelGraph = Graph<ModelInfo, ModelState, ModelEdge>;

export function atomName(atom: number): string {
  return `ap${atom}`;
}

/** The graph of the given explored states, with the edges among them. */
export function graphOf(model: Model, task: Task, budget: Budget, states = range(model.explored)): ModelGraph {
  const { space } = model;
  const graph: ModelGraph = new Graph();
  graph.setGraph(infoOf(model, task));
  const describer = new Describer(task.program);
  const atomNames = task.atoms.map((_, atom) => atomName(atom));
  // Many states have the same facts, and sharing them saves most of the graph's memory.
  const [facts, texts] = [new Map<number, string[]>(), new Map<string, string>()];
  for (const state of states) {
    budget.spend(32);
    const atomsThatAre = (truth: Truth): string[] =>
      atomNames.filter((_, atom) => model.truthOf(atom, state) === truth);
    const undetermined = atomsThatAre(UNDETERMINED);
    graph.setNode(String(state), {
      atoms: atomsThatAre(YES),
      ...(undetermined.length > 0 && { undetermined }),
      status: statusOf(model.formulas, state),
      positions: describer.positionsOf(space, state),
      facts: cached(facts, space.knowledgeOf(state), () =>
        factsAt(space, state).map((fact) => cached(texts, fact, () => fact)),
      ),
      ...(space.isDoubted(state) && { inexact: true }),
    });
  }
  // Edges share their lists of steps too. The label around one is each edge's own, since layouts write into labels.
  const labels = new Map<string, ModelEdge>();
  const labelOf = (state: number, moves: readonly Edge[]): ModelEdge => {
    const ways = moves
      .filter((move) => move.thread !== NO_THREAD)
      .map((move) => ({ location: space.locationOf(state, move.thread), branch: branchOf(move) }));
    const isCertain = moves.some((move) => move.certain);
    const key = ways.reduce((text, { location, branch = '' }) => `${text};${location} ${branch}`, String(isCertain));
    return cached(labels, key, () => {
      const steps = ways.map(({ location, branch }) => {
        const { process: owner, line, statement } = describer.position(location);
        return {
          ...(owner !== undefined && { process: owner }),
          line,
          statement,
          ...(branch !== undefined && { branch }),
        };
      });
      return { steps: withoutRepeats(steps), ...(!isCertain && { uncertain: true }) };
    });
  };
  for (const state of states) {
    for (const [target, moves] of groupBy(movesFrom(space, state), (move) => move.target)) {
      budget.spend(32);
      if (graph.hasNode(String(target))) graph.setEdge(String(state), String(target), { ...labelOf(state, moves) });
    }
  }
  return graph;
}

/** What must hold before a graph is copied, as text or as another graph. */
export function requireCopyable(graph: ModelGraph): void {
  const schema: unknown = (graph.graph() as Partial<ModelInfo> | undefined)?.schema;
  if (schema !== 1 && schema !== 2) {
    throw new TypeError("expected a graph from build(), or one read from cupcheck's JSON export");
  }
  requireHeap(1500 * graph.nodeCount() + 600 * graph.edgeCount());
}

function infoOf(model: Model, { program, atoms, properties, fairness }: Task): ModelInfo {
  return {
    schema: fairness.some(({ premise }) => premise !== undefined) ? 2 : 1,
    program: program.source.name,
    initial: '0',
    exact: model.isComplete && model.hasLostNothing,
    atoms: atoms.map(({ text }, atom) => ({ name: atomName(atom), formula: text })),
    properties: properties.map(({ name, logic, formula, text, isBuiltIn }) => ({
      name,
      logic,
      formula: printTemporal(formula, atomName),
      text,
      builtIn: isBuiltIn,
    })),
    fairness: fairness.map(({ atom, premise, isScheduling }) => ({
      atom: atomName(atom),
      ...(premise !== undefined && { premise: atomName(premise) }),
      scheduling: isScheduling,
    })),
  };
}
