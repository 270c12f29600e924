import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { suggestion } from '../support/wording.js';
import { MAX_FILE_BYTES } from '../syntax/input-limits.js';
import type { Input } from '../library/problem.js';
import { UsageError } from './usage-error.js';

const STANDARD_INPUT = 0;

const CAUSES = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'part of the path is not a folder'],
  ['EISDIR', 'it is a folder, not a file'],
  ['EACCES', 'permission is denied'],
  ['ENOSPC', 'the disk is full'],
  ['EROFS', 'the file system is read-only'],
]);

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code ?? '') ?? message;
}

/** Reads one byte past the size limit at most, so that an endless input is refused like a large one. */
export async function readInput(path: string): Promise<Input> {
  try {
    if (path !== '-' && isSmallFile(path)) return { name: path, content: fs.readFileSync(path) };
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of (path === '-' ? process.stdin : fs.createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > MAX_FILE_BYTES) break;
    }
    return { name: path === '-' ? '<stdin>' : path, content: Buffer.concat(chunks) };
  } catch (error) {
    throw new UsageError(`cannot read '${path}': ${causeOf(error)}${adviceOn(path)}`);
  }
}

function isSmallFile(path: string): boolean {
  const stats = fs.statSync(path);
  return stats.isFile() && stats.size <= MAX_FILE_BYTES;
}

function adviceOn(path: string): string {
  if (/^[@!(]|==/.test(path)) return '; if this is part of a formula, put the formula in quotes';
  try {
    const name = basename(path);
    const siblings = fs.existsSync(path)
      ? []
      : fs.readdirSync(dirname(path)).filter((sibling) => /\.(upl|spec)$/.test(sibling));
    return suggestion(name, siblings, path.slice(0, path.lastIndexOf(name)));
  } catch {
    return '';
  }
}

/** Refuses, before any work is done, an output that could not be written or that would cost the user a source file. */
export function checkOutput(path: string, inputs: readonly string[]): void {
  try {
    if (path === '') throw new Error('the name is empty');
    const target = fs.statSync(path, { throwIfNoEntry: false });
    if (target?.isDirectory()) throw new Error(CAUSES.get('EISDIR'));
    if (target && !target.isFile()) return;
    const sources = inputs.map((input) => (input === '-' ? fs.fstatSync(STANDARD_INPUT) : fs.statSync(input)));
    if (sources.some(({ dev, ino }) => dev === target?.dev && ino === target.ino)) {
      throw new Error('it is one of the inputs');
    }
    if (target && /\.(upl|spec)$/i.test(path)) throw new Error('that would overwrite a program or a spec');
    fs.accessSync(target ? path : dirname(path), fs.constants.W_OK);
  } catch (error) {
    throw new UsageError(`cannot write '${path}': ${causeOf(error)}`);
  }
}

/** Replaces a file only by a complete new one. A link is followed, and a device or a pipe is written to. */
export function writeOutput(path: string, text: string): void {
  let temporary: string | undefined;
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return fs.writeFileSync(path, text);
    const target = old ? fs.realpathSync(path) : path;
    temporary = join(dirname(target), `.cupcheck-${process.pid}-${Date.now()}.tmp`);
    fs.writeFileSync(temporary, text, { flag: 'wx', flush: true });
    if (old) fs.chmodSync(temporary, old.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
    throw new UsageError(`cannot write '${path}': ${causeOf(error)}`);
  }
}
