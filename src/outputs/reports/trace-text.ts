/** A trace, laid out for a terminal. */
import type { Trace, TraceStep } from '../../evidence/results.js';
import { last } from '../../support/collections.js';
import { describeCaveats, describeEnding, describeMembers } from './phrases.js';
import { padded, separated, WIDTH, widthOf, wrapped, type Paint } from './terminal-text.js';
import {
  describeBinding,
  describeComputed,
  hiddenIn,
  rowsOf,
  standingRowsOf,
  startOf,
  type Row,
} from './trace-rows.js';

export interface Style {
  readonly paint: Paint;
  /** Every step, every value, and all that is known at each step. */
  readonly isVerbose: boolean;
}

/** Of a longer trace, the middle is left out. */
const MAX_STEPS = 1000;
/** What a statement changes stands in a column of its own, after statements that are no wider than this. */
const ALIGNED_WIDTH = 44;
const MAX_OWNER_WIDTH = 24;

/** The columns of one statement. `text` and `effects` are in the pieces that a line may break between. */
interface Cells {
  readonly number: string;
  readonly place: string;
  readonly owner: string;
  readonly text: readonly string[];
  readonly effects: readonly string[];
  readonly isInner: boolean;
  readonly isInLoop: boolean;
}

const BLANK: Cells = { number: '', place: '', owner: '', text: [], effects: [], isInner: false, isInLoop: false };

/** The values at the start, and then each step with what it changes. */
export function renderRun(trace: Trace, style: Style): string[] {
  return [
    ...noted('Start with', startOf(trace, style.isVerbose), style),
    ...noted('Known at the start:', style.isVerbose ? trace.steps[0].facts : [], style),
    ...renderSteps(trace, style),
  ];
}

export function renderSteps(trace: Trace, style: Style): string[] {
  const { steps } = trace;
  const { paint, isVerbose } = style;
  const hidden = hiddenIn(trace, isVerbose);
  const loopStart = last(steps).status === 'running' ? (trace.loopStart ?? Infinity) : Infinity;
  const tellsNothing = (step: TraceStep): boolean => step.statement === 'while (true)' && step.labels.length === 0;
  const isAllIdle = steps.slice(loopStart).every(tellsNothing);
  const isLeftOut = (i: number): boolean =>
    !isVerbose && steps.length > MAX_STEPS && i >= MAX_STEPS / 4 && i < steps.length - MAX_STEPS / 2;
  const rows = steps.flatMap((step, i): Cells[] => {
    const isInLoop = i >= loopStart;
    if (isLeftOut(i)) {
      return isLeftOut(i - 1) ? [] : [{ ...BLANK, number: '…', text: ['(--verbose has every step)'], isInLoop }];
    }
    const next = steps.at(i + 1) ?? steps.at(loopStart);
    if (next === undefined) return standingRowsOf(step).map((row) => cellsOf(row, paint));
    if (step.status !== 'running' || (tellsNothing(step) && !isVerbose && !(isInLoop && isAllIdle))) return [];
    const facts = isVerbose ? factChanges(step.facts, next.facts, paint) : [];
    return [
      ...rowsOf(step, hidden).map((row, k) => ({ ...cellsOf(row, paint), number: k === 0 ? String(i + 1) : '' })),
      ...(facts.length > 0 ? [{ ...BLANK, effects: facts }] : []),
    ].map((cells) => ({ ...cells, isInLoop }));
  });
  return layOut(rows);
}

/** A step by itself. */
export function renderStep(step: TraceStep, { paint }: Style): string[] {
  return layOut(rowsOf(step, new Set()).map((row) => cellsOf(row, paint)));
}

/** How the trace ends. `findings` are the lines that say what is wrong there. */
export function renderEnding(trace: Trace, style: Style, findings = renderFalseParts(trace, '  ')): string[] {
  const { steps, loopStart, irrelevant } = trace;
  const sentence = (text: string | undefined): string[] => (text ? wrapped('  ', text, '    ') : []);
  const facts = style.isVerbose && loopStart === null && steps.length > 1 ? last(steps).facts : [];
  const omission = 'Values that play no part are left out; --verbose has them.';
  return [
    ...sentence(describeEnding(trace)),
    ...findings,
    ...describeCaveats(trace).flatMap(sentence),
    ...noted('Known at the end:', facts, style),
    ...(irrelevant.length > 0 && !style.isVerbose ? [`  ${style.paint('faint', omission)}`] : []),
  ];
}

