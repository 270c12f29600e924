import { BitSet } from '../../support/bit-set.js';
import { range } from '../../support/collections.js';
import type { Action, Assignment, Location, Target } from '../program/ir.js';
import { evaluatedBy, forEachVariable, targetsOf, variablesAt, type Node } from '../program/walk.js';

const NOTHING = new BitSet();

/** For each location, the variables that its thread may read before it writes them. */
export function liveVariables(locations: readonly Location[], onVisit: () => void): BitSet[] {
  const live = locations.map(() => NOTHING);
  const sources = locations.map((): number[] => []);
  locations.forEach(({ body }, from) => targetsOf(body).forEach((to) => sources[to].push(from)));
  // A set is walked in order of insertion, and sees what is added meanwhile: it is the work list.
  const pending = new Set(range(locations.length));
  for (const location of pending) {
    onVisit();
    pending.delete(location);
    const before = liveBefore(locations[location].body, live);
    if (before.isSubsetOf(live[location])) continue;
    live[location] = before;
    for (const source of sources[location]) pending.add(source);
  }
  return live;
}

/** What is live at the start of a step. `onAssignment` is told what is live after each one. */
export function liveBefore(
  step: readonly Action[],
  live: readonly BitSet[],
  onAssignment?: (assignment: Assignment, later: BitSet) => void,
): BitSet {
  const through = (actions: readonly Action[], after: BitSet, afterCall: BitSet): BitSet =>
    actions.reduceRight((later, action) => {
      switch (action.kind) {
        case 'goto':
          return live[action.target];
        case 'leave':
          return afterCall;
        case 'call':
          return through(action.body, later, later);
        case 'branch': {
          const ways = action.arms.reduce(
            (others, arm) => others.union(through(arm.body, later, afterCall)),
            through(action.otherwise, later, afterCall),
          );
          return updated(ways, [], evaluatedBy(action));
        }
        case 'assign':
          onAssignment?.(action, later);
          return updated(later, action.targets, evaluatedBy(action));
        default:
          return updated(later, [], [action.condition]);
      }
    }, after);
  return through(step, NOTHING, NOTHING);
}

function updated(live: BitSet, written: readonly Target[], read: readonly Node[]): BitSet {
  const result = live.union(NOTHING);
  for (const target of written) {
    if (!('keys' in target)) for (const variable of variablesAt(target)) result.delete(variable);
  }
  for (const node of read) forEachVariable(node, (variable) => result.add(variable));
  return result;
}
