import type { Budget, LimitError } from '../support/budget.js';
import type { Ladder } from './ladder.js';
import { climb } from './ladder.js';
import { shortfallOf } from './shortfall.js';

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
