/** A program as formulas, with its families left open. It has every run that the program has, at every size. */
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf, type Span } from '../../language/syntax/source.js';
import type { Applied, Formula, PlainTerm, Term, TermSymbol } from '../../logic/smt/nodes.js';
import { clipped } from '../../support/wording.js';

/** The symbols that have changed. Each has a term over its formal parameters and the state before. */
export type Store = ReadonlyMap<TermSymbol, Term>;

/** The process or rule that moves, with a variable or a value for each of its binders. */
export interface Mover {
  readonly family: string;
  readonly members: readonly Term[];
}

/** The free variables of a step are its members and its choices. It can be taken if some values make its guard true. */
export interface Step {
  readonly guard: Formula;
  readonly updates: Store;
  /** When it fails an assertion instead. */
  readonly failure: Formula;
  /** Absent for the top-level statements. */
  readonly mover?: Mover;
  /** Where it starts. Absent for a rule. */
  readonly point?: number;
  /** Absent for the start. */
  readonly span?: Span;
}

/** The integers between two terms, which a predicate stands for. */
export interface MemberSet {
  readonly predicate: TermSymbol;
  readonly low: PlainTerm;
  readonly high: PlainTerm;
  /** As the program writes it. */
  readonly text: string;
}

/** A const that is left open. */
export interface Size {
  readonly term: Applied;
  readonly least: number;
  /** Whether it is that number after all, and is left open only to keep its members symbolic. */
  readonly isFixed: boolean;
  /** The value at which its set has one member. */
  readonly single: number;
}

/** A point of control. Its number is its place among those of its thread, from 1; a thread that does not run is at 0. */
export interface Point {
  readonly span: Span;
  readonly labels: string[];
  /** Whether some size or member may lack it, since it is in a `for` that may be empty. */
  mayBeMissing?: true;
}

/** What a state symbol is to the user. */
export type Role =
  | { readonly kind: 'shared' }
  | { readonly kind: 'counter'; readonly family?: string; readonly points: readonly Point[] }
  /** A property can name a local only if it is the process's own, and not that of a procedure or of a `for`. */
  | { readonly kind: 'local'; readonly family?: string; readonly isOwn: boolean }
  /** The values that a `fresh()` cannot give any more. */
  | { readonly kind: 'history' };

/** That some formulas are never true. */
export interface Safety {
  readonly name: string;
  /** Their free variables may have any values. */
  readonly violations: readonly Formula[];
  /** What the property says of a running program, unless it is built in. */
  readonly invariant?: Formula;
}

/** Something that formulas cannot say. */
export interface Obstacle {
  readonly span: Span;
  readonly what: string;
}

export class Unsupported extends Error implements Obstacle {
  constructor(
    readonly span: Span,
    readonly what: string,
  ) {
    super(what);
  }
}

export function describeObstacle({ span, what }: Obstacle): string {
  return `'${clipped(tidyText(span), 60)}' at line ${lineOf(span)} ${what}`;
}
