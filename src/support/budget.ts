import { machineMemory, nodeHeap, runStoppable } from './host.js';
import { Meter } from './meter.js';
import { counted } from './wording.js';

/** Bounds on one analysis. Every field is optional. */
export interface Limits {
  /** The most states of any one model. */
  readonly maxStates?: number;
  /** The most values that a state remembers beyond those in its variables. Default 16. */
  readonly maxGhosts?: number;
  /** In seconds. Default: none. */
  readonly timeout?: number;
  /** In megabytes, beyond what was in use at the start. Default: half of the machine's memory. */
  readonly maxMemory?: number;
  /** Called about ten times a second during a long analysis. */
  readonly onProgress?: (progress: Progress) => void;
  /** @internal What `timeout` and `maxMemory` are measured on, if they began before this call. */
  readonly meter?: Meter;
}

export interface Progress {
  readonly activity: 'exploring' | 'checking';
  readonly rung: number;
  readonly states: number;
  readonly seconds: number;
}

export type Limit = 'states' | 'ghosts' | 'time' | 'memory' | 'size';

/** An analysis that has no `unknown` to answer with ran into a limit. The message says which, and what to try. */
export class LimitError extends Error {
  override readonly name = 'LimitError';

  constructor(
    readonly limit: Limit,
    message: string,
  ) {
    super(message);
  }
}

export const DEFAULT_MAX_STATES = 20_000_000;
export const DEFAULT_MAX_GHOSTS = 16;
/** Roughly. Counting work and not time gives every run the same result. */
export const WORK_PER_SECOND = 3_000_000;
const MEGABYTE = 2 ** 20;
const WORK_BETWEEN_CLOCK_READINGS = 4096;
const POLL_MILLISECONDS = 100;
const CUT_OFF_DELAY = 100;
const LEAST_GRACE = 250;
const GRACE_SHARE = 0.2;
const MEMORY_GRACE = 1.25;
const MEMORY_ADVICE = 'raise --max-memory, or check fewer variables, processes or properties at a time';

class Preemption extends Error {}

/** Watches time and memory for the loops that do the work. */
export class Budget {
  readonly maxStates: number;
  readonly maxGhosts: number;
  /** As given, with the meter: another Budget made from these goes on where this one stands. */
  readonly limits: Limits & { readonly meter: Meter };
  /** What the next progress report says. */
  status: Omit<Progress, 'seconds'> = { activity: 'exploring', rung: 0, states: 0 };
  /** Times are in milliseconds on the meter. */
  private deadline: number;
  private maxBytes: number;
  private nextPoll = 0;
  private credit = WORK_BETWEEN_CLOCK_READINGS;
  private workAtLastReading = 0;
  private preemptAt = Infinity;

  constructor(limits: Limits = {}, defaultMaxStates = DEFAULT_MAX_STATES) {
    this.maxStates = Math.floor(limits.maxStates ?? defaultMaxStates);
    this.maxGhosts = Math.floor(limits.maxGhosts ?? DEFAULT_MAX_GHOSTS);
    if (!(this.maxStates >= 1 && this.maxGhosts >= 0 && (limits.timeout ?? 1) > 0 && (limits.maxMemory ?? 1) > 0)) {
      throw new RangeError('maxStates must be at least 1, maxGhosts at least 0, and timeout and maxMemory positive');
    }
    this.limits = { ...limits, meter: limits.meter ?? new Meter() };
    this.deadline = 1000 * (limits.timeout ?? Infinity);
    this.maxBytes = limits.maxMemory === undefined ? machineMemory() / 2 : limits.maxMemory * MEGABYTE;
  }

  /** The total of all `spend` so far. Unlike time, it is the same on every run. */
  get work(): number {
    return this.workAtLastReading + WORK_BETWEEN_CLOCK_READINGS - this.credit;
  }

  /** Until work that does not `spend` is to be stopped. Work that does has had a moment to stop by itself. */
  get millisecondsToCutOff(): number {
    return Math.max(0, this.deadline - this.limits.meter.milliseconds()) + CUT_OFF_DELAY;
  }

  /** Accounts for about `work` simple operations, and throws a LimitError when time or memory has run out. */
  spend(work = 1): void {
    this.credit -= work;
    if (this.credit < 0) this.poll();
  }

