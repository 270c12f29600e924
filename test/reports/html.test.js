import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { chromium } from 'playwright-core';
import { switches } from '../../bench/families.js';
import { check, parse } from '../../dist/index.js';
import { pageOf } from '../../dist/outputs/reports/page.js';
import { Budget } from '../../dist/support/budget.js';
import { Source } from '../../dist/language/syntax/source.js';
import { cupcheck, readText, scratch } from '../helpers/run.js';
import { pathOf, testWith } from '../helpers/tools.js';

let browser;
test.after.always(() => browser?.close());

function open(t, source, name = 'program.upl') {
  const cwd = scratch(t, { [name]: source });
  cupcheck(['check', name, '--html', 'report.html'], { cwd });
  return visit(t, cwd);
}

/** Any error in the page, and any request beyond the page itself, fails the test. */
async function visit(t, cwd) {
  const url = pathToFileURL(join(cwd, 'report.html')).href;
  browser ??= await chromium.launch({ executablePath: pathOf('chromium') });
  const page = await browser.newPage();
  t.teardown(() => page.close());
  page.on('pageerror', (error) => t.fail(error.message));
  page.on('request', (request) => t.is(request.url(), url));
  await page.goto(url);
  return { page, texts: (selector) => page.locator(selector).allTextContents() };
}

const example = (program, spec) => readText(`examples/${program}.upl`) + readText(`specs/${spec}.spec`);

testWith(['chromium'], 'keys and buttons step through the source, the facts, the values and the graph', async (t) => {
  const { page, texts } = await open(t, example('lockstep-broken', 'lockstep'));
  t.deepEqual(await texts('.property .fails'), ['fails', 'fails', 'fails']);
  t.deepEqual(await texts('.line.current .text'), ['x := t;']);
  await page.keyboard.press('ArrowRight');
  t.deepEqual(await texts('.line.current code'), ['3', 'y := t;', 'x == t']);
  t.deepEqual(await texts('#facts .added'), ['x == t']);
  t.deepEqual(await texts('#variables tr:has(.added.current) > :is(th, .current)'), ['y', '?t0']);
  t.is(await page.locator('#graph .current').getAttribute('id'), 's1');
  await page.getByText('Last').click();
  t.regex((await texts('#position'))[0], /The end: terminated/);
  await page.getByText('← Back').click();
  t.deepEqual(await texts('.line.current .text'), ['assume(x != y);']);
});

testWith(['chromium'], 'a lasso marks its loop and goes round it, and shows which process moves', async (t) => {
  const { page, texts } = await open(
    t,
    'skip;\nprocess P { while (true) skip; }\nprocess Q { done: skip; }\nltl fine: true; ltl starves: F @done && F terminated;',
  );
  t.deepEqual(await texts('#heading'), ['starves fails: a counterexample']);
  t.deepEqual(await texts('#steps .badge'), ['loop starts here']);
  await page.keyboard.press('End');
  await page.keyboard.press('ArrowRight');
  t.deepEqual(await texts('#position'), ['Step 2 of 3, P moves, start of the loop']);
  t.deepEqual(await texts('.source .badge'), ['P', 'Q']);
  await page.getByText('fine', { exact: true }).click();
  t.false(await page.locator('nav').isVisible());
});

testWith(['chromium'], "the user's text stays text, and warnings are listed", async (t) => {
  const comment = '// </script><script>document.title = "x"</script><img src=x> <!-- &amp;';
  const { page, texts } = await open(
    t,
    `${comment}\n__proto__ := a; if (false) never: skip; assert(a == b);`,
    '<i>&.upl',
  );
  t.deepEqual(
    [await page.title(), await texts('h1'), await texts('[data-line="1"] .text')],
    ['cupcheck: <i>&.upl', ['<i>&.upl'], [comment]],
  );
  t.regex((await texts('.warning'))[0], /^<i>&.upl:2:\d+: the label 'never'/);
  t.deepEqual(await texts('#variables tr:has(.added) > :is(th, .current)'), ['__proto__', '?a0']);
});

testWith(['chromium'], 'of a large model, the page draws the part around the run', async (t) => {
  const { page, texts } = await open(t, `${switches(12)} ltl off: G s11 == OFF;`);
  t.deepEqual(await texts('figcaption'), ['The part of the model around the run; the run is red.']);
  t.true((await page.locator('#graph .node').count()) < 60);
  await page.keyboard.press('End');
  t.is(await page.locator('#graph .current').count(), 1);
});

