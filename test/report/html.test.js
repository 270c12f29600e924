import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { switches } from '../../bench/families.js';
import { cupcheck, readText, scratch } from '../helpers/run.js';
import { pathOf, testWith } from '../helpers/tools.js';

/** Opens the report of a program. Any error in the page, and any request beyond the page itself, fails the test. */
async function open(t, source, name = 'program.upl') {
  const cwd = scratch(t, { [name]: source });
  cupcheck(['check', name, '--html', 'report.html'], { cwd });
  const url = pathToFileURL(join(cwd, 'report.html')).href;
  const browser = await chromium.launch({ executablePath: pathOf('chromium') });
  t.teardown(() => browser.close());
  const page = await browser.newPage();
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
  t.deepEqual(await texts('#values .added'), ['x = 0']);
  t.is(await page.locator('#graph .current').getAttribute('id'), 's1');
  await page.getByText('Last').click();
  t.regex((await texts('#position'))[0], /Step 12 of 12, terminated/);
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
  t.deepEqual(await texts('#source .badge'), ['P', 'Q']);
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
    [await page.title(), await texts('h1'), await texts('#line-1 .text')],
    ['cupcheck: <i>&.upl', ['<i>&.upl'], [comment]],
  );
  t.regex((await texts('.warning'))[0], /^<i>&.upl:2:\d+: the label 'never'/);
  await page.keyboard.press('ArrowRight');
  t.deepEqual(await texts('#values .added'), ['__proto__ = 0']);
});

testWith(['chromium'], 'of a large model, the page draws the part around the run', async (t) => {
  const { page, texts } = await open(t, `${switches(12)} ltl off: G s11 == OFF;`);
  t.deepEqual(await texts('figcaption'), ['The part of the model around the run; the run is red.']);
  t.true((await page.locator('#graph .node').count()) < 60);
  await page.keyboard.press('End');
  t.is(await page.locator('#graph .current').count(), 1);
});
