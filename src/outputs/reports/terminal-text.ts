/** Colour, width and columns for a terminal. */
import { eastAsianWidth } from 'get-east-asian-width';
import { last } from '../../support/collections.js';

const CODES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33 };

export type Paint = (style: keyof typeof CODES, text: string) => string;
export const plain: Paint = (_, text) => text;
export const coloured: Paint = (style, text) => (text === '' ? '' : `\x1b[${CODES[style]}m${text}\x1b[0m`);

/** The number of cells that the text takes. */
export function widthOf(text: string): number {
  // eslint-disable-next-line no-control-regex
  const visible = text.replace(/\x1b\[\d+m/g, '');
  if (/^[ -~→⇒│┌└─▶…]*$/.test(visible)) return visible.length;
  return Array.from(visible.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')).reduce(
    (sum, c) => sum + eastAsianWidth(c.codePointAt(0) ?? 0),
    0,
  );
}

export const WIDTH = 120;

export function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(0, width - widthOf(text)));
}

/** `text` after `head`, in lines that fit. They break between pieces if it is given in pieces, and else at spaces. */
export function wrapped(head: string, text: string | readonly string[], indent: string): string[] {
  const room = WIDTH - indent.length;
  const pieces = (typeof text === 'string' ? text.split(' ') : text)
    .flatMap((piece) => (widthOf(piece) > room ? piece.split(' ') : [piece]))
    .flatMap((word) => (widthOf(word) > room ? slices(word, room) : [word]));
  const lines = widthOf(head) > WIDTH ? slices(head, WIDTH) : [head];
  pieces.forEach((piece, i) => {
    const longer = `${last(lines)}${i === 0 ? '' : ' '}${piece}`;
    if (widthOf(longer) <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(indent + piece.trimStart());
  });
  return lines.map((line) => line.trimEnd());
}

/** The last resort for a word that no line can hold. */
function slices(word: string, room: number): string[] {
  const parts = [''];
  // eslint-disable-next-line no-control-regex
  for (const [sign] of word.matchAll(/\x1b\[\d+m|./gu)) {
    if (widthOf(last(parts) + sign) > room) parts.push(sign);
    else parts[parts.length - 1] += sign;
  }
  return parts;
}

/** As pieces, so that a line breaks between the items and not within one. */
export function separated(items: readonly string[], separator = ',', end = ''): string[] {
  return items.map((item, i) => item + (i < items.length - 1 ? separator : end));
}

export function paragraphs(parts: readonly (readonly string[])[]): string {
  return `${parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
