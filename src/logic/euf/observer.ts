import type { Action, Application, Comparison, Lookup, Ordering, SameMaps } from '../../language/program/ir.js';
import type { Entry } from './theory.js';

/** Hears of what happens during a run. The graph is in mid-step at each call. */
export interface Observer {
  started?(): void;
  /** The run goes on with a step of `thread`. It began with one of `first`. */
  ranAhead?(thread: number, first: number): void;
  answered?(answer: boolean, isOfKeys: boolean): void;
  tested?(action: Action, result: boolean): void;
  comparing?(left: number, right: number, comparison?: Comparison | SameMaps): void;
  /** A LOST entry is computed again as `term`, or has become congruent to another. */
  needed?(lost: Entry, term?: Application | Lookup): void;
  /** A read has reached writes that were folded away at `stamp`. */
  missedWrite?(map: number, stamp: number): void;
  /** An operator is applied as an unknown function: to numbers that have grown too far, or to other values. */
  leftOpen?(term: Application, cause: 'growth' | 'operands' | 'operand'): void;
  ordered?(ordering: Ordering): void;
}
