import test from 'ava';
import { check, parse } from '../../dist/index.js';

const traceOf = (text) => check(parse(text)).properties.find(({ verdict }) => verdict === 'fails').trace;
const pairs = (bindings) => bindings.map(({ name, value }) => `${name} = ${value}`);
const changesOf = (text) => traceOf(text).steps.flatMap(({ changes = [] }) => pairs(changes));
const termsOf = (text) => traceOf(text).falseParts[0].terms.map(({ term }) => term);

test('a value is named after its origin', (t) => {
  t.deepEqual(changesOf('y := x; x := *; x := fresh(); z := g(f(x)); w := m[x]; v2 := *; assert(false);'), [
    'y = ?x0',
    'x = ?x1',
    'x = ?x2',
    'z = ?g1',
    'w = ?m1',
    'v2 = ?v2_1',
  ]);
});

test('the cells of an array start with values that are numbered like them', (t) => {
  t.deepEqual(pairs(traceOf('assume(m[3] != m[1]); assert(false);').start), ['m[1] = ?m1', 'm[3] = ?m3']);
});

test('different values never share a name', (t) => {
  const { names } = traceOf(`process P(i in 1..2) { local x; assume(x != y); y := x; }
    x1_ := *; x1 := *; x := *; ltl on: G !terminated;`).concrete;
  t.true(names.length >= 6);
  t.is(new Set(names).size, names.length);
});

test('a result is explained once, at the step that computes it', (t) => {
  const { computed, steps } = traceOf('init { x := f(a); } y := f(a); z := g(y, 1 + 1); assert(false);');
  t.deepEqual(computed, [{ value: '?f1', term: 'f(?a0)' }]);
  t.deepEqual([steps[0].computed, steps[1].computed], [[], [{ value: '?g1', term: 'g(?f1, 2)' }]]);
});

test('a step has the last value of each variable, and none of the locals that end with it', (t) => {
  const [step] = traceOf('rule R { local k; k := 1; x := k; x := 2; assert(x == k); }').steps;
  t.deepEqual(pairs(step.changes), ['x = 2']);
  t.deepEqual(
    step.ran.map(({ changes }) => pairs(changes)),
    [['k = 1'], ['x = 1'], ['x = 2'], []],
  );
  t.like(step.ran[3], { column: 43, end: { line: 1, column: 57 }, branch: 'fails' });
});

test('the false conjunct has only the values that it reads', (t) => {
  const [part] = traceOf('atomic { y := z; assert(a == a && (f(a) == b)); }').falseParts;
  t.is(part.formula, 'f(a) == b');
  t.deepEqual(pairs(part.values), ['a = ?a0', 'b = ?b0', 'f(a) = ?f1']);
  t.is(traceOf('assert((a == b) || (a == c));').falseParts[0].formula, '(a == b) || (a == c)');
});

test('terms are spelt out to where they part, and no further', (t) => {
  t.deepEqual(termsOf('s := h(h(c)); x := g(s, f(a)); y := g(s, f(b)); assert(x == y);'), [
    'g(?h2, f(?a0))',
    'g(?h2, f(?b0))',
  ]);
  t.deepEqual(termsOf('x := f(a); y := h(x); assert(g(x) == g(y));'), ['g(?f1)', 'g(h(?f1))']);
});

test('terms stay short where they double at each step', (t) => {
  const terms = termsOf('for (i in 1..40) x, y := g(x, x), g(y, y); assert(x == y);');
  t.is(terms.length, 2);
  t.true(terms.every((term) => term.length < 120));
});

test('a value is irrelevant unless a test, a key or the property depends on it', (t) => {
  const { irrelevant } = traceOf(
    'u := g(v); m[k] := w; assume(p(f(a))); s := *; s := b; end: skip; ltl l: G (@end -> s != b);',
  );
  t.deepEqual(irrelevant.toSorted(), ['?g1', '?v0', '?w0']);
  t.deepEqual(traceOf('while (true) u := g(v); ltl l: F terminated;').irrelevant, []);
});
