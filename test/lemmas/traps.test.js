// Each trap has a claim that is false at the size given, and must get no proof. Most have a near one that must get one.
import test from 'ava';
import { check, parse } from '../../dist/index.js';
import { searchAlone } from './alone.js';

const TRAPS = {
  'a guard about all others is true of a member that is alone': {
    program: `init { on[*], won := false, false; }
      rule Win(i in Ids) { await(forall j in Ids: j != i -> on[j]); won := true; }`,
    holds: 'forall i in Ids: !on[i]',
    fails: '!won',
    size: 1,
  },
  'a guard about everyone says nothing of a value that is no member': {
    program: `init { on[*], done := false, false; }
      rule Set(i in Ids) { on[i] := true; }
      rule End { await(forall j in Ids: on[j]); done := true; }`,
    holds: 'forall i in Ids: done -> on[i]',
    fails: 'done -> on[0]',
    size: 1,
  },
  'a loop that carries a value is not run as independent rounds': {
    program: `init { got[*], last := false, 0; }
      rule Pass { local token; token := true; for (j in Ids) { got[j] := token; token := false; } }`,
    holds: 'last == 0',
    fails: 'forall i in Ids, j in Ids: got[i] -> got[j]',
    size: 2,
  },
  'a round reads what an earlier round wrote': {
    program: `init { a[*] := 0; a[0] := 1; }
      rule Shift { for (j in Ids) a[j] := a[j - 1]; }`,
    fails: 'a[3] == 0',
    size: 3,
  },
  'a loop that is left early has not run for everyone': {
    program: `init { on[*] := false; }
      procedure mark() { for (j in Ids) { on[j] := true; return; } }
      rule First { call mark(); }`,
    fails: 'forall i in Ids, j in Ids: on[i] -> on[j]',
    size: 2,
  },
  'each round makes a choice of its own': {
    program: `init { a[*] := 0; } rule Draw { for (j in Ids) a[j] := {0, 1}; }`,
    holds: 'forall i in Ids: a[i] != 2',
    fails: 'forall i in Ids, j in Ids: a[i] == a[j]',
    size: 2,
  },
  'a member is a number': {
    program: 'init { x := 1; } rule Take(i in Ids) { x := i; }',
    holds: 'x >= 1 && x <= N',
    fails: 'x < 5',
    size: 5,
  },
  'the size is a number': {
    program: 'init { x := N + 1; } rule Take(i in Ids) { await(i < x); }',
    holds: 'x > 1',
    fails: 'x != 7',
    size: 6,
  },
  'a ring closes': {
    program: 'init { at := 1; } rule Step { at := at % N + 1; }',
    fails: 'at != 4',
    size: 4,
  },
  'there are more members than are at hand': {
    program: 'init { on[*] := false; } rule Set(i in Ids) { on[i] := true; }',
    fails: '!(on[1] && on[2] && on[3] && on[4] && on[5])',
    size: 5,
  },
  'a fresh value differs from earlier ones, but not from later guesses': {
    program: `init { id[*], guess := 0, 0; }
      rule New(i in Ids) { id[i] := fresh(); }
      rule Guess { guess := *; }`,
    holds: 'forall i in Ids, j in Ids: id[i] == id[j] -> i == j || id[i] == 0',
    fails: 'forall i in Ids: id[i] == guess -> guess == 0',
    size: 1,
  },
  'constants that may be equal still have a process each': {
    program: `distinct A; distinct B; init { n := 0; assume(A == B); } process P(i in {A, B}) { n := n + 1; }`,
    fails: 'n < 2',
    size: 1,
  },
  'a quantifier draws a fresh value for each member': {
    program: 'init { assume(forall i in Ids: m[i] == f(fresh())); }',
    fails: 'forall i in Ids, j in Ids: m[i] == m[j]',
    size: 2,
  },
  'a property sees the state in which an assertion failed': {
    program: 'init { x := 0; } rule Break { x := 1; assert(false); x := 0; }',
    holds: 'x == 0 || failed',
    fails: '!failed',
    size: 1,
  },
  'a scan is not one step': {
    program: `init { flag[*] := false; }
      process P(i in Ids) { for (j in Ids) await(!flag[j]); flag[i] := true; critical: skip; }`,
    holds: 'forall i in Ids: @P(i).critical -> flag[i]',
    fails: 'forall i in Ids, j in Ids: @P(i).critical && @P(j).critical -> i == j',
    size: 2,
  },
  'a scan that a process begins with has every member begin at the first': {
    program: 'init { last[*] := 1; } process P(i in Ids) { for (j in Ids) last[i] := j; }',
    holds: 'forall i in Ids: last[i] >= 1',
    fails: 'forall i in Ids: last[i] < 3',
    size: 3,
  },
  'a local of a rule keeps nothing from its last run': {
    program: 'init { first, x := true, 0; } rule R { local kept; if (first) kept := 0; first, x := false, kept; }',
    holds: 'first -> x == 0',
    fails: 'x == 0',
    size: 1,
  },
  'there are values between two that are not numbers': {
    program: 'init { assume(a < b); done := false; } rule R { await(a + 1 > b); done := true; }',
    holds: 'a != b',
    fails: '!done',
    size: 1,
  },
};

for (const [title, { program, holds, fails, size }] of Object.entries(TRAPS)) {
  test(title, (t) => {
    const text = `const N = 2; const Ids = 1..N; ${program} ltl sound: G (${holds ?? 'true'}); ltl unsound: G (${fails});`;
    const [result] = check(parse(text, { defines: { N: size }, only: ['unsound'] }), { lemmas: false }).properties;
    t.is(result.verdict, 'fails');
    const { proves } = searchAlone(text);
    t.false(proves('unsound'));
    if (holds) t.true(proves('sound'));
  });
}
