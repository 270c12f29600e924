import { errorAt, type InputError } from './diagnostic.js';
import { MAX_FILE_BYTES } from './input-limits.js';
import { Source } from './source.js';

// eslint-disable-next-line no-control-regex
const NEVER_IN_TEXT = /[\0-\x08\x0e-\x19\x1c-\x1f]/;

/** Reads a file however an editor saved it: UTF-8, UTF-16, or else Windows-1252. */
export function decode(name: string, content: string | Uint8Array): Source {
  if (content.length > MAX_FILE_BYTES) throw refusal(name, `the file is over the limit of ${MAX_FILE_BYTES >> 20} MB`);
  if (typeof content === 'string') return new Source(name, content);
  const text = textOf(content);
  if (NEVER_IN_TEXT.test(text)) throw refusal(name, 'this is a binary file; save the text as plain UTF-8');
  return new Source(name, text);
}

function refusal(name: string, message: string): InputError {
  return errorAt({ source: new Source(name, ''), start: 0, end: 0 }, message);
}

function textOf(bytes: Uint8Array): string {
  const utf16 = utf16Order(bytes);
  if (utf16 !== undefined) return new TextDecoder(utf16).decode(bytes);
  const isMarkedAsUtf8 = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !isMarkedAsUtf8 }).decode(bytes);
  } catch {
    // Unless it streams, Node 20 reads this encoding as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** By the byte-order mark or, without one, by the side on which the zero halves of ASCII characters fall. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
