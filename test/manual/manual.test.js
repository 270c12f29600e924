// Runs the manual. A fenced block with a file name after its language is saved under that name, a `upl` block without
// one must parse, and each command of a `console` block must print what follows it.
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from '../../dist/index.js';
import { BIN, readText, ROOT, run, scratch } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';

/** A folder that looks like a checkout in which cupcheck is also installed. */
function workspace(t) {
  const cwd = scratch(t);
  for (const folder of ['bin', 'docs', 'node_modules']) mkdirSync(join(cwd, folder));
  for (const entry of ['examples', 'specs', 'dist', 'package.json', 'node_modules/@dagrejs']) {
    symlinkSync(join(ROOT, entry), join(cwd, entry));
  }
  symlinkSync(BIN, join(cwd, 'bin/cupcheck'));
  return { cwd, env: { ...process.env, PATH: `${cwd}/bin:${process.env.PATH}`, npm_config_loglevel: 'silent' } };
}

for (const page of [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]) {
  const text = readText(page);
  const tools = ['spin', 'z3'].filter((tool) => new RegExp(`^\\$ .*\\b${tool} -`, 'm').test(text));

  testWith(tools, `${page} shows what really happens, and its links lead somewhere`, (t) => {
    const options = workspace(t);
    for (const [, language, name, body] of text.matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```/gm)) {
      if (name) writeFileSync(join(options.cwd, name), body);
      else if (language === 'upl') t.notThrows(() => parse(body));
      if (language !== 'console') continue;
      for (const [, command, output] of body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        t.is(run('sh', ['-c', `(${command.replace('npm ci && ', '')}) 2>&1`], options).stdout, output, command);
      }
    }
    const links = [...text.matchAll(/\]\(([^):#]+)[^):]*\)/g)].map(([, link]) => link);
    t.deepEqual(
      links.filter((link) => !existsSync(join(ROOT, dirname(page), link))),
      [],
    );
  });
}
