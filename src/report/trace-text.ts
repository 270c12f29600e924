import type { Binding, FalsePart, RanStatement, Trace, TraceStep } from '../explanation/results.js';
import { groupBy, last, runsOf } from '../support/collections.js';
import { listed } from '../support/wording.js';
import { describeEnding } from './phrases.js';
import { padded, WIDTH, widthOf, wrapped, type Paint } from './terminal-text.js';

export interface Style {
  readonly paint: Paint;
  /** Every step, and all that is known at each. */
  readonly isVerbose: boolean;
}

/** Of a longer trace, the middle is left out. */
const MAX_STEPS = 1000;
/** What a step changes stands in a column of its own, after statements that are no wider than this. */
const ALIGNED_WIDTH = 48;

/** One statement: where it is, who runs it, and what comes of it. */
interface Row {
  readonly place: string;
  readonly owner: string;
  readonly text: string;
  readonly effects: readonly string[];
  readonly isInLoop: boolean;
}

/** The values at the start, and then each step with what it changes. */
export function renderRun(trace: Trace, style: Style): string[] {
  const { steps, start, tables } = trace;
  const loopStart = last(steps).status === 'running' ? (trace.loopStart ?? Infinity) : Infinity;
  const tellsNothing = (step: TraceStep): boolean => step.statement === 'while (true)' && step.labels.length === 0;
  const isAllIdle = steps.slice(loopStart).every(tellsNothing);
  const isLeftOut = (i: number): boolean =>
    !style.isVerbose && steps.length > MAX_STEPS && i >= MAX_STEPS / 4 && i < steps.length - MAX_STEPS / 2;
  const rows = steps.flatMap((step, i): Row[] => {
    const isInLoop = i >= loopStart;
    if (isLeftOut(i)) {
      return isLeftOut(i - 1)
        ? []
        : [{ place: '…', owner: '', text: '(--verbose has every step)', effects: [], isInLoop }];
    }
    const next = steps.at(i + 1) ?? steps.at(loopStart);
    if (next === undefined) return standing(step, style);
    if (step.status !== 'running' || (tellsNothing(step) && !style.isVerbose && !(isInLoop && isAllIdle))) return [];
    return rowsOf(step, next, style).map((row) => ({ ...row, isInLoop }));
  });
  return [
    ...noted('Start with', bindings(start), style),
    ...noted('Where', tables, style),
    ...noted('Known at the start:', style.isVerbose ? steps[0].facts : [], style),
    ...layOut(rows),
  ];
}

/** How the trace ends, and what is false there. */
export function renderEnding(trace: Trace, style: Style): string[] {
  const { steps, loopStart, falseParts, caveat, mayBeShorter } = trace;
  const sentences = [
    describeEnding(trace),
    ...falseParts.map(describeFalsePart),
    caveat,
    mayBeShorter && 'There may be a shorter run.',
  ];
  return [
    ...sentences.flatMap((sentence) => (sentence ? wrapped('  ', sentence, '    ') : [])),
    ...noted(
      'Known at the end:',
      style.isVerbose && loopStart === null && steps.length > 1 ? last(steps).facts : [],
      style,
    ),
  ];
}

export function describeFalsePart({ formula, members, values }: FalsePart): string {
  const [first, ...others] = [members.at(0), ...members.slice(1)];
  const cause = values.length > 0 ? `, with ${values.map(describeBinding).join(', ')}` : '';
  return `False at the end${first === undefined ? '' : ` for ${first}`}: ${formula}${cause}.${others.length > 0 ? ` Also for ${others.join('; for ')}.` : ''}`;
}

export function noted(title: string, items: readonly string[], { paint }: Style): string[] {
  return items.length > 0 ? wrapped(`  ${paint('faint', title)} `, joinedByCommas(items), '    ') : [];
}

