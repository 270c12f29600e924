// Programs built against the assumption behind one rule each.
import test from 'ava';
import { certificate, check, parse } from '../../dist/index.js';
import { run, verdictsOf } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';

/** Enough idle states that the reductions start. */
const padded = (init, rest) => `init { ${init} t[*] := false; } rule T(j in 0..12) { t[j] := !t[j]; } ${rest}`;

for (const [title, text, expected] of [
  [
    'a comparison that is settled for one member only',
    padded(
      'a[0] := 1; c[*] := false;',
      `rule R(i in 0..1) { c[i] := !c[i]; d[i] := a[i]; }
      define ok = forall i in 0..1: a[i] == 1 -> f(a[i]) == f(1); ctl p: AG AF ok;`,
    ),
    { p: 'holds' },
  ],
  [
    'an assertion that teaches something, before one that fails',
    padded(
      'k, turn := false, 0;',
      `rule R(i in 0..1) { await(turn == i); for (j in 0..1) assert(j == i ? x == y : k); }
      ctl p: AG (!failed -> EF (failed && must(x == y)));`,
    ),
    { p: 'holds' },
  ],
  [
    'a key that equals a constant of another declaration',
    padded(
      '',
      `distinct B, Z; distinct A, C; rule R { assert(m[y] == 0); }
      y := *; assume(y == A || y == C); assume(y == B); z := y;
      y := *; assume(y == A || y == C); assume(y == z); m[A] := 0; m[C] := 0;`,
    ),
    { assertions: 'holds' },
  ],
  [
    'a sum with a constant, whose other operand turns out a number',
    'distinct K; assume(K + y < K); if (y == 3) l: skip; ctl p: EF @l;',
    { p: /fails|unknown/ },
  ],
  ['a * that no variable has yet when fresh() runs', 'x, n := *, fresh(); assert(x != n);', { assertions: 'holds' }],
  [
    'a cell that is read before its map is filled',
    'init { x := fresh(); y := m[0]; m[*] := 0; } assert(x != y);',
    { assertions: 'fails' },
  ],
]) {
  test(title, (t) => {
    const found = verdictsOf(check(parse(text)).properties);
    for (const [name, verdict] of Object.entries(expected)) t.regex(found[name], new RegExp(verdict));
  });
}

testWith(['z3'], 'z3 agrees that a fresh value differs from a * before it', (t) => {
  const { text } = certificate(parse('x, d, n := *, *, fresh(); y := f(d); assert(x != n);'));
  t.regex(run('z3', ['-in'], { input: text }).stdout, /^(unsat\n)+$/);
});

test('a cell that is written after its map is replaced shows the written value', (t) => {
  const { steps } = check(parse('distinct L; m, m[L] := n, a; assert(m == n);')).properties[0].trace;
  t.deepEqual(steps[0].changes, [{ name: 'm[L]', value: '?a0' }]);
});
