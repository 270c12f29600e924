import { describeRange, type InvariantReport, type LemmaReport } from '../../evidence/results.js';
import { listed } from '../../support/wording.js';
import { describeReductions, describeRung } from './phrases.js';
import { paragraphs, separated, wrapped } from './terminal-text.js';
import type { Style } from './trace-text.js';

/** Lemmas say more in less, unless the program is sequential and each line has a few facts of its own. */
export function renderInvariants(report: InvariantReport, style: Style, isSequential: boolean): string {
  const { lemmas, proves, unproved, statements, everywhere } = report;
  if (!lemmas || !proves || !unproved) return renderLines(report, style);
  const hasLines =
    statements.some(({ facts }) => facts.length > 0) ||
    everywhere.some((fact) => !lemmas.some(({ formula }) => formula === fact));
  const text = renderLemmas({ ...report, lemmas, proves, unproved }, style);
  return hasLines && (isSequential || style.isVerbose) ? `${renderLines(report, style)}\n${text}` : text;
}

/** As a spec: each lemma on one line, and all else in comments. */
function renderLemmas({ lemmas, proves, unproved, any }: LemmaReport, { paint }: Style): string {
  const comment = (text: string): string[] => wrapped('// ', text, '// ').map((line) => paint('faint', line));
  const [properties, others] = [true, false].map((wanted) => lemmas.filter(({ isProperty }) => isProperty === wanted));
  const claim = `${listed(proves, 'and')} for ${describeRange(any)}`;
  return paragraphs([
    [
      ...comment(
        lemmas.length > 0
          ? `These lemmas hold in every run, and together they prove ${claim}.`
          : `No lemma is needed to prove ${claim}.`,
      ),
      ...properties.map(({ name, formula }) => `ltl ${name}: G (${formula});`),
    ],
    others.length > 0
      ? [
          ...comment('These belong to the proof too, but a property cannot say them:'),
          ...others.map(({ formula }) => `//   ${formula}`),
        ]
      : [],
    unproved.flatMap(({ name, reason }) => comment(`${name} is not proved: ${reason}.`)),
  ]);
}

function renderLines(report: InvariantReport, { paint, isVerbose }: Style): string {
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
