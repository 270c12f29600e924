// What each form of the language means, on programs small enough to work out by hand.
import test from 'ava';
import { build, check, coherence, InputError, parse } from '../../dist/index.js';
import { cupcheck, lines, scratch, verdicts, verdictsOf } from '../helpers/run.js';

for (const [text, expected] of [
  ['assert(-7 / 2 == -4 && -7 % 2 == 1 && 7 % -2 == -1 && 1 + 2 * 3 == 7);', 'holds'],
  ['distinct A; assert(A != 0 && A != true && true != 1 && false != 0);', 'holds'],
  ['x := a == b; assert(x -> a == b); assert(!x -> a != b);', 'holds'],
  ['assert(x || !x);', 'holds'],
  ['assume(!x); assert(x == false);', 'fails'],
  ['x := 1..3; assert(x in {1, 2, 3});', 'holds'],
  ['x := 1..3; assert(x < 3);', 'fails'],
  ['assert((forall i in 1..0: false) && !exists i in {}: true);', 'holds'],
  ['define twice(v) = f(f(v)); assert(twice(twice(a)) == f(f(f(f(a)))));', 'holds'],
  ['define again(v) = v == v; assert(again(fresh()));', 'fails'],
  ['s := 0; for (i in 1..3, j in i..3) s := 10 * s + j; assert(s == 123233);', 'holds'],
  ['i := 0; m[i], i, m[i] := 1, 1, 2; assert(m[0] == 2 && i == 1);', 'holds'],
  ['m[0], n[0] := 1, 2; m, n := n, m; assert(m[0] == 2 && n[0] == 1);', 'holds'],
  ['m[*] := a; n := m; m := *; assert(n[k] == a);', 'holds'],
  ['m[p] := a; m[q] := b; assert(m[p] == a);', 'fails'],
  ['n := m; m[k] := m[k]; assert(m == n);', 'holds'],
  ['rule R { local t; assert(t == seen || first); seen, first := t, false; } init { first := true; }', 'fails'],
  ['x := 9007199254740991 + 2; assert(x > 0);', 'unknown'],
  ['assert(a + b == b + a && a < a + 1 && a - 1 < a && a / 0 == a / 0);', 'holds'],
  ['const, define, rule, for, in, forall, fresh := a, a, a, a, a, a, a; assert(in == for);', 'holds'],
]) {
  test(`${text} ${expected}`, (t) => t.is(verdicts(text).assertions, expected));
}

test('a for is no step, and a rule is one', (t) => {
  const text =
    'init { n := 0; } for (i in 1..2) n := i; rule R { n := 5; n := 7; } ltl p: X X n == 2 && X X X G n == 7;';
  t.is(verdicts(text).p, 'holds');
});

test('an array with known keys has the states of plain variables', (t) => {
  const states = (cell) => {
    const rules = lines(4, (i) => `rule R${i} { ${cell(i)} := ${cell((i + 1) % 4)} == 0 ? 1 : f(a); }`);
    return build(parse(`init { ${lines(4, (i) => `${cell(i)} := 0;`)} } ${rules}`)).nodeCount();
  };
  t.is(
    states((i) => `s[${i}]`),
    states((i) => `s${i}`),
  );
});

test('a family may have 4,096 rules', (t) => {
  const { model, properties } = check(
    parse('init { n := 0; } rule R(i in 0..4095) { await(n == i); n := (i + 1) % 4096; }'),
    { lemmas: false },
  );
  t.deepEqual([model.states, properties[0].verdict], [4096, 'holds']);
});

test('a run that needs other values than integers says so', (t) => {
  const caveat = (text) => check(parse(text)).properties[0].trace.caveat;
  t.regex(caveat('assert(x + 1 - 1 == x);'), /arithmetic on .* not (a )?numbers?/);
  t.regex(caveat('assert(!(1 < x && x < 2));'), /between two numbers/);
  t.is(caveat('assert(!(1 < x && x < 3));'), undefined);
});

test('coherence says that the definition does not cover maps, fresh values or order', (t) => {
  for (const text of ['m[k] := a;', 'x := fresh();', 'if (a < b) skip;', 'x := x + 1;']) {
    t.throws(() => coherence(parse(text)), { instanceOf: InputError, message: /does not cover/ }, text);
  }
  t.true(coherence(parse('for (i in 1..2) m[i] := f(a);')).coherent);
});

const SIZED = 'const N = 2; const S = 1..N; x := S; assert(x < 3); ltl ends: F terminated;';

test('defines replace a const, and only and skip choose properties', (t) => {
  const found = (options) => verdictsOf(check(parse(SIZED, options)).properties);
  t.deepEqual(found({ defines: { N: 3 } }), { assertions: 'fails', ends: 'fails' });
  t.deepEqual(found({ defines: { S: '{0, 2}' }, skip: ['ends'] }), { assertions: 'holds' });
  t.deepEqual(found({ only: ['ends'] }), { ends: 'holds' });
  t.throws(() => found({ defines: { M: 3 } }), { instanceOf: InputError, message: /'M'/ });
  t.throws(() => found({ only: ['end'] }), { instanceOf: InputError, message: /did you mean 'ends'/ });
});

test('-D goes with every command', (t) => {
  const cwd = scratch(t, { 'a.upl': SIZED });
  const code = (...args) => cupcheck([...args, 'a.upl'], { cwd }).code;
  t.deepEqual([code('check', '-D', 'N=3'), code('check', '-DN=1'), code('check', '-D', 'N')], [1, 0, 2]);
  for (const command of [['coherence'], ['invariants'], ['export', '--format', 'dot']]) {
    t.deepEqual([code(...command, '-D', 'N=3'), code(...command, '-D', 'M=3')], [0, 2], command[0]);
  }
});
