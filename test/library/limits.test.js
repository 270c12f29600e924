import test from 'ava';
import { switches } from '../../bench/families.js';
import { build, check, exportGraph, minimize, parse } from '../../dist/index.js';
import { ENDLESS_INIT } from '../helpers/slow.js';

const outOfTime = (activity) => ({ name: 'LimitError', message: new RegExp(`^while ${activity}, the time limit`) });
const INSTANT = { timeout: 1e-9 };

test.serial('parse takes limits', (t) => {
  t.throws(() => parse('skip;'.repeat(10_000), {}, INSTANT), outOfTime('parsing'));
  t.throws(() => parse('skip;', { specs: ['fair true;'.repeat(10_000)] }, INSTANT), outOfTime('parsing'));
  t.throws(() => parse(ENDLESS_INIT, {}, { timeout: 1 }), outOfTime("running 'init'"));
});

test.serial('minimize and exportGraph take limits', async (t) => {
  const graph = build(parse(switches(8)));
  t.throws(() => minimize(graph, INSTANT), outOfTime('minimizing'));
  for (const format of ['dot', 'json']) {
    await t.throwsAsync(exportGraph(graph, format, INSTANT), outOfTime('exporting'));
  }
});

test.serial("maxMemory counts what the check added, and not its host's memory", (t) => {
  const held = new Uint8Array(400 * 2 ** 20);
  const [fits] = check(parse(switches(10)), { maxMemory: 200 }).properties;
  t.is(fits.verdict, 'holds');
  const [tooLarge] = check(parse(switches(40)), { maxMemory: 20 }).properties;
  t.regex(tooLarge.reason, /memory limit of 20 MB/);
  // Keeps the array alive until here.
  t.is(held.at(-1), 0);
});
