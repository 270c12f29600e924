import { readdirSync } from 'node:fs';
import test from 'ava';
import { build, equiv, exportGraph, parse } from '../../dist/index.js';
import { cupcheck, scratch, shell, verdictsOf } from '../helpers/run.js';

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
  [/following: html/, 'check', '-', '--html', '-DN=5'],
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

const verdictsFor = (program, ...args) =>
  verdictsOf(JSON.parse(cupcheck(['check', '-', '--json', ...args], { input: program }).stdout).properties);

test('a value may begin with a dash', (t) => {
  const formulas = ['-x < 0', '-1 < x', '-(x)>0', '-h<0', '-o == 1'].flatMap((formula) => ['--ltl', formula]);
  t.deepEqual(Object.values(verdictsFor('init { x, h, o := 1, 1, 1; }', ...formulas)), [
    'holds',
    'holds',
    'fails',
    'holds',
    'fails',
  ]);
});

test('an option may spell a name in any way that a file may', async (t) => {
  const [typed, name] = ['e\u0301′', "é'"];
  const program = `const N′ = 1; init { x := N′; } ltl ${typed}: G x == 1; ltl other: G x > 0;`;
  t.deepEqual(verdictsFor(program, '--only', typed, '-D', 'N’=2'), { [name]: 'fails' });
  t.deepEqual(verdictsFor(program, '--skip', typed), { other: 'holds' });
  t.regex(cupcheck(['export', '-', '--format=dot', '-DN′=2', '--trace', typed], { input: program }).stdout, /penwidth/);
  const graph = build(parse(program, { only: [typed], defines: { 'N′': 2 } }));
  t.regex((await exportGraph(graph, 'dot', { trace: typed })).text, /penwidth/);
  const { properties } = equiv(`${typed} := a; y := a;`, `${typed} := a; y := b;`, { on: [typed] });
  t.is(verdictsOf(properties).same_result, 'holds');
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
