import assert from 'node:assert/strict';
import { json } from '@dagrejs/graphlib';
import test from 'ava';
import fc from 'fast-check';
import { build, checkGraph, exportGraph, LimitError, minimize, parse } from '../../dist/index.js';
import { verdictsOf } from '../helpers/run.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { printProgram } from '../oracle/print.js';

const { CUPCHECK_SEED = 1, CUPCHECK_RUNS = 30 } = process.env;
const programs = fc.oneof(theoryPrograms(THEORIES), familyPrograms({ members: 2, data: 'mixed' }));

function modelOf(text) {
  try {
    return build(parse(text), { maxStates: 200, maxGhosts: 1 });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}

test('a model with any theory, exact or not, survives minimizing, DOT and JSON', async (t) => {
  const kinds = new Set();
  const settings = { seed: Number(CUPCHECK_SEED), numRuns: Number(CUPCHECK_RUNS), unbiased: true };
  for (const text of fc.sample(programs, settings).map(printProgram)) {
    const whole = modelOf(text);
    if (!whole) continue;
    kinds.add(whole.graph().exact);
    for (const graph of [whole, minimize(whole)]) {
      const dot = (await exportGraph(graph, 'dot')).text;
      assert.equal(dot.match(/id="s\d+"/g).length, graph.nodeCount(), text);
      assert.doesNotMatch(dot, /undefined|NaN/, text);
      const stored = json.read(JSON.parse((await exportGraph(graph, 'json')).text));
      assert.deepEqual(verdictsOf(checkGraph(stored)), verdictsOf(checkGraph(whole)), text);
    }
  }
  t.is(kinds.size, 2);
});
