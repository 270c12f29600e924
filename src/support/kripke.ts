import type { BitSet } from './bit-set.js';

/** Where an atom is known to be true, and where false. It is undetermined in any other state. */
export interface Labelling {
  readonly sure: BitSet;
  readonly refuted: BitSet;
}

/**
 * A Kripke structure, packed, that may describe the real system only in part. State 0 is the initial state, and every
 * state has a successor. Each real step is an edge; each edge that is not uncertain is a real step.
 */
export interface Kripke {
  readonly size: number;
  /** States from this one on stand for any behaviour: they loop on themselves and determine no atom. */
  readonly explored: number;
  /** The successors of `s` are `targets[firstEdge[s]]` up to, and not including, `targets[firstEdge[s + 1]]`. */
  readonly firstEdge: Int32Array;
  readonly targets: Int32Array;
  readonly uncertainEdges: BitSet;
  readonly atoms: readonly Labelling[];
}

/** A run from the initial state. In a lasso, the last state goes on to `states[loopStart]`. */
export interface Path {
  readonly states: readonly number[];
  readonly loopStart?: number;
}
