import test from 'ava';
import { check } from '../../dist/index.js';
import { compareVerdicts } from '../oracle/compare.js';
import { binderPrograms } from '../oracle/generate-binders.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { forAllPrograms, newTally } from '../oracle/programs.js';
import { unfold } from '../oracle/unfold.js';

test("verdicts and traces for nested binders and defines are the naive executor's", (t) => {
  const tally = newTally();
  forAllPrograms(binderPrograms(), 60, (program, problem) => {
    const report = check(problem);
    tally.confirmed += compareVerdicts(program, unfold(program), report);
    tally.verdicts += report.properties.length;
  });
  t.log(JSON.stringify(tally));
  t.true(tally.confirmed > 0.95 * tally.verdicts);
});

const KINDS = { 'known values': undefined, 'unknown data': 'apart', 'members among unknown data': 'mixed' };

for (const [name, data] of Object.entries(KINDS)) {
  test(`verdicts and traces for families over ${name} are the naive executor's`, (t) => {
    const tally = newTally();
    forAllPrograms(familyPrograms({ data }), data ? 10 : 25, (program, problem) => {
      const report = check(problem, { maxStates: 500, maxGhosts: 1 });
      const confirmed = compareVerdicts(program, unfold(program, 120), report);
      tally.confirmed += confirmed;
      tally.verdicts += report.properties.length;
      if (program.fairProcesses === 'strong' || program.strong.length > 0) tally.underStrongFairness += confirmed;
    });
    t.log(JSON.stringify(tally));
    t.true(tally.confirmed > 0.4 * tally.verdicts && tally.underStrongFairness > 0);
  });
}
