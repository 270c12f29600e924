import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { check, parse } from '../../dist/index.js';

export const ROOT = resolve(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'dist/cupcheck.cjs');
export const readText = (path) => readFileSync(join(ROOT, path), 'utf8');

export function run(program, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: ROOT,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { code: status, stdout, stderr };
}

export const cupcheck = (args, options) => run(process.execPath, [BIN, ...args], options);

/** A shell script in which `cupcheck` is a command. */
export const shell = (script, options) =>
  run('bash', ['-c', `cupcheck() { "$0" '${BIN}' "$@"; }; ${script}`, process.execPath], options);

/** A folder with these files, which is removed when the test ends. */
export function scratch(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'cupcheck-test-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export const verdictsOf = (results) => Object.fromEntries(results.map(({ name, verdict }) => [name, verdict]));
export const verdicts = (text, limits) => verdictsOf(check(parse(text), limits).properties);
export const lines = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join('\n');

const LARGE = /^(german|paxos|seqlock|ticket-lock|pipeline|write-back-cache)/;

/** The gallery: each program with its spec. Those with a large model, or with no exact one, come only on request. */
export function examples({ withLarge = false } = {}) {
  const files = readdirSync(join(ROOT, 'examples')).filter(
    (file) => file.endsWith('.upl') && (withLarge || !LARGE.test(file)),
  );
  return files.map((file) => {
    const name = file.replace('.upl', '');
    const specs = [`specs/${name.replace('-broken', '')}.spec`].filter((path) => existsSync(join(ROOT, path)));
    return { name, problem: parse(readText(`examples/${file}`), { specs: specs.map(readText) }) };
  });
}
