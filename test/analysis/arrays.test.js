import assert from 'node:assert/strict';
import test from 'ava';
import { build, parse } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { rolled } from '../oracle/dice.js';

const KEYS = [0, 1, 2];
const ALL = KEYS.map((key) => `m${key}`);

/** Two spellings of each use of the array. The variable `k` always holds a key. */
const AS_ARRAY = {
  read: (key) => `m[${key}]`,
  write: (key, value) => `m[${key}] := ${value};`,
  fill: (value) => `m[*] := ${value};`,
};
const AS_VARIABLES = {
  read: (key) => (key === 'k' ? '(k == 0 ? m0 : k == 1 ? m1 : m2)' : `m${key}`),
  write: (key, value) =>
    key === 'k' ? `${ALL} := ${KEYS.map((i) => `(k == ${i} ? ${value} : m${i})`)};` : `m${key} := ${value};`,
  fill: (value) => `${ALL} := ${KEYS.map(() => value)};`,
};

/** Each is a function from a spelling to a text. */
const programs = rolled((dice) => {
  const statement = () => {
    const [key, other] = dice.some(2, 2, () => dice.pick([...KEYS, 'k', 'k']));
    const value = dice.pick(['a', 'b', 'true', '0']);
    return dice.pick([
      ({ write }) => write(key, value),
      ({ write, read }) => write(key, read(other)),
      ({ read }) => `a := ${read(key)};`,
      ({ read, write }) => `if (${read(key)} == ${value}) ${write(other, 'b')}`,
      ({ read }) => `await(${read(key)} != ${read(other)});`,
      ({ fill }) => fill(value),
      () => 'k := (k + 1) % 3;',
    ]);
  };
  const bodies = dice.some(1, 2, () => dice.some(2, 3, statement));
  const isFilled = dice.chance(0.7);
  return (spelling) => `init { k := 0; ${isFilled ? spelling.fill('0') : ''} } k := 0..2;
    ${bodies.map((body, i) => `process P${i} { while (true) { ${body.map((s) => s(spelling)).join(' ')} } }`).join('\n')}
    ltl watched: G (${KEYS.map((key) => `${spelling.read(key)} != 1`).join(' || ')});`;
});

test('an array with known keys has the states of the same program over plain variables', (t) => {
  let states = 0;
  const sizeOf = (text) => {
    const graph = build(parse(text), { exact: true });
    return [graph.nodeCount(), graph.edgeCount()];
  };
  const compare = (program) => {
    const size = sizeOf(program(AS_ARRAY));
    assert.deepEqual(size, sizeOf(program(AS_VARIABLES)));
    states += size[0];
  };
  forAll(programs, 15, compare, (program) => program(AS_ARRAY));
  t.true(states > 500);
});
