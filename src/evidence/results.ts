/**
 * What the analyses return. All of it is plain JSON, and is what the command line prints with `--json`. A required field
 * that is new goes into library/lenient.ts too, which takes a `type` and no `interface`.
 */
import type { Logic } from '../language/syntax/ast.js';
import type { Warning } from '../language/syntax/diagnostic.js';
import type { Verdict } from '../logic/temporal/checker.js';
import type { Position, Status } from '../models/abstraction/describe.js';
import type { Reduction } from '../models/reduction/plan.js';
import { listed } from '../support/wording.js';

/** A step of the precision ladder. */
export interface Rung {
  readonly index: number;
  readonly variables: 'live' | 'all';
  readonly ghosts: number;
  /** The writes under unknown keys that a map keeps although all its copies have them. Absent for none. */
  readonly writes?: number;
  /** Past this, a counter is known only to grow. Absent where all arithmetic on numbers is exact. */
  readonly numbers?: number;
}

export type { Reduction };

/** A variable or a cell such as `state[2]`, and its value: a number, a truth value, a constant, or a name like `?x1`. */
export interface Binding {
  readonly name: string;
  readonly value: string;
  /** Set where every cell of the map has this value. */
  readonly isOfEveryCell?: true;
}

/** A value, and the term over other values that gives it, as in `f(?x0, 1)`. */
export interface Computed {
  readonly value: string;
  readonly term: string;
}

/** What comes of a statement or a step; in a loop, in its first round. */
export interface Outcome {
  /** The variables and cells that it writes. */
  readonly changes: readonly Binding[];
  /** The results of functions that the run has not computed before. */
  readonly computed: readonly Computed[];
  /** The outcomes of its tests of relations and unknown values, as in `x != y`. */
  readonly tested: readonly string[];
}

/** A statement that ran inside an `atomic` or a rule. */
export interface RanStatement extends Outcome {
  readonly line: number;
  readonly column: number;
  /** Just past its text. */
  readonly end: { readonly line: number; readonly column: number };
  readonly statement: string;
  /** The values of the `for`s around it, as in `j = 2`. */
  readonly members?: string;
  readonly branch?: string;
}

/** The conjunct of an assertion or a state formula that is false at the end of a trace. */
export interface FalsePart {
  readonly line: number;
  readonly formula: string;
  /** The values of the `forall`s around it for which it is false. `values` are those of the first. */
  readonly members: readonly string[];
  readonly values: readonly Binding[];
  /** The computed values that it compares, spelt out as far as they differ. */
  readonly terms: readonly Computed[];
}

/** A state, with the statement that is about to run there. */
export type TraceStep = Partial<Outcome> & {
  /** Null where nothing is left to run: in a terminated or failed state. */
  readonly line: number | null;
  readonly statement: string | null;
  /** The process that moves. Absent for the top-level statements. */
  readonly process?: string;
  /** The source that `line` is in. Only in a run of two programs. */
  readonly file?: string;
  /** `true` or `false` for each test made, `waits` for an await that did not pass, `fails` for an assertion. */
  readonly branch?: string;
  readonly facts: readonly string[];
  readonly status: Status;
  /** Where each running process stands. Only in a program with processes. */
  readonly positions?: readonly Position[];
  /** Of the statement. */
  readonly labels: readonly string[];
  /** Only for a step of several statements. */
  readonly ran?: readonly RanStatement[];
};

export interface ConcreteStep {
  /** What each `*` or set gives, in order: a number as a value, a Boolean as a test. A call draws one for each local. */
  readonly choices: readonly (number | boolean)[];
  readonly assigned: Readonly<Record<string, number>>;
}

/** Values under which the program takes a run. Whatever is not listed may have any value. */
export type ConcreteRun = {
  /** Before `init`. */
  readonly variables: Readonly<Record<string, number>>;
  readonly functions: Readonly<Record<string, readonly { args: readonly number[]; result: number }[]>>;
  readonly relations: Readonly<Record<string, readonly { args: readonly number[]; result: boolean }[]>>;
  /** The unknown cells that are read: `m` has those from before `init`, and `m#1` those after it is first set anew. */
  readonly maps: Readonly<Record<string, readonly { args: readonly number[]; result: number }[]>>;
  /** Pairs of a lower and a higher value, unless both are numbers. */
  readonly order: readonly (readonly number[])[];
  /** Everything here calls a value by its index in this list of what they are: see `Binding`. */
  readonly names: readonly string[];
  readonly init: ConcreteStep;
  /** One for each step of the trace but the last. */
  readonly steps: readonly ConcreteStep[];
};

/** An output on which two programs differ: its value in each, and the term that it was computed as. */
export interface DifferentOutput {
  readonly name: string;
  readonly old: Computed;
  readonly new: Computed;
}

