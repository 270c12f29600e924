import test from 'ava';
import { diamonds, switches } from '../../bench/families.js';
import { check, coherence, LimitError, parse } from '../../dist/index.js';
import { lines, readText, verdicts } from '../helpers/run.js';

const reportOf = (text, limits) => check(parse(text), { lemmas: false, ...limits });
const first = (text, limits) => reportOf(text, limits).properties[0];
const beyond = (name) => readText(`test/cases/beyond/${name}.upl`);

test('the ladder stops at the first rung that decides, and says which', (t) => {
  t.deepEqual(first('y := x; assert(x == y);').rung, { index: 0, variables: 'live', ghosts: 0 });
  t.deepEqual(first('u := f(a); assume(u != b); assert(f(a) != b);').rung, { index: 1, variables: 'all', ghosts: 0 });
  t.deepEqual(first(beyond('two-behind')).rung, { index: 2, variables: 'all', ghosts: 1 });
  t.deepEqual(first(beyond('five-behind')).rung, { index: 4, variables: 'all', ghosts: 4 });
});

test('where all variables are too many, ghosts go on top of the live ones', (t) => {
  const { rung, verdict } = first(`${diamonds(30)} u := f(p); assume(u != q); u := *; assert(f(p) != q);`);
  t.deepEqual([verdict, rung.variables], ['holds', 'live']);
});

test('a coherent program gets the whole limit on rung 1, whatever its other properties ask', (t) => {
  const text = `d := f(a); assume(d != b); e := h(c); assume(e != b); e := c;
    ${lines(14, (i) => `if (*) u${i} := k;`)} assert(f(a) != b); ctl other: EF h(c) != b;`;
  t.deepEqual(verdicts(text, { maxGhosts: 0 }), { assertions: 'holds', other: 'holds' });
});

test('a coherent program gets its shortest trace even where whole path conditions are too many', (t) => {
  const text = `d := h(a); assume(d != b); x := r; ${lines(11, () => 'if (*) x := f(x); else x := g(x);')}
    if (*) { skip; skip; skip; skip; skip; assert(false); } assert(h(a) != b); assert(c == e); y := k(x, r);`;
  t.is(first(text).trace.steps.length, 29);
});

test('unknown names the forgotten term, the line that forgot it and the line that needed it', (t) => {
  const { verdict, forgotten, reason } = first(beyond('two-behind'), { maxGhosts: 0 });
  t.is(verdict, 'unknown');
  t.deepEqual(forgotten, { term: 'n(x)', forgottenAt: 6, neededAt: 8 });
  t.regex(reason, /n\(x\) was forgotten at line 6, and line 8 needs it.*--max-ghosts/);
});

test('a state formula can be what needed a forgotten term', (t) => {
  const { forgotten } = first('u := f(a);\nassume(u != b);\nu := *;\nltl p: G (terminated -> f(a) != b);', {
    maxGhosts: 0,
  });
  t.deepEqual(forgotten, { term: 'f(a)', forgottenAt: 3, neededAt: null });
});

test('a counterexample past an inexact step is replayed, and needs no ghost', (t) => {
  const { verdict, trace, rung } = first(
    'u := f(a); u := *; u := f(a); v := g(b); v := *; assume(u != c); assert(g(b) == u);',
    { maxGhosts: 0 },
  );
  t.deepEqual([verdict, rung.index, trace.steps.at(-1).status], ['fails', 0, 'failed']);
});

test('a spurious counterexample is never shown', (t) => {
  const { verdict, trace } = first(beyond('two-counters'));
  t.deepEqual([verdict, trace], ['unknown', undefined]);
});

test('waiting at an await that may never pass is not a certain step', (t) => {
  const text = `u := f(a); v := f(b); assume(u != v); u := *; v := *;
    process P { await(a == b); } process Q { start: skip; next: skip; } ctl only_q: AG (@start -> AX @next);`;
  t.like(verdicts(text, { maxGhosts: 0 }), { only_q: 'unknown' });
  t.like(verdicts(text), { only_q: 'holds' });
});

test('a replay of ten thousand steps still confirms its counterexample', (t) => {
  t.is(first(`x := h; ${lines(10_000, () => 'x := f(x);')} assert(f(h) != x);`, { maxGhosts: 0 }).verdict, 'fails');
});

test('a lasso that only survives a few rounds proves nothing', (t) => {
  const text = `x := n(n(n(n(h)))); assume(x == end); x := h; while (x != end) x := n(x); ltl ends: F terminated;`;
  t.is(first(text, { maxGhosts: 0 }).verdict, 'unknown');
  t.is(first(text).verdict, 'holds');
});

