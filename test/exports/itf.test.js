import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { cupcheck, readText, scratch } from '../helpers/run.js';

function written(t, program, ...options) {
  const cwd = scratch(t, { 'p.upl': program });
  const result = cupcheck(['check', 'p.upl', '--itf', 'p.itf.json', ...options], { cwd });
  const path = join(cwd, 'p.itf.json');
  return { ...result, itf: existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined };
}

const int = (number) => ({ '#bigint': String(number) });

/** By the grammar of Apalache's ADR-015, less the forms that cupcheck has no use for. */
function isExpression(value) {
  if (typeof value === 'string' || typeof value === 'boolean') return true;
  const [[form, content], ...others] = Object.entries(value);
  if (others.length > 0) return false;
  if (form === '#bigint') return /^-?\d+$/.test(content);
  if (form === '#tup') return content.every(isExpression);
  const keys = new Set(content.map(([key]) => JSON.stringify(key)));
  return (
    form === '#map' &&
    keys.size === content.length &&
    content.every((pair) => pair.length === 2 && pair.every(isExpression))
  );
}

test('each state has every variable, with numbers, constants, unknown values and maps', (t) => {
  const { itf, code } = written(
    t,
    'distinct A; init { n, on := -1, false; }\nrule R(i in {2}) { m[i, A], on := x, true; n := n + 1; }\nltl off: G !on;',
  );
  t.is(code, 1);
  t.like(itf['#meta'], { format: 'ITF', source: 'p.upl', status: 'violation' });
  const m = (value) => ({ '#map': [[{ '#tup': [int(2), 'A'] }, value]] });
  t.deepEqual(itf.states, [
    { '#meta': { index: 0 }, 'mbt::actionTaken': 'init', n: int(-1), on: false, x: '?x0', m: m('?') },
    { '#meta': { index: 1 }, 'mbt::actionTaken': 'R(2), line 2', n: int(0), on: true, x: '?x0', m: m('?x0') },
  ]);
  t.false('loop' in itf);
});

test('a lasso says where its loop starts', (t) => {
  const { itf } = written(t, 'init { x := 2; } rule R { x := x == 0 ? 1 : 0; } ltl l: G F x == 2;');
  t.deepEqual(new Set(itf.states.slice(itf.loop).map(({ x }) => x['#bigint'])), new Set(['0', '1']));
  t.true(itf.loop > 0);
});

test('a lasso whose values do not repeat has no loop, and ends after its first round', (t) => {
  const { itf } = written(t, 'x := 0; while (true) x := x + 1; ltl p: F terminated;');
  t.false('loop' in itf);
  t.regex(itf['#meta'].description, /steps from state \d+ on repeat for ever, with other values/);
  t.is(itf.states.at(-1).x['#bigint'] - itf.states.at(-3).x['#bigint'], 1);
});

for (const [body, loops] of [
  ['x := f(x);', false],
  ['m[x] := 1; x := f(x);', false],
  ['x := fresh(); x := 0;', false],
  ['x := *; x := 0;', true],
  ['y := f(x);', true],
  ['break;', true],
]) {
  test(`a loop of ${body} is ${loops ? 'a' : 'no'} loop of states`, (t) => {
    t.is('loop' in written(t, `x := 0; while (true) { ${body} } ltl p: F failed;`).itf, loops);
  });
}

test('a file that a limit forbids is left out, and the exit code is that of the verdicts', (t) => {
  const program = 'for (i in 1..600) m[i] := i; for (i in 1..9000) skip; assert(false);';
  const { itf, stderr, code } = written(t, program, '--max-memory=200');
  t.deepEqual([itf, code], [undefined, 1]);
  t.regex(stderr, /warning: --itf is not written: the memory limit/);
});

test('a map follows copies and fills', (t) => {
  const { itf } = written(t, 'm[k] := 1; c := m; m[*] := 0; assert(c[k] == m[k]);');
  t.like(itf.states.at(-1), { m: { '#map': [['?k0', int(0)]] }, c: { '#map': [['?k0', int(1)]] } });
});

test('a counterexample comes before a witness, and without a trace there is no file', (t) => {
  const program = 'x := a; ctl ends: EF terminated; ltl never: G !terminated; ltl fine: G true;';
  t.regex(written(t, program).itf['#meta'].description, /^never fails/);
  t.is(written(t, program, '--only', 'ends').itf['#meta'].status, 'ok');
  const { itf, stderr, code } = written(t, program, '--only', 'fine');
  t.deepEqual([itf, code], [undefined, 0]);
  t.regex(stderr, /no trace/);
});

for (const name of ['families/paxos', 'memories/write-back-cache', 'memories/seqlock']) {
  test(`the trace of ${name} follows the format`, (t) => {
    const { vars, states } = written(t, readText(`test/cases/${name}-broken.upl`)).itf;
    t.true(states.length > 5);
    for (const { '#meta': meta, ...values } of states) {
      t.deepEqual(Object.keys(values), vars);
      t.true(Object.values(values).every(isExpression), `state ${meta.index}`);
    }
  });
}
