/** One self-contained page on which to explore a report. */
import { drawingOf } from '../export/excerpt.js';
import { svgRenderer } from '../export/svg.js';
import { escapeMarkup, type Exported } from '../export/text.js';
import { asLimit, type Budget } from '../support/budget.js';
import { groupBy, range } from '../support/collections.js';
import { clipped } from '../support/wording.js';
import type { Source } from '../syntax/source.js';
import { invariants } from '../library/analyses.js';
import { taskOf, type Problem } from '../library/problem.js';
import type { InvariantReport, PropertyResult, Report } from '../explanation/results.js';
import type { Picture } from '../ladder/goal.js';
import type { PageData, PageProperty } from './page-data.js';
import { runPage } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import { describeEnding, describeModel, describeOutcome, describeRung, evidenceName } from './phrases.js';

/** Invariants are a side dish here, and must not hold up the page. */
const INVARIANT_STATES = 10_000;
const INVARIANT_SECONDS = 5;
const MAX_INVARIANT_LENGTH = 2000;

/** `pictures` has one entry for each result. Pictures and invariants that a limit forbids are left out. */
export async function renderPage(
  problem: Problem,
  report: Report,
  pictures: readonly (Picture | undefined)[],
  budget: Budget,
): Promise<Exported> {
  const { source } = taskOf(problem).program;
  const results = report.endReachable ? [report.endReachable] : report.properties;
  const data: PageData = {
    properties: results.map((result, i) => pageProperty(result, pictures[i])),
    first: Math.max(
      0,
      results.findIndex(({ verdict }) => verdict === 'fails'),
    ),
  };
  const { figures, refusal } = await figuresWithin(pictures, budget);
  const found = invariantsWithin(problem, budget);
  const verdicts = results.map(({ verdict, name, formula }) => {
    return `<button class="property"><span class="${verdict}">${verdict}</span><span>${escapeMarkup(name)}</span><code>${escapeMarkup(formula)}</code></button>`;
  });
  const warnings = report.warnings.map(
    ({ file, line, column, message }) =>
      `<p class="warning">${escapeMarkup(`${file}:${line}:${column}: ${message}`)}</p>`,
  );
  const text = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>cupcheck: ${escapeMarkup(source.name)}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<h1>${escapeMarkup(source.name)}</h1>
<p><b>${describeOutcome(report)}.</b> Model: ${describeModel(report)}.</p>
<div id="properties" class="pane">${verdicts.join('\n')}</div>
${warnings.join('\n')}
<h2 id="heading"></h2>
<p id="note"></p>
<nav class="needs-trace" aria-label="Steps">
<button data-key="Home">First</button><button id="back" data-key="ArrowLeft">← Back</button>
<button id="forward" data-key="ArrowRight">Next →</button><button data-key="End">Last</button>
<span id="position" aria-live="polite"></span><span class="hint">Keys: ← → Home End</span>
</nav>
<div id="panes">
<section><h3>${found ? 'Source, and the invariant before each line (click a line for all of it)' : 'Source (invariants did not fit the limits here; run cupcheck invariants)'}</h3>
<div id="source" class="pane">${listing(source, found)}</div></section>
<section class="needs-trace"><h3>Run</h3><ol id="steps" class="pane"></ol>
<h3>Facts before this step</h3><ul id="facts" class="items"></ul>
<h3>Example values</h3><ul id="values" class="items"></ul>
<h3>Functions and relations</h3><ul id="tables" class="items"></ul></section>
<section><h3>State graph</h3><div id="graph" class="pane"></div></section>
</div>
${results.map((_, i) => `<template id="picture-${i}">${figures[i]}</template>`).join('\n')}
<script>(${runPage.toString()})(${scriptValue(data)});</script>
</body>
</html>
`;
  return { text, warnings: refusal === undefined ? [] : [`the page lacks a picture: ${refusal}`] };
}

function pageProperty(result: PropertyResult, picture: Picture | undefined): PageProperty {
  const { name, verdict, trace, reason, rung } = result;
  const notes = [
    reason === undefined ? undefined : `Reason: ${reason}.`,
    trace && describeEnding(trace),
    rung && `Decided on ${describeRung(rung)}.`,
  ];
  return {
    heading:
      verdict === 'unknown' ? `${name} is unknown` : `${name} ${verdict}${trace ? `: a ${evidenceName(result)}` : ''}`,
    note: notes.filter((note) => note !== undefined).join(' '),
    trace,
    tables: trace?.tables ?? [],
    path: picture?.path,
  };
}

function invariantsWithin(problem: Problem, budget: Budget): InvariantReport | undefined {
  const { maxGhosts, maxMemory, meter } = budget.limits;
  const timeout = meter.milliseconds() / 1000 + Math.min(INVARIANT_SECONDS, budget.millisecondsToCutOff / 1000);
  try {
    return budget.enforce(() =>
      invariants(problem, { maxStates: INVARIANT_STATES, maxGhosts, maxMemory, timeout, meter }),
    );
  } catch (error) {
    asLimit(error);
    return undefined;
  }
}

function listing(source: Source, found: InvariantReport | undefined): string {
  const byLine = groupBy(found?.statements ?? [], ({ line }) => line);
  const row = (id: number | 'end', text: string, formula = ''): string => {
    const invariant = `<code class="invariant">${escapeMarkup(clipped(formula, MAX_INVARIANT_LENGTH))}</code>`;
    return `<div class="line" tabindex="-1" id="line-${id}"><code class="number">${id}</code><code class="text">${escapeMarkup(text)}</code>${invariant}</div>`;
  };
  const lines = range(source.lineAt(source.text.trimEnd().length)).map((i) =>
    row(i + 1, source.lineText(i + 1), byLine.get(i + 1)?.[0].formula),
  );
  return [...lines, row('end', '', found?.end)].join('\n');
}

/** One for each picture. From the first limit on, each says why it is missing. */
async function figuresWithin(
  pictures: readonly (Picture | undefined)[],
  budget: Budget,
): Promise<{ figures: string[]; refusal?: string }> {
  const figures: string[] = [];
  const toSvg = svgRenderer(budget);
  let refusal: string | undefined;
  for (const picture of pictures) {
    try {
      if (picture && refusal === undefined) {
        figures.push(figure(captionOf(picture), await toSvg({ ...drawingOf(picture), caption: '' })));
        continue;
      }
    } catch (error) {
      refusal = asLimit(error).message;
    }
    figures.push(figure(picture ? `There is no picture: ${refusal ?? ''}.` : 'There is no model to show.'));
  }
  return { figures, refusal };
}

function captionOf({ path, isWhole }: Picture): string {
  const part = isWhole ? 'The whole model' : `The part of the model around ${path ? 'the run' : 'the start'}`;
  return `${part}${path ? '; the run is red' : ''}.`;
}

function figure(caption: string, svg = ''): string {
  return `<figure><figcaption>${escapeMarkup(caption)}</figcaption>${svg.slice(svg.indexOf('<svg'))}</figure>`;
}

/** Parsed from a string, so that a variable named `__proto__` is a key like any other; and no `<` can end the script. */
function scriptValue(data: PageData): string {
  return `JSON.parse(${JSON.stringify(JSON.stringify(data)).replaceAll('<', '\\u003c')})`;
}
