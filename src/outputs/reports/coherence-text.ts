import type { CoherenceReport } from '../../evidence/results.js';
import { paragraphs, wrapped } from './terminal-text.js';
import { renderEnding, renderRun, type Style } from './trace-text.js';

export function renderCoherence(report: CoherenceReport, style: Style): string {
  const { paint } = style;
  if (report.coherent) {
    return `${paint('green', 'coherent')}: no run recomputes a forgotten term, or compares a value that one was computed from.\n`;
  }
  const { rule, line, term, trace } = report.violation;
  const act = rule === 'memoizing' ? `computes ${term} again` : `compares a value from which ${term} was computed`;
  return paragraphs([
    [
      `${paint('red', 'not coherent')}: line ${line} breaks the ${rule} rule.`,
      ...wrapped('', `It ${act}, and no variable holds that result any more.`, '  '),
    ],
    ['A shortest run:', ...renderRun(trace, style), ...renderEnding(trace, style)],
    ["'cupcheck check' decides most programs that are not coherent too."],
  ]);
}
