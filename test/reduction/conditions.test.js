// One small program for each condition that a reduction rests on. No plan may change a verdict.
import test from 'ava';
import { check, parse } from '../../dist/index.js';
import { verdictsOf } from '../helpers/run.js';
import { reducedReports } from './plans.js';

/** Returns the reductions that were tried. */
function agree(t, text) {
  const problem = parse(text);
  const expected = verdictsOf(check(problem, { reduce: false }).properties);
  const reports = reducedReports(problem);
  for (const { name, verdict } of reports.flatMap(({ properties }) => properties)) {
    t.true([expected[name], 'unknown'].includes(verdict), `${name} in ${text}`);
  }
  return new Set(reports.flatMap(({ reductions }) => reductions));
}

test('a state covers only one that knows every fact of it', (t) => {
  const facts = [
    ['assume(a == b);', 'a == b'],
    ['assume(a != b);', 'a != b'],
    ['assume(a < b);', 'a < b'],
    ['assume(1 < a);', '1 < a'],
    ['assume(p(a));', 'p(a)'],
    ['b := f(a);', 'b == f(a)'],
    ['a := fresh();', 'a != 0'],
    ['m[0] := a;', 'm[0] == a'],
    ['m[*] := a;', 'm[b] == a'],
  ];
  const others = ['assume(q(a, b) && q(b, a) && q(a, a));', 'assume(!p(a) && q(a, b) && a != f(a) && b != f(a));'];
  for (const [step, fact] of facts) {
    // The state without the fact knows more of other things, so it is explored later. `m[c]` keeps `m` from being an array.
    for (const other of [...others, `${step} a := *; ${others[0]}`]) {
      const text = `a, b, c := *, *, m[c]; if (*) { ${step} } else { ${other} } assert(${fact}); assume(q(a, b));`;
      t.true(agree(t, text).has('covering'));
    }
  }
  t.true(agree(t, 'if (*) a := fresh(); else assume(p(a)); assert(a != 0); assume(p(a));').has('covering'));
});

test('a step is not run ahead if another process, a property or a `fresh()` can tell', (t) => {
  const programs = [
    // It writes what another reads, reads what another writes, or writes what a property reads.
    'init { x := 0; } process P { skip; x := 1; } process Q { skip; y := x; } ctl c: EF y == 0;',
    'init { x := 0; } process P { skip; y := x; z := y; } process Q { skip; x := 1; } ctl c: EF z == 1;',
    'init { x := 0; } process P { skip; x := 1; x := 0; skip; } ltl l: G x == 0;',
    // Its test teaches something of shared values, or has two ways.
    'process P { if (a == b) skip; } process Q { x := 1; } ctl c: EF (must(x == 1) && may(a == b) && may(a != b));',
    'process P { skip; if (*) skip; else { l: skip; } skip; } ctl c: EF @l && EF terminated;',
    // It reaches a label or an ending.
    'process P { skip; skip; p: skip; } process Q { skip; skip; q: skip; } ctl c: E[!@p U (@q && EF @p)] && E[!@q U @p];',
    'process P { skip; skip; } process Q { q: skip; } ctl c: EF (!@q && !terminated && AG (terminated || !@q));',
    // It meets a value, before or after a `fresh()`.
    'process P { skip; x := f(a); } process Q { skip; k := fresh(); assert(k != f(a)); }',
    // A property counts it.
    'skip; skip; skip; l: skip; ltl next: X X X @l;',
  ];
  for (const text of programs) agree(t, text);
});

test('a loop of invisible steps neither starves the others nor is left out', (t) => {
  const text = `process P { while (true) skip; } process Q { skip; done: assert(false); }
    ltl ends: F @done; ctl can_end: AG EF failed; ctl can_idle: EG !@done;`;
  for (const fairness of ['', 'fair processes;', 'fair strong processes;']) {
    t.true(agree(t, text + fairness).has('invisible steps'));
  }
});

test('a family that only looks symmetric is not taken to be', (t) => {
  const family = (body, property = 'G !failed', members = '0..1') =>
    `const S = ${members}; init { on[*] := false; n := 0; last := -1; }
    rule Go(i in S) { await(!on[i]); on[i] := true; ${body} } ltl l: ${property};`;
  t.true(agree(t, family('last := i; for (j in S) if (on[j]) n := 1;')).has('symmetry'));
  t.true(agree(t, family('for (j in S) assert(j == i || !on[j]);')).has('symmetry'));
  const flawed = [
    family('for (j in S) if (on[j]) last := j; assert(last == i);'),
    family('for (j in S) if (last == -1 && !on[j]) last := j; assert(last != i);'),
    family('for (j in S) { assert(!on[j] || j == i); on[j] := true; }'),
    family('for (j in S) if (d[j] == x && on[j]) n := 1;'),
    family('assert(exists j in S: d[j] == x && on[j]);'),
    family('assert(i == 0 || on[0]);'),
    family('last := i; assert(forall j in S: on[j] -> j <= last);'),
    family('assert(!on[1 - i] || i * 2 == 0);'),
    family('last := i; n := last + last; assert(n != 2);'),
    family('last := i; assert(last < x);'),
    family('skip;', 'G (on[1] -> on[0])'),
    `${family('skip;', 'F on[0] && F on[1]')} fair processes;`,
    `distinct A, B; ${family('assert(z < A);', 'G !failed', '{A, B}')}`,
    `distinct A, B; distinct C, D; ${family('assert(i != C);', 'G !failed', '{A, B}')}`,
  ];
  for (const text of flawed) {
    const problem = parse(text);
    const last = reducedReports(problem).filter(({ properties }) => properties.some(({ name }) => name === 'l'));
    t.false(
      last.some(({ reductions }) => reductions.includes('symmetry')),
      text,
    );
    agree(t, text);
  }
});

test('a comparison that is settled for one member only is not taken to be so after an exchange', (t) => {
  for (const [known, unknown] of ['01', '10']) {
    agree(
      t,
      `init { on[*] := false; x[${known}] := 0; y[${unknown}] := x[${unknown}]; }
      rule Flip(i in 0..1) { on[i] := !on[i]; } ctl c: AG AX (forall i in 0..1: x[i] == 0 || y[i] != 0 || on[i]);
      ctl d: EF EX !must(forall i in 0..1: x[i] == 0 || y[i] != 0 || on[i]); ctl e: EF (exists i in 0..1: on[i]);`,
    );
  }
});

test('what is known of a member moves with it', (t) => {
  for (const fact of ['x != i', 'p(i)', 'f(i) == x', 'g(x) == i', 'm[x] == i']) {
    for (const [before, after] of ['01', '10']) {
      const text = `init { seen[*] := ${before}; } rule See(i in 2..3) { await(${fact}); seen[i] := ${after}; }
        ctl c: AG AX (forall i in 2..3: seen[i] == ${after} -> ${fact});`;
      t.true(agree(t, text).has('symmetry'), text);
    }
  }
});

test('a symmetric family may start from a state that favours one member', (t) => {
  for (const start of ['assume(p(1));', 'assume(x != 1);', 'd[1] := f(1); m[y] := 1;']) {
    const text = `init { on[*] := false; ${start} }
      rule Go(i in 0..1) { await(!on[i]); on[i] := true; if (p(i)) n := 1; else assert(x != i && d[i] == f(i) && m[y] != i); }
      ctl some: EF (forall i in 0..1: on[i]); ctl all: AF (failed || exists i in 0..1: must(p(i)));`;
    t.true(agree(t, text).has('symmetry'), start);
  }
});
