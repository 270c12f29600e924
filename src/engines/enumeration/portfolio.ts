/** Ladders that race for the same answers: a plain one, and others with reductions. */
import type { Task } from '../../language/program/ir.js';
import { Covering } from '../../models/reduction/covering.js';
import type { Method, Reduction } from '../../models/reduction/plan.js';
import type { Budget } from '../../support/budget.js';
import { SIDE_SHARE, type Share } from '../scheduling/scheduler.js';
import type { Attempt, Climber } from './exploration.js';
import { Ladder } from './refinement.js';

export interface Entrant {
  readonly ladder: Ladder;
  readonly reductions: readonly Reduction[];
}

/** Covering is dropped if, once it has found so many states, it has covered less than this part of them. */
const TRIAL_STATES = 4096;
const LEAST_COVERED = 0.2;

/** It holds only the live variables: holding all is the plain ladder's part. */
export function reducedLadder(task: Task, budget: Budget, climber: Climber, method: Method): Ladder {
  const { reducer, covers, isForInvariants } = method;
  return new Ladder(task, budget, climber, {
    model: { reducer, keepsEdges: !isForInvariants },
    variables: 'live',
    isSequential: covers !== undefined,
    staysLow: covers === 'generalising',
  });
}

/** An entrant steps aside while it `isRelieved` by those that have more reductions and may yet succeed. */
export function sharesAmong<Racer extends Entrant>(
  plain: Racer,
  others: readonly Racer[],
  isRelieved: (entrant: Racer, ahead: readonly Racer[]) => boolean,
): Share[] {
  const racing = [...others, plain]
    .filter(({ ladder }) => !ladder.attempts.some(coversLittle))
    .map((entrant) => ({ entrant, shares: entrant.ladder.shares() }));
  const hopeful = racing
    .filter(({ shares }) => shares.some(([attempt]) => attempt.outlook === 'promising'))
    .map(({ entrant }) => entrant);
  return racing.flatMap(({ entrant, shares }) => {
    const ahead = hopeful.filter(({ reductions }) => reductions.length > entrant.reductions.length);
    const aside = entrant === plain ? SIDE_SHARE / 2 : 4 * SIDE_SHARE;
    const weight = isRelieved(entrant, ahead) ? aside : 1;
    return shares.map(([attempt, share]): Share => [attempt, share * weight]);
  });
}

function coversLittle({ model }: Attempt): boolean {
  const { frontier } = model.space.reductions;
  return (
    frontier instanceof Covering &&
    frontier.foundCount >= TRIAL_STATES &&
    frontier.covered < LEAST_COVERED * frontier.foundCount
  );
}
