/** The three existential operators, each in time linear in the structure, and polynomial in its fairness. */
import { BitSet } from '../../support/bit-set.js';
import { IntList } from '../../support/int-list.js';
import type { Kripke } from '../../support/kripke.js';
import { forEachFairComponent } from './components.js';
import type { Reading } from './reading.js';
import { restricted } from './search.js';

/** The edges by target. The source of an uncertain edge is complemented. */
interface Predecessors {
  readonly first: Int32Array;
  readonly sources: Int32Array;
}

const reversals = new WeakMap<Kripke, Predecessors>();

function predecessorsOf(kripke: Kripke): Predecessors {
  const known = reversals.get(kripke);
  if (known) return known;
  const { size, firstEdge, targets, uncertainEdges } = kripke;
  const first = new Int32Array(size + 1);
  for (let edge = 0; edge < targets.length; edge++) first[targets[edge]]++;
  for (let state = 1; state <= size; state++) first[state] += first[state - 1];
  const sources = new Int32Array(targets.length);
  for (let state = 0; state < size; state++) {
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
      sources[--first[targets[edge]]] = uncertainEdges.has(edge) ? ~state : state;
    }
  }
  reversals.set(kripke, { first, sources });
  return { first, sources };
}

/**
 * The states with a successor in `goal`. One edge of each state is real, so even the sure reading counts a state
 * all of whose edges lead there.
 */
export function existsNext({ kripke, mode, budget }: Reading, goal: BitSet): BitSet {
  const { size, firstEdge, targets, uncertainEdges } = kripke;
  const result = new BitSet(size);
  for (let state = 0; state < size; state++) {
    budget.spend();
    let all = true;
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
      if (!goal.has(targets[edge])) all = false;
      else if (mode !== 'sure' || !uncertainEdges.has(edge)) result.add(state);
    }
    if (all) result.add(state);
  }
  return result;
}

/** The states from which `goal` is reached through `way`, with the same view of successors as `existsNext`. */
export function existsUntil({ kripke, mode, budget }: Reading, way: BitSet, goal: BitSet): BitSet {
  const result = goal.union(new BitSet(kripke.size));
  if (goal.isEmpty() || way.isSubsetOf(goal)) return result;
  const { firstEdge } = kripke;
  const { first, sources } = predecessorsOf(kripke);
  const uncertainHits = new IntList();
  const pending = new IntList();
  goal.forEach((state) => pending.push(state));
  for (let head = 0; head < pending.length; head++) {
    budget.spend();
    const state = pending.items[head];
    for (let i = first[state]; i < first[state + 1]; i++) {
      const source = sources[i] < 0 ? ~sources[i] : sources[i];
      if (result.has(source) || !way.has(source)) continue;
      if (sources[i] < 0 && mode === 'sure') {
        uncertainHits.reserve(kripke.size);
        if (++uncertainHits.items[source] < firstEdge[source + 1] - firstEdge[source]) continue;
      }
      result.add(source);
      pending.push(source);
    }
  }
  return result;
}

/** The states that start a fair run within `way`. */
export function existsGlobally(reading: Reading, way: BitSet): BitSet {
  const cycles = new BitSet(reading.kripke.size);
  const roots = new IntList();
  way.forEach((state) => roots.push(state));
  const inside = restricted(reading, (state) => way.has(state));
  const acceptance = reading.acceptance();
  forEachFairComponent(inside, [roots.view()], () => acceptance, {
    onFair(members): void {
      for (const member of members) cycles.add(member);
    },
  });
  return existsUntil(reading, way, cycles);
}

const fairStates = new WeakMap<Reading, BitSet>();

export function fairStatesOf(reading: Reading): BitSet {
  const all = reading.allStates();
  const states = fairStates.get(reading) ?? (reading.isAlwaysFair ? all : existsGlobally(reading, all));
  fairStates.set(reading, states);
  return states;
}
