import test from 'ava';
import { certificateOf } from '../../dist/outputs/certificates/certificate.js';
import { parse } from '../../dist/index.js';
import { reportOf } from '../../dist/analyses/invariants/invariants.js';
import { BitSet } from '../../dist/support/bit-set.js';
import { testWith } from '../helpers/tools.js';
import { certifiable, inferencesOf } from './inferences.js';
import { answersTo, confirm } from './solver.js';

const TRAPS = {
  'a number that is a member in one place and a count in another': `init { count, owner := 0, 0; }
    rule Take(i in 1..3) { await(owner == 0); owner, count, seen := i, 1, f(i); }
    rule Give(i in 1..3) { await(owner == i); assert(count == 1 && seen == f(i)); owner, count := 0, 2; }`,
  'a member that differs from a value without a term': `init { at, phase := 0, 0; }
    rule Pick(i in 1..3) { await(phase == 0); at, phase := i, 1; }
    rule Look { await(phase == 1 && g(a, w) != at); x, y, w, phase := h(g(a, w)), g(b, w), *, 2; }
    rule Use { await(phase == 2 && a == b); assert(x == h(y) && y != at); phase := 3; }`,
  'values that are drawn and computed unseen': `init { lock := 0; }
    process P(i in 1..3) {
      local a, b;
      while (true) { a := *; b := f(a); atomic { await(lock == 0); lock := i; } assert(b == f(a)); lock := 0; }
    }`,
  'a loop that is all invisible': `init { done := false; }
    process P { local n; n := 0; while (n < 3) n := n + 1; assert(n == 3); done := true; }
    process Q { local x; while (true) x := f(x); }`,
  'loops that are invisible, and end': `
    process P { local a, b; a := 0; while (a != 2) { b := 0; while (b != 2) b := b + 1; a := a + 1; } assert(b == 2); }
    process Q { local n; n, y := 0, x; while (n < 3) n, y := n + 1, f(y); z := y; assert(z == f(y) || n == 3); }`,
  'statements before the processes that favour one member': `turn := 2; b[*] := false; b[2] := true;
    rule Pass(i in 1..3, j in 1..3) { await(turn == i); assert(b[i]); b[i], b[j], turn := false, true, j; }`,
};

for (const [name, text] of Object.entries(TRAPS)) {
  testWith(['z3'], `a reduced model is certified with ${name}`, (t) => {
    const certificates = certifiable(parse(text)).map(certificateOf);
    t.true(certificates.at(-1).provesAll);
    for (const { text: script } of certificates) t.is(confirm(script).open, 0);
  });
}

testWith(['z3'], 'a certificate that lacks what a reduction has left out is refuted', (t) => {
  const inference = certifiable(parse(TRAPS['values that are drawn and computed unseen'])).at(-1);
  t.deepEqual(inference.method.reductions, ['invisible steps', 'symmetry']);
  for (const lack of [{ groups: [] }, { invisible: new BitSet() }]) {
    const { text } = certificateOf({ ...inference, method: { ...inference.method, ...lack } });
    t.true(answersTo(text).includes('sat'), Object.keys(lack)[0]);
  }
});

test('a line claims nothing of a variable that another process sets unseen', (t) => {
  const problem = parse(
    'init { x := 0; } process P { x := 1; x := 2; await(x == 0); } process Q { q: skip; q: skip; }',
  );
  for (const { statements } of inferencesOf(problem).map(reportOf)) {
    t.deepEqual(
      statements.slice(-3).map(({ formula }) => formula),
      ['x == 2', 'true', 'true'],
    );
  }
});

test('a line in an invisible loop claims only what holds in every round, whatever the others do meanwhile', (t) => {
  const text = `init { z := 0; }
    process P { local n, x; n, x := 0, a; while (n < 1) n := n + 1; await(x == a && n == 1 && z == 2); }
    process Q { first: skip; second: skip; third: skip; z := 1; }`;
  const { statements } = reportOf(inferencesOf(parse(text)).at(-1));
  for (const { formula } of statements.slice(1, 3)) t.is(formula, 'x == a && (z == 0 || z == 1)');
});

test('the last line of a process is reached although it is invisible', (t) => {
  const { statements } = reportOf(inferencesOf(parse('process P { p: skip; x := 1; } process Q { q: skip; }')).at(-1));
  t.is(statements[1].formula, 'true');
});
