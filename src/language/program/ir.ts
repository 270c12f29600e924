/** A program with its names resolved to numbers and its control flow made explicit. */
import type { ResolvedProgram } from '../resolution/resolve.js';
import type { EndAtom, Logic } from '../syntax/ast.js';
import type { Warning } from '../syntax/diagnostic.js';
import type { Source, Span } from '../syntax/source.js';
import type { Temporal } from '../syntax/temporal.js';
import type { Selection } from './selection.js';

/** Made from the user's text, unless `span` is absent. */
interface Written {
  readonly span?: Span;
}

export interface VariableTerm {
  readonly kind: 'variable';
  readonly variable: number;
  /** Of a constant that is the value of a binder, as in `Literal`. */
  readonly binder?: number;
}

export interface Literal {
  readonly kind: 'literal';
  readonly value: number | boolean;
  /** Values of one binder in the text have one number here. */
  readonly binder?: number;
}

export interface Application extends Written {
  readonly kind: 'application';
  readonly symbol: number;
  readonly args: readonly Term[];
  /** Set on arithmetic whose results are not known to be few. */
  readonly mayGrow?: boolean;
}

/** A cell of a map. */
export interface Lookup extends Written {
  readonly kind: 'lookup';
  readonly map: number;
  readonly keys: readonly Term[];
}

/** A map whose keys are always among a few known values. Its cells are variables, the last key counting fastest. */
export interface FixedArray {
  readonly map: number;
  readonly keys: readonly (readonly (Literal | VariableTerm)[])[];
  readonly cells: readonly number[];
}

/** A cell of an array that the run decides. */
export interface Element {
  readonly kind: 'element';
  readonly array: FixedArray;
  readonly keys: readonly Term[];
}

/** A whole map, which stands only on one side of an assignment. */
export interface WholeMap {
  readonly kind: 'map';
  readonly map: number;
}

export interface Choice {
  readonly kind: 'choice';
}

export interface Fresh extends Written {
  readonly kind: 'fresh';
}

export type Term =
  | VariableTerm
  | Literal
  | Application
  | Lookup
  | Element
  | WholeMap
  | Choice
  | Fresh
  | { readonly kind: 'one-of'; readonly options: readonly Term[] }
  | { readonly kind: 'conditional'; readonly test: Condition; readonly whenTrue: Term; readonly whenFalse: Term };

export type Target =
  | VariableTerm
  | Lookup
  | Element
  | WholeMap
  | { readonly kind: 'every-cell'; readonly map: number }
  | { readonly kind: 'every-element'; readonly array: FixedArray };

interface TwoSided extends Written {
  readonly left: Term;
  readonly right: Term;
  /** Set where both sides are always known values, so that the test teaches nothing. */
  readonly isDecided?: boolean;
}

export interface Comparison extends TwoSided {
  readonly kind: 'comparison';
  readonly equal: boolean;
  /** A disequality that is a conjunct of an `assume`: no run goes on with the two sides equal. */
  readonly onlySeparates?: boolean;
}

export interface Ordering extends TwoSided {
  readonly kind: 'order';
  readonly operator: '<' | '<=' | '>' | '>=';
}

/** Two maps agree on new unknown keys. */
export interface SameMaps extends Written {
  readonly kind: 'same-maps';
  readonly maps: readonly [number, number];
  readonly arity: number;
}

export interface Relation extends Written {
  readonly kind: 'relation';
  readonly symbol: number;
  readonly args: readonly Term[];
}

/** An atom that is plainly true or false in a state, whatever the data. */
export type Query = Written &
  (
    | { readonly kind: 'at'; readonly locations: ReadonlySet<number> }
    | { readonly kind: 'end'; readonly atom: EndAtom }
    | { readonly kind: 'must'; readonly operand: Condition }
    /** The process has just moved. */
    | { readonly kind: 'moved'; readonly thread: number }
    /** The process has no step. */
    | { readonly kind: 'idle'; readonly thread: number }
  );

