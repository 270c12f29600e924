import { memoryInUse } from './host.js';

/** The time and memory used since one moment. Budgets that share a meter are parts of one job. */
export class Meter {
  private baseline = memoryInUse();

  /** `start` is on the clock of `performance.now()`, where 0 is the start of the process. */
  constructor(private readonly start = performance.now()) {}

  milliseconds(): number {
    return performance.now() - this.start;
  }

  addedBytes(): number {
    const used = memoryInUse();
    // The host's garbage was part of the baseline, and collecting it must not raise the limit.
    this.baseline = Math.min(this.baseline, used);
    return used - this.baseline;
  }
}
