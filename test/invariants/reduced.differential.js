import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { certificateOf } from '../../dist/outputs/certificates/certificate.js';
import { reportOf } from '../../dist/analyses/invariants/invariants.js';
import { testWith } from '../helpers/tools.js';
import { running, threadNames } from '../oracle/execute.js';
import { readFact } from '../oracle/facts.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { programs } from '../oracle/generate.js';
import { forAllPrograms, newTally } from '../oracle/programs.js';
import { entails } from '../oracle/symbolic.js';
import { unfold } from '../oracle/unfold.js';
import { certifiable, inferencesOf } from './inferences.js';
import { confirm } from './solver.js';

const anyProgram = fc.oneof(
  programs({ concurrent: true }),
  theoryPrograms(THEORIES),
  ...[undefined, 'apart', 'mixed'].map((data) => familyPrograms({ data })),
);

function requireEachReduction(t, tally) {
  t.log(JSON.stringify(tally));
  for (const reduction of ['covering', 'invisible steps', 'symmetry']) t.true(tally[reduction] >= 5, reduction);
}

test('what a reduced model says of a line holds of the states that it has left out', (t) => {
  const tally = newTally();
  forAllPrograms(anyProgram, 30, (program, problem) => {
    const { configs } = unfold(program, 80);
    for (const inference of inferencesOf(problem)) {
      const { statements, everywhere } = reportOf(inference);
      const claims = new Map(statements.map(({ line, formula, facts }) => [line, [formula, ...facts, ...everywhere]]));
      // The last are the furthest from the start, where there is most to leave out.
      for (const config of configs.slice(-12)) {
        for (const thread of running(config)) {
          for (const claim of claims.get(config.stacks[thread][0].line)) {
            if (claim.length > 2000 || claim.includes(':=')) continue;
            assert.ok(entails(program, { ...config, thread: threadNames(program)[thread] }, readFact(claim)), claim);
            tally.claims++;
          }
        }
      }
      for (const reduction of inference.method.reductions) tally[reduction]++;
    }
  });
  requireEachReduction(t, tally);
});

testWith(['z3'], 'z3 confirms the certificate of a reduced model for the program as it is written', (t) => {
  const tally = newTally();
  forAllPrograms(anyProgram, 24, (_, problem) => {
    for (const inference of certifiable(problem)) {
      tally.checks += confirm(certificateOf(inference).text).confirmed;
      for (const reduction of inference.method.reductions) tally[reduction]++;
    }
  });
  requireEachReduction(t, tally);
});
