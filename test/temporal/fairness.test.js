import { Graph } from '@dagrejs/graphlib';
import test from 'ava';
import { checkGraph, InputError, parse } from '../../dist/index.js';
import { fairnessConditions } from '../../dist/language/syntax/fairness.js';
import { printTemporal } from '../../dist/language/syntax/temporal.js';
import { verdicts, verdictsOf } from '../helpers/run.js';

/** A hub with a spoke to each of a0, a1 and so on. The last of them is out of reach. */
function wheel(count) {
  const graph = new Graph().setGraph({ initial: 'hub' }).setNode('hub', 'hub');
  for (let i = 0; i <= count; i++) graph.setNode(`a${i}`, `a${i}`);
  for (let i = 0; i < count; i++) graph.setPath(['hub', `a${i}`, 'hub']);
  return graph;
}

test('hundreds of strong conditions fall one after the other', (t) => {
  const specs = Array.from({ length: 200 }, (_, i) => `fair G F a${i} -> G F a${i + 1};`);
  const results = checkGraph(wheel(200).setEdge('hub', 'hub'), {
    specs,
    ltl: ['F G hub'],
    ctl: ['EG EF a0', 'EG AF a0'],
  });
  t.deepEqual(verdictsOf(results), { ltl1: 'holds', ctl1: 'holds', ctl2: 'fails' });
});

test('a loop serves the strong conditions whose premise it meets, and no others', (t) => {
  const specs = Array.from({ length: 999 }, (_, i) => `fair G F a${i} -> G F a${i + 1};`);
  const [{ path }] = checkGraph(wheel(1000), { specs, ltl: ['F G !a997'] });
  t.deepEqual(
    path.nodes.filter((node) => node !== 'hub'),
    ['a997', 'a998', 'a999'],
  );
});

test('a premise that is undecided in a state is not true there', (t) => {
  const program = (line) => `while (true) { a, b := *, *; } never: skip; ${line} ltl f: F @never;`;
  t.deepEqual(verdicts(program('fair F G a == b -> G F @never;')), { f: 'fails' });
  t.deepEqual(verdicts(program('fair F G a != b -> G F @never;')), { f: 'fails' });
  t.deepEqual(verdicts(program('fair F G may(a == b) -> G F @never;')), { f: 'unknown' });
  t.deepEqual(verdicts(program('fair G F a == b -> G F @never;')), { f: 'fails' });
  t.deepEqual(verdicts(program('fair F G a != b || G F @never;')), { f: 'unknown' });
});

test("'fair' says what it takes, at the formula", (t) => {
  for (const formula of [
    'F @l',
    'F G @l',
    'G F X @l',
    '@l -> G F @l',
    'G F @l && G F @l -> G F @l',
    'G F @l <-> G F @l',
  ]) {
    t.throws(() => parse(`l: skip; fair ${formula};`), {
      instanceOf: InputError,
      message: /^program:1:15: 'fair' takes/,
    });
  }
});

test('what quantifiers leave, with one operand or none, is read and printed', (t) => {
  const node = (kind, ...operands) => ({ kind, operands });
  const [p, q] = ['p', 'q'].map((atom) => ({ kind: 'atom', atom }));
  const often = (formula) => node('or', node('G', node('and', node('F', formula))));
  const strong = node('implies', often(p), often(q));
  t.deepEqual(fairnessConditions(node('and', node('and'), node('or', node('and', strong, q)), node('or'))), [
    { premise: p, goal: q },
    { goal: q },
    { goal: node('or') },
  ]);
  const formula = node('and', node('and'), node('X', node('or')), node('not', node('and', node('or', p, q))), strong);
  t.is(printTemporal(formula, String), 'true && X false && !(p || q) && (G F p -> G F q)');
});
