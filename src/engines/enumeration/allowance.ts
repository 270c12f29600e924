import { WORK_PER_SECOND } from '../../support/budget.js';
import type { Exploration } from './exploration.js';

const ALLOWANCE = 20 * WORK_PER_SECOND;
const PER_OTHER_WORK = 4;

/** The work that speculative models share, so that a small program that cannot be decided says so soon. */
export class Allowance {
  private readonly members: { exploration: Exploration; isSpeculative: () => boolean }[] = [];

  /** `part` is how much of the usual allowance the open goals are worth just now. */
  constructor(private readonly part = (): number => 1) {}

  add(exploration: Exploration, isSpeculative: () => boolean): void {
    this.members.push({ exploration, isSpeculative });
  }

  get isSpent(): boolean {
    const left = this.members.reduce(
      (sum, { exploration, isSpeculative }) => sum + (isSpeculative() ? -1 : PER_OTHER_WORK) * exploration.work,
      ALLOWANCE * this.part(),
    );
    return left < 0;
  }
}
