// Runs tools in a scratch folder, and prints what they took as rows of Markdown.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isInstalled, measure } from './measure.js';

export const runs = Number(process.argv[2] ?? 3);
export const cwd = mkdtempSync(join(tmpdir(), 'cupcheck-bench-'));
process.on('exit', () => rmSync(cwd, { recursive: true }));

export const inProject = (path) => resolve(import.meta.dirname, '..', path);
export const CUPCHECK = [process.execPath, inProject('dist/cupcheck.cjs')];

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
export const count = (n) => (Number.isFinite(n) ? Math.round(n).toLocaleString('en') : '');

export function table(...headings) {
  console.log();
  row(...headings);
  row(...headings.map(() => '---'));
}

export function report(name, tool, measured, states, result) {
  const { seconds, megabytes } = measured;
  row(name, tool, count(states), seconds.toFixed(seconds < 1 ? 3 : 2), count(megabytes), result);
  return { ...measured, states };
}

export function target(name, value, relation, bound) {
  if (Number.isNaN(value)) return;
  const isMet = relation === '≤' ? value <= bound : value >= bound;
  row(name, Number(value.toPrecision(3)), `${relation} ${bound}`, isMet ? 'yes' : 'NO');
}

export function saved(name, text) {
  writeFileSync(join(cwd, name), text);
  return name;
}

export function cupcheck(name, args, times = runs, command = 'check') {
  const measured = measure([...CUPCHECK, command, ...args, '--json'], { cwd, runs: times });
  const { model, properties } = JSON.parse(measured.output);
  const verdicts = [...new Set(properties.map(({ verdict }) => verdict))].join(', ');
  const states = properties.every(({ lemmas }) => lemmas !== undefined) ? NaN : model.states;
  return { ...report(name, 'cupcheck', measured, states, verdicts), model, verdicts };
}

/** The time of a run, unless its verdicts lack the one that is expected. */
export const secondsFor = (expected, { seconds, verdicts }) =>
  (expected === 'holds' ? verdicts === expected : verdicts.includes(expected)) ? seconds : Infinity;

export function spin(name, tool, promela, compileFlags, searchFlags, times = runs) {
  if (!isInstalled('spin') || !isInstalled('gcc')) return undefined;
  const steps = `spin -a ${saved('model.pml', promela)} && gcc -O2 ${compileFlags} -o pan pan.c && ./pan -n ${searchFlags}`;
  const measured = measure(['sh', '-c', steps], { cwd, runs: times });
  const isProof = measured.output.includes('errors: 0') && !/too small|not completed/.test(measured.output);
  const states = Number(/(\S+) states, stored/.exec(measured.output)?.[1]);
  return report(name, tool, measured, states, isProof ? 'holds' : 'NO PROOF');
}

export function rumur(name, murphi) {
  if (!isInstalled('rumur') || !isInstalled('cc')) return undefined;
  const flags = `-std=c11 -O3 -march=native${process.arch === 'x64' ? ' -mcx16' : ''}`;
  const steps = `rumur --deadlock-detection stuck ${saved('model.m', murphi)} -o model.c && cc ${flags} -o model model.c -lpthread && ./model`;
  const measured = measure(['sh', '-c', steps], { cwd, runs });
  const states = Number(/(\d+) states, \d+ rules fired/.exec(measured.output)?.[1]);
  return report(name, 'Rumur', measured, states, measured.output.includes('No error found') ? 'holds' : 'NO PROOF');
}
