/** What the page's script is given. */
import {
  describeDefines,
  type PropertyResult,
  type RanStatement,
  type Trace,
  type TraceStep,
} from '../../evidence/results.js';
import { historiesOf, type History } from '../../evidence/traces/history.js';
import type { Picture } from '../../evidence/traces/picture.js';
import type { Source } from '../../language/syntax/source.js';
import { isRule } from '../../models/abstraction/describe.js';
import { counted, listed } from '../../support/wording.js';
import { describeCaveats, describeEnding, describeMembers, describeRung, evidenceName } from './phrases.js';
import { groupedByRun } from './shared-runs.js';
import {
  describeBinding,
  describeComputed,
  hiddenIn,
  rowsOf,
  standingRowsOf,
  startOf,
  type Row,
} from './trace-rows.js';

export interface PageStep extends Pick<TraceStep, 'process' | 'status' | 'facts'> {
  readonly rows: readonly Row[];
  /** False for a state that the run does not leave. */
  readonly isTaken: boolean;
  /** The index of its source. */
  readonly source: number;
  /** Null at the end of the source. */
  readonly line: number | null;
  readonly ran: readonly Pick<RanStatement, 'line' | 'column' | 'end' | 'branch'>[];
  /** Where the processes stand. */
  readonly badges: readonly { readonly source: number; readonly line: number; readonly name: string }[];
}

/** What is wrong at the end of a run. */
export interface Finding {
  readonly title: string;
  readonly subject: string;
  readonly clauses: readonly (readonly [word: string, text: string])[];
}

export interface PageRun extends Pick<Trace, 'loopStart' | 'irrelevant'> {
  readonly start: readonly string[];
  readonly steps: readonly PageStep[];
  readonly histories: readonly History[];
  readonly findings: readonly Finding[];
  /** The state of each step, in the picture. */
  readonly states: readonly number[];
}

export interface PageProperty {
  readonly heading: string;
  /** The reason for `unknown`, how the trace ends, or why there is none. */
  readonly note: string;
  /** The same for properties that share their run. */
  readonly group: number;
  readonly run?: PageRun;
}

export interface PageData {
  readonly properties: readonly PageProperty[];
  /** The property to show first. */
  readonly first: number;
}

export function pageDataOf(
  results: readonly PropertyResult[],
  sources: readonly Source[],
  pictures: readonly (Picture | undefined)[] = [],
): PageData {
  const groups = groupedByRun(results);
  const properties = results.map((result, i): PageProperty => {
    const { name, verdict, trace, reason, rung, lemmas, defines } = result;
    const group = groups.findIndex((each) => each.includes(result));
    const others = groups[group].flatMap((other) => (other === result ? [] : [other.name]));
    const notes = [
      reason && `Reason: ${reason}.`,
      others.length > 0 && `It is also that of ${listed(others, 'and')}.`,
      ...(trace ? [describeEnding(trace), ...describeCaveats(trace)] : []),
      defines && `This is with ${describeDefines(defines)}.`,
      lemmas !== undefined && `Proved by ${counted(lemmas, 'lemma')}.`,
      rung && `Decided on ${describeRung(rung)}.`,
    ];
    const evidence = trace ? `: a ${evidenceName(result)}` : '';
    return {
      heading: verdict === 'unknown' ? `${name} is unknown` : `${name} ${verdict}${evidence}`,
      note: notes.filter((note) => note).join(' '),
      group,
      run: trace && runOf(trace, sources, pictures.at(i)),
    };
  });
  const failing = results.findIndex(({ verdict }) => verdict === 'fails');
  return { properties, first: Math.max(0, failing) };
}

function runOf(trace: Trace, sources: readonly Source[], picture: Picture | undefined): PageRun {
  const { steps, loopStart, irrelevant } = trace;
  const hidden = hiddenIn(trace, false);
  // A program that is compared with itself has one name for both sides.
  const sourceOf = ({ file, process: owner }: Pick<TraceStep, 'file' | 'process'>): number => {
    const named = sources.flatMap(({ name }, i) => (name === file ? [i] : []));
    return named.length === 1 ? named[0] : owner === 'new' ? sources.length - 1 : 0;
  };
  const failure = steps.findLast(({ line }) => line !== null);
  const pageSteps = steps.map((step, i): PageStep => {
    const { process: owner, status, facts, positions = [] } = step;
    const isTaken = status === 'running' && (i < steps.length - 1 || loopStart !== null);
    const shown = status === 'failed' ? (failure ?? step) : step;
    const ran = (shown.ran ?? []).map(({ line, column, end, branch }) => ({ line, column, end, branch }));
    return {
      process: owner,
      status,
      facts,
      isTaken,
      rows: isTaken ? rowsOf(step, hidden) : standingRowsOf(step),
      source: sourceOf(shown),
      line: status === 'failed' ? (ran.at(-1)?.line ?? shown.line) : !isTaken && isRule(step) ? null : step.line,
      ran: status === 'failed' ? ran.slice(-1) : ran,
      badges: positions.flatMap((position) =>
        position.process === undefined || isRule(position)
          ? []
          : [{ source: sourceOf(position), line: position.line, name: position.process }],
      ),
    };
  });
  return {
    start: startOf(trace, false),
    steps: pageSteps,
    loopStart,
    irrelevant,
    histories: culpritsFirst(trace),
    findings: findingsOf(trace),
    states: picture?.path?.states ?? [],
  };
}

/** The table starts with the variables that show what is wrong. */
function culpritsFirst(trace: Trace): History[] {
  const { falseParts, outputs = [] } = trace;
  const names = [
    ...falseParts.flatMap(({ values }) => values.map(({ name }) => name)),
    ...outputs.flatMap(({ name }) => [`old.${name}`, `new.${name}`]),
  ];
  const culprits = new Set(names.map((name) => name.replace(/\[.*/, '')));
  return historiesOf(trace).sort((a, b) => Number(culprits.has(b.variable)) - Number(culprits.has(a.variable)));
}

function findingsOf({ falseParts, outputs = [] }: Trace): Finding[] {
  const falsehoods = falseParts.map((part): Finding => {
    const { title, others } = describeMembers(part);
    const clauses: Finding['clauses'] = [
      ['with', part.values.map(describeBinding).join(', ')],
      ...part.terms.map((term, i): [string, string] => [i === 0 ? 'where' : 'and', describeComputed(term)]),
      ['and also', others.join('; ')],
    ];
    return { title, subject: part.formula, clauses: clauses.filter(([, text]) => text !== '') };
  });
  const differences = outputs.map((output): Finding => ({
    title: 'An output differs:',
    subject: output.name,
    clauses: (['old', 'new'] as const).map((side) => {
      const { value, term } = output[side];
      return [side, term === value ? value : describeComputed(output[side])];
    }),
  }));
  return [...falsehoods, ...differences];
}