/** The cells of one map that all have one value are given once. */
export function bindings(all: readonly Binding[]): string[] {
  return [...groupBy(all, ({ name }) => name.replace(/\[.*/, '['))].flatMap(([map, cells]) => {
    const isUniform = cells.length > 2 && cells.every(({ value }) => value === cells[0].value);
    return isUniform ? [`${map}…] = ${cells[0].value}`] : cells.map(describeBinding);
  });
}

function describeBinding({ name, value }: Binding): string {
  return `${name} = ${value}`;
}

/** As pieces, so that a line breaks between them. */
function joinedByCommas(items: readonly string[]): string[] {
  return items.map((item, i) => (i < items.length - 1 ? `${item},` : item));
}

function rowsOf(step: TraceStep, next: TraceStep, style: Style): Omit<Row, 'isInLoop'>[] {
  const { paint, isVerbose } = style;
  const { line, process: owner = '', branch, ran, changes = [], learned = [] } = step;
  const statement = step.statement ?? '';
  const outcome = (text: string, way: string | undefined): string =>
    way === undefined ? text : `${text} → ${paint('bold', way)}`;
  const news = changes
    .filter(({ name, value }) => isVerbose || statement !== `${name} := ${value}`)
    .map(describeBinding);
  // The outcome of a test that is one comparison says it all.
  const isObvious = ran !== undefined || (learned.length === 1 && !/&&|\|\||->|:=| in /.test(statement));
  const facts = isVerbose
    ? factChanges(step.facts, next.facts, paint)
    : isObvious
      ? []
      : learned.map((fact) => paint('faint', `+ ${fact}`));
  const effects = [...joinedByCommas(news).map((piece, i) => paint('green', i === 0 ? `⇒ ${piece}` : piece)), ...facts];
  const labels = step.labels.map((label) => `${label}: `).join('');
  const place = `line ${line ?? ''}`;
  if (!ran) return [{ place, owner, text: labels + outcome(statement, branch), effects }];
  const head = statement.startsWith('rule') ? '' : `${labels}atomic`;
  const inner = runsOf(ran, isRepeated).map((copies) => {
    const [first] = copies;
    const members = first.members === undefined ? '' : paint('faint', `  for ${membersOf(copies)}`);
    return {
      place: paint('faint', `line ${first.line}`),
      owner: '',
      text: `${head && '  '}${outcome(first.statement, first.branch)}${members}`,
      effects: [],
    };
  });
  const rows =
    head === '' && inner.length > 0
      ? [{ ...inner[0], place: `line ${ran[0].line}`, owner }, ...inner.slice(1)]
      : [{ place, owner, text: head, effects: [] }, ...inner];
  return effects.length > 0 ? [...rows, { place: '', owner: '', text: '', effects }] : rows;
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

function standing(step: TraceStep, { paint }: Style): Row[] {
  const positions = step.positions ?? (step.line === null ? [] : [step]);
  return positions
    .filter(({ statement }) => !statement?.startsWith('rule '))
    .map(({ line, process: owner = '', statement, labels }) => ({
      place: paint('faint', `line ${line ?? ''}`),
      owner,
      text: `stands at ${labels.map((label) => `${label}: `).join('')}${statement?.replace(/^(atomic \{ await\(.*?\);).+/, '$1 … }').replace(/^atomic \{ (?!await).*/, 'atomic { … }') ?? ''}`,
      effects: [],
      isInLoop: false,
    }));
}

function factChanges(before: readonly string[], after: readonly string[], paint: Paint): string[] {
  const missing = (facts: readonly string[], others: ReadonlySet<string>): string[] =>
    facts.filter((fact) => !others.has(fact));
  return [
    ...missing(after, new Set(before)).map((fact) => paint('green', ` + ${fact}`)),
    ...missing(before, new Set(after)).map((fact) => paint('faint', ` - ${fact}`)),
  ];
}

function layOut(rows: readonly Row[]): string[] {
  const widest = (cells: readonly string[]): number => cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0);
  const [places, owners] = [widest(rows.map(({ place }) => place)), widest(rows.map(({ owner }) => owner))];
  const texts = widest(
    rows.flatMap(({ text, effects }) => (effects.length > 0 && widthOf(text) <= ALIGNED_WIDTH ? [text] : [])),
  );
  const margin = ' '.repeat(rows.some(({ isInLoop }) => isInLoop) ? 8 : 4);
  const lines = rows.flatMap(({ place, owner, text, effects, isInLoop }) => {
    const head = `${margin}${padded(place, places)}  ${owners > 0 ? `${padded(owner, owners)}  ` : ''}`;
    const indent = ' '.repeat(Math.min(widthOf(head), WIDTH / 2));
    const whole = `${head}${padded(text, texts)}  ${effects.join(' ')}`.trimEnd();
    const apart = (): string[] => [
      ...(text === '' && place === '' ? [] : wrapped(head, text, `${indent}    `)),
      ...(effects.length > 0 ? wrapped(indent, effects, `${indent}  `) : []),
    ];
    return (text !== '' && widthOf(whole) <= WIDTH ? [whole] : apart()).map((line) => ({ line, isInLoop }));
  });
  const first = lines.findIndex(({ isInLoop }) => isInLoop);
  return lines.map(({ line, isInLoop }, i) =>
    isInLoop ? `    ${i === first ? '┌▶' : i === lines.length - 1 ? '└─' : '│ '}${line.slice(6)}` : line,
  );
}
