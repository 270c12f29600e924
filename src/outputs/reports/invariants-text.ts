import type { InvariantReport } from '../../evidence/results.js';
import { describeReductions, describeRung } from './phrases.js';
import { paragraphs, separated, wrapped } from './terminal-text.js';
import type { Style } from './trace-text.js';

export function renderInvariants(report: InvariantReport, { paint, isVerbose }: Style): string {
  const { everywhere, statements, end, endFacts, exact, rung, reductions } = report;
  const entry = (title: string, formula: string, facts: readonly string[]): string[] => {
    const pieces = separated(facts);
    return wrapped(
      `${title}: `,
      isVerbose ? formula : pieces.length > 0 ? pieces : everywhere.length > 0 ? 'as everywhere' : 'true',
      '  ',
    );
  };
  const entries = statements.flatMap(({ line, statement, formula, facts }) => [
    ...entry(`line ${line}`, formula, facts),
    ...wrapped('    ', statement.replace(/^atomic \{.{80,}/, 'atomic { … }'), '        ').map((text) =>
      paint('faint', text),
    ),
  ]);
  const origin = `${exact ? 'an exact' : 'an inexact'} model on ${describeRung(rung)}${describeReductions(reductions)}`;
  const summary = isVerbose
    ? 'Each formula holds before the statement below it.'
    : 'These hold before the statement below them; --verbose has the whole formulas.';
  const isAbridged = isVerbose && (report.endAbridged ?? statements.some(({ abridged }) => abridged));
  const cut = isAbridged ? ['One that would be too long has only what follows from the value of each variable.'] : [];
  return paragraphs([
    isVerbose || everywhere.length === 0 ? [] : entry('everywhere', '', everywhere),
    [...entries, ...entry('end', end, endFacts)],
    [summary, ...cut, ...wrapped('', `From ${origin}.`, '  ')],
  ]);
}
