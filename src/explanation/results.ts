/** What the analyses return. All of it is plain JSON, and is what the command line prints with `--json`. */
import type { Position, Status } from '../abstraction/describe.js';
import type { Verdict } from '../checker/checker.js';
import type { Logic } from '../syntax/ast.js';
import type { Warning } from '../syntax/diagnostic.js';

/** A step of the precision ladder. */
export interface Rung {
  readonly index: number;
  readonly variables: 'live' | 'all';
  readonly ghosts: number;
}

/** A state, with the statement that is about to run there. */
export interface TraceStep {
  /** Null where nothing is left to run: in a terminated or failed state. */
  readonly line: number | null;
  readonly statement: string | null;
  /** The process that moves. Absent for the top-level statements. */
  readonly process?: string;
  /** `true` or `false` for each test made, `waits` for an await that did not pass, `fails` for an assertion. */
  readonly branch?: string;
  readonly facts: readonly string[];
  readonly status: Status;
  /** Where each running process stands. Only in a program with processes. */
  readonly positions?: readonly Position[];
}

export interface ConcreteStep {
  /** What each `*` gives, in order: a number as a value, a Boolean as a test. A call draws one for each local. */
  readonly choices: readonly (number | boolean)[];
  readonly assigned: Readonly<Record<string, number>>;
}

/** Values under which the program takes a run. Whatever is not listed may have any value. */
export interface ConcreteRun {
  /** Before `init`. */
  readonly variables: Readonly<Record<string, number>>;
  readonly functions: Readonly<Record<string, readonly { args: readonly number[]; result: number }[]>>;
  readonly relations: Readonly<Record<string, readonly { args: readonly number[]; result: boolean }[]>>;
  readonly init: ConcreteStep;
  /** One for each step of the trace but the last. */
  readonly steps: readonly ConcreteStep[];
}

export interface Trace {
  readonly steps: readonly TraceStep[];
  /** The index of the step that the last one returns to, or null for a finite trace. */
  readonly loopStart: number | null;
  /** Present for a finite trace, and for one that ends in a state without a step. */
  readonly concrete?: ConcreteRun;
}

/** A value whose loss made a step inexact. */
export interface Forgotten {
  readonly term: string;
  readonly forgottenAt: number;
  /** Null where the property itself needed it. */
  readonly neededAt: number | null;
}

export interface PropertyResult {
  readonly name: string;
  readonly logic: Logic;
  readonly formula: string;
  readonly verdict: Verdict;
  /** The rung that decided it. */
  readonly rung?: Rung;
  /** A counterexample, or a witness. */
  readonly trace?: Trace;
  /** Why the verdict is `unknown`, and what to try. */
  readonly reason?: string;
  readonly forgotten?: Forgotten;
}

/** The last model that was built. */
export interface ModelSummary {
  readonly states: number;
  readonly transitions: number;
  /** Whether it is bisimilar to the program. */
  readonly exact: boolean;
  /** False if exploring stopped early: at a limit, or because everything was decided. */
  readonly complete: boolean;
  readonly rung: Rung;
}

export interface Report {
  readonly schema: 1;
  readonly model: ModelSummary;
  readonly properties: readonly PropertyResult[];
  /** Only where there is no property: the verdict on `EF terminated`. */
  readonly endReachable?: PropertyResult;
  readonly warnings: readonly Warning[];
}

export interface Violation {
  readonly rule: 'memoizing' | 'early-assume';
  readonly line: number;
  readonly term: string;
  /** A shortest run. Its last statement breaks the rule. */
  readonly trace: Trace;
}

export type CoherenceReport =
  | { readonly schema: 1; readonly coherent: true }
  | { readonly schema: 1; readonly coherent: false; readonly violation: Violation };

export interface InvariantReport {
  readonly schema: 1;
  /** Whether the model was exact. If not, the formulas still hold, but stronger ones may hold too. */
  readonly exact: boolean;
  readonly rung: Rung;
  /** For each statement, in source order, what holds whenever it is about to run. */
  readonly statements: readonly { line: number; column: number; statement: string; formula: string }[];
  /** What holds when the program has terminated. */
  readonly end: string;
}
