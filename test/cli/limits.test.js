import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { switches } from '../../bench/families.js';
import { cupcheck, scratch, shell } from '../helpers/run.js';
import { ENDLESS_INIT } from '../helpers/slow.js';

test.serial('a limit during init makes every property unknown, and the page is written', (t) => {
  const cwd = scratch(t, { 'a.upl': `${ENDLESS_INIT} ltl p: true;` });
  const { code, stdout } = cupcheck(['check', 'a.upl', '--timeout', '2', '--json', '--html', 'a.html'], { cwd });
  t.is(code, 3);
  const reason = "while running 'init', the time limit of 2 s ran out; raise --timeout";
  t.like(JSON.parse(stdout), { schema: 1, properties: [{ name: 'p', verdict: 'unknown', reason }] });
  t.regex(readFileSync(join(cwd, 'a.html'), 'utf8'), /There is no model to show/);
});

for (const args of [['check'], ['coherence'], ['invariants', '--smt2'], ['export', '--format', 'dot']]) {
  test.serial(`${args[0]} exits 3 at a limit during init`, (t) => {
    const { code, stdout, stderr } = cupcheck([...args, '-', '--timeout', '0.5'], { input: ENDLESS_INIT });
    t.is(code, 3);
    t.regex(stdout + stderr, /time limit of 0.5 s/);
  });
}

test.serial('a limit during parsing is an error with exit code 3, and no report', (t) => {
  const cwd = scratch(t, { 'a.upl': 'x := f(x);\n'.repeat(150_000) });
  for (const limit of ['--timeout=0.01', '--max-memory=1']) {
    const { code, stdout, stderr } = cupcheck(['check', 'a.upl', '--json', limit], { cwd });
    t.deepEqual([code, stdout], [3, '']);
    t.regex(stderr, new RegExp(`while parsing, .*raise ${limit.split('=')[0]}`));
  }
});

// The shell holds the other end of the pipe open, and never serves it.
for (const [activity, script] of [
  ["reading '<stdin>'", 'exec 3<> pipe; cupcheck check - --timeout 2 < pipe'],
  ["reading 'pipe'", 'cupcheck check pipe --timeout 2'],
  ["writing 'pipe'", 'cupcheck export a.upl --format dot -o pipe --timeout 2'],
  ['writing the output', 'exec 3<> pipe; cupcheck export a.upl --format dot --timeout 2 > pipe'],
]) {
  test.serial(`the time limit ends ${activity}`, (t) => {
    const { code, stderr } = shell(`mkfifo pipe; ${script}`, { cwd: scratch(t, { 'a.upl': switches(6) }) });
    t.is(code, 3);
    t.regex(stderr, new RegExp(`while ${activity}, the time limit`));
  });
}

test.serial('a time limit too long for a timer is no limit', (t) => {
  for (const timeout of ['1e9', 'Infinity']) {
    t.like(cupcheck(['check', '-', '--timeout', timeout], { input: 'skip;' }), { code: 0, stderr: '' });
  }
});

test.serial(
  'without address space for Graphviz, SVG is a limit with advice that works, and the page is written',
  (t) => {
    const cwd = scratch(t, { 'a.upl': 'assert(a == b);' });
    const limited = (command) => shell(`ulimit -v 4000000; ${command}`, { cwd });
    const { code, stderr } = limited('cupcheck export a.upl -o a.svg');
    t.is(code, 3);
    t.regex(stderr, /^cupcheck: error: .*ulimit -v.*\n$/);
    t.is(limited(`${/NODE_OPTIONS=[\w-]+/.exec(stderr)} cupcheck export a.upl -o a.svg`).code, 0);
    const page = limited('cupcheck check a.upl --html a.html');
    t.is(page.code, 1);
    t.regex(page.stderr, /^cupcheck: warning: the page lacks a picture/);
    t.regex(readFileSync(join(cwd, 'a.html'), 'utf8'), /There is no picture[^]*<\/html>/);
  },
);
