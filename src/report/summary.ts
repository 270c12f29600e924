/** The results of each command, as text for a person. */
import { last } from '../support/collections.js';
import { clipped } from '../support/wording.js';
import type { CoherenceReport, InvariantReport, PropertyResult, Report } from '../explanation/results.js';
import { describeModel, describeOutcome, describeRung, evidenceName } from './phrases.js';
import { columns, type Paint } from './terminal-text.js';
import { renderTrace } from './trace-text.js';

const COLOURS = { holds: 'green', fails: 'red', unknown: 'yellow' } as const;

function paragraphs(parts: readonly (readonly string[])[]): string {
  return `${parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

export function renderReport(report: Report, paint: Paint): string {
  const { properties, endReachable, model } = report;
  const table = properties.map(({ verdict, name, formula, rung }) => [
    paint(COLOURS[verdict], verdict),
    name,
    clipped(formula, 100),
    rung && rung.index !== model.rung.index ? paint('faint', `on rung ${rung.index}`) : '',
  ]);
  const details = (property: PropertyResult): string[] => {
    const { name, verdict, trace, reason } = property;
    if (reason !== undefined) return [`${paint('bold', name)} is unknown: ${reason}.`];
    if (trace === undefined) {
      return verdict === 'fails' && property !== endReachable
        ? [`${paint('bold', name)} fails; no single run can show that.`]
        : [];
    }
    const isOpenEnded = property.logic === 'ctl' && trace.loopStart === null && last(trace.steps).status === 'running';
    return [
      property === endReachable
        ? 'A run to the end:'
        : `${paint('bold', name)} ${verdict}; a ${evidenceName(property)}:`,
      ...renderTrace(trace, paint),
      ...(isOpenEnded ? [`  What remains of the formula is ${String(verdict === 'holds')} in this last state.`] : []),
    ];
  };
  const summary = `${paint('bold', `${describeOutcome(report)}.`)} Model: ${describeModel(report)}.`;
  return paragraphs([columns(table), ...(endReachable ? [endReachable] : properties).map(details), [summary]]);
}

export function renderCoherence(report: CoherenceReport, paint: Paint): string {
  if (report.coherent) {
    return `${paint('green', 'coherent')}: no run recomputes a forgotten term, or compares a value that one was computed from.\n`;
  }
  const { rule, line, term, trace } = report.violation;
  const act = rule === 'memoizing' ? `computes ${term} again` : `compares a value from which ${term} was computed`;
  return paragraphs([
    [
      `${paint('red', 'not coherent')}: line ${line} breaks the ${rule} rule.`,
      `It ${act}, and no variable holds that result any more.`,
    ],
    ['A shortest run:', ...renderTrace(trace, paint)],
    ["'cupcheck check' decides most programs that are not coherent too."],
  ]);
}

export function renderInvariants({ statements, end, exact, rung }: InvariantReport, paint: Paint): string {
  const entries = statements.flatMap(({ line, statement, formula }) => [
    `line ${line}: ${formula}`,
    paint('faint', `    ${clipped(statement, 100)}`),
  ]);
  const origin = `${exact ? 'an exact' : 'an inexact'} model on ${describeRung(rung)}`;
  return paragraphs([
    [...entries, `end: ${end}`],
    [`Each formula holds before the statement below it. From ${origin}.`],
  ]);
}
