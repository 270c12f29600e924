import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { check, InputError, parse } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { readText, ROOT } from '../helpers/run.js';

test('a mutated example gives a result or a located error', (t) => {
  const read = (folder) =>
    readdirSync(`${ROOT}/${folder}`)
      .filter((name) => name.endsWith('.upl'))
      .map((name) => readText(`${folder}/${name}`).replace(/\/\/.*/g, ''));
  const specOf = (name) => readText(`specs/${name}.spec`);
  const whole = ['lockstep', 'cache', 'peterson', 'list-search'].map(
    (name) => readText(`examples/${name}.upl`) + specOf(name),
  );
  const samples = [...read('examples'), ...whole, ...whole].map((text) => text.match(/\w+|\s+|[:=!]=|./gu));
  const piece = fc.oneof(
    fc.constantFrom(...new Set(samples.flat())),
    fc.constantFrom('/*', '[', 'A', 'U', 'must', '__proto__', 'local', '..', '1000', '?', 'fresh', 'forall', '*'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 1, 2, 5, 1000), fc.array(piece, { maxLength: 2 }));
  const mutants = fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([pieces, edits]) =>
      edits
        .reduce((text, [at, removed, added]) => text.toSpliced(at % (text.length + 1), removed, ...added), pieces)
        .join(''),
    );
  const seen = { results: 0, errors: 0 };
  forAll(mutants, 2000, (text) => {
    try {
      check(parse(text), { maxStates: 200, maxGhosts: 1 });
      seen.results++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { line, column, sourceLine, message } = error.diagnostic;
      assert.ok(
        line >= 1 && column >= 1 && column <= [...sourceLine].length + 1 && !/undefined|expected ,/.test(message),
        message,
      );
      seen.errors++;
    }
  });
  t.log(JSON.stringify(seen));
  t.true(seen.results > 0 && seen.errors > 0);
});
