import type { Program } from '../../language/program/ir.js';

export const NO_THREAD = -1;

// A state is a row of words: the id of its data, a tag, and the location of each thread that is not a rule.
export const DATA = 0;
export const TAG = 1;
export const LOCATIONS = 2;

// The tag holds three flags, and above them the thread that moved last.
export const DOUBTED = 1;
export const HAS_FAILED = 2;
/** Where a state may or may not be stuck, a copy with this flag stands for the case that it is. */
export const STUCK = 4;
export const MOVER_SHIFT = 3;

/** Reads the rows of one program. A row may be part of a longer array, from `start` on. */
export class RowLayout {
  readonly initial: Int32Array;
  /** The word that holds each thread's location, or 0 for a rule. */
  readonly wordOf: Int32Array;
  private readonly entries: Int32Array;
  private readonly ends: Int32Array;

  constructor({ threads }: Program) {
    const moving = threads.filter(({ isRule }) => !isRule);
    this.initial = Int32Array.from([0, 0, ...moving.map(({ entry }) => entry)]);
    let word = LOCATIONS;
    this.wordOf = Int32Array.from(threads, ({ isRule }) => (isRule ? 0 : word++));
    this.entries = Int32Array.from(threads, ({ entry }) => entry);
    this.ends = Int32Array.from(threads, ({ end }) => end);
  }

  locationOf(row: Int32Array, thread: number, start = 0): number {
    const word = this.wordOf[thread];
    return word === 0 ? this.entries[thread] : row[start + word];
  }

  /** Whether the thread has started and has not ended, in a program that has not failed. */
  isRunning(row: Int32Array, thread: number, start = 0): boolean {
    if ((row[start + TAG] & HAS_FAILED) !== 0 || this.locationOf(row, thread, start) === this.ends[thread]) {
      return false;
    }
    return thread === 0 || row[start + LOCATIONS] === this.ends[0];
  }
}

export function sameRow(a: Int32Array, b: Int32Array): boolean {
  return a.every((word, i) => word === b[i]);
}
