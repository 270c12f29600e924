import { readdirSync } from 'node:fs';
import test from 'ava';
import { cupcheck, scratch, shell } from '../helpers/run.js';

const input = 'skip;';

for (const [message, ...args] of [
  ...['constructor', '__proto__', 'toString', '_', '$0'].map((name) => [/unknown argument/, 'check', '-', `--${name}`]),
  [/unknown argument: constructor/, 'check', '-', '--constructor=1'],
  [/there is no command 'constructor'/, 'constructor', '-'],
  [/--json takes no value, but was given 'yes'/, 'check', '-', '--json=yes'],
  [/--minimize takes no value/, 'export', '-', '--format=dot', '--minimize='],
  [/did you mean --json/, 'check', '-', '--jsno'],
  [/unknown argument: smt2; see 'cupcheck check --help'/, 'check', '-', '--smt2'],
  [/following: ltl/, 'check', '-', '--ltl', '--json'],
  [/--timeout takes a positive/, 'check', '-', '--timeout', '-1'],
  [/--strict goes with --smt2/, 'invariants', '-', '--strict'],
  [/cannot read '--json'/, 'check', '--', '--json'],
]) {
  test(`cupcheck ${args.join(' ')} is refused`, (t) => {
    const { code, stdout, stderr } = cupcheck(args, { input });
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, message);
  });
}

test('a value may be glued to a short option', (t) => {
  const cwd = scratch(t);
  for (const args of [['-ofoo.dot'], ['-oN=5.dot'], ['-o=equals.dot'], ['-o', 'apart.dot'], ['--output=-long.dot']]) {
    t.is(cupcheck(['export', '-', ...args], { cwd, input }).code, 0);
  }
  t.deepEqual(readdirSync(cwd).sort(), ['-long.dot', 'N=5.dot', 'apart.dot', 'equals.dot', 'foo.dot']);
});

test('a flag may be given true or false', (t) => {
  const isJson = (...args) => cupcheck(['check', '-', ...args], { input }).stdout.startsWith('{');
  t.deepEqual([isJson('--json=true'), isJson('--json', 'true'), isJson('--json=false')], [true, true, false]);
});

test('an option may come first, even if its value is the name of a command', (t) => {
  const cwd = scratch(t);
  t.is(cupcheck(['--html', 'export', 'check', '-'], { cwd, input }).code, 0);
  t.deepEqual(readdirSync(cwd), ['export']);
});

test('help is given in each of its spellings, and names what cvc5 needs', (t) => {
  t.regex(cupcheck(['help', 'invariants']).stdout, /cvc5 --incremental[^]*--strict/);
  t.is(cupcheck(['invariants', '-h', '--nonsense']).stdout, cupcheck(['help', 'invariants']).stdout);
});

test('a folder on standard input is no empty program', (t) => {
  t.like(shell('cupcheck check - < examples'), {
    code: 2,
    stderr: "cupcheck: error: cannot read '<stdin>': it is a folder, not a file\n",
  });
});

test('a program may come through a pipe of any name', (t) => {
  const cwd = scratch(t, { 'a.upl': 'assert(a == b);' });
  for (const script of [
    'cat a.upl | cupcheck check /dev/stdin',
    'cupcheck check /dev/stdin < a.upl',
    'cupcheck check <(cat a.upl)',
    'mkfifo pipe; (sleep 0.5; cat a.upl > pipe) & cupcheck check pipe',
  ]) {
    t.is(shell(script, { cwd }).code, 1, script);
  }
});
