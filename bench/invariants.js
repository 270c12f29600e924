// What `invariants` and its certificate take beside `check`.
import { measure } from './measure.js';
import { CUPCHECK, cwd, inProject, report, runs } from './table.js';

const CASES = [
  ['scale/pipeline-three-registers'],
  ['scale/process-per-rule'],
  ['memories/pipeline'],
  ['memories/tagged-stack'],
  ['families/german', '-DN=5'],
  ['families/counter-family', '-DN=20'],
];

/** Prints its rows, and returns its targets. */
export function measureInvariants() {
  const ratios = CASES.map(([path, ...options]) => {
    const [name, file] = [[path.replace(/.*\//, ''), ...options].join(' '), inProject(`test/cases/${path}.upl`)];
    const [checked, ...others] = [['check'], ['invariants'], ['invariants', '--smt2', '--strict']].map((command) => {
      const measured = measure([...CUPCHECK, ...command, file, ...options], { cwd, runs });
      const isWhole =
        /^(holds|end:|ltl lemma|\(check-sat\))/m.test(measured.output) && !measured.output.includes('is not proved');
      report(name, command.slice(0, 2).join(' '), measured, NaN, isWhole ? 'finished' : 'NOT FINISHED');
      return isWhole ? measured.seconds : Infinity;
    });
    return others.map((seconds) => seconds / checked);
  });
  return ['invariants', 'invariants --smt2'].map((command, i) => [
    `${command}: time over that of check, at worst`,
    Math.max(...ratios.map((each) => each[i])),
    '≤',
    2.5,
  ]);
}
