import test from 'ava';
import { Recheck } from '../../dist/engines/lemmas/recheck.js';
import { certificate, check, invariants, parse } from '../../dist/index.js';
import { cupcheck, readText, verdictsOf } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';
import { answersTo } from '../invariants/solver.js';
import { searchAlone } from './alone.js';

const ANY = { any: { N: 1 } };
const textOf = (name) => readText(`test/cases/any-size/${name}.upl`);
const problemOf = (text, options) => parse(text, { skip: text.includes('await') ? ['no_deadlock'] : [], ...options });
const resultOf = (text, options = ANY) => check(problemOf(text), options).properties[0];
const family = (rest) => `const N = 2; const Ids = 1..N; ${rest}`;

test('a refutation names the least size, and has the trace of that size', (t) => {
  const { verdict, defines, trace } = resultOf(textOf('needs-six'));
  t.deepEqual([verdict, defines], ['fails', { N: 6 }]);
  const [fixed] = check(problemOf(textOf('needs-six'), { defines }), { lemmas: false }).properties;
  t.is(trace.steps.length, fixed.trace.steps.length);
});

test('the least size can be raised, on the command line too', (t) => {
  const run = (any) => cupcheck(['check', 'test/cases/any-size/only-alone.upl', '--skip', 'no_deadlock', '--any', any]);
  t.regex(run('N').stdout, /^fails[^]*N = 1/);
  t.regex(run('N=2').stdout, /^holds[^]*every N from 2/);
  t.like(run('M'), { code: 2, stdout: '' });
  t.regex(run('Ids').stderr, /no const 'Ids' that is a number/);
});

test('several consts can be left open', (t) => {
  const text = `const N = 1; const K = 1; init { owner[*] := 0; has[*] := false; }
    rule Take(i in 1..N, k in 1..K) { await(owner[k] == 0); owner[k], has[i, k] := i, true; }
    ltl mutex: G forall i in 1..N, j in 1..N, k in 1..K: has[i, k] && has[j, k] -> i == j;
    ltl few: G !(has[2, 1] && has[1, 3]);`;
  const [mutex, few] = check(problemOf(text), { any: { N: 1, K: 1 } }).properties;
  t.is(mutex.verdict, 'holds');
  t.like(few, { verdict: 'fails', defines: { N: 2, K: 3 } });
});

test('what is no invariant is tried at small sizes, and never proved', (t) => {
  const result = resultOf(family('init { x := 0; } rule R(i in Ids) { await(true); x := 1; } ltl p: F x == 1;'));
  t.is(result.verdict, 'unknown');
  t.deepEqual(result.holdsFor.slice(0, 2), [{ N: 1 }, { N: 2 }]);
  t.regex(result.reason, /^only assertions, no_deadlock and 'G p' are proved for any size; it holds for N = 1 to/);
});

test('a large size and a fact about every cell are proved without being asked, unless lemmas are turned off', (t) => {
  const problem = problemOf(textOf('ticket-lock'), { defines: { N: 40 } });
  t.true(check(problem).properties[0].lemmas > 0);
  const cells = parse('m[*] := 0; while (*) { k := *; m[k] := 1; } k := *; assert(m[k] != 2);');
  const verdicts = [true, false].map((lemmas) => check(cells, { lemmas, maxGhosts: 2 }).properties[0].verdict);
  t.deepEqual(verdicts, ['holds', 'unknown']);
});

test('a small program is decided before any lemma is sought', (t) => {
  t.is(check(parse(readText('examples/write-back-cache.upl'))).properties[0].lemmas, undefined);
});

const VOTE = family(`init { said[*], passed, vetoed := false, false, false; }
  rule Veto(i in Ids) { await(!passed); said[i], vetoed := true, true; }
  rule Pass { await(forall i in Ids: !said[i]); passed := true; }
  ltl unanimous: G !(passed && vetoed);`);

test('where the search is stuck it shows a step from a small state, and a property of the user helps it on', (t) => {
  const { engine, job } = searchAlone(VOTE);
  t.like(engine.shortfall(job.goalNamed('unanimous')).inductionStep, {
    state: [{ name: 'vetoed', value: 'true' }],
    process: 'Pass',
    changes: [{ name: 'passed', value: 'true' }],
  });
  const helped = `${VOTE.replace('said[i], vetoed := true, true', 'said[i], vetoed, who := true, true, i')}
    ltl witness: G (vetoed -> who in Ids && said[who]);`;
  t.deepEqual(verdictsOf(check(problemOf(helped), ANY).properties), { unanimous: 'holds', witness: 'holds' });
  const someone = `${VOTE} ltl witness: G (vetoed -> exists i in Ids: said[i]);`;
  t.deepEqual(verdictsOf(check(problemOf(someone), ANY).properties), { unanimous: 'holds', witness: 'holds' });
});

