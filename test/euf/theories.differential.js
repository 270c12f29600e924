import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { check } from '../../dist/index.js';
import { run } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';
import { compareSimulation, compareVerdicts } from '../oracle/compare.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { forAllPrograms, newTally } from '../oracle/programs.js';
import { RUNGS } from '../oracle/rungs.js';
import { failureQuery } from '../oracle/smt.js';
import { unfold } from '../oracle/unfold.js';

const MIXES = [...THEORIES.map((theory) => [theory]), ['maps', 'fresh'], ['order', 'arithmetic'], THEORIES];

for (const theories of MIXES) {
  test(`with ${theories.join(', ')}: each rung, each verdict and each trace fits whole path conditions`, (t) => {
    const tally = newTally();
    forAllPrograms(theoryPrograms(theories), 20, (program, problem) => {
      const system = unfold(program, 80);
      for (const rung of RUNGS) tally[compareSimulation(program, system, problem, rung) ? 'exact' : 'inexact']++;
      const report = check(problem, { maxStates: 300, maxGhosts: 2 });
      tally.confirmed += compareVerdicts(program, system, report);
      tally.verdicts += report.properties.length;
      tally.concrete += report.properties.filter(({ trace }) => trace?.concrete).length;
    });
    t.log(JSON.stringify(tally));
    t.true(tally.exact > 0 && tally.inexact > 0 && tally.concrete > 0);
    t.true(tally.confirmed > 0.6 * tally.verdicts);
  });
}

testWith(['z3'], 'an assertion in a program without loops can fail just where z3 finds that it can', (t) => {
  const tally = newTally();
  forAllPrograms(fc.oneof(...MIXES.map((theories) => theoryPrograms(theories, {}))), 40, (program, problem) => {
    const [{ name, verdict }] = check(problem, { maxStates: 1000 }).properties;
    const answer = run('z3', ['-in', 'rlimit=2000000'], { input: failureQuery(program) }).stdout.trim();
    const expected = { sat: 'fails', unsat: 'holds', unknown: 'unknown' }[answer];
    assert.ok(name === 'assertions' && expected, answer);
    if (verdict !== 'unknown' && expected !== 'unknown') assert.equal(verdict, expected);
    tally[verdict === expected ? verdict : 'unknown']++;
  });
  t.log(JSON.stringify(tally));
  t.true(tally.holds > 3 * tally.unknown && tally.fails > 3 * tally.unknown);
});
