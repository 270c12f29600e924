// npm run bench [-- RUNS]: cupcheck and its peers, as Markdown tables. A peer that is not installed is left out.
import { readFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { measureAnySize } from './any-size.js';
import { measureDesigns } from './designs.js';
import { cas, diamonds, lockstep, registers, switches } from './families.js';
import { FORMULAS, inCupcheck, inSmv } from './formulas.js';
import { measureInvariants } from './invariants.js';
import { isInstalled, measure } from './measure.js';
import { LOCKSTEP_AS_HORN_CLAUSES, lockstepInPromela, switchesInPromela, switchesInSmv } from './peers.js';
import {
  count,
  CUPCHECK,
  cupcheck,
  cwd,
  inProject,
  report,
  runs,
  saved,
  secondsFor,
  spin,
  table,
  target,
} from './table.js';

const NUSMV = process.env.NUSMV ?? 'NuSMV';
const PEER_SECONDS = 10;

const family = (generate, n) => cupcheck(`${generate.name} ${n}`, [saved('program.upl', generate(n))]);

console.log(
  `${cpus()[0].model}, ${cpus().length} cores, ${count(totalmem() / 2 ** 30)} GB, Node ${process.version}; medians of ${runs} runs.`,
);
table('program', 'tool', 'states', 'seconds', 'peak MB', 'result');
const designs = [...measureAnySize(), ...measureDesigns(), ...measureInvariants()];
const large = family(switches, 16);
const spinLtl = spin('switches 16', 'SPIN, LTL', switchesInPromela(16), '', '-a -m10000000 -w24');
spin('switches 16', 'SPIN, states only', switchesInPromela(16), '-DSAFETY -DNOCLAIM', '-m4000000 -w24');
if (isInstalled(NUSMV)) {
  const measured = measure([NUSMV, '-dcx', saved('model.smv', switchesInSmv(16))], { cwd, runs });
  report('switches 16', 'NuSMV', measured, NaN, measured.output.match(/is true/g)?.length === 2 ? 'holds' : 'NO PROOF');
}
const small = family(switches, 13);
const shallowBug = switches(30)
  .replace('if (s3 ==', 'assert(s0 == OFF); if (s3 ==')
  .replace(/^\s*(ctl|ltl).*$/gm, '');
cupcheck('switches 30 with a failing assertion', [saved('program.upl', shallowBug)]);
const partitions = family(registers, 9);
const swapping = family(cas, 3);
const cursors = family(lockstep, 1000);
const [few, many] = [family(diamonds, 100), family(diamonds, 1000)];
const bare = report('`node -e 0`', 'Node', measure([process.execPath, '-e', '0'], { cwd, runs: 8 * runs }), NaN, '');
const paper = cupcheck(
  "the paper's example",
  [inProject('examples/lockstep.upl'), inProject('specs/lockstep.spec')],
  8 * runs,
);
for (const values of [3, 4, 5]) {
  spin(
    `the paper's example, ${values} values`,
    'SPIN',
    lockstepInPromela(values),
    '-DSAFETY',
    values === 5 ? '-w25' : '',
    1,
  );
}
for (const [encoding, clauses] of isInstalled('z3') ? Object.entries(LOCKSTEP_AS_HORN_CLAUSES) : []) {
  const measured = measure(['z3', `-T:${PEER_SECONDS}`, saved('horn.smt2', clauses)], { cwd, runs: 1 });
  const answer = measured.output.trim();
  report(`the paper's example, Horn clauses ${encoding}`, 'z3', measured, NaN, answer === 'sat' ? 'holds' : answer);
}

for (const [n, file, tool, commandIn, proof] of [
  [12, 'model.pml', 'spin', (text) => text.match(/spin -a .*/)[0], 'errors: 0'],
  [9, 'model.smv', NUSMV, (text) => text.match(/printf .*/)[0].replace('NuSMV', NUSMV), 'True'],
]) {
  const exported = measure([...CUPCHECK, 'export', saved('program.upl', switches(n)), '-o', file], { cwd, runs });
  const text = readFileSync(join(cwd, file), 'utf8');
  const states = Number(text.match(/([\d,]+) states/)[1].replaceAll(',', ''));
  report(`switches ${n}, export to ${file}`, 'cupcheck', exported, states, 'written');
  if (!isInstalled(tool)) continue;
  const checked = measure(['sh', '-c', commandIn(text)], { cwd, runs });
  report(
    `switches ${n}, that export`,
    tool === NUSMV ? 'NuSMV' : 'SPIN',
    checked,
    states,
    checked.output.includes(proof) ? 'holds' : 'NO PROOF',
  );
}

const wide = FORMULAS.map(([generate, n]) => {
  const [name, problem] = [`${generate.name} ${n}`, generate(n)];
  const own = cupcheck(name, [saved('program.upl', inCupcheck(problem))]);
  if (isInstalled(NUSMV)) {
    const measured = measure(['timeout', String(PEER_SECONDS), NUSMV, '-dcx', saved('model.smv', inSmv(problem))], {
      cwd,
      runs: 1,
    });
    const answer = { true: 'holds', false: 'fails' }[/is (true|false)/.exec(measured.output)?.[1]];
    report(name, 'NuSMV', measured, NaN, answer ?? 'timeout');
  }
  return secondsFor(problem.verdict, own);
});

const rate = ({ states, seconds }) => states / seconds;
const perState = (run) => ({
  time: (run.seconds - paper.seconds) / run.states,
  memory: (run.megabytes - paper.megabytes) / run.states,
});
table('measure', 'value', 'target', 'met');
target('switches 16: time over that of SPIN with LTL', large.seconds / spinLtl?.seconds, '≤', 0.35);
target('switches 16: peak MB', large.megabytes, '≤', 500);
target('registers 9: peak MB', partitions.megabytes, '≤', 500);
target('registers 9: states per second over those of switches 16', rate(partitions) / rate(large), '≥', 0.5);
target('cas 3: rung of the proof', swapping.verdicts === 'holds' ? swapping.model.rung.index : Infinity, '≤', 0);
target('lockstep 1000: seconds', cursors.seconds, '≤', 5);
target('diamonds 1000: seconds', many.seconds, '≤', 5);
target('diamonds: states at 1000 over states at 100', many.states / few.states, '≤', 10);
target('wide formulas: seconds of the slowest', Math.max(...wide), '≤', 2);
target("the paper's example: time over `node -e 0`", paper.seconds / bare.seconds, '≤', 2.5);
target('switches, 16 over 13: time per state, less start-up', perState(large).time / perState(small).time, '≤', 1.25);
target(
  'switches, 16 over 13: memory per state, less start-up',
  perState(large).memory / perState(small).memory,
  '≤',
  1.25,
);
for (const each of designs) target(...each);