export type Trace = {
  readonly steps: readonly TraceStep[];
  /** The index of the step that the last one returns to, or null for a finite trace. */
  readonly loopStart: number | null;
  /** Set where a statement of the loop has `fresh()`, so that no round need have the values of another. */
  readonly loopsOnFresh?: true;
  /** Present for a finite trace, and for one that ends in a state without a step. */
  readonly concrete?: ConcreteRun;
  /** The values after `init` that the run has. */
  readonly start: readonly Binding[];
  /** By `init`. */
  readonly computed: readonly Computed[];
  /** The unknown values on which neither a test nor the failure depends. */
  readonly irrelevant: readonly string[];
  readonly falseParts: readonly FalsePart[];
  /** Only in a run of two programs. */
  readonly outputs?: readonly DifferentOutput[];
  readonly endings?: Readonly<Record<'old' | 'new', 'terminated' | 'failed' | 'endless'>>;
  /** Set where the run does arithmetic on a value that is not a number. */
  readonly caveat?: string;
  /** Set on the trace of an assertion or an invariant where a shorter one was not ruled out. */
  readonly mayBeShorter?: true;
};

/** A value whose loss made a step inexact. */
export interface Forgotten {
  readonly term: string;
  readonly forgottenAt: number;
  /** Null where the property itself needed it. */
  readonly neededAt: number | null;
  /** Absent for a term that was computed. For a write, `term` is the map. `loop`: a later loop computes it again. */
  readonly kind?: 'write' | 'counter' | 'arithmetic' | 'loop';
  /** Where each process stood when it was forgotten. Only in a program with processes. */
  readonly positions?: readonly Position[];
}

/** One step from a state that keeps the lemmas so far to one that breaks the property. The state may be unreachable. */
export interface InductionStep {
  /** What matters of the state. */
  readonly state: readonly Binding[];
  /** What else must be so there, as in `?x1 < ?y1`. */
  readonly facts: readonly string[];
  /** The three are absent where the state itself is a deadlock. */
  readonly process?: string;
  readonly line?: number;
  readonly statement?: string;
  readonly changes: readonly Binding[];
  /** What is false after it, unless it fails an assertion. */
  readonly falsePart?: string;
  /** Those that are proved. */
  readonly lemmas: readonly string[];
}

export interface PropertyResult {
  readonly name: string;
  readonly logic: Logic;
  readonly formula: string;
  readonly verdict: Verdict;
  /** The rung that decided it. */
  readonly rung?: Rung;
  /** Those of the model that decided it, if there were any. */
  readonly reductions?: readonly Reduction[];
  /** A counterexample, or a witness. */
  readonly trace?: Trace;
  /** Why the verdict is `unknown`, and what to try. */
  readonly reason?: string;
  readonly forgotten?: Forgotten;
  /** How many lemmas prove it, if lemmas do. It then has no rung. */
  readonly lemmas?: number;
  /** With `any`: the size at which it fails. */
  readonly defines?: Defines;
  /** With `any`: the sizes at which an unknown property was seen to hold. */
  readonly holdsFor?: readonly Defines[];
  readonly inductionStep?: InductionStep;
}

/** The model that decided the last property, or else the one that got furthest. */
export type ModelSummary = {
  readonly states: number;
  readonly transitions: number;
  /** Whether it is bisimilar to the program, but for invisible steps. */
  readonly exact: boolean;
  readonly reductions: readonly Reduction[];
  /** False if exploring stopped early: at a limit, or because everything was decided. */
  readonly complete: boolean;
  readonly rung: Rung;
};

export interface Report {
  readonly schema: 1;
  readonly model: ModelSummary;
  readonly properties: readonly PropertyResult[];
  /** Only where there is no property: the verdict on `EF terminated`. */
  readonly endReachable?: PropertyResult;
  /** The consts for all of whose values the verdicts are, each from its least. */
  readonly any?: Defines;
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

/** Lemmas that are inductive together, and the properties that follow from them. */
export interface LemmaReport {
  readonly lemmas: readonly { name: string; formula: string; isProperty: boolean }[];
  readonly proves: readonly string[];
  readonly unproved: readonly { name: string; reason: string }[];
  /** The least value of each constant for all of whose greater values the lemmas hold too. */
  readonly any?: Defines;
}

export type InvariantReport = Partial<LemmaReport> & {
  readonly schema: 1;
  /** Whether the model was exact. If not, the formulas still hold, but stronger ones may hold too. */
  readonly exact: boolean;
  readonly rung: Rung;
  readonly reductions: readonly Reduction[];
  /** Short facts that hold at every statement that is reached, and at the end. */
  readonly everywhere: readonly string[];
  /** For each statement, in source order, all that holds whenever it is about to run, and further short facts of that. */
  readonly statements: readonly {
    line: number;
    column: number;
    statement: string;
    formula: string;
    facts: readonly string[];
    /** Set where the formula would be too long, and has only what follows from the value of each variable. */
    abridged?: true;
  }[];
  /** What holds when the program has terminated. */
  readonly end: string;
  readonly endFacts: readonly string[];
  readonly endAbridged?: true;
};

/** The properties, or where there is none, whether the end is reachable. */
export function resultsIn({ properties, endReachable }: Report): readonly PropertyResult[] {
  return endReachable ? [endReachable] : properties;
}

/** A value for each of some consts. */
export type Defines = Readonly<Record<string, number>>;

export function describeDefines(defines: Defines): string {
  return Object.entries(defines)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');
}

/** `all data and every N from 1`. */
export function describeRange(any: Defines = {}): string {
  return listed(['all data', ...Object.entries(any).map(([name, least]) => `every ${name} from ${least}`)], 'and');
}