export interface Connective extends Written {
  readonly kind: 'and' | 'or' | 'implies' | 'iff';
  /** Exactly two for `implies` and `iff`. An empty `and` is true, and an empty `or` false. */
  readonly operands: readonly Condition[];
  /** Of the first operand of an implication that the user wrote. */
  readonly premiseSpan?: Span;
}

export type Condition =
  | Comparison
  | Ordering
  | SameMaps
  | Relation
  | Connective
  | (Written & { readonly kind: 'not'; readonly operand: Condition })
  | (Written & Choice)
  | Query;

export interface Assignment extends Written {
  readonly kind: 'assign';
  readonly targets: readonly Target[];
  /** A value without a target is evaluated all the same. */
  readonly values: readonly Term[];
  /** Of the parameters and the other locals, at the start of a call or a rule. */
  readonly isEntry?: boolean;
}

export interface Check extends Written {
  readonly kind: 'assume' | 'await';
  readonly condition: Condition;
}

export interface Arm extends Written {
  readonly test: Condition;
  readonly body: readonly Action[];
}

export type Action =
  | Check
  | Assignment
  | (Written & { readonly kind: 'assert'; readonly condition: Condition; readonly assertion: number })
  | { readonly kind: 'branch'; readonly arms: readonly Arm[]; readonly otherwise: readonly Action[] }
  /** A procedure that runs within one step. It starts with the assignment to its locals, and `leave` ends it. */
  | { readonly kind: 'call'; readonly body: readonly Action[] }
  | { readonly kind: 'leave' }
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
  /** Ends in a `goto` on every way through. Only its first statement can be a guard. */
  readonly body: readonly Action[];
}

/** Thread 0 runs the top-level statements. The processes follow, and start when it has ended. */
export interface Thread {
  readonly name: string;
  readonly entry: number;
  readonly end: number;
  /** A rule stands at its entry for ever. */
  readonly isRule: boolean;
  /** The name without its arguments, and those. */
  readonly family: string;
  readonly args: readonly Term[];
}

export interface Variable {
  /** Unique: a local is qualified by its process or procedure where that is needed. */
  readonly name: string;
  /** An input is a shared variable that nothing assigns to. */
  readonly kind: 'constant' | 'input' | 'shared' | 'local';
  /** Of a local. */
  readonly thread?: number;
  /** Of a map: the symbol that reads its base. Maps that are copied to each other, or compared, share it. */
  readonly select?: number;
}

export interface FunctionSymbol {
  readonly name: string;
  /** A `select` takes a map and its keys. Facts alone use the two symbols after it: its `store` and its `fill`. */
  readonly role: 'function' | 'relation' | 'operator' | 'select' | 'store' | 'fill';
  /** Only the `k` of a `forall k in *` has none. */
  readonly arity: number;
  readonly isCommutative: boolean;
}

/** Values of different sorts never meet: nothing compares them, or passes them in the same place. */
export interface Sorts {
  readonly ofVariables: readonly number[];
  /** For each symbol, those of its arguments and then that of its result. */
  readonly ofSymbols: readonly (readonly number[])[];
  /** Of each occurrence of a literal, a constant or `fresh()`. */
  readonly ofLeaves: ReadonlyMap<Term, number>;
  readonly withFresh: ReadonlySet<number>;
  /** Those in which some literal or constant occurs. */
  readonly withKnown: ReadonlySet<number>;
}

export interface Vocabulary {
  readonly variables: readonly Variable[];
  readonly symbols: readonly FunctionSymbol[];
  /** The constants of each `distinct` declaration. */
  readonly distinct: readonly (readonly number[])[];
  readonly sorts: Sorts;
  readonly hasOrder: boolean;
  /** Whether some map is not an array. */
  readonly hasMaps: boolean;
}

export interface Program extends Vocabulary {
  readonly arrays: readonly FixedArray[];
  readonly source: Source;
  readonly init?: { readonly span: Span; readonly body: readonly Action[] };
  readonly locations: readonly Location[];
  readonly threads: readonly Thread[];
  /** One for each `assert` in the text. */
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
  /** Of its name, unless it is built in. */
  readonly span?: Span;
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
  /** What it was made from, unless that is more than one program. */
  readonly origin?: { readonly resolved: ResolvedProgram; readonly selection: Selection };
}
