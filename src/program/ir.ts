/** A program with its names resolved to numbers and its control flow made explicit. */
import type { EndAtom, Logic } from '../syntax/ast.js';
import type { Warning } from '../syntax/diagnostic.js';
import type { Source, Span } from '../syntax/source.js';
import type { Temporal } from '../syntax/temporal.js';

export interface Application {
  readonly kind: 'application';
  readonly symbol: number;
  readonly args: readonly Term[];
}

export type Term = { readonly kind: 'variable'; readonly variable: number } | Application;

export interface Choice {
  readonly kind: 'choice';
}

export interface Comparison {
  readonly kind: 'comparison';
  readonly equal: boolean;
  readonly left: Term;
  readonly right: Term;
  /** A `!=` that is a conjunct of an `assume`: no run goes on with the two sides equal. */
  readonly onlySeparates?: boolean;
}

export interface Relation {
  readonly kind: 'relation';
  readonly symbol: number;
  readonly args: readonly Term[];
}

/** An atom that is plainly true or false in a state, whatever the data. */
export type Query =
  | { readonly kind: 'at'; readonly locations: ReadonlySet<number> }
  | { readonly kind: 'end'; readonly atom: EndAtom }
  | { readonly kind: 'must'; readonly operand: Condition }
  /** The process has just moved, or has no step. */
  | { readonly kind: 'served'; readonly thread: number };

export interface Connective {
  readonly kind: 'and' | 'or' | 'implies' | 'iff';
  /** Exactly two for `implies` and `iff`. An empty `and` is true, and an empty `or` false. */
  readonly operands: readonly Condition[];
  /** Of the first operand of an implication that the user wrote. */
  readonly premiseSpan?: Span;
}

export type Condition =
  Comparison | Relation | Connective | { readonly kind: 'not'; readonly operand: Condition } | Choice | Query;

export interface Guard {
  readonly kind: 'assume' | 'await';
  readonly condition: Condition;
}

export interface Arm {
  readonly test: Condition;
  readonly body: readonly Action[];
}

export type Action =
  | Guard
  | { readonly kind: 'assign'; readonly targets: readonly number[]; readonly values: readonly (Term | Choice)[] }
  | { readonly kind: 'assert'; readonly condition: Condition; readonly assertion: number }
  | { readonly kind: 'branch'; readonly arms: readonly Arm[]; readonly otherwise: readonly Action[] }
  | { readonly kind: 'goto'; target: number };

/** The variables private to a process, or to one call of a procedure. */
export interface Frame {
  readonly locals: ReadonlyMap<string, number>;
  readonly caller?: Frame;
}

/** A point of control, with the step that starts there. Procedures are expanded, so it belongs to one thread. */
export interface Location {
  readonly thread: number;
  readonly frame: Frame;
  /** Absent at the end of a thread. */
  readonly span?: Span;
  readonly labels: string[];
  /** Ends in a `goto` on every way through. Only the first action can be a guard. */
  readonly body: Action[];
}

/** Thread 0 runs the top-level statements. The processes follow, and start when it has ended. */
export interface Thread {
  readonly name: string;
  readonly entry: number;
  readonly end: number;
}

export interface Variable {
  /** Unique: a local is qualified by its process or procedure where that is needed. */
  readonly name: string;
  /** An input is a shared variable that nothing assigns to. */
  readonly kind: 'constant' | 'input' | 'shared' | 'local';
}

export interface FunctionSymbol {
  readonly name: string;
  readonly role: 'function' | 'relation';
  readonly arity: number;
}

export interface Vocabulary {
  readonly variables: readonly Variable[];
  readonly symbols: readonly FunctionSymbol[];
  /** The constants of each `distinct` declaration. */
  readonly distinct: readonly (readonly number[])[];
}

export interface Program extends Vocabulary {
  readonly source: Source;
  readonly init?: { readonly span: Span; readonly body: readonly Action[] };
  readonly locations: readonly Location[];
  readonly threads: readonly Thread[];
  readonly assertions: readonly Span[];
  readonly hasAwait: boolean;
  readonly labels: ReadonlyMap<string, Span>;
}

/** A state formula. Temporal formulas refer to these by index. */
export interface Atom {
  readonly text: string;
  readonly condition: Condition;
}

export interface Property {
  readonly name: string;
  readonly logic: Logic;
  readonly text: string;
  readonly formula: Temporal;
  /** Built-in properties ignore fairness. */
  readonly isBuiltIn: boolean;
}

/** `G F premise -> G F atom`, or just `G F atom`. */
export interface Fairness {
  readonly atom: number;
  readonly premise?: number;
  /** Comes from `fair processes`, which on its own leaves every state a fair run. */
  readonly isScheduling: boolean;
}

/** A program together with what is asked about it. */
export interface Task {
  readonly program: Program;
  readonly atoms: readonly Atom[];
  readonly properties: readonly Property[];
  readonly fairness: readonly Fairness[];
  /** Asked when there is no property: is the end reachable? */
  readonly fallback?: Property;
  /** State formulas with a bare comparison that stand under a negation across a temporal operator. */
  readonly negatedAtoms: readonly { readonly atom: number; readonly span: Span }[];
  readonly warnings: readonly Warning[];
}

export function guardOf({ body }: Location): Guard | undefined {
  const first = body.at(0);
  return first?.kind === 'assume' || first?.kind === 'await' ? first : undefined;
}
