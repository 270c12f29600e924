// One small program for each condition that a theory's forgetting rests on. No rung may get it wrong.
import test from 'ava';
import { Checker } from '../../dist/logic/temporal/checker.js';
import { check, parse } from '../../dist/index.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { Budget } from '../../dist/support/budget.js';
import { modelOn, RUNGS } from '../oracle/rungs.js';

/** So many that `m` gets a base of its own. The first misses `b`. */
const FAR_AHEAD = 'n := m; assume(a != b); m[a] := v; m[c] := v; m[d] := v; m[e] := v; m[g] := v; skip;';

/** The true verdict on the first property, the program, and what the ladder says if that is less. */
const CASES = {
  'a fold drops a cell whose key may be the written one': ['fails', 'u := m[b]; m[a] := v; skip; assert(m[b] == u);'],
  'a write that one map lacks is not folded': ['fails', 'n := m; m[a] := v; n[b] := v; skip; assert(n[a] == v);'],
  'a write is not folded past one that it may hide': [
    'holds',
    'n := m; m[b] := u; m[a] := v; n[c] := u; n[a] := v; assume(a == b); assert(m[a] == v);',
  ],
  'a write is not folded with one of another value': [
    'fails',
    'n := m; m[a] := u; n[a] := v; skip; assert(n[a] == m[a]);',
  ],
  'a read past a folded write is inexact': ['holds', 'm[*] := 0; m[a] := 1; a := *; assert(m[b] in {0, 1});'],
  'a fill is not spelt out for a key that may be the written one': [
    'fails',
    'assume(p(b)); m[*] := 0; m[a] := 1; skip; assert(m[b] == 0);',
  ],
  'a cell that is spelt out has not been met': ['fails', `${FAR_AHEAD} k := fresh(); assert(k != n[b]); v := m[b];`],
  'a cell is not spelt out behind a folded write': [
    'holds',
    `m[*] := 0; m[z] := 1; ${FAR_AHEAD} assert(n[b] in {0, 1}); v := m[b];`,
  ],
  'a read compares the first key although the second differs': [
    'holds',
    'assume(x != y); u := m[a, x]; m[b, y] := v; v := m[a, x]; l: u := u; ctl c: AG (@l -> must(a == b) || must(a != b));',
  ],
  'a cell is kept while one map still shows it': [
    'holds',
    'u := m[0]; n := m; m[0] := 1; skip; assert(n[0] == u); u := m[a];',
  ],
  'writes under constants that may be equal keep their order': [
    'holds',
    'distinct A, B; distinct C, D; m[C] := 1; m[A] := 2; assume(A == C); assert(m[A] == 2);',
  ],
  'a fresh value differs from a fill': ['holds', 'm[*] := *; k := fresh(); assert(k != m[a]);'],
  'a forgotten sum that turns out to be a number is a loss': [
    'holds',
    'x := a + 1; assume(p(x)); x := *; assume(a == 2); assert(p(3));',
  ],
  'a fresh key misses the folded writes, and no later one': [
    'fails',
    'm[*] := 0; m[a] := 1; k := fresh(); m[k] := 1; skip; assert(m[k] == 0);',
  ],
  'a fresh value differs from a forgotten term': ['holds', 'x := f(a); x := *; k := fresh(); assert(k != f(a));'],
  'a fresh value differs from a variable that was never read': ['holds', 'k := fresh(); assert(k != a);'],
  'a fresh value differs from one that only a write holds': [
    'holds',
    'n := m; m[a] := *; k := fresh(); assert(k != m[a] && m[b] == m[b] && n[b] == n[b]);',
  ],
  'a fresh value differs from a `*` earlier in its assignment': ['holds', 'a, k := *, fresh(); assert(k != a);'],
  'a fresh value may be a `*` later in its assignment': ['fails', 'k, a := fresh(), *; assert(k != a);'],
  'a fresh value may be a later term': ['fails', 'k := fresh(); assert(k != f(a));'],
  'a fresh value may be in a cell that was never read': ['fails', 'k := fresh(); assert(k != m[0]);'],
  'an order outlives the value between': ['holds', 'assume(a < x && x < b); x := *; assert(a < b);'],
  'an order goes through the numbers': ['holds', 'assume(a < 1 && 2 < b); assert(a < b);'],
  'an operand may be found to be a number late': ['holds', 'x := a + 1; assume(a == 2); assert(x == 3);'],
  'an operand may be found positive after the other is forgotten': [
    'holds',
    'assume(c < a); x := a + b; a := *; assume(b == 1); assert(c < x);',
    'unknown',
  ],
  'a widened counter is inexact': ['holds', 'x := 0; while (*) x := x + 2; assert(x <= 0 || x >= 2);'],
  'a sum is not above an operand unless the other is positive': ['fails', 'x := a + 0; assert(a < x);'],
  'a commutative term is found in the other order': [
    'holds',
    'commutative g; x := g(a, w); y := g(w, b); w := *; assume(a == b); assert(x == y);',
  ],
};

for (const [title, [expected, text, byLadder = expected]] of Object.entries(CASES)) {
  test(title, (t) => {
    const problem = parse(text);
    const [property] = taskOf(problem).properties;
    for (const rung of RUNGS) {
      const { verdict } = new Checker(modelOn(rung, problem, 1000).kripke(), [], new Budget()).decide(property);
      t.true([expected, 'unknown'].includes(verdict), JSON.stringify(rung));
    }
    t.is(check(problem, { maxStates: 300 }).properties[0].verdict, byLadder);
  });
}
