import { limitDuring, type Budget } from '../../support/budget.js';
import { LONGEST_DELAY } from '../../support/host.js';

/** Waits for the other end of a pipe only as long as the time limit allows. */
export async function inTime<Result>(activity: string, budget: Budget, pending: Promise<Result>): Promise<Result> {
  const delay = budget.millisecondsToCutOff;
  if (delay > LONGEST_DELAY) return pending;
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(limitDuring(activity, budget.outOfTime())), delay);
  });
  try {
    return await Promise.race([pending, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