export function renderFalseParts({ falseParts }: Trace, indent: string): string[] {
  const deeper = `${indent}  `;
  return falseParts.flatMap((part) => {
    const { formula, values, terms } = part;
    const { title, others } = describeMembers(part);
    const clause = (word: string, pieces: readonly string[]): string[] =>
      pieces.length > 0 ? wrapped(`${deeper}${word} `, pieces, deeper + ' '.repeat(word.length + 1)) : [];
    return [
      ...wrapped(indent, [title, formula], `${deeper}  `),
      ...clause('with', separated(values.map(describeBinding))),
      ...terms.flatMap((term, i) => clause(i === 0 ? 'where' : '  and', [describeComputed(term)])),
      ...clause('and also', separated(others, ';')),
    ];
  });
}

export function noted(title: string, items: readonly string[], { paint }: Style, indent = '  '): string[] {
  return items.length > 0 ? wrapped(`${indent}${paint('faint', title)} `, separated(items), `${indent}  `) : [];
}

function cellsOf({ line, owner, text, isInner, branch, members, changes, where, given }: Row, paint: Paint): Cells {
  const clause = (word: string, items: readonly string[], colour: 'green' | 'faint'): string[] =>
    separated(items).map((piece, i) => paint(colour, i === 0 ? `${word} ${piece}` : piece));
  const place = `line ${line ?? ''}`;
  return {
    ...BLANK,
    place: isInner ? paint('faint', place) : place,
    owner,
    text: [
      ...text.split(/(?<=:=) /).flatMap((side) => (widthOf(side) > WIDTH * 0.6 ? side.split(/(?<=,|&&|\|\|) /) : side)),
      ...(branch === undefined ? [] : [`→ ${paint('bold', branch)}`]),
      ...(members === undefined ? [] : [paint('faint', ` for ${members}`)]),
    ],
    effects: [
      ...clause('⇒', changes, 'green'),
      ...clause(`${changes.length > 0 ? ' ' : ''}where`, where, 'faint'),
      ...clause(`${changes.length + where.length > 0 ? ' ' : ''}given`, given, 'faint'),
    ],
    isInner,
  };
}

function factChanges(before: readonly string[], after: readonly string[], paint: Paint): string[] {
  const missing = (facts: readonly string[], others: ReadonlySet<string>): string[] =>
    facts.filter((fact) => !others.has(fact));
  return separated(
    [
      ...missing(after, new Set(before)).map((fact) => paint('green', `+ ${fact}`)),
      ...missing(before, new Set(after)).map((fact) => paint('faint', `- ${fact}`)),
    ],
    ' ',
  );
}

function layOut(rows: readonly Cells[]): string[] {
  const widest = (cells: readonly string[]): number => cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0);
  const [numbers, places, owners] = (['number', 'place', 'owner'] as const).map((column) =>
    Math.min(MAX_OWNER_WIDTH, widest(rows.map((row) => row[column]))),
  );
  const textOf = ({ text, isInner }: Cells): string => `${isInner ? '  ' : ''}${text.join(' ')}`;
  const texts = widest(
    rows.flatMap((row) => (row.effects.length > 0 && widthOf(textOf(row)) <= ALIGNED_WIDTH ? [textOf(row)] : [])),
  );
  const margin = ' '.repeat(rows.some(({ isInLoop }) => isInLoop) ? 7 : 4);
  const headOf = ({ number, place, owner }: Cells): string =>
    `${margin}${numbers > 0 ? `${number.padStart(numbers)}  ` : ''}${padded(place, places)}  ${owners > 0 ? `${padded(owner, owners)}  ` : ''}`;
  const lines = rows.flatMap((row) => {
    const { text, effects, isInner, isInLoop } = row;
    const whole = `${headOf(row)}${padded(textOf(row), texts)}  ${effects.join(' ')}`.trimEnd();
    const inset = isInner ? '  ' : '';
    const indent = `${headOf(BLANK)}${inset}  `;
    const apart = (): string[] => [
      ...(text.length > 0 ? wrapped(headOf(row) + inset, text, `${indent}  `) : []),
      ...(effects.length > 0 ? wrapped(indent, effects, `${indent}  `) : []),
    ];
    return (text.length > 0 && widthOf(whole) <= WIDTH ? [whole] : apart()).map((line) => ({ line, isInLoop }));
  });
  const first = lines.findIndex(({ isInLoop }) => isInLoop);
  return lines.map(({ line, isInLoop }, i) =>
    isInLoop ? `    ${i === first ? '┌▶' : i === lines.length - 1 ? '└─' : '│ '}${line.slice(6)}` : line,
  );
}
