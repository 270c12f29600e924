import type { ModelSummary, PropertyResult } from '../../evidence/results.js';
import type { Property } from '../../language/program/ir.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import { WORK_PER_SECOND, type LimitError } from '../../support/budget.js';
import type { Goal } from './goal.js';

/** What an engine has to say of a goal that it has left open. */
export interface Shortfall extends Pick<PropertyResult, 'forgotten' | 'holdsFor' | 'inductionStep'> {
  /** Why, and what to try. */
  readonly reason: string;
}

/** A search that works a slice at a time. It is made for a job, and records its findings on that job's goals. */
export interface Engine {
  /** Its claim to work beside other engines: 1 for a main search, and 0 if it has nothing to do. Asked before each turn. */
  weight(): number;
  /** Does about this much work, in the budget's units. */
  advance(work: number): void;
  /** The work that the engines before it get first, unless they end sooner. So a small program never starts it. */
  readonly delay?: number;
  /** Set if it would never end by itself. It then works only while another does. */
  readonly isEndless?: boolean;
  /** After a limit: draws what conclusions it can from its work so far. */
  conclude?(): void;
  /** `cutOff` is the limit that ended the job, if one did. */
  shortfall?(goal: Goal, cutOff?: LimitError): Shortfall | undefined;
  /** The model behind its latest finding, or else the one that got furthest. */
  summary?(): ModelSummary | undefined;
  /** About the goals that are `proved`, and about the program. */
  warnings?(proved: readonly Goal<Property>[]): Warning[];
}

/** The weight of a search that must not starve, and should not be felt by the main one. */
export const SIDE_WEIGHT = 1 / 16;

/** What a small program needs, before further searches are worth starting. */
export const HEAD_START = WORK_PER_SECOND / 20;
