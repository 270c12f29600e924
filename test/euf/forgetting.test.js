// One small program for each condition that a theory's forgetting rests on. No rung may get it wrong.
import test from 'ava';
import { Checker } from '../../dist/checker/checker.js';
import { check, parse } from '../../dist/index.js';
import { taskOf } from '../../dist/library/problem.js';
import { Budget } from '../../dist/support/budget.js';
import { modelOn, RUNGS } from '../oracle/rungs.js';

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
  'a widened counter is inexact': ['holds', 'x := 0; while (x < 40) x := x + 1; assert(x == 40);'],
  'a sum is not above an operand unless the other is positive': ['fails', 'x := a + 0; assert(a < x);'],
  'a commutative term is found in the other order': [
    'holds',
    'commutative g; x := g(a, w); y := g(w, b); w := *; assume(a == b); assert(x == y);',
  ],
};

for (const [title, [expected, text, byLadder = expected]] of Object.entries(CASES)) {
  test(title, (t) => {
    const problem = parse(text);
    const [assertions] = taskOf(problem).properties;
    for (const rung of RUNGS) {
      const { verdict } = new Checker(modelOn(rung, problem, 1000).kripke(), [], new Budget()).decide(assertions);
      t.true([expected, 'unknown'].includes(verdict), JSON.stringify(rung));
    }
    t.is(check(problem).properties[0].verdict, byLadder);
  });
}
