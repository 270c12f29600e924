import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { build, certificate, check, checkGraph, coherence, invariants, minimize, parse } from '../../dist/index.js';
import { readText, ROOT, run, scratch } from '../helpers/run.js';

const CLIENTS = {
  'first-release': '2 true x == y 0 fails 2 1\n',
  'second-release': '0,x == 1,l,0 1 false true ap0 x\n',
};

test('a client of each release compiles, and prints what it did', (t) => {
  const files = Object.keys(CLIENTS).map((name) => `${name}.mts`);
  const cwd = scratch(t, Object.fromEntries(files.map((file) => [file, readText(`test/library/clients/${file}`)])));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/cupcheck'));
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--strict', '--skipLibCheck', '--module', 'nodenext'];
  t.like(run(process.execPath, [...tsc, ...files], { cwd }), { code: 0, stdout: '' });
  for (const [name, stdout] of Object.entries(CLIENTS)) {
    t.like(run(process.execPath, [`${name}.mjs`], { cwd }), { stdout });
  }
});

test('the index and the array that `map` passes are not taken for options', (t) => {
  const problems = ['assert(x == y);', 'assert(x == x);'].map(parse);
  const graphs = problems.map(build).map(minimize);
  t.deepEqual(
    graphs.map(checkGraph).map(([{ verdict }]) => verdict),
    ['fails', 'holds'],
  );
  for (const analysis of [check, coherence, invariants, certificate]) {
    t.deepEqual(
      problems.map(analysis),
      problems.map((problem) => analysis(problem)),
    );
  }
});
