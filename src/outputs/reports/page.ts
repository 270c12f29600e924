/** One self-contained page on which to explore a report. */
import { resultsIn, type InvariantReport, type Report } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import type { Source } from '../../language/syntax/source.js';
import { asLimit, type Budget } from '../../support/budget.js';
import { groupBy, range } from '../../support/collections.js';
import { drawingOf } from '../exports/excerpt.js';
import { svgRenderer } from '../exports/svg.js';
import { escapeMarkup, type Exported } from '../text.js';
import { pageDataOf, type PageData } from './page-data.js';
import { pageParts } from './page-parts.js';
import { runPage } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import { describeMethod, describeOutcome } from './phrases.js';

export interface PageContent {
  /** One, or the old and the new. */
  readonly sources: readonly Source[];
  readonly report: Report;
  /** One for each result. Those that a limit forbids are left out. */
  readonly pictures?: readonly (Picture | undefined)[];
  /** Of the first source. They are asked for after the pictures, which have the first claim on the time. */
  readonly invariants?: () => InvariantReport | undefined;
}

export async function pageOf(
  { sources, report, pictures, invariants }: PageContent,
  budget: Budget,
): Promise<Exported> {
  const results = resultsIn(report);
  const { figures, refusal } = await figuresWithin(pictures ?? [], budget);
  const found = invariants?.();
  const title = escapeMarkup(sources.map(({ name }) => name).join(' and '));
  const verdicts = results.map(({ verdict, name, formula }) => {
    return `<button class="property"><span class="${verdict}">${verdict}</span><span>${escapeMarkup(name)}</span><code>${escapeMarkup(formula)}</code></button>`;
  });
  const warnings = report.warnings.map(
    ({ file, line, column, message }) =>
      `<p class="warning">${escapeMarkup(`${file}:${line}:${column}: ${message}`)}</p>`,
  );
  const listings = sources.map((source, i) =>
    listing(source, sources.length > 1 ? source.name : 'Source', i === 0 ? found : undefined),
  );
  const text = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>cupcheck: ${title}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<p><b>${describeOutcome(report)}.</b> ${describeMethod(report)}.</p>
<div id="properties" class="pane">${verdicts.join('\n')}</div>
${warnings.join('\n')}
<h2 id="heading"></h2>
<p id="note"></p>
<div id="findings"></div>
<nav class="needs-trace" aria-label="Steps">
<button data-key="Home">First</button><button id="back" data-key="ArrowLeft">← Back</button>
<button id="forward" data-key="ArrowRight">Next →</button><button data-key="End">Last</button>
<span id="position" aria-live="polite"></span><span class="hint">Keys: ← → Home End</span>
</nav>
<div class="panes">
${listings.join('\n')}
<section class="needs-trace"><h3>Run</h3><ol id="steps" class="pane"></ol></section>
</div>
<section class="needs-trace"><h3>Variables after each step (green: new; italic: plays no part; empty: any value)</h3><div id="variables" class="pane"></div></section>
<div class="panes">
<section class="needs-trace"><h3>Facts before this step</h3><ul id="facts" class="items"></ul></section>
<section${pictures ? '' : ' hidden'}><h3>State graph</h3><div id="graph" class="pane"></div></section>
</div>
${results.map((_, i) => `<template id="picture-${i}">${figures.at(i) ?? ''}</template>`).join('\n')}
<script>(${runPage.toString()})(${scriptValue(pageDataOf(results, sources, pictures))}, (${pageParts.toString()})());</script>
</body>
</html>
`;
  return { text, warnings: refusal === undefined ? [] : [`the page lacks a picture: ${refusal}`] };
}

function listing(source: Source, title: string, found: InvariantReport | undefined): string {
  const byLine = groupBy(found?.statements ?? [], ({ line }) => line);
  const lines = range(source.lineAt(source.text.trimEnd().length)).map((i) => ({
    number: String(i + 1),
    text: source.lineText(i + 1),
    facts: byLine.get(i + 1)?.[0].facts ?? [],
  }));
  lines.push({ number: 'end', text: '', facts: found?.endFacts ?? [] });
  const hasInvariants = lines.some(({ facts }) => facts.length > 0);
  const rows = lines.map(({ number, text, facts }) => {
    const invariant = hasInvariants ? `<code class="invariant">${escapeMarkup(facts.join(', '))}</code>` : '';
    return `<div class="line" tabindex="-1" data-line="${number}"><code class="number">${number}</code><code class="text">${escapeMarkup(text)}</code>${invariant}</div>`;
  });
  const everywhere = found?.everywhere.length
    ? `<p class="everywhere"><span class="word">At every line:</span> <code>${escapeMarkup(found.everywhere.join(', '))}</code></p>`
    : '';
  return `<section><h3>${escapeMarkup(title)}${hasInvariants ? ', and what holds before each line (click a line for all of it)' : ''}</h3>
<div class="source pane${hasInvariants ? ' with-invariants' : ''}">${rows.join('\n')}</div>${everywhere}</section>`;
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
