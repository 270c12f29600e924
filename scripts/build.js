// Compiles the grammar, the library (dist/index.js) and the command line (dist/cupcheck.cjs).
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

const { resolve } = createRequire(import.meta.url);
const run = (tool, ...args) => execFileSync(process.execPath, [resolve(tool), ...args], { stdio: 'inherit' });
const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
run('typescript/bin/tsc');
run('nearley/bin/nearleyc.js', 'grammars/cupcheck.ne', '--out', 'dist/language/syntax/grammar.js');
// Loading one file is much quicker than loading a hundred modules.
buildSync({
  entryPoints: ['dist/front-ends/cli/main.js'],
  outfile: 'dist/cupcheck.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Reading and scanning the file is a good part of a small check.
  minify: true,
  external: ['@viz-js/viz'],
  alias: { 'string-width': './scripts/ascii-width.js' },
  banner: {
    js: "#!/usr/bin/env node\n'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;",
  },
  define: { CUPCHECK_VERSION: JSON.stringify(version), 'import.meta.url': 'bundleUrl' },
});
chmodSync('dist/cupcheck.cjs', 0o755);
