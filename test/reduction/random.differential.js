import assert from 'node:assert/strict';
import test from 'ava';
import { check } from '../../dist/index.js';
import { replayResult } from '../oracle/compare.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { forAllPrograms, newTally } from '../oracle/programs.js';
import { reducedReports } from './plans.js';

const LIMITS = { maxStates: 600, maxGhosts: 1 };
const ALL = ['covering', 'invisible steps', 'symmetry'];
const KINDS = {
  'families over known values': [familyPrograms(), ALL],
  'families over unknown data': [familyPrograms({ data: 'apart' }), ALL],
  'families with members among unknown data': [familyPrograms({ data: 'mixed' }), ALL],
  'programs with every theory': [theoryPrograms(THEORIES), ['covering', 'invisible steps']],
};

for (const [name, [programs, expected]] of Object.entries(KINDS)) {
  test(`each plan of reductions gives ${name} their unreduced verdicts, and real traces`, (t) => {
    const tally = newTally();
    forAllPrograms(programs, 18, (program, problem) => {
      const plain = check(problem, { ...LIMITS, reduce: false }).properties;
      const used = new Set();
      for (const { reductions, properties } of reducedReports(problem, LIMITS)) {
        for (const result of properties) {
          const { verdict, reason } = plain.find((other) => other.name === result.name);
          if (result.verdict === 'unknown' || reason?.startsWith('no fair run')) continue;
          replayResult(program, result);
          if (result.trace) tally.traces++;
          if (verdict === 'unknown') continue;
          assert.equal(result.verdict, verdict, `${result.name} with ${reductions}`);
          tally.agreed++;
          reductions.forEach((reduction) => used.add(reduction));
        }
      }
      for (const key of ['programs', ...used]) tally[key]++;
    });
    t.log(JSON.stringify(tally));
    for (const reduction of expected) t.true(tally[reduction] > 0.25 * tally.programs, reduction);
    t.true(tally.traces > 0);
  });
}
