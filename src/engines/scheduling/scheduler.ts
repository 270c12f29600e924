import type { Budget } from '../../support/budget.js';

/** A search that can be taken up again. */
export interface Activity {
  /** Does about this much work, in the budget's units. */
  advance(work: number): void;
}

/** An activity, and its claim to time. The main ones have 1. */
export type Share = readonly [Activity, number];

/** Enough that no activity is starved, and too little to be felt by the main one. */
export const SIDE_SHARE = 1 / 16;

/** Roughly. Counting work and not time gives every run the same result. */
export const WORK_PER_SECOND = 3_000_000;

const LEAST_TURN = WORK_PER_SECOND / 100;
const TURNS_PER_DOUBLING = 16;

/** Runs activities in turns, each in proportion to its share, until there are none. Ties go to the first. */
export function takeTurns(budget: Budget, shares: () => readonly Share[]): void {
  const clocks = new WeakMap<Activity, number>();
  const start = budget.work;
  let now = 0;
  for (let open = shares(); open.length > 0; open = shares()) {
    for (const [activity] of open) clocks.set(activity, Math.max(clocks.get(activity) ?? 0, now));
    const [activity, share] = open.reduce((best, next) =>
      (clocks.get(next[0]) ?? 0) < (clocks.get(best[0]) ?? 0) ? next : best,
    );
    const before = budget.work;
    now = clocks.get(activity) ?? 0;
    activity.advance(share * Math.max(LEAST_TURN, (before - start) / TURNS_PER_DOUBLING));
    clocks.set(activity, now + (budget.work - before + 1) / share);
  }
}
