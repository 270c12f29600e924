import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { switches } from '../../bench/families.js';
import { BIN, cupcheck, readText, run, scratch } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';

const LOCKSTEP = ['examples/lockstep.upl', 'specs/lockstep.spec'];
const TWO_COUNTERS = 'test/cases/beyond/two-counters.upl';

for (const [code, ...args] of [
  [0, 'check', ...LOCKSTEP],
  [0, 'check', 'examples/lockstep.upl'],
  [1, 'check', ...LOCKSTEP, '--ltl', 'F @left'],
  [3, 'check', ...LOCKSTEP, '--max-states', '3'],
  [1, 'check', ...LOCKSTEP, '--max-states', '3', '--ctl', 'false'],
  [0, 'coherence', 'examples/lockstep.upl'],
  [1, 'coherence', TWO_COUNTERS],
  [3, 'coherence', 'examples/lockstep.upl', '--max-states', '3'],
  [0, 'invariants', TWO_COUNTERS],
  [3, 'invariants', 'examples/lockstep.upl', '--max-states', '3'],
  [0, 'export', TWO_COUNTERS, '--format', 'json'],
  [3, 'export', TWO_COUNTERS, '--format', 'smv'],
  [3, 'export', ...LOCKSTEP, '--format', 'dot', '--max-states', '3'],
]) {
  test(`cupcheck ${args.join(' ')} exits ${code}`, (t) => {
    const result = cupcheck(args);
    t.is(result.code, code);
    t.notRegex(result.stderr, /fault in cupcheck/);
  });
}

for (const [message, ...args] of [
  [/name a command/],
  [/did you mean 'check'/, 'chek', 'a.upl'],
  [/name a program/, 'check'],
  [/unknown argument: jsno/, 'check', ...LOCKSTEP, '--jsno'],
  [/--max-states takes a whole number/, 'check', ...LOCKSTEP, '--max-states', 'many'],
  [/--timeout takes a positive/, 'check', ...LOCKSTEP, '--timeout', '0'],
  [/following: ltl/, 'check', ...LOCKSTEP, '--ltl'],
  [/^--ltl:1:4: error: .*\nF @\n {3}\^/, 'check', ...LOCKSTEP, '--ltl', 'F @'],
  [/no such file.*did you mean 'examples\/lockstep.upl'/, 'check', 'examples/lokstep.upl'],
  [/it is a folder/, 'check', 'examples'],
  [/over the limit of 8 MB/, 'check', '/dev/zero'],
  [/the program comes first/, 'check', ...LOCKSTEP.toReversed()],
  [/this is a spec/, 'check', 'specs/lockstep.spec'],
  [/choose a --format/, 'export', ...LOCKSTEP],
  [/did you mean 'in_step'/, 'export', ...LOCKSTEP, '--format', 'dot', '--trace', 'instep'],
  [/cannot write.*no such file/, 'export', ...LOCKSTEP, '-o', 'nowhere/model.dot'],
  [/no spec/, 'coherence', ...LOCKSTEP],
]) {
  test(`cupcheck ${args.join(' ')} is refused`, (t) => {
    const { code, stdout, stderr } = cupcheck(args);
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, message);
  });
}

test('--json has the shape of the contract, and formulas from flags are numbered', (t) => {
  const { stdout } = cupcheck(['check', '--ltl', 'F @left', '-', '--ctl', 'true', '--ltl=true', '--json'], {
    input: readText(LOCKSTEP[0]),
  });
  const report = JSON.parse(stdout);
  t.deepEqual(
    report.properties.map(({ name }) => name),
    ['ctl1', 'ltl1', 'ltl2'],
  );
  t.like(report, { schema: 1, model: { states: 10, transitions: 11, exact: true }, warnings: [] });
  t.like(report.properties[1], { logic: 'ltl', formula: 'F @left', verdict: 'fails', trace: { loopStart: 2 } });
  t.like(report.properties[1].trace.steps[0], { line: 4, statement: 'x := t', facts: [] });
});

test('a loop that starves a process says so, and a certificate says what it leaves out', (t) => {
  const input = 'process P { while (true) skip; } process Q { assert(a == b); }';
  t.regex(
    cupcheck(['check', '-', '--ltl', 'F failed || F a == b'], { input }).stdout,
    /never move Q\..*'fair processes;'/,
  );
  t.regex(cupcheck(['invariants', '-', '--smt2'], { input }).stderr, /assertion at line 1 is not proved/);
});

test('a trace that ends blocked says so, and warnings go to standard error', (t) => {
  const { stdout, stderr } = cupcheck(['check', '-', '--ltl', 'F @after'], { input: 'assume(a != a); after: skip;' });
  t.regex(stdout, /ends blocked.*fair !blocked/);
  t.is(
    stderr,
    "<stdin>:1:17: warning: the label 'after' is never reached\nassume(a != a); after: skip;\n                ^\n",
  );
});

