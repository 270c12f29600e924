import { last } from '../support/collections.js';
import { clipped, counted } from '../support/wording.js';
import type { Trace, TraceStep } from '../explanation/results.js';
import { describeEnding, tableEntries } from './phrases.js';
import { columns, widthOf, type Paint } from './terminal-text.js';

/** Of a longer trace, the middle is left out. */
const MAX_ROWS = 100;
const MAX_LISTED = 40;
/** The facts of a wider row go on a line of their own. */
const MAX_WIDTH = 120;

/** One row for each statement: where it is, the way it went, the values it gave, and the facts it changed. */
export function renderTrace(trace: Trace, paint: Paint): string[] {
  const { steps, concrete } = trace;
  const loopStart = last(steps).status === 'running' ? trace.loopStart : null;
  const isShown = (i: number): boolean =>
    steps.length <= MAX_ROWS || i < MAX_ROWS / 4 || i >= steps.length - (3 * MAX_ROWS) / 4 || i === loopStart;

  const rowOf = (step: TraceStep, i: number): string[][] => {
    if (!isShown(i)) return isShown(i - 1) ? [['', '…', '', paint('faint', '(--json has every step)')]] : [];
    const next = steps.at(i + 1) ?? (loopStart === null ? undefined : steps[loopStart]);
    const margin =
      loopStart === null || i < loopStart ? '' : i === loopStart ? '┌▶' : i === steps.length - 1 ? '└─' : '│';
    if (next === undefined) {
      const waiting = step.positions ?? (step.line === null ? [] : [step]);
      return waiting.map(({ line, process: owner = '', statement }) => [
        '',
        paint('faint', `line ${line ?? ''}`),
        owner,
        paint('faint', `stands at ${clipped(statement ?? '', 50)}`),
      ]);
    }
    const statement =
      clipped(step.statement ?? '', 50) +
      (step.branch === undefined ? '' : ` → ${paint('bold', clipped(step.branch, 30))}`);
    const values = assignments(concrete?.steps[i].assigned ?? {});
    return [
      [
        margin,
        `line ${step.line ?? ''}`,
        step.process ?? '',
        statement,
        clipped(values.join(', '), 40),
        changes(step.facts, next.facts, paint),
      ],
    ];
  };

  const noted = (title: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${paint('faint', title)} ${abridged(items, MAX_LISTED).join(', ')}`] : [];
  const start = concrete ? assignments({ ...concrete.variables, ...concrete.init.assigned }) : [];
  const ending = describeEnding(trace);
  return [
    ...noted('Start with', start),
    ...noted('Functions:', concrete ? tableEntries(concrete) : []),
    ...noted('Known at the start:', steps[0].facts),
    ...layOut(steps.flatMap(rowOf)).map((row) => `  ${row}`),
    ...(ending === undefined ? [] : [ending]),
    ...(loopStart === null && steps.length > 1 ? noted('Known at the end:', last(steps).facts) : []),
  ].map((line) => `  ${line}`);
}

const FACTS_COLUMN = 5;

function layOut(rows: readonly (readonly string[])[]): string[] {
  const table = columns(rows);
  const heads = columns(rows.map((row) => row.slice(0, FACTS_COLUMN)));
  return rows.flatMap(([margin, ...cells], i) => {
    const facts = cells.at(FACTS_COLUMN - 1) ?? '';
    if (facts === '' || widthOf(table[i]) <= MAX_WIDTH) return [table[i]];
    return [heads[i], `${/[┌│]/.test(margin) ? '│' : ' '}             ${facts}`];
  });
}

function assignments(values: Readonly<Record<string, number>>): string[] {
  return Object.entries(values).map(([name, value]) => `${name} = ${value}`);
}

function changes(before: readonly string[], after: readonly string[], paint: Paint): string {
  const missing = (facts: readonly string[], others: ReadonlySet<string>): string[] =>
    abridged(
      facts.filter((fact) => !others.has(fact)),
      6,
    );
  const learned = missing(after, new Set(before)).map((fact) => paint('green', `+ ${fact}`));
  return [...learned, ...missing(before, new Set(after)).map((fact) => paint('faint', `- ${fact}`))].join('  ');
}

function abridged(items: readonly string[], most: number): string[] {
  const shown = items.slice(0, most).map((item) => clipped(item, 100));
  return items.length > most ? [...shown, counted(items.length - most, 'other')] : shown;
}
