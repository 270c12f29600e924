/** Runs ladders to their end. */
import { limitOf, type Budget, type LimitError } from '../../support/budget.js';
import { takeTurns, type Share } from '../scheduling/scheduler.js';
import { Attempt } from './exploration.js';
import type { Ladder } from './refinement.js';
import { shortfallOf } from './shortfall.js';

/** Climbs the ladders until they are done or have no more to try. Returns the limit that cut that short, if one did. */
export function climb(budget: Budget, shares: () => readonly Share[]): LimitError | undefined {
  let current: readonly Share[] = [];
  const limit = limitOf(() => takeTurns(budget, () => (current = shares())));
  if (limit) salvage(current, budget);
  return limit;
}

/** After a limit, one more look at what there is. */
function salvage(shares: readonly Share[], budget: Budget): void {
  budget.grantGrace();
  limitOf(() => {
    for (const [activity] of shares.toSorted((a, b) => b[1] - a[1])) if (activity instanceof Attempt) activity.look();
  });
}

/** Returns nothing if the climber is done, and otherwise the limit that ended the climb. */
export function climbAlone(ladder: Ladder, budget: Budget): LimitError | undefined {
  const limit = climb(budget, () => ladder.shares());
  if (ladder.climber.isDone) return undefined;
  return (
    limit ??
    shortfallOf(
      ladder.attempts.filter(({ outlook }) => outlook === 'promising'),
      budget,
    )
  );
}

/** Whether a climb ended for want of higher rungs or of states, and was not cut off. Its best whole model then stands. */
export function isOutOfRungs({ limit }: LimitError): boolean {
  return limit === 'ghosts' || limit === 'states';
}
