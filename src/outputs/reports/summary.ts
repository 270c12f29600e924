/** The results of `check` and `equiv`, as text for a person. */
import {
  describeDefines,
  resultsIn,
  type ModelSummary,
  type PropertyResult,
  type Report,
} from '../../evidence/results.js';
import { last } from '../../support/collections.js';
import { listed } from '../../support/wording.js';
import { renderDifference } from './difference-text.js';
import { renderInductionStep } from './induction-text.js';
import { describeMethod, describeModel, describeOutcome, describeReductions, evidenceName } from './phrases.js';
import { commonPartOf, groupedByRun } from './shared-runs.js';
import { padded, paragraphs, widthOf, wrapped } from './terminal-text.js';
import { startOf } from './trace-rows.js';
import { noted, renderEnding, renderFalseParts, renderRun, type Style } from './trace-text.js';

const COLOURS = { holds: 'green', fails: 'red', unknown: 'yellow' } as const;

/** The results that are not among those `shown` already, and the closing line. */
export function renderReport(report: Report, style: Style, shown: ReadonlySet<string> = new Set()): string {
  const { properties, endReachable, model } = report;
  const rest = resultsIn(report).filter(({ name }) => !shown.has(name));
  const verdictWidth = properties.reduce((most, { verdict }) => Math.max(most, verdict.length), 0);
  const names = properties.map(({ name }) => name);
  const table = tableOf(endReachable ? [] : rest, verdictWidth, names, style, style.isVerbose ? model : undefined);
  const details = groupedByRun(rest).map((group) => detailsOf(group, group[0] === endReachable, style));
  const method = `${describeMethod(report)}.${style.isVerbose ? ` Model: ${describeModel(report)}.` : ''}`;
  const closing = wrapped('', `${style.paint('bold', `${describeOutcome(report)}.`)} ${method}`, '  ');
  return paragraphs([table, ...details, closing]);
}

/** Results that come while others of these `names` are still open. */
export function renderEarlyResults(results: readonly PropertyResult[], names: readonly string[], style: Style): string {
  const details = groupedByRun(results).map((group) => detailsOf(group, false, style));
  const text = paragraphs([tableOf(results, 'holds'.length, names, style), ...details]);
  return details.flat().length > 0
    ? `${text}
`
    : text;
}

/** With the `model` of the report, a result says so if it came from another. */
function tableOf(
  results: readonly PropertyResult[],
  verdictWidth: number,
  names: readonly string[],
  { paint }: Style,
  model?: ModelSummary,
): string[] {
  const nameWidth = names.reduce((most, name) => Math.max(most, widthOf(name)), 0);
  return results.flatMap(({ verdict, name, formula, rung, reductions = [] }) => {
    const head = `${padded(paint(COLOURS[verdict], verdict), verdictWidth)}  ${padded(name, nameWidth)}  `;
    const isApart =
      rung &&
      model &&
      (rung.index !== model.rung.index || (reductions.length > 0 && reductions.join() !== model.reductions.join()));
    const origin = isApart ? [paint('faint', ` on rung ${rung.index}${describeReductions(reductions)}`)] : [];
    return wrapped(head, [...formula.split(' '), ...origin], ' '.repeat(Math.min(widthOf(head), 40) + 2));
  });
}

/** Of one property, or of several with the same run. */
function detailsOf(group: readonly PropertyResult[], isOfTheEnd: boolean, style: Style): string[] {
  const [{ verdict, trace, reason, inductionStep, defines }] = group;
  const names = listed(
    group.map(({ name }) => style.paint('bold', name)),
    'and',
  );
  const size = defines ? ` with ${describeDefines(defines)}` : '';
  if (reason !== undefined) {
    return [
      ...wrapped('', `${names} is unknown: ${reason}.`, '  '),
      ...(inductionStep ? renderInductionStep(inductionStep, style) : []),
    ];
  }
  if (trace === undefined) {
    return verdict === 'fails' && !isOfTheEnd
      ? wrapped('', `${names} fails${size}; no single run can show that.`, '  ')
      : [];
  }
  if (trace.endings) {
    return [...wrapped('', `${names} fails; a counterexample:`, '  '), ...renderDifference(trace, style)];
  }
  const traces = group.map((property) => property.trace ?? trace);
  const shared = commonPartOf(traces);
  const sharedStart = new Set(startOf(shared, style.isVerbose));
  const endings = group.map(({ logic }, i) => {
    const { loopStart, steps, falseParts } = traces[i];
    const ownStart = startOf(traces[i], style.isVerbose).filter((item) => !sharedStart.has(item));
    const isOpenEnded =
      logic === 'ctl' && loopStart === null && last(steps).status === 'running' && falseParts.length === 0;
    return (indent: string): string[] => [
      ...noted('Start also with', ownStart, style, indent),
      ...renderFalseParts(traces[i], indent),
      ...(isOpenEnded
        ? [`${indent}What remains of the formula is ${String(verdict === 'holds')} in this last state.`]
        : []),
    ];
  });
  const isAlike = endings.every((ending) => ending('').join() === endings[0]('').join());
  const apart = group.flatMap(({ name }, i) => {
    const own = endings[i]('    ');
    return own.length > 0 ? [...wrapped('  ', `For ${style.paint('bold', name)}:`, '    '), ...own] : [];
  });
  const title = isOfTheEnd
    ? 'A run to the end:'
    : `${names} ${group.length > 1 ? verdict.slice(0, -1) : verdict}${size}; a ${evidenceName(group[0])}:`;
  return [
    ...wrapped('', title, '  '),
    ...renderRun(shared, style),
    ...renderEnding(shared, style, isAlike ? endings[0]('  ') : apart),
  ];
}
