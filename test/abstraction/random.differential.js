import assert from 'node:assert/strict';
import test from 'ava';
import { check, coherence, parse } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { compareAbstraction, compareVerdicts, naiveBreach } from '../oracle/compare.js';
import { programs } from '../oracle/generate.js';
import { printProgram } from '../oracle/print.js';
import { replayTrace } from '../oracle/replay.js';
import { unfold } from '../oracle/unfold.js';

const KINDS = {
  'loop-free programs': { loops: false },
  'programs with loops': {},
  'concurrent programs': { concurrent: true },
};
const RUNGS = [
  { variables: 'live', ghosts: 0 },
  ...[0, 1, 2, 4, 8, 16].map((ghosts) => ({ variables: 'all', ghosts })),
  { variables: 'live', ghosts: 2 },
];

function forAllPrograms(kind, runs, body) {
  forAll(programs(kind), runs, (program) => body(program, parse(printProgram(program))), printProgram);
}

for (const [name, kind] of Object.entries(KINDS)) {
  test(`on every rung, the model of ${name} steps and labels as whole path conditions do`, (t) => {
    const seen = { exact: 0, inexact: 0 };
    forAllPrograms(kind, 60, (program, problem) => {
      for (const rung of RUNGS) seen[compareAbstraction(program, problem, rung) ? 'exact' : 'inexact']++;
    });
    t.true(seen.exact > 0 && seen.inexact > 0);
  });

  test(`verdicts and traces for ${name} are the naive executor's, whatever the limits`, (t) => {
    const tally = { programs: 0, programsDecided: 0, verdicts: 0, decided: 0, confirmed: 0 };
    forAllPrograms(kind, 70, (program, problem) => {
      const system = unfold(program);
      for (const limits of [{ maxGhosts: 0 }, { maxGhosts: 1, maxStates: 2000 }, { maxStates: 7 }]) {
        compareVerdicts(program, system, check(problem, limits));
      }
      const report = check(problem, { maxStates: 20_000 });
      const decided = report.properties.filter(
        ({ verdict, reason }) => verdict !== 'unknown' || reason.startsWith('no fair run'),
      );
      tally.confirmed += compareVerdicts(program, system, report);
      tally.verdicts += report.properties.length;
      tally.decided += decided.length;
      tally.programs++;
      if (decided.length === report.properties.length) tally.programsDecided++;
    });
    t.log(JSON.stringify(tally));
    t.true(tally.decided > 0.97 * tally.verdicts);
    t.true(tally.confirmed > 0.7 * tally.verdicts);
  });

  test(`coherence of ${name} follows the paper's definition, and makes rung 1 exact`, (t) => {
    const seen = new Set();
    forAllPrograms(kind, 150, (program, problem) => {
      const expected = naiveBreach(program);
      const { coherent, violation } = coherence(problem);
      seen.add(violation?.rule ?? 'coherent');
      if (expected !== undefined) assert.equal(coherent, expected === null);
      if (expected) {
        assert.ok(expected.rules.includes(violation.rule));
        assert.equal(violation.trace.steps.length, expected.length);
      }
      if (violation) return replayTrace(program, violation.trace);
      const { model } = check(problem, { maxGhosts: 0 });
      assert.ok(model.exact || model.rung.index === 0 || !model.complete);
    });
    t.deepEqual([...seen].sort(), ['coherent', 'early-assume', 'memoizing']);
  });
}
