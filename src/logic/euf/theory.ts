/** `result = symbol(args)`, over classes. A negative result is LOST: see `lostAt`. */
export interface Entry {
  readonly symbol: number;
  readonly args: number[];
  result: number;
}

/** How much a state remembers beyond the values of its variables. */
export interface Memory {
  /** Values that no variable holds. */
  readonly ghosts: number;
  /** Writes under unknown keys that all maps on one base have. With Infinity, nothing that a theory knows is dropped. */
  readonly writes: number;
  /** Arithmetic that may grow is an unknown function where its result would be further than this from 0. */
  readonly numbers: number;
}

export interface Retention extends Memory {
  /**
   * `exact` drops only what cannot matter, and marks an evicted ghost as LOST. `doubted` is for states past an inexact
   * step, where the marks no longer tell anything. `coherence` also keeps what only the paper's definition cares about.
   */
  readonly mode: 'exact' | 'doubted' | 'coherence';
  /** Marks what is forgotten, so that an explanation can tell when that was. */
  readonly stamp: number;
}

export const RETAIN_ALL: Retention = { ghosts: Infinity, writes: Infinity, numbers: Infinity, mode: 'exact', stamp: 0 };

/** What the congruence graph and its forgetter ask of a theory. What a step learns is each theory's own business. */
export interface Theory {
  /** Whether the theory knows that two classes differ. */
  separates?(a: number, b: number): boolean;
  /** Adds to `pending` the pairs of classes that a merge has made equal. Returns false on a contradiction. */
  afterMerge?(pending: number[], onLoss?: (lost: Entry) => void): boolean;
  beforeForgetting?(holds: (variable: number) => boolean): void;
  /** Names the classes that stay held without a variable. */
  pin?(hold: (c: number) => void): void;
  /** Drops the facts about frozen classes, and keeps what they imply of the others. */
  dropFrozen?(isFrozen: (c: number) => boolean): void;
}
