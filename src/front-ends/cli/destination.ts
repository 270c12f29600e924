/** Finds out what the name of an output really stands for, and whether writing there would lose anything. */
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { systemError } from './file-errors.js';

export type Destination =
  /** A regular file, to be created or replaced. The path has no link in it. */
  | { readonly kind: 'file'; readonly path: string; readonly mode?: number }
  /** One that this process was started with. Opening it anew would lose its position, and what it holds. */
  | { readonly kind: 'descriptor'; readonly descriptor: number }
  /** A device, a named pipe, or a file that another process has open. It is only added to. */
  | { readonly kind: 'stream'; readonly path: string };

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;
const MAX_LINKS = 40;
const SOURCE_NAME = /\.(upl|spec)( \(deleted\))?$/i;
const DESCRIPTOR_NAME = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const OWN_DESCRIPTORS = '/proc/self/fd';

/** Throws if the output could not be written, or would cost the user a source file. */
export function destinationOf(path: string, inputs: readonly fs.Stats[]): Destination {
  if (path === '') throw new Error('the name is empty');
  const target = fs.statSync(path, { throwIfNoEntry: false });
  if (target?.isDirectory()) throw systemError('EISDIR');
  const names = followLinks(path);
  if (target?.isFile()) {
    if (inputs.some((input) => isSameFile(input, target))) throw new Error('it is one of the inputs');
    const source = names.find((name) => SOURCE_NAME.test(name));
    if (source !== undefined) {
      throw new Error(`that would overwrite a program or a spec${source === names[0] ? '' : `, ${source}`}`);
    }
  }
  const open = names.map((name) => DESCRIPTOR_NAME.exec(name)).find((match) => match !== null);
  if (open && (open.at(1) === undefined || open[0].startsWith(`${fs.realpathSync.native('/proc/self')}/`))) {
    const descriptor = Number(open[2]);
    if (!target || !wasGivenForWriting(descriptor)) throw systemError('EBADF');
    return { kind: 'descriptor', descriptor };
  }
  const descriptor = [STANDARD_OUTPUT, STANDARD_ERROR].find((each) => target && isSameFile(fs.fstatSync(each), target));
  if (descriptor !== undefined) return { kind: 'descriptor', descriptor };
  if (target) fs.accessSync(path, fs.constants.W_OK);
  if (open || (target && !target.isFile())) return { kind: 'stream', path };
  const file = names[names.length - 1];
  fs.accessSync(dirname(file), fs.constants.W_OK);
  return { kind: 'file', path: file, mode: target?.mode };
}

function isSameFile(a: fs.Stats, b: fs.Stats): boolean {
  return a.dev === b.dev && a.ino === b.ino;
}

/** Each name on the way from `path` to a file, which need not exist. */
function followLinks(path: string): string[] {
  const names: string[] = [];
  for (let next = path; names.length <= MAX_LINKS;) {
    if (next.endsWith(sep)) throw systemError('EISDIR');
    // Only the system knows where `..` leads after a link, so no path is tidied before it has seen it.
    const name = join(fs.realpathSync.native(dirname(next)), basename(next));
    names.push(name);
    if (!fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()) return names;
    const link = fs.readlinkSync(name);
    // The link of a descriptor only describes what is open, and may be no path at all.
    if (DESCRIPTOR_NAME.test(name)) return [...names, link];
    next = isAbsolute(link) ? link : dirname(name) + sep + link;
  }
  throw systemError('ELOOP');
}

/** Node has descriptors of its own, which a mistyped number must not reach. Only Linux tells them apart. */
function wasGivenForWriting(descriptor: number): boolean {
  if (!fs.existsSync(OWN_DESCRIPTORS)) return true;
  const opened = fs.readdirSync(OWN_DESCRIPTORS).flatMap((name) => {
    const path = join(OWN_DESCRIPTORS, name);
    const mode = fs.lstatSync(path, { throwIfNoEntry: false })?.mode;
    return mode === undefined ? [] : [{ name, link: fs.readlinkSync(path), writes: (mode & fs.constants.S_IWUSR) > 0 }];
  });
  const wanted = opened.find(({ name }) => name === String(descriptor));
  if (!wanted?.writes || wanted.link.startsWith('anon_inode:')) return false;
  const isReadHere = opened.some(({ link, writes }) => link === wanted.link && !writes);
  return descriptor <= STANDARD_ERROR || !(wanted.link.startsWith('pipe:') && isReadHere);
}
