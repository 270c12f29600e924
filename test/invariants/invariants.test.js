import test from 'ava';
import { certificate, invariants, parse } from '../../dist/index.js';
import { readText, run, verdicts } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';
import { answersTo, confirm } from './solver.js';

const LOCKSTEP = readText('examples/lockstep.upl');

test("the invariants of the paper's example imply each assertion of its figure", (t) => {
  const { statements, end } = invariants(parse(LOCKSTEP));
  const figure = [
    'true',
    'x == t',
    'x == y',
    'x == y',
    'x == n(y) && c != d',
    'x == y && c != d',
    'x == y',
    'x == f(a, y) && c == d',
    '(a == b -> x == y) && c == d',
    'a == b && x == y && c == d',
  ];
  t.is(statements.length, figure.length);
  statements.forEach(({ formula }, i) =>
    t.deepEqual(verdicts(`assert((${formula}) -> ${figure[i]});`), { assertions: 'holds' }, formula),
  );
  t.is(statements[8].formula, 'c == d && (a == b -> x == y)');
  t.is(end, 'false');
});

test('cases that differ in nothing that matters are joined', (t) => {
  t.is(invariants(parse('if (a == b) skip; if (p(a)) skip; x := y;')).end, 'x == y');
  t.is(invariants(parse('if (*) x, y := a, a; else x, y := b, b;')).end, 'x == y && (x == a || x == b)');
});

test('a line of a procedure speaks of its locals, over all its calls', (t) => {
  const { statements } = invariants(
    parse('procedure p(v) { local t; t := f(v); skip; } process P { call p(a); } process Q { call p(b); }'),
  );
  t.is(statements[1].formula, '(v == a && t == f(a)) || (v == b && t == f(b))');
});

testWith(['z3'], 'there is one check for the start, each step and each assertion proved', (t) => {
  const { text: script } = certificate(parse("y' := é; assert(y' == é); assert(and == é); if (false) assert(false);"));
  t.is(confirm(script).confirmed, 1 + 5 + 2);
  t.regex(script, /assert\(and == é\), is not proved/);
});

/** The limit is on z3's own count of work, which is the same on every machine. */
const SOLVERS = {
  z3: (script) => answersTo(script, 'rlimit=5000000'),
  cvc5: (script) => run('cvc5', ['--incremental'], { input: script }).stdout.trim().split('\n'),
};

for (const [solver, answersOf] of Object.entries(SOLVERS)) {
  testWith([solver], `${solver} confirms certificates with any fill, and with products and quotients`, (t) => {
    for (const program of [
      'm[*] := false; m[k] := true; assert(m[k]);',
      'm[*] := v; m[k, j] := w; assert(m[a, b] == v || a == k);',
      'm[*] := 0; n[*] := 1; n[k] := 2; if (*) m := n; assert(m[j] < 3);',
      'process P(i in 1..2) { if (a < b && b > c) skip; x := a * b / c; } rule R { y := a * b; }',
      'a := {7, -7}; b := {2, -2}; q, r := a / b, a % b; skip; assert(q * b + r == a && r * b > 0);',
    ]) {
      const { text, provesAll } = certificate(parse(program));
      t.true(provesAll, program);
      t.deepEqual(answersOf(text), text.match(/^\(check-sat\)$/gm).fill('unsat'), program);
    }
  });
}

testWith(['z3'], 'the axioms for fills and arithmetic have a model', (t) => {
  const { text } = certificate(parse('m[*] := v; m[k, j] := a * b / c % d;'));
  // z3 finds no model of a fill by itself, so it is given its own constant arrays.
  const head = text
    .slice(0, text.indexOf('; The start'))
    .replace(
      /\(declare-fun filled(\d) \(Value\) (.*)\)/g,
      (_, keys, sort) =>
        `(define-fun filled${keys} ((a Value)) ${sort} ((as const ${sort}) ${keys > 1 ? '(filled1 a)' : 'a'}))`,
    );
  t.deepEqual(answersTo(`${head}(check-sat)`), ['sat']);
});

testWith(['z3'], 'a ghost without a term is quantified', (t) => {
  const { text: script } = certificate(
    parse('x := f(g(a, w)); y := f(g(b, w)); w := *; assume(a == b); assert(x == y);'),
  );
  t.regex(script, /exists/);
  t.is(confirm(script).confirmed, 1 + 5 + 1);
});

testWith(['z3'], 'weakening any invariant that says something is caught', (t) => {
  const { text: script } = certificate(parse(LOCKSTEP.replace('assume(x != y)', 'assert(x == y)')));
  const definitions = [...script.matchAll(/^; line .*\n(\(define-fun inv\d+ \(\(.*\)\) Bool) .*\)$/gm)];
  t.is(definitions.length, 9);
  for (const [whole, head] of definitions) {
    t.true(answersTo(script.replace(whole, `${head} true)`)).includes('sat'), head);
  }
});

test('a step with too many ways for all variables does not hold up the invariants of the live ones', (t) => {
  const problem = parse(readText('test/cases/scale/thirty-disjuncts.upl'));
  t.true(certificate(problem).provesAll);
});

test('a short fact does not follow from one constant where another may equal it', (t) => {
  const text = (declarations) =>
    `${declarations} if (*) { v := A; x := f(long_name_one, long_name_two, long_name_three, long_name_four); } else { v := B; y := z; }`;
  t.true(invariants(parse(text('distinct A, B;'))).endFacts.includes('v == B -> y == z'));
  t.deepEqual(invariants(parse(text('distinct A, C; distinct B, D;'))).endFacts, ['v in {A, B}']);
});

testWith(
  ['z3'],
  'a program that is proved only with invisible steps or symmetry has invariants and a certificate',
  (t) => {
    const limits = { maxStates: 20_000 };
    for (const [path, defines, reduction] of [
      ['test/cases/scale/process-per-rule.upl', {}, 'invisible steps'],
      ['test/cases/families/counter-family.upl', { N: 12 }, 'symmetry'],
    ]) {
      const problem = parse(readText(path), { defines });
      t.true(invariants(problem, limits).reductions.includes(reduction), path);
      t.is(confirm(certificate(problem, limits).text).open, 0, path);
    }
  },
);

test('a formula that is too long gives way to what follows from each value', (t) => {
  const cells = 'init { on[*], copy[*] := false, false; }';
  const rules = 'rule Set(i in 1..24) { await(!on[i]); assert(!copy[i]); on[i], copy[i] := true, true; }';
  const [{ formula, abridged }] = invariants(parse(cells + rules)).statements;
  t.true(abridged);
  t.true(formula.includes('(on[24] == false -> copy[24] == false)'));
  t.false(formula.includes('on[1] == true -> on[2]'));
});

test('a variable has a range only if every case gives it a value', (t) => {
  const long = 'x := f(long_name_one, long_name_two, long_name_three, long_name_four);';
  const factsOf = (value) =>
    invariants(parse(`if (*) { v := 1; ${long} } else if (*) { v := 2; y := z; } else { v := ${value}; u := w; }`))
      .endFacts;
  t.true(factsOf('3').includes('v in {1, 2, 3}'));
  t.deepEqual(factsOf('*'), []);
});
