import { readdirSync, readFileSync } from 'node:fs';
import test from 'ava';
import { check, equiv, InputError, parse } from '../../dist/index.js';
import { cupcheck, readText, ROOT, scratch, verdictsOf } from '../helpers/run.js';

for (const file of readdirSync(`${ROOT}/test/equivalence/cases`)) {
  test(`${file} has its expected verdicts`, (t) => {
    const text = readText(`test/equivalence/cases/${file}`);
    const found = verdictsOf(equiv(...text.split(/^\/\/ ==== second program$/m)).properties);
    for (const [, name, verdicts] of text.matchAll(/^\/\/ expect (\w+) (\S+)/gm)) {
      t.true(verdicts.split('|').includes(found[name]), name);
    }
  });
}

const COUNT = 'local i; i := 0; while (i < n) { s := f(s, i); i := i + 1; }';
const deep = (inner, depth) => (depth === 0 ? inner : `f${depth}(${deep(inner, depth - 1)}, x)`);
const NESTED =
  'local i, j; i := 0; while (i < n) { j := 0; while (j < i) { m[i, j] := g(m[j, i]); j := j + 1; } i := i + 1; }';

for (const [title, first, second, expected, options] of [
  ['nested loops over a map', NESTED, NESTED, 'holds holds'],
  [
    'a term deeper than there are ghosts',
    `while (p(x)) x := ${deep('x', 30)};`,
    `while (p(x)) x := ${deep('x', 30)};`,
    'holds holds',
  ],
  [
    'a procedure and its body',
    'procedure sq(v) { return mul(v, v); } y := call sq(x);',
    'y := mul(x, x);',
    'holds holds',
  ],
  ['commutative in one file', 'commutative f; y := f(a, b);', 'y := f(b, a);', 'holds holds'],
  ['not commutative', 'y := f(a, b);', 'y := f(b, a);', 'fails holds'],
  ['a relation that the other only stores', 'if (p(a)) y := true; else y := false;', 'y := p(a);', 'holds holds'],
  ['constants of one file', 'distinct A, B; y := A;', 'y := A == B ? c : A;', 'holds holds'],
  ['init', 'init { y := a; } y := f(y);', 'y := f(a);', 'holds holds'],
  ['an assertion in one only', 'assert(p(a)); y := a;', 'y := a;', 'holds fails'],
  ['assertions at different times', 'assert(p(a)); y := f(a);', 'y := f(a); assert(p(a));', 'holds holds'],
  ['a failure against an endless run', 'assert(p(a)); y := a;', 'while (!p(a)) skip; y := a;', 'holds fails'],
  ['waiting and looping', 'await(p(a)); y := a;', 'while (!p(a)) skip; y := a;', 'holds holds'],
  ['blocked after the other has failed', 'assert(p(a)); y := a;', 'y := a; skip; skip; assume(p(a));', 'holds holds'],
  [
    'blocked while the other loops',
    'while (!p(a)) skip; y := a;',
    'y := f(a); y := g(y); y := a; assume(p(a));',
    'holds holds',
  ],
  [
    'a failure while the other spins',
    'while (true) skip;',
    'y := f(a); y := f(y); assert(p(y)); while (true) skip;',
    'holds fails',
  ],
  ['a dead loop that may not end', 'local t; while (p(t)) t := f(t); y := a;', 'y := a;', 'holds fails'],
  [
    'a branch that only breaks',
    'while (p(x)) { if (q(a)) break; x := f(x); }',
    'while (p(x)) x := f(x);',
    'fails fails',
  ],
  ['--on', 'x := f(a); y := a;', 'x := g(a); y := a;', 'holds holds', { on: ['y'] }],
  ['--on a temporary', 'local t; t := a;', 'local t; t := b;', 'fails holds', { on: ['t'] }],
  ['--only', 'x := a;', 'x := b;', 'holds', { only: ['same_ending'] }],
  ['-D for one file', 'const K = 1; for (i in 1..K) x := f(x);', 'x := f(f(x));', 'holds holds', { defines: { K: 2 } }],
  ['cells with known keys', 'm[0] := a; m[1] := b;', 'm[1] := b; m[0] := a;', 'holds holds'],
  [
    'an output of one only, beside an array',
    'local a; y := a[0]; a[0] := z; x := 1;',
    'local a; y := a[0]; a[0] := z;',
    'fails holds',
  ],
  ['one cell more', 'm[0] := a;', 'm[0] := a; m[1] := a;', 'fails holds'],
]) {
  test(title, (t) => {
    for (const programs of [
      [first, second],
      [second, first],
    ]) {
      t.is(
        equiv(...programs, options)
          .properties.map(({ verdict }) => verdict)
          .join(' '),
        expected,
      );
    }
  });
}