test('a shallow bug in a huge model is found without building the rest', (t) => {
  const { model, properties } = reportOf(
    switches(40)
      .replace('if (s3 ==', 'assert(s0 == OFF); if (s3 ==')
      .replace(/(ctl|ltl) .*/g, ''),
  );
  t.deepEqual([properties[0].verdict, model.complete, model.exact], ['fails', false, false]);
  t.true(model.states < 10_000);
});

test('dead facts are dropped, so diamonds are linear', (t) => {
  t.deepEqual(
    [10, 20, 40].map((n) => reportOf(diamonds(n)).model.states),
    [53, 103, 203],
  );
});

test('each limit ends in unknown with its reason, and keeps what is decided', (t) => {
  const text = `${switches(40)} ltl next: X true;`;
  for (const [limits, reason] of [
    [{ maxStates: 100 }, /more than 100 states; raise --max-states/],
    [{ timeout: 0.2 }, /time limit/],
    [{ maxMemory: 1 }, /memory limit/],
  ]) {
    const { properties } = reportOf(text, limits);
    t.regex(properties[0].reason, reason);
    if (!limits.maxMemory) t.is(properties[2].verdict, 'holds');
  }
  t.throws(() => coherence(parse(text), { maxStates: 100 }), { instanceOf: LimitError });
});

test('a limit that makes no sense is refused', (t) => {
  for (const limits of [{ maxStates: 0 }, { maxStates: NaN }, { maxGhosts: -1 }, { timeout: 0 }]) {
    t.throws(() => reportOf('skip;', limits), { instanceOf: RangeError });
  }
});

test('an empty spec is pointed out', (t) => {
  t.like(parse('skip;', { specs: ['ltl p: true;', '// nothing'] }).warnings, [
    { kind: 'empty-spec', sourceLine: '// nothing' },
  ]);
});

test('a model of exactly --max-states states is finished', (t) => {
  t.deepEqual(
    [2, 3].map((maxStates) => first('skip; skip; ltl p: F terminated;', { maxStates }).verdict),
    ['unknown', 'holds'],
  );
});

test('an automaton past its limit leaves that property unknown, and no other', (t) => {
  const { properties } = reportOf(
    `while (true) { ${lines(30, (i) => `if (*) l${i}: skip;`)} } ltl big: ${lines(30, (i) => `F @l${i} <->`)} true; ltl small: !@l0;`,
  );
  t.regex(properties[0].reason, /automaton is over the limit/);
  t.is(properties[1].verdict, 'holds');
});

test('the state formula of a chain is its longest leading part', (t) => {
  const found = verdicts(
    'a, b := a, b; ltl joined: a == b || a != b || X false; ltl apart: X false || a == b || a != b;',
  );
  t.deepEqual(found, { joined: 'holds', apart: 'fails' });
});

test('constants differ within a declaration, and only there, however many declarations there are', (t) => {
  const declarations = lines(40, (i) => `distinct A${i}, B${i};`);
  t.deepEqual(
    verdicts(
      `${declarations} ctl within: A0 != B0 && A39 != B39; ctl across: A0 != A39; ctl linked: A1 == A39 -> A1 != B39;`,
    ),
    { within: 'holds', across: 'fails', linked: 'holds' },
  );
});

test('a procedure that runs off its end takes no step, and its locals are new at each call', (t) => {
  const text =
    'procedure p() { local t; old, new := new, t; } call p(); call p(); ltl four: X X X (!terminated && X terminated); ltl same: F old == new;';
  t.deepEqual(verdicts(text), { four: 'holds', same: 'fails' });
});

test('a local hides a shared variable of its name', (t) => {
  t.deepEqual(verdicts('init { t := a; } process P { local t; t := b; } ltl kept: G t == a;'), { kept: 'holds' });
});

test('with no property, the report answers whether the end is reachable', (t) => {
  t.like(reportOf('assume(a != a);'), { properties: [], endReachable: { verdict: 'fails' } });
  t.like(reportOf('assume(a != b);'), { properties: [], endReachable: { verdict: 'holds' } });
});

test('the values of a trace also show why a must is false', (t) => {
  const { variables } = first('a, b := a, b; ltl p: G must(a != b);').trace.concrete;
  t.is(variables.a, variables.b);
});

test('the values of a trace make a formula false that has a constant in it', (t) => {
  const { variables } = first('a, b := a, b; ltl p: G (must(false) || a != b);').trace.concrete;
  t.deepEqual(variables, { a: 0, b: 0 });
});

test('a counterexample that a replay finds by the way gives place to a shorter one', (t) => {
  const text = `process P { local mine; mine, c := *, g(a, a); while (mine == a) { await(a == f(b)); await(K != b); } }
    process Q { local yours; yours := g(yours, h(a, yours, yours)); a := c; }`;
  t.is(first(text).trace.steps.length, 6);
});