test('a false property of the user is not taken for a lemma', (t) => {
  const { proves } = searchAlone(
    family(`init { x, y := 0, 0; } rule A(i in Ids) { await(i > 7); x := 1; } rule B { y := x; }
      ltl hint: G x == 0; ltl goal: G y == 0;`),
  );
  t.deepEqual([proves('hint'), proves('goal')], [false, false]);
});

test('the second check turns down lemmas that are not inductive, or not enough', (t) => {
  const { engine, job } = searchAlone(textOf('lock-server'));
  const { system, safety, lemmas } = engine.proofs.get(job.goalNamed('mutex'));
  const passes = (some) => new Recheck(system, job.budget).proves(some, safety);
  t.true(passes(lemmas));
  t.false(passes([]));
  for (const lemma of lemmas) t.false(passes(lemmas.filter((each) => each !== lemma)));
});

for (const [name, specs, options, most] of [
  ['german', ['specs/german.spec'], ['--any', 'N', '--skip', 'no_deadlock'], 80],
  ['pipeline', ['specs/pipeline.spec'], [], 15],
]) {
  test(`the lemmas of ${name} take at most ${most} lines, and hold when they are pasted back`, (t) => {
    const { stdout } = cupcheck(['invariants', `examples/${name}.upl`, ...specs, ...options]);
    t.true(stdout.split('\n').length <= most);
    const { properties } = check(problemOf(readText(`examples/${name}.upl`) + stdout));
    t.is(properties.length, stdout.match(/^ltl /gm).length);
    t.deepEqual([...new Set(properties.map(({ verdict }) => verdict))], ['holds']);
  });
}

test('a lemma that the others imply is left out, and none takes the name of a property', (t) => {
  const text = family(`init { a[*], b[*], c[*] := false, false, false; }
    rule A(i in Ids) { await(true); a[i] := true; }
    rule B(i in Ids) { await(a[i]); b[i] := true; }
    rule C(i in Ids) { await(b[i]); c[i] := true; }
    ltl lemma1: G forall i in Ids: c[i] -> a[i];
    ltl other: G forall i in Ids: c[i] -> b[i];`);
  t.deepEqual(
    invariants(problemOf(text), ANY)
      .lemmas.filter(({ formula }) => formula.includes('->'))
      .map(({ name, formula }) => `${name}: ${formula}`)
      .sort(),
    ['lemma2: forall i in Ids: b[i] -> a[i]', 'lemma3: forall i in Ids: c[i] -> b[i]'],
  );
});

for (const name of ['compare-and-swap', 'german', 'lock-server', 'snapshot-isolation', 'ticket-lock']) {
  testWith(['z3'], `z3 confirms the certificate of ${name} for any size, but not without its lemmas`, (t) => {
    const { text } = certificate(problemOf(textOf(name)), ANY);
    t.deepEqual(answersTo(text), text.match(/^\(check-sat\)$/gm).fill('unsat'));
    const weakened = text.replace(/^\(define-fun lemmas \(\) Bool .*$/m, '(define-fun lemmas () Bool true)');
    t.true(answersTo(weakened, '-t:200').some((answer) => answer !== 'unsat'));
  });
}

for (const [title, text] of Object.entries({
  'an assertion can fail': `init { x := 0; } process P(i in Ids) { a: assert(x == 1); b: x := 2; } ltl p: G x != 2;`,
  'a loop is empty for some member': `init { x[*] := 0; }
    process P(i in Ids) { x[i] := 1; for (j in 1..i - 1) { assert(x[i] == 1); } x[i] := 0; }`,
  'a range speaks of a binder': `init { m[*], x := 0, 0; }
    rule R(z in {1}, w in z + 1..N) { m[w], x := 1, 1; } rule Q(z in {1}, w in z + 1..N) { assert(m[w] == 0 || x == 1); }`,
  'a name is a word of the properties':
    'init { failed, x := false, 0; } rule R { failed, x := true, 1; } rule Q { assert(x == 0 || failed); }',
})) {
  test(`no lemma is refused or refuted when it is pasted back, although ${title}`, (t) => {
    const { lemmas } = invariants(parse(family(text)), ANY);
    t.not(lemmas.length, 0);
    const ltl = lemmas.flatMap(({ formula, isProperty }) => (isProperty ? [`G (${formula})`] : []));
    for (const N of [1, 2, 3]) {
      const { properties } = check(parse(family(text), { ltl, defines: { N } }), { lemmas: false });
      for (const { name, verdict } of properties) t.true(verdict === 'holds' || !name.startsWith('ltl'), name);
    }
  });
}

test('a proof waits for a fair run at some size, and a size without one does not end the search', (t) => {
  const under = (fair, value) =>
    check(parse(`const N = 1; x := 1; l: x := 2; fair ${fair}; ltl p: G (@l -> x == ${value});`), ANY).properties[0];
  t.is(under('!blocked', 1).verdict, 'holds');
  t.like(under('N > 1', 2), { verdict: 'fails', defines: { N: 2 } });
  t.regex(under('N < 0', 1).reason, /no run is fair for N = 1 to/);
});
