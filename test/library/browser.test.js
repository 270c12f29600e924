import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { build as bundle } from 'esbuild';
import { chromium } from 'playwright-core';
import { switches } from '../../bench/families.js';
import { check, parse } from '../../dist/index.js';
import { readText, ROOT } from '../helpers/run.js';
import { ENDLESS_INIT } from '../helpers/slow.js';
import { pathOf, testWith } from '../helpers/tools.js';

/** Chromium tells a page its memory only if the page comes from a site. */
async function serve(t, library) {
  const server = createServer(({ url }, response) => {
    const [type, body] = url === '/cupcheck.js' ? ['javascript', library] : ['html', '<!doctype html>'];
    response.setHeader('Content-Type', `text/${type}`).end(body);
  });
  t.teardown(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

/** Runs in the page. */
async function useLibrary({ program, huge, endless }) {
  const { build, check, exportGraph, minimize, parse } = await import('/cupcheck.js');
  const problem = parse(new TextEncoder().encode(program));
  const reasonAt = (limits) => check(parse(huge), limits).properties[0].reason;
  return {
    report: JSON.stringify(check(problem, { timeout: 600 })),
    svg: (await exportGraph(minimize(build(problem)), 'svg')).text,
    memory: reasonAt({ maxMemory: 20, maxStates: 5_000_000 }),
    time: reasonAt({ timeout: 0.2 }),
    init: await (async () => parse(endless, {}, { timeout: 0.2 }))().catch((error) => error.limit),
  };
}

testWith(['chromium'], 'the library bundles without shims, and works in Chromium', async (t) => {
  const entryPoints = [join(ROOT, 'dist/index.js')];
  const built = await bundle({ entryPoints, bundle: true, platform: 'browser', format: 'esm', write: false });
  t.deepEqual(built.warnings, []);
  const browser = await chromium.launch({ executablePath: pathOf('chromium') });
  t.teardown(() => browser.close());
  const page = await browser.newPage();
  page.on('pageerror', (error) => t.fail(error.message));
  await page.goto(await serve(t, built.outputFiles[0].text));

  const program = readText('examples/lockstep-broken.upl') + readText('specs/lockstep.spec');
  const results = await page.evaluate(useLibrary, { program, huge: switches(40), endless: ENDLESS_INIT });
  t.is(results.report, JSON.stringify(check(parse(program))));
  t.regex(results.svg, /<svg[^]*id="s0"/);
  t.regex(results.memory, /memory limit/);
  t.regex(results.time, /time limit/);
  t.is(results.init, 'time');
});