const COUNTER = `init { n, seen[*] := 0, false; }
rule Visit(i in 1..2) {
  await(!seen[i]);
  if (i == 2) n := n + 1; else n := n + 2;
  seen[i] := true;
}
ltl small: G n < 3;
ltl early: G (n == 3 -> !seen[2]);`;

testWith(['chromium'], 'a rule marks the statements that ran, and the table has a row for each cell', async (t) => {
  const { page, texts } = await open(t, COUNTER);
  await page.getByText('small', { exact: true }).click();
  t.deepEqual(await texts('.source mark'), ['await(!seen[i])', 'if (i == 2)', 'n := n + 2', 'seen[i] := true']);
  t.deepEqual(await texts('.source mark.false'), ['if (i == 2)']);
  t.deepEqual(await texts('#variables tbody :is(th, td)'), [
    ...['n', '0', '2', '3'],
    ...['seen[1]', 'false', 'true', 'true'],
    ...['seen[2]', 'false', 'false', 'true'],
  ]);
  await page.locator('#variables thead').getByText('Visit(2)').click();
  t.deepEqual(await texts('.source mark'), ['await(!seen[i])', 'if (i == 2)', 'n := n + 1', 'seen[i] := true']);
  t.deepEqual(await texts('[data-line="4"] .text'), [COUNTER.split('\n')[3]]);
});

testWith(['chromium'], 'properties that share a run say so, keep the step, and show their own conjunct', async (t) => {
  const { page, texts } = await open(t, COUNTER);
  await page.getByText('small', { exact: true }).click();
  t.deepEqual(await texts('.finding code'), ['n < 3', 'n = 3']);
  await page.keyboard.press('ArrowRight');
  await page.getByText('early', { exact: true }).click();
  t.regex((await texts('#note'))[0], /^It is also that of .*small/);
  t.deepEqual(await texts('#position'), ['Step 2 of 2, Visit(2) moves']);
  t.deepEqual(await texts('.finding code'), ['n == 3 -> !seen[2]', 'n = 3, seen[2] = true']);
});

testWith(['chromium'], 'there is no column of invariants where there are none', async (t) => {
  const { texts } = await open(t, 'x := *; assert(x == y); x := *;');
  t.deepEqual(await texts('.invariant'), []);
  t.deepEqual(await texts('.finding code'), ['x == y', 'x = ?x1, y = ?y0']);
});

testWith(['chromium'], 'the table of a long run follows the step, and a narrow page does not overflow', async (t) => {
  const { page, texts } = await open(t, 'init { n := 0; }\nwhile (n < 150) n := n + 1;\nassert(n == 0);');
  await page.setViewportSize({ width: 400, height: 800 });
  await page.keyboard.press('End');
  t.deepEqual(await texts('#variables td.current'), ['150']);
  t.is(await page.locator('#variables td').count(), 100);
  t.is(await page.evaluate('document.documentElement.scrollWidth'), 400);
});

testWith(['chromium'], 'two sources stand side by side, each with its own steps', async (t) => {
  const sources = [new Source('old.upl', 'x := f(a);'), new Source('new.upl', 'x := g(a);\nassert(x == a);')];
  const report = check(parse(`${sources[0].text} ${sources[1].text}`));
  const { trace } = report.properties[0];
  trace.steps.forEach((step, i) => Object.assign(step, { file: sources[Math.min(i, 1)].name }));
  trace.falseParts = [];
  trace.outputs = [{ name: 'x', old: { value: '?f1', term: 'f(?a0)' }, new: { value: '?g1', term: 'g(?a0)' } }];
  const { text } = await pageOf({ sources, report }, new Budget({}));
  const { page, texts } = await visit(t, scratch(t, { 'report.html': text }));
  t.deepEqual(await texts('.line.current .text'), ['x := f(a);']);
  await page.keyboard.press('ArrowRight');
  t.deepEqual(await texts('.line.current .text'), ['x := g(a);']);
  t.deepEqual(await texts('.finding code'), ['x', '?f1 = f(?a0)', '?g1 = g(?a0)']);
  const [left, right] = await Promise.all([0, 1].map((i) => page.locator('.source').nth(i).boundingBox()));
  t.true(left.y === right.y && left.x + left.width <= right.x);
  t.false(await page.locator('#graph').isVisible());
});
