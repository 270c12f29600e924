import type { BitSet } from '../../support/bit-set.js';
import type { Location } from '../program/ir.js';
import { targetsOf } from '../program/walk.js';

export interface Loops {
  /** Every cycle has one of these. */
  readonly heads: Set<number>;
  /** Each location comes after those that it leads to, unless they are heads. */
  readonly backwards: number[];
}

/** Of the control flow within `wanted`, by a depth-first search from `starts`. */
export function loopsAmong(wanted: BitSet, locations: readonly Location[], starts = wanted.members()): Loops {
  const loops: Loops = { heads: new Set(), backwards: [] };
  const [seen, open] = [new Set<number>(), new Set<number>()];
  const entering = (location: number): { location: number; isLeaving: boolean } => ({ location, isLeaving: false });
  const stack = starts.map(entering);
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { location, isLeaving } = top;
    if (isLeaving) {
      open.delete(location);
      loops.backwards.push(location);
    } else if (open.has(location)) loops.heads.add(location);
    else if (!seen.has(location)) {
      seen.add(location);
      open.add(location);
      const targets = targetsOf(locations[location].body).filter((next) => wanted.has(next));
      stack.push({ location, isLeaving: true }, ...targets.map(entering));
    }
  }
  return loops;
}

/** The start, and all that steps from `wanted` locations lead to from there. */
export function reachedFrom(start: number, wanted: BitSet, locations: readonly Location[]): number[] {
  const reached = new Set([start]);
  for (const location of reached) {
    if (wanted.has(location)) for (const next of targetsOf(locations[location].body)) reached.add(next);
  }
  return [...reached];
}
