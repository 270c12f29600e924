// The searches share their time, and say what they used and why they gave up.
import test from 'ava';
import { cas } from '../../bench/families.js';
import { check, parse } from '../../dist/index.js';
import { lines, readText } from '../helpers/run.js';

const caseOf = (path, defines) => parse(readText(`test/cases/${path}.upl`), { defines });

test('covering proves eight compare-and-swap threads in few states', (t) => {
  const { model, properties } = check(parse(cas(8)), { maxStates: 5000 });
  t.is(properties[0].verdict, 'holds');
  t.true(model.reductions.includes('covering'));
});

test('generalising proves a family whose locals the properties hold', (t) => {
  const { properties } = check(caseOf('families/counter-family', { N: 20 }), { maxStates: 5000 });
  t.deepEqual(
    properties.map(({ verdict }) => verdict),
    ['holds', 'holds'],
  );
});

test('without reductions the verdicts are the same, from more states', (t) => {
  const [reduced, plain] = [true, false].map((reduce) => check(caseOf('families/german'), { reduce }));
  t.deepEqual(
    reduced.properties.map(({ verdict }) => verdict),
    plain.properties.map(({ verdict }) => verdict),
  );
  t.deepEqual([reduced.model.reductions, plain.model.reductions], [['symmetry'], []]);
  t.true(plain.model.states > 5 * reduced.model.states);
});

test('random runs find a bug that lies too deep for the model, and do not call it shortest', (t) => {
  const noise = lines(40, (i) => `s${i} := {0, 1};`);
  const parity = lines(40, (i) => `if (s${i} == 1) odd := !odd;`);
  const [{ verdict, trace }] = check(parse(`odd := false; ${noise} ${parity} assert(odd);`), {
    maxStates: 100_000,
  }).properties;
  t.deepEqual([verdict, trace.mayBeShorter], ['fails', true]);
});

test('a trace is shortest unless it says otherwise', (t) => {
  const [reduced, plain] = [true, false].map(
    (reduce) => check(caseOf('families/german-broken'), { reduce }).properties[2].trace,
  );
  t.deepEqual([reduced.steps.length, reduced.mayBeShorter], [plain.steps.length, undefined]);
});

test('unknown blames the limit on states where one ghost would do', (t) => {
  const [{ verdict, reason }] = check(caseOf('scale/pipeline-three-registers'), { maxStates: 20_000 }).properties;
  t.is(verdict, 'unknown');
  t.regex(reason, /--max-states/);
  t.notRegex(reason, /16 ghosts/);
});

test('unknown names the write that was forgotten, or the counter that grows', (t) => {
  const result = (text) => check(parse(text), { maxGhosts: 2, lemmas: false }).properties[0];
  const written = result('m[*] := 0;\nwhile (*) { k := *; m[k] := 1; }\nk := *; assert(m[k] != 2);');
  t.like(written, { verdict: 'unknown', forgotten: { kind: 'write', term: 'm', forgottenAt: 2, neededAt: 3 } });
  const counted = result('x := 0;\nwhile (*) x := x + 2;\nassert(x % 2 == 0);');
  t.like(counted, { verdict: 'unknown', forgotten: { kind: 'counter', term: 'x + 2', forgottenAt: 2 } });
  t.regex(counted.reason, /bound it/);
});

test('a trace with maps takes the keys that make it a counterexample', (t) => {
  const text =
    'distinct K, L; init { c := L; } m[a] := w; m[K] := *; w := m[a]; assume(a == c); l: skip; ctl q: AF @l;';
  t.is(check(parse(text)).properties[0].trace.steps.at(-1).status, 'blocked');
});

test('a trace states no false fact of the operands of arithmetic', (t) => {
  const { steps } = check(parse('distinct K; b := b + a; a := f(a); assert(K == a);')).properties[0].trace;
  t.false(steps.flatMap(({ facts }) => facts).some((fact) => fact.includes('a == b')));
});
