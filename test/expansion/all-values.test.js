import test from 'ava';
import { InputError, parse } from '../../dist/index.js';
import { resolve } from '../../dist/language/resolution/resolve.js';
import { parseFile } from '../../dist/language/syntax/parse.js';
import { Source } from '../../dist/language/syntax/source.js';
import { Budget } from '../../dist/support/budget.js';
import { cupcheck, verdicts } from '../helpers/run.js';

const report = (input) => cupcheck(['check', '--no-lemmas', '-'], { input });

test('resolution keeps a binder over all values', (t) => {
  const text = 'm[x] := x; ltl p: G forall i in 1..2, k in *: m[k] == i;';
  const { specs } = resolve(parseFile(new Source('program', text)), [], {}, new Budget());
  const { binders, body } = specs[0].formula.operands[0];
  t.deepEqual(
    binders.map(({ set }) => set.kind),
    ['range', 'choice'],
  );
  t.is(body.left.keys[0].by, binders[1]);
});

for (const [formula, verdict] of [
  ['G forall k in *: m[k] in {0, 1}', 'holds'],
  ['G forall k in *: m[k] == 0', 'fails'],
  ['G forall k in *: m[k] == 1 -> k == x', 'holds'],
  ['G forall k in *, l in *: m[k] == 1 && m[l] == 1 -> k == l', 'holds'],
  ['G forall k in *, l in *: k == l', 'fails'],
  ['G forall k in *: forall k in *: k == k', 'holds'],
  ['G forall x in *: m[x] == 1 -> x == 7', 'fails'],
  ['G forall k in *, i in 2..3: m[k] != i', 'holds'],
  ['G forall k in *: k < 0 || k == 0 || k > 0', 'holds'],
  ['G forall k in *: k', 'fails'],
  ['G (terminated -> must(forall k in *: k == x -> m[k] == 1))', 'holds'],
  ['G forall k in *: may(x == 3) || k == x', 'holds'],
  ['F G forall k in *: k == x -> m[k] == 1', 'holds'],
  ['G F forall k in *: m[k] == 0', 'fails'],
  // Each disjunct has a value of its own.
  ['(forall k in *: k == x) || (forall k in *: k != x)', 'fails'],
  ['exists b in {true, false}: forall k in *: (k == x) == b', 'fails'],
  ['always(true) || always(false)', 'fails'],
]) {
  test(`${formula} ${verdict}`, (t) => {
    const program = 'init { m[*] := 0; } m[x] := 1; define always(b) = forall k in *: (k == x) == b;';
    t.deepEqual(verdicts(`${program} ltl p: ${formula};`), { p: verdict });
  });
}

test('the value may be a fresh one, even one that no variable holds any more', (t) => {
  const found = verdicts(`init { m[*], x := 0, 0; } x := fresh(); drawn: m[x], x := 1, 0;
    ltl held: G (@drawn -> forall k in *: k != x); ltl dropped: G forall k in *: m[k] == 0;
    ltl unknown: G forall k in *: m[k] == 1 -> k != 0;`);
  t.deepEqual(found, { held: 'fails', dropped: 'fails', unknown: 'holds' });
});

test('a trace gives the value by the name of its binder', (t) => {
  const { stdout, stderr } = report('init { m[*] := 0; } x := fresh(); m[x] := 1; ltl p: G forall k in *: m[k] == 0;');
  t.regex(stdout, /False at the end: m\[k\] == 0\n +with k = \?x1, m\[\?x1\] = 1\n\n/);
  t.is(stderr, '');
  t.regex(report('x := 0; ltl p: G ((forall k in *: k == 1) || forall k in *: k != 2);').stdout, /k = \?k1, k = 2/);
});

test('the members of a family stay symmetric', (t) => {
  const { stdout } = report(`const Ids = 1..6; init { n[*] := 0; }
    rule Turn(i in Ids) { n[i] := {0, 1, 2, 3, 4, 5}; }
    ltl p: G forall i in Ids: forall k in *: n[i] == k -> k != 9;`);
  t.regex(stdout, /^holds[^]*symmetry/);
});

test('a premise counts as reached if it is for some value', (t) => {
  const warningsOf = (value) =>
    report(`init { m[*] := 0; } m[x] := 1; ltl p: G forall k in *: m[k] == ${value} -> k == x;`).stderr;
  t.is(warningsOf(1), '');
  t.regex(warningsOf(2), /the premise 'm\[k\] == 2' is never true/);
});

for (const [text, message] of [
  ['ltl p: G exists k in *: k == x;', /'exists' ranges over a known set/],
  ['process P(k in *) { skip; }', /a family or a 'for' ranges over a known set/],
  ['for (k in *) x := k;', /a family or a 'for' ranges over a known set/],
  ['assert(forall k in *: k == x);', /only in a 'ctl' or 'ltl' property/],
  ['fair forall k in *: k == x;', /only in a 'ctl' or 'ltl' property/],
  ['const C = forall k in *: true;', /only in a 'ctl' or 'ltl' property/],
  ['ltl p: !forall k in *: k == x;', /can only be proved/],
  ['ltl p: !F forall k in *: k == x;', /can only be proved/],
  ['ltl p: (forall k in *: k == x) -> x == 0;', /can only be proved/],
  ['ltl p: (forall k in *: k == x) ~> x == 0;', /can only be proved/],
  ['ltl p: x == 0 <-> forall k in *: k == x;', /can only be proved/],
  ['ltl p: may(forall k in *: k == x);', /can only be proved/],
  ['ltl p: x == (forall k in *: k == x);', /can only be proved/],
  ['ltl p: forall k in *: G k == x;', /put the operator before the 'forall'/],
  ['ltl p: forall k in *: may(k == x);', /cannot stand between it and its 'forall'/],
  ['ltl p: forall k in *, i in {k}: i == x;', /is not known before the program runs/],
]) {
  test(`${text} is refused`, (t) => {
    t.throws(() => parse(`x := 0; ${text}`), { instanceOf: InputError, message });
  });
}