  /** Holds `work` to the time limit even where it does not `spend`. What it was changing is then unfit for use. */
  enforce<Result>(work: () => Result): Result {
    const outcome = runStoppable(work, { milliseconds: this.millisecondsToCutOff });
    if ('result' in outcome) return outcome.result;
    throw this.outOfTime();
  }

  /** The result of `attempt`, or nothing if it takes more work than this. What it was changing is then unfit for use. */
  within<Result>(work: number, attempt: () => Result): Result | undefined {
    const outer = this.preemptAt;
    this.preemptAt = Math.min(outer, this.work + work);
    try {
      return attempt();
    } catch (error) {
      if (error instanceof Preemption && this.work <= outer) return undefined;
      throw error;
    } finally {
      this.preemptAt = outer;
    }
  }

  /** Allows a little more, to draw conclusions from the work done before a limit. */
  grantGrace(): void {
    const now = this.limits.meter.milliseconds();
    this.deadline = Math.max(this.deadline, now + Math.max(LEAST_GRACE, GRACE_SHARE * now));
    this.maxBytes *= MEMORY_GRACE;
  }

  /** A budget that lasts past the grace of this one, for the work that presents its results. */
  overtime(): Budget {
    const budget = new Budget(this.limits, this.maxStates);
    budget.deadline += GRACE_SHARE * budget.deadline + 2 * LEAST_GRACE;
    budget.maxBytes *= MEMORY_GRACE;
    return budget;
  }

  outOfTime(): LimitError {
    return new LimitError('time', `the time limit of ${this.limits.timeout ?? 0} s ran out; raise --timeout`);
  }

  /** Throws a LimitError if time or memory has run out. */
  poll(): void {
    this.workAtLastReading = this.work;
    this.credit = WORK_BETWEEN_CLOCK_READINGS;
    const { meter, onProgress } = this.limits;
    const now = meter.milliseconds();
    if (now >= this.deadline) throw this.outOfTime();
    if (this.work > this.preemptAt) throw new Preemption();
    if (now < this.nextPoll) return;
    this.nextPoll = now + POLL_MILLISECONDS;
    onProgress?.({ ...this.status, seconds: now / 1000 });
    this.reserve(0);
  }

  /** Throws a LimitError unless there is room for so many more bytes. */
  reserve(bytes: number): void {
    if (this.limits.meter.addedBytes() + bytes > this.maxBytes) {
      const megabytes = Math.round(this.maxBytes / MEGABYTE);
      throw new LimitError('memory', `the memory limit of ${megabytes} MB was reached; ${MEMORY_ADVICE}`);
    }
    requireHeap(bytes);
  }
}

/** Throws a LimitError unless Node's heap has room for so many more bytes. Running out of it cannot be caught. */
export function requireHeap(bytes: number): void {
  const heap = nodeHeap();
  // The young generation's share of the limit is of no use to long-lived objects.
  if (!heap || heap.used + bytes <= Math.max(0.8 * (heap.limit - 48 * MEGABYTE), 24 * MEGABYTE)) return;
  throw new LimitError('memory', "Node's heap is nearly full; raise --max-old-space-size in NODE_OPTIONS");
}

/** Runs one stage of a job within the budget. The message of a limit begins with what was going on. */
export function during<Result>(activity: string, budget: Budget, work: () => Result): Result {
  try {
    return budget.enforce(work);
  } catch (error) {
    throw limitDuring(activity, error);
  }
}

export function limitDuring(activity: string, error: unknown): LimitError {
  const { limit, message } = asLimit(error);
  return new LimitError(limit, limit === 'time' || limit === 'memory' ? `while ${activity}, ${message}` : message);
}

export function tooManyStates(maxStates: number): LimitError {
  return new LimitError('states', `the model has more than ${counted(maxStates, 'state')}; raise --max-states`);
}

/** The limit that `error` stands for. Any other error is thrown on. */
export function asLimit(error: unknown): LimitError {
  if (error instanceof LimitError) return error;
  if (error instanceof RangeError && /allocation failed|Invalid (typed array|string) length/i.test(error.message)) {
    return new LimitError('memory', 'memory ran out; check fewer variables, processes or properties at a time');
  }
  throw error;
}

/** The limit that ended `work`, if one did. */
export function limitOf(work: () => void): LimitError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return asLimit(error);
  }
}

/** The same, if one step or formula was too large for it. Any other limit is thrown on. */
export function withinSize(work: () => void): LimitError | undefined {
  const limit = limitOf(work);
  if (limit && limit.limit !== 'size') throw limit;
  return limit;
}
