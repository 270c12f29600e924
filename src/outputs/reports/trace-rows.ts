/** What there is to say about each statement of a trace. The text and the page lay it out. */
import type { Binding, Computed, Outcome, RanStatement, Trace, TraceStep } from '../../evidence/results.js';
import { isRule } from '../../models/abstraction/describe.js';
import { runsOf } from '../../support/collections.js';
import { listed } from '../../support/wording.js';

export interface Row {
  readonly line: number | null;
  /** The process, on the first row of its step. */
  readonly owner: string;
  readonly text: string;
  /** Inside an `atomic` or a rule. */
  readonly isInner: boolean;
  readonly branch?: string;
  /** The values of the `for`s around it. */
  readonly members?: string;
  /** `x = ?f1 = f(?x0)`. */
  readonly changes: readonly string[];
  /** Values that were computed on the way. */
  readonly where: readonly string[];
  /** The tests that decided it, unless the statement and its branch tell. */
  readonly given: readonly string[];
}

/** A longer `atomic` that has yet to run is given by what it waits for. */
const MAX_STANDING_LENGTH = 80;
/** Without the procedure that a local belongs to. */
const NAMES = /[\p{L}_][\p{L}\p{N}_']*(?![\p{L}\p{N}_'.])/gu;
const NOTHING = { changes: [], where: [], given: [] };

/** The values that are left out. */
export function hiddenIn({ irrelevant }: Trace, isVerbose: boolean): ReadonlySet<string> {
  return new Set(isVerbose ? [] : irrelevant);
}

export function startOf(trace: Trace, isVerbose: boolean): string[] {
  const { changes, where } = describeValues(trace.start, trace.computed, hiddenIn(trace, isVerbose));
  return [...changes, ...where];
}

/** Of a step that is taken. */
export function rowsOf(step: TraceStep, hidden: ReadonlySet<string>): Row[] {
  const { line, process: owner = '', branch, ran, changes = [], computed = [], tested = [] } = step;
  const statement = step.statement ?? '';
  const labels = labelsOf(step);
  const tell = (text: string, way: string | undefined, outcome: Outcome): Pick<Row, keyof typeof NOTHING> => {
    // In its own step, a process's locals are called as its statements call them.
    const own = (item: string): string => (owner === '' ? item : item.replaceAll(`${owner}.`, ''));
    const written = outcome.changes.map((change) => ({ ...change, name: own(change.name) }));
    const tests = [...new Set(outcome.tested.map(own))];
    const values = describeValues(written, outcome.computed, hidden);
    return {
      changes: repeatsItself(text, written) ? [] : values.changes,
      where: values.where,
      given: isObvious(text, way, tests) ? [] : tests,
    };
  };
  if (!ran) {
    const told = tell(statement, branch, { changes, computed, tested });
    return [{ line, owner, text: labels + statement, isInner: false, branch, ...told }];
  }
  const inner = runsOf(ran, isRepeated).map((copies): Row => {
    const [first] = copies;
    const outcome = {
      changes: copies.flatMap((copy) => copy.changes),
      computed: copies.flatMap((copy) => copy.computed),
      tested: copies.flatMap((copy) => copy.tested),
    };
    return {
      line: first.line,
      owner: '',
      text: first.statement,
      isInner: true,
      branch: first.branch,
      members: first.members && membersOf(copies),
      ...tell(first.statement, first.branch, outcome),
    };
  });
  const head = isRule(step) ? { owner: '', text: `rule ${owner}` } : { owner, text: `${labels}atomic` };
  return [{ line, ...head, isInner: false, ...NOTHING }, ...inner];
}

/** Where each process stands in a state that the trace does not leave. A rule always stands ready. */
export function standingRowsOf(step: TraceStep): Row[] {
  return (step.positions ?? (step.line === null ? [] : [step]))
    .filter((position) => !isRule(position))
    .map((position) => {
      const statement = position.statement ?? '';
      const guard = /^atomic \{ ?(await\b[^;]*);/.exec(statement)?.[1];
      const isLong = statement.length > MAX_STANDING_LENGTH && /^atomic ?\{/.test(statement);
      const text = isLong ? `atomic${guard ? `, which begins with ${guard}` : ''}` : statement;
      const { line, process: owner = '' } = position;
      return { line, owner, text: `stands at ${labelsOf(position)}${text}`, isInner: false, ...NOTHING };
    });
}

export function describeBinding({ name, value }: Binding): string {
  return `${name} = ${value}`;
}

export function describeComputed({ value, term }: Computed): string {
  return `${value} = ${term}`;
}

function labelsOf({ labels }: Pick<TraceStep, 'labels'>): string {
  return labels.map((label) => `${label}: `).join('');
}

/** A computed value is explained where a variable first gets it, or else apart. */
function describeValues(
  bindings: readonly Binding[],
  computed: readonly Computed[],
  hidden: ReadonlySet<string>,
): Pick<Row, 'changes' | 'where'> {
  const untold = new Set(computed.filter(({ value }) => !hidden.has(value)));
  const shown = bindings
    .filter(({ value }) => !hidden.has(value))
    .map(({ name, value, isOfEveryCell }) => ({ name: isOfEveryCell ? name.replace(/\[.*/, '[*]') : name, value }));
  const changes = [...new Map(shown.map((binding) => [binding.name, binding])).values()].map((binding) => {
    // Only an unknown value is sure to be this result, and not one that happens to equal it.
    const results = [...untold].filter(({ value }) => value === binding.value && value.startsWith('?'));
    if (results.length !== 1) return describeBinding(binding);
    untold.delete(results[0]);
    return `${describeBinding(binding)} = ${results[0].term}`;
  });
  return { changes, where: [...untold].map(({ value, term }) => `${term} = ${value}`) };
}

function repeatsItself(statement: string, changes: readonly Binding[]): boolean {
  const [names, values] = [changes.map(({ name }) => name), changes.map(({ value }) => value)];
  return statement.replaceAll(' ', '') === `${names.join()}:=${values.join()}`.replaceAll(' ', '');
}

/** A test with one way to its outcome needs no more words. */
function isObvious(statement: string, branch: string | undefined, tested: readonly string[]): boolean {
  if (/\|\||->|:=|\?| in |!\(|^(call|return)\b/.test(statement)) return false;
  // A define can hide what is tested.
  const written = new Set(['true', ...(statement.match(NAMES) ?? [])]);
  if (tested.some((test) => test.match(NAMES)?.some((name) => !written.has(name)))) return false;
  return branch === undefined || branch === 'true' || (tested.length === 1 && !statement.includes('&&'));
}

function isRepeated(a: RanStatement, b: RanStatement): boolean {
  return a.members !== undefined && a.line === b.line && a.column === b.column && a.branch === b.branch;
}

/** `j = 1, 2 and 3`. */
function membersOf(copies: readonly RanStatement[]): string {
  const members = copies.map((copy) => copy.members ?? '');
  if (members.some((each) => each.includes(','))) return members.join('; ');
  return listed(
    members.map((each, i) => (i === 0 ? each : each.replace(/.* = /, ''))),
    'and',
  );
}
