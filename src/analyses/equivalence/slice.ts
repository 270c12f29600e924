/**
 * Takes out the work that a question does not depend on. Wherever the whole program terminates, a slice does so too,
 * with the same values in what is wanted. So a slice can prove that two results agree, but not that they differ.
 */
import { liveBefore } from '../../language/analysis/liveness.js';
import { postDominators } from '../../language/analysis/post-dominators.js';
import type { Action, Location, Program } from '../../language/program/ir.js';
import { actionsIn, targetsOf, variablesAt, writtenBy } from '../../language/program/walk.js';
import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { range } from '../../support/collections.js';

/** What must stay the same: these variables at the end, and with `keepsLoops` whether there is an end. */
export interface Criterion {
  readonly variables: readonly number[];
  readonly keepsLoops: boolean;
}

/** Nothing if there is nothing to take out. */
export function sliced(program: Program, criterion: Criterion, budget: Budget): Program | undefined {
  const { locations } = program;
  const ends = program.threads.map(({ end }) => end);
  const successors = locations.map(({ body }) => [...new Set(targetsOf(body))]);
  const joins = postDominators(successors, ends);
  const written = locations.map(({ body }) => writtenBy(body));
  const isKept = locations.map(
    ({ body }, location) => !ends.includes(location) && (joins[location] === undefined || hasCheck(body)),
  );
  const live = locations.map((_, location) =>
    ends.includes(location) ? BitSet.of(criterion.variables) : new BitSet(),
  );

  /** Whether the way that is taken here decides if something that is kept will run. */
  const controls = (location: number): boolean => {
    const region = new Set(successors[location].length > 1 ? successors[location] : []);
    for (const next of region) {
      if (next === joins[location]) continue;
      if (isKept[next] || (criterion.keepsLoops && next === location)) return true;
      for (const later of successors[next]) region.add(later);
    }
    budget.spend(region.size);
    return false;
  };
  const stepAt = (location: number): readonly Action[] => {
    const { body } = locations[location];
    if (!isKept[location]) return [{ kind: 'goto', target: joins[location] ?? location }];
    const [first, last] = body;
    return first.kind === 'assign' && body.length === 2 && last.kind === 'goto'
      ? [withoutDead(first, live[last.target]), last]
      : body;
  };
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const location of range(locations.length).filter((each) => !ends.includes(each))) {
      budget.spend(32 + (program.variables.length >> 5));
      const isNeeded = (variable: number): boolean => successors[location].some((next) => live[next].has(variable));
      if (!isKept[location] && (written[location].some(isNeeded) || controls(location))) {
        isKept[location] = hasGrown = true;
      }
      const before = liveBefore(stepAt(location), live);
      hasGrown ||= !before.isSubsetOf(live[location]);
      live[location] = live[location].union(before);
    }
  }
  const slices = locations.map((location, i): Location =>
    ends.includes(i) ? location : { ...location, body: stepAt(i) },
  );
  return slices.some(({ body }, i) => sizeOf(body) < sizeOf(locations[i].body))
    ? { ...program, locations: slices }
    : undefined;
}

function hasCheck(body: readonly Action[]): boolean {
  return actionsIn(body).some((action) => 'condition' in action);
}

function withoutDead(assignment: Action & { kind: 'assign' }, live: BitSet): Action {
  const places = range(assignment.targets.length).filter((i) =>
    variablesAt(assignment.targets[i]).some((variable) => live.has(variable)),
  );
  return {
    ...assignment,
    targets: places.map((i) => assignment.targets[i]),
    values: places.map((i) => assignment.values[i]),
  };
}

function sizeOf(body: readonly Action[]): number {
  const sizes = actionsIn(body).map((action) =>
    action.kind === 'assign' ? action.values.length : Number(action.kind !== 'goto'),
  );
  return sizes.reduce((sum, size) => sum + size, 0);
}
