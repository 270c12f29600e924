import { totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { counted } from './wording.js';

/** Bounds on one analysis. Every field is optional. */
export interface Limits {
  /** The most states of any one model. */
  readonly maxStates?: number;
  /** The most values that a state remembers beyond those in its variables. Default 16. */
  readonly maxGhosts?: number;
  /** In seconds. Default: none. */
  readonly timeout?: number;
  /** In megabytes. Default: half of the machine's memory. */
  readonly maxMemory?: number;
  /** Called about ten times a second during a long analysis. */
  readonly onProgress?: (progress: Progress) => void;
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
const MEGABYTE = 2 ** 20;
const WORK_BETWEEN_CLOCK_READINGS = 4096;
const POLL_MILLISECONDS = 100;
const MEMORY_ADVICE = 'raise --max-memory, or check fewer variables, processes or properties at a time';

/** Watches time and memory for the loops that do the work. */
export class Budget {
  readonly maxStates: number;
  readonly maxGhosts: number;
  /** What the next progress report says. */
  status: Omit<Progress, 'seconds'> = { activity: 'exploring', rung: 0, states: 0 };
  private readonly start = Date.now();
  private deadline: number;
  private maxBytes: number;
  private nextPoll = this.start;
  private credit = WORK_BETWEEN_CLOCK_READINGS;

  constructor(
    readonly limits: Limits = {},
    defaultMaxStates = DEFAULT_MAX_STATES,
  ) {
    this.maxStates = Math.floor(limits.maxStates ?? defaultMaxStates);
    this.maxGhosts = Math.floor(limits.maxGhosts ?? DEFAULT_MAX_GHOSTS);
    if (!(this.maxStates >= 1 && this.maxGhosts >= 0 && (limits.timeout ?? 1) > 0 && (limits.maxMemory ?? 1) > 0)) {
      throw new RangeError('maxStates must be at least 1, maxGhosts at least 0, and timeout and maxMemory positive');
    }
    this.deadline = this.start + 1000 * (limits.timeout ?? Infinity);
    this.maxBytes = limits.maxMemory === undefined ? totalmem() / 2 : limits.maxMemory * MEGABYTE;
  }

  /** Accounts for about `work` simple operations, and throws a LimitError when time or memory has run out. */
  spend(work = 1): void {
    this.credit -= work;
    if (this.credit < 0) this.poll();
  }

  /** Allows a little more, to draw conclusions from the work done before a limit. */
  grantGrace(): void {
    const now = Date.now();
    this.deadline = Math.max(this.deadline, now + Math.max(250, (now - this.start) / 5));
    this.maxBytes *= 1.25;
  }

  private poll(): void {
    this.credit = WORK_BETWEEN_CLOCK_READINGS;
    const now = Date.now();
    if (now >= this.deadline) {
      throw new LimitError('time', `the time limit of ${this.limits.timeout ?? 0} s ran out; raise --timeout`);
    }
    if (now < this.nextPoll) return;
    this.nextPoll = now + POLL_MILLISECONDS;
    this.limits.onProgress?.({ ...this.status, seconds: (now - this.start) / 1000 });
    const heap = getHeapStatistics();
    if (heap.used_heap_size + heap.external_memory > this.maxBytes) {
      const megabytes = Math.round(this.maxBytes / MEGABYTE);
      throw new LimitError('memory', `the memory limit of ${megabytes} MB was reached; ${MEMORY_ADVICE}`);
    }
    requireHeap(0);
  }
}

/** Throws a LimitError unless Node's heap has room for so many more bytes. Running out of it cannot be caught. */
export function requireHeap(bytes: number): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  // The young generation's share of the limit is of no use to long-lived objects.
  if (used + bytes <= Math.max(0.8 * (limit - 48 * MEGABYTE), 24 * MEGABYTE)) return;
  throw new LimitError('memory', "Node's heap is nearly full; raise --max-old-space-size in NODE_OPTIONS");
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