for (const marked of [
  'x := ^*;',
  'if (^*) skip;',
  'x := ^{a, b};',
  'x := f(^fresh());',
  'm[a] := n[a]; assert(^m == n);',
  'process ^P { skip; }',
  'rule ^R { skip; }',
]) {
  test(`"${marked}" is refused at the mark`, (t) => {
    const content = marked.replace('^', '');
    const { diagnostic } = t.throws(() => equiv('skip;', { name: 'b.upl', content }), { instanceOf: InputError });
    t.like(diagnostic, { file: 'b.upl', column: marked.indexOf('^') + 1 });
    t.regex(diagnostic.message, /deterministic/);
  });
}

test('a name that neither program has is refused', (t) => {
  t.throws(() => equiv('total := a;', 'total := a;', { on: ['totl'] }), { message: /did you mean 'total'/ });
  t.throws(() => equiv('x := a;', 'x := a;', { defines: { N: 2 } }), { instanceOf: InputError });
});

test('a difference is one input, two runs, and every output that differs', (t) => {
  const files = [
    { name: 'a.upl', content: 'x := f(a);\ny := g(a);\nz := a;' },
    { name: 'b.upl', content: 'z := a;\nx := f(b);' },
  ];
  const { properties, warnings } = equiv(...files);
  const { steps, outputs } = properties[0].trace;
  t.deepEqual(
    steps.slice(0, -1).map(({ file, line }) => `${file}:${line}`),
    ['a.upl:1', 'a.upl:2', 'a.upl:3', 'b.upl:1', 'b.upl:2'],
  );
  t.deepEqual(
    outputs.map((output) => [output.name, output.old.term, output.new.term]),
    [
      ['x', 'f(?a0)', 'f(?b0)'],
      ['y', 'g(?a0)', '?y0'],
    ],
  );
  t.like(warnings, [{ kind: 'one-sided-output', file: 'a.upl', line: 2 }]);
  t.regex(warnings[0].message, /local y;/);
});

test('a constant of one program cannot be assigned to in the other', (t) => {
  t.throws(() => equiv('distinct K, L; x := K;', 'K := L; x := L;'), {
    instanceOf: InputError,
    message: /^new:1:1: 'K' is a constant/,
  });
});

test('a difference that may come from an unset local says so', (t) => {
  const text = 'procedure p() { local t; return t; } x := call p();';
  t.like(equiv(text, text), { properties: [{ verdict: 'fails' }], warnings: [{ kind: 'unset-local' }] });
});

test('an empty proof is warned of', (t) => {
  const kinds = (...programs) => equiv(...programs).warnings.map(({ kind }) => kind);
  t.deepEqual(kinds('assume(p(a)); x := a;', 'assume(!p(a)); x := b;'), ['no-common-end']);
  t.deepEqual(kinds('skip;', 'skip;'), ['no-output']);
  t.deepEqual(kinds(COUNT, COUNT), []);
});

test('an unknown says where the two fell out of step', (t) => {
  const loop = (variable) => `${variable} := lo;\nwhile (${variable} != hi) ${variable} := next(${variable});\n`;
  const [, ending] = equiv(
    { name: 'a.upl', content: loop('x') + loop('y') },
    { name: 'b.upl', content: `${loop('x')}y := x;` },
  ).properties;
  t.is(ending.verdict, 'unknown');
  t.regex(ending.reason, /^the two fell out of step at a\.upl:2 and b\.upl:2/);
});

test('check advises equiv where a loop repeats another, and only there', (t) => {
  const reason = (text) => check(parse(text)).properties[0].reason;
  const twice = (start, test, step) =>
    `y := x; i := ${start}; while (${test}) { x := f(x); i := ${step}; } i := ${start}; while (${test}) { y := f(y); i := ${step}; } assert(x == y);`;
  t.regex(reason(twice('lo', 'i != hi', 'succ(i)')), /cupcheck equiv/);
  t.regex(reason(twice('0', 'i < n', 'i + 1')), /cupcheck equiv/);
  const inOneLoop = 'y := x; x := f(f(f(x))); while (*) { x := f(x); y := f(y); } assert(x == f(f(f(y))));';
  t.regex(check(parse(inOneLoop), { maxGhosts: 0 }).properties[0].reason, /raise --max-ghosts/);
});

test('the command exits as check does, and writes a page with both sources', (t) => {
  const cwd = scratch(t, { 'a.upl': COUNT, 'b.upl': COUNT.replace('i < n', 'i <= n') });
  t.is(cupcheck(['equiv', 'a.upl', 'a.upl'], { cwd }).code, 0);
  t.is(cupcheck(['equiv', 'a.upl'], { cwd }).code, 2);
  t.is(cupcheck(['equiv', 'a.upl', 'b.upl', '--html', 'b.upl'], { cwd }).code, 2);
  const { code, stdout } = cupcheck(['equiv', 'a.upl', 'b.upl', '--html', 'page.html'], { cwd });
  t.is(code, 1);
  t.regex(stdout, /The old program, a\.upl:[^]*The new program, b\.upl:[^]*They differ in s:/);
  t.regex(readFileSync(`${cwd}/page.html`, 'utf8'), /<h3>a\.upl<[^]*<h3>b\.upl</);
});
