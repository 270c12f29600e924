import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { MAX_FILE_BYTES } from '../../language/syntax/input-limits.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { suggestion } from '../../support/wording.js';
import type { Input } from '../library/problem.js';
import { causeOf, systemError } from './file-errors.js';
import { UsageError } from './usage-error.js';
import { inTime } from './waiting.js';

const STANDARD_INPUT = 0;

export function statInput(path: string): fs.Stats {
  return path === '-' ? fs.fstatSync(STANDARD_INPUT) : fs.statSync(path);
}

export async function readInput(path: string, budget: Budget): Promise<Input> {
  const name = path === '-' ? '<stdin>' : path;
  try {
    const stats = statInput(path);
    // Node would pass off a folder on standard input as an empty stream.
    if (stats.isDirectory()) throw systemError('EISDIR');
    if (path !== '-' && stats.isFile() && stats.size <= MAX_FILE_BYTES) return { name, content: fs.readFileSync(path) };
    return { name, content: await inTime(`reading '${name}'`, budget, contentOf(streamOf(path, stats))) };
  } catch (error) {
    if (error instanceof LimitError) throw error;
    throw new UsageError(`cannot read '${name}': ${causeOf(error)}${path === '-' ? '' : adviceOn(path)}`);
  }
}

/** A pipe or a terminal is not read as a file is: that would block a thread, and with it the exit at a time limit. */
function streamOf(path: string, stats: fs.Stats): Readable {
  if (path === '-' || path === '/dev/stdin') return process.stdin;
  const fd = fs.openSync(path, fs.constants.O_RDONLY | (stats.isFIFO() ? fs.constants.O_NONBLOCK : 0));
  if (stats.isFile()) return fs.createReadStream(path, { fd });
  // These two take long to load, and a plain file needs neither.
  const [{ Socket }, { isatty, ReadStream }] = [
    process.getBuiltinModule('node:net'),
    process.getBuiltinModule('node:tty'),
  ];
  if (stats.isFIFO()) return new Socket({ fd, writable: false });
  return isatty(fd) ? new ReadStream(fd) : fs.createReadStream(path, { fd });
}

/** Stops just past the size limit, so that an endless input is refused like a large one. */
async function contentOf(stream: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_FILE_BYTES) break;
  }
  return Buffer.concat(chunks);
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
