// Proofs for any number of members, beside Cubicle on the protocols that are written for both.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isInstalled, measure } from './measure.js';
import { cupcheck, cwd, inProject, report, runs, secondsFor } from './table.js';

const CUBICLE = process.env.CUBICLE ?? 'cubicle';
const CUBICLE_OPTIONS = [
  ['-brab', '2'],
  ['-brab', '2', '-forward-depth', '6'],
];
const PROVED = ['flash', 'mesi', 'burns', 'ricart-agrawala', 'sharded-store', 'two-phase-commit', 'tomasulo', 'bakery'];
const UNPROVED = ['mcs', 'szymanski'];

const textOf = (path) => readFileSync(inProject(path), 'utf8');

function measureProtocol(path, options, times = runs) {
  const name = path.replace(/.*\/|\.upl/g, '');
  const title = `${name}${options.includes('--any') ? ' --any N' : ''}`;
  const own = cupcheck(title, [inProject(path), ...options], times);
  const twin = inProject(`bench/protocols/${name}.cub`);
  for (const flags of existsSync(twin) && isInstalled(CUBICLE) ? CUBICLE_OPTIONS : []) {
    const measured = measure([CUBICLE, '-quiet', '-nocolor', ...flags, twin], { cwd, runs });
    const result = /The system is SAFE/.test(measured.output) ? 'holds' : 'NO PROOF';
    report(title, `Cubicle ${flags.join(' ')}`, measured, NaN, result);
  }
  return own;
}

/** Prints its rows, and returns its targets. */
export function measureAnySize() {
  const cases = readdirSync(inProject('test/cases/any-size')).map((file) => {
    const path = `test/cases/any-size/${file}`;
    const options = /^\/\/ with (.*)/m.exec(textOf(path))?.[1].split(' ') ?? [];
    return [
      file,
      secondsFor(/expect (?:\w+ )?(holds|fails|unknown)/.exec(textOf(path))[1], measureProtocol(path, options)),
    ];
  });
  const protocols = [...PROVED, ...UNPROVED].map((name) => {
    const path = `bench/protocols/${name}.upl`;
    const options = ['--any', 'N', ...(textOf(path).includes('await') ? ['--skip', 'no_deadlock'] : [])];
    return [name, secondsFor('holds', measureProtocol(path, options, PROVED.includes(name) ? runs : 1))];
  });
  return [
    ['german --any N: seconds', new Map(cases).get('german.upl'), '≤', 2],
    ['test/cases/any-size: seconds of the slowest', Math.max(...new Map(cases).values()), '≤', 10],
    ['flash --any N: seconds', new Map(protocols).get('flash'), '≤', 10],
  ];
}
