import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { LimitError, type Budget } from '../../support/budget.js';
import { destinationOf, STANDARD_ERROR, STANDARD_OUTPUT, type Destination } from './destination.js';
import { causeOf, codeOf } from './file-errors.js';
import { UsageError } from './usage-error.js';
import { inTime } from './waiting.js';

const RETRY_MILLISECONDS = 20;

/** Where a result goes: a path, or `-` for standard output. */
export class Output {
  /** Refuses a bad path at once, before any work is done. */
  constructor(
    private readonly path: string,
    private readonly inputs: readonly fs.Stats[] = [],
  ) {
    try {
      this.destination();
    } catch (error) {
      throw this.refusal(error);
    }
  }

  async write(text: string, budget: Budget): Promise<void> {
    try {
      // A long run gives the links time to change.
      await inTime(`writing ${this.name}`, budget, writeTo(this.destination(), text));
    } catch (error) {
      if (error instanceof LimitError) throw error;
      // A reader that stops early, such as `head`, is no fault. Any other failure must not pass for a result.
      if (codeOf(error) !== 'EPIPE') throw this.refusal(error);
    }
  }

  private get name(): string {
    return this.path === '-' ? 'the output' : `'${this.path}'`;
  }

  private destination(): Destination {
    return this.path === '-'
      ? { kind: 'descriptor', descriptor: STANDARD_OUTPUT }
      : destinationOf(this.path, this.inputs);
  }

  private refusal(error: unknown): UsageError {
    return new UsageError(`cannot write ${this.name}: ${causeOf(error)}`);
  }
}

async function writeTo(destination: Destination, text: string): Promise<void> {
  if (destination.kind === 'file') replaceFile(destination.path, destination.mode, text);
  else if (destination.kind === 'descriptor') await writeToDescriptor(destination.descriptor, text);
  else await writeToDescriptor(await openForAdding(destination.path), text);
}

async function writeToDescriptor(fd: number, text: string): Promise<void> {
  const stats = fs.fstatSync(fd);
  const isStandard = fd === STANDARD_OUTPUT || fd === STANDARD_ERROR;
  // Node's own stream for a file would not notice a write that a full disk cuts short.
  if (isStandard && !stats.isFile()) await send(fd === STANDARD_OUTPUT ? process.stdout : process.stderr, text);
  else if (stats.isFIFO() || stats.isSocket()) {
    const { Socket } = process.getBuiltinModule('node:net');
    await send(new Socket({ fd, readable: false }).on('error', ignore), text);
  } else fs.writeFileSync(fd, text);
}

/** For a stream's `error` event: `send` reports the same error. */
export function ignore(): undefined {
  return undefined;
}

export function send(stream: Writable, text: string): Promise<void> {
  return new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));
}

/** A named pipe opens once it has a reader. Waiting for that in the system could not be stopped. */
async function openForAdding(path: string): Promise<number> {
  const { O_WRONLY, O_APPEND, O_NONBLOCK } = fs.constants;
  const isPipe = fs.statSync(path).isFIFO();
  while (true) {
    try {
      return fs.openSync(path, O_WRONLY | O_APPEND | (isPipe ? O_NONBLOCK : 0));
    } catch (error) {
      if (!isPipe || codeOf(error) !== 'ENXIO') throw error;
      await sleep(RETRY_MILLISECONDS);
    }
  }
}

/** Replaces a file only by a complete new one. */
function replaceFile(path: string, mode: number | undefined, text: string): void {
  const temporary = join(dirname(path), `.cupcheck-${process.pid}-${Date.now()}.tmp`);
  try {
    fs.writeFileSync(temporary, text, { flag: 'wx', flush: true });
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