test("--help has examples in any locale, and --version is the package's", (t) => {
  t.regex(cupcheck(['check', '--help'], { env: { LC_ALL: 'de_DE.UTF-8' } }).stdout, /Examples:\n {2}cupcheck check/);
  t.is(cupcheck(['--version']).stdout.trim(), JSON.parse(readText('package.json')).version);
});

test('an output never overwrites an input, under any name, or another program', (t) => {
  const cwd = scratch(t, { 'my program': 'skip;', 'other.upl': 'skip;' });
  symlinkSync('my program', join(cwd, 'soft'));
  linkSync(join(cwd, 'my program'), join(cwd, 'hard'));
  for (const output of ['./my program', 'soft', 'hard', 'other.upl']) {
    t.is(cupcheck(['export', 'my program', '--format', 'dot', '-o', output], { cwd }).code, 2);
    t.is(cupcheck(['check', 'my program', '--html', output], { cwd }).code, 2);
    t.is(readFileSync(join(cwd, output), 'utf8'), 'skip;');
  }
  t.is(
    run('sh', ['-c', `"$0" "$1" export - --format dot -o hard < "my program"`, process.execPath, BIN], { cwd }).code,
    2,
  );
});

test('an output is replaced only by a complete file, through a link, in the format of its ending', (t) => {
  const cwd = scratch(t, { 'a.upl': 'skip;', 'b.upl': readText(TWO_COUNTERS), old: 'old' });
  mkdirSync(join(cwd, 'out'));
  symlinkSync('../old', join(cwd, 'out/model.pml'));
  t.is(cupcheck(['export', 'b.upl', '-o', 'out/model.pml'], { cwd }).code, 3);
  t.is(readFileSync(join(cwd, 'old'), 'utf8'), 'old');
  t.is(cupcheck(['export', 'a.upl', '-o', 'out/model.pml'], { cwd }).code, 0);
  t.regex(readFileSync(join(cwd, 'old'), 'utf8'), /active proctype/);
  t.true(lstatSync(join(cwd, 'out/model.pml')).isSymbolicLink());
  t.deepEqual(readdirSync(cwd).sort(), ['a.upl', 'b.upl', 'old', 'out']);
});

test('a closed pipe is no crash, but a full disk is an error', (t) => {
  const shell = (tail) =>
    run('sh', ['-c', `("$0" "$1" export - --format dot; echo $? >&2) ${tail}`, process.execPath, BIN], {
      input: switches(7),
    });
  t.is(shell('| head -c 1').stderr, '0\n');
  t.regex(shell('> /dev/full').stderr, /cannot write the output.*\n2\n$/);
});

test('a small heap gives unknown and advice, not a crash', (t) => {
  const { code, stderr } = run(process.execPath, ['--max-old-space-size=64', BIN, 'export', '-', '--format', 'json'], {
    input: switches(13),
  });
  t.is(code, 3);
  t.regex(stderr, /max-old-space-size/);
});

/** The command line under script(1), which gives it a terminal. */
const onTerminal = (args) => ['-qec', `exec '${process.execPath}' '${BIN}' ${args}`, '/dev/null'];

testWith(['script'], 'colour appears on a terminal only, and never with NO_COLOR', (t) => {
  const hasColour = ({ stdout }) => stdout.includes('\x1b[32m');
  const env = { PATH: process.env.PATH, TERM: 'xterm' };
  t.true(hasColour(run('script', onTerminal(`check ${LOCKSTEP.join(' ')}`), { env })));
  t.false(hasColour(run('script', onTerminal(`check ${LOCKSTEP.join(' ')}`), { env: { ...env, NO_COLOR: '1' } })));
  t.false(hasColour(cupcheck(['check', ...LOCKSTEP], { env })));
});

testWith(
  ['script'],
  'a terminal gets each verdict as it is decided, then progress, and the rest on Ctrl-C',
  async (t) => {
    const cwd = scratch(t, { 'huge.upl': `${switches(40)} ltl early: X true; ltl wrong: X false;` });
    const child = spawn('script', onTerminal('check huge.upl --timeout 60'), {
      cwd,
      env: { PATH: process.env.PATH, TERM: 'xterm', NO_COLOR: '1' },
    });
    let output = '';
    child.stdout.on('data', (chunk) => (output += chunk));
    while (!/wrong fails[^]*rung 0, \w+: [\d,]+ states, [\d,]+\/s, [\d,]+ MB/.test(output)) {
      await once(child.stdout, 'data');
    }
    t.regex(output, /holds +early[^]*fails +wrong[^]*wrong fails; a counterexample/);
    t.notRegex(output, /goes_on/);
    child.stdin.write('\x03');
    const [code] = await once(child, 'close');
    t.regex(output, /goes_on is unknown: the check was interrupted after [\d,]+ states/);
    t.deepEqual([output.match(/holds +early/g).length, code], [1, 1]);
  },
);
