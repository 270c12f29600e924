import test from 'ava';
import { equivalenceOf } from '../../dist/front-ends/library/equiv.js';
import { Source } from '../../dist/language/syntax/source.js';
import { WORK_PER_SECOND } from '../../dist/support/budget.js';
import { lines } from '../helpers/run.js';

const loop = (body) => `i := 0; while (i < n) { ${body} i := i + 1; }`;
const twice = (text) => [text, text];

for (const [title, texts, seconds, options = {}] of [
  [
    'a pipelined loop that counts from 0',
    [
      'local i; i := 0; while (i < n) { b[i] := b[i] + d[i] * e[i]; i := i + 1; a[i] := c[i] + d[i] * e[i]; }',
      `local i, t; i := 0; t := d[0] * e[0];
       while (i < n) { b[i] := b[i] + t; i := i + 1; t := d[i] * e[i]; a[i] := c[i] + t; }`,
    ],
    1,
  ],
  [
    'the fusion of loops that count from 0',
    [
      `local i; ${loop('b[i] := f(b[i]);')} ${loop('a[i] := g(a[i]);')}`,
      `local i; ${loop('b[i] := f(b[i]); a[i] := g(a[i]);')}`,
    ],
    1,
    { only: ['same_result'] },
  ],
  ['a map with 125 cells', twice('for (i in 1..125) m[i] := f(i);'), 0.6],
  ['a program with 400 outputs', twice(lines(400, (i) => `x${i} := f(${i});`)), 2],
]) {
  test(`${title} is proved with little work`, (t) => {
    const equivalence = equivalenceOf(
      texts.map((text) => new Source('program', text)),
      options,
    );
    for (const { name, verdict } of equivalence.run().properties) t.is(verdict, 'holds', name);
    const { work } = equivalence.job.budget;
    t.true(work < seconds * WORK_PER_SECOND, `${work}`);
  });
}
