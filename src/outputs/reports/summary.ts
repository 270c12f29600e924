/** The results of `check` and `equiv`, as text for a person. */
import { resultsIn, type PropertyResult, type Report } from '../../evidence/results.js';
import { last } from '../../support/collections.js';
import { listed } from '../../support/wording.js';
import { renderDifference } from './difference-text.js';
import { describeModel, describeOutcome, describeReductions, evidenceName } from './phrases.js';
import { commonPartOf, groupedByRun } from './shared-runs.js';
import { padded, paragraphs, widthOf, wrapped } from './terminal-text.js';
import { startOf } from './trace-rows.js';
import { noted, renderEnding, renderFalseParts, renderRun, type Style } from './trace-text.js';

const COLOURS = { holds: 'green', fails: 'red', unknown: 'yellow' } as const;

export function renderReport(report: Report, style: Style): string {
  const { paint } = style;
  const { properties, endReachable, model } = report;
  const [verdicts, names] = (['verdict', 'name'] as const).map((field) =>
    properties.reduce((most, property) => Math.max(most, widthOf(property[field])), 0),
  );
  const table = properties.flatMap(({ verdict, name, formula, rung, reductions = [] }) => {
    const head = `${padded(paint(COLOURS[verdict], verdict), verdicts)}  ${padded(name, names)}  `;
    const isApart =
      rung &&
      (rung.index !== model.rung.index || (reductions.length > 0 && reductions.join() !== model.reductions.join()));
    const origin = isApart ? [paint('faint', ` on rung ${rung.index}${describeReductions(reductions)}`)] : [];
    return wrapped(head, [...formula.split(' '), ...origin], ' '.repeat(Math.min(widthOf(head), 40) + 2));
  });
  const details = groupedByRun(resultsIn(report)).map((group) => detailsOf(group, group[0] === endReachable, style));
  const summary = wrapped('', `${paint('bold', `${describeOutcome(report)}.`)} Model: ${describeModel(report)}.`, '  ');
  return paragraphs([table, ...details, summary]);
}

/** Of one property, or of several with the same run. */
function detailsOf(group: readonly PropertyResult[], isOfTheEnd: boolean, style: Style): string[] {
  const [{ verdict, trace, reason }] = group;
  const names = listed(
    group.map(({ name }) => style.paint('bold', name)),
    'and',
  );
  if (reason !== undefined) return wrapped('', `${names} is unknown: ${reason}.`, '  ');
  if (trace === undefined) {
    return verdict === 'fails' && !isOfTheEnd ? wrapped('', `${names} fails; no single run can show that.`, '  ') : [];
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
    : `${names} ${group.length > 1 ? verdict.slice(0, -1) : verdict}; a ${evidenceName(group[0])}:`;
  return [
    ...wrapped('', title, '  '),
    ...renderRun(shared, style),
    ...renderEnding(shared, style, isAlike ? endings[0]('  ') : apart),
  ];
}
