import assert from 'node:assert/strict';
import fc from 'fast-check';
import { certificate, check, LimitError, parse } from '../../dist/index.js';
import { testWith } from '../helpers/tools.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { forAllPrograms, newTally } from '../oracle/programs.js';
import { confirm } from './solver.js';

const LIMITS = { maxStates: 150, maxGhosts: 2 };
const programs = fc.oneof(
  ...[...THEORIES.map((theory) => [theory]), ['maps', 'fresh'], THEORIES].map((theories) => theoryPrograms(theories)),
  familyPrograms({ members: 2 }),
  familyPrograms({ members: 2, data: 'mixed' }),
);

testWith(['z3'], 'a certificate knows that a fresh key has the value that all cells were given', (t) => {
  for (const writes of ['m[c] := w;', 'while (*) { m[0] := w; c := fresh(); m[c] := w; }']) {
    const { text, provesAll } = certificate(parse(`m[*] := 0; ${writes} d := fresh(); assert(m[d] == 0);`));
    t.deepEqual([provesAll, confirm(text).open], [true, 0]);
  }
});

testWith(['z3'], 'z3 confirms certificates with every theory, and none claims an assertion that fails', (t) => {
  const tally = newTally();
  forAllPrograms(programs, 30, (_, problem) => {
    let script;
    try {
      script = certificate(problem, LIMITS).text;
    } catch (error) {
      if (error instanceof LimitError) return;
      throw error;
    }
    const { confirmed, open } = confirm(script);
    tally.confirmed += confirmed;
    tally.open += open;
    const verdict = check(problem, LIMITS).properties.find(({ name }) => name === 'assertions')?.verdict;
    const isWhole = !script.includes('is not proved');
    assert.ok(!(isWhole && verdict === 'fails'), 'an assertion that fails is certified');
    tally[`${verdict ?? 'no assertion'}, ${isWhole ? 'certified' : 'not certified'}`]++;
  });
  t.log(JSON.stringify(tally));
  t.true(tally.confirmed > 100 * tally.open);
  t.true(tally['holds, certified'] > 3 * tally['holds, not certified'] && tally['fails, not certified'] > 0);
});
