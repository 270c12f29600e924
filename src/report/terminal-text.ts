/** Colour, width and columns for a terminal. */
import { eastAsianWidth } from 'get-east-asian-width';

const CODES = { bold: 1, faint: 2, red: 31, green: 32, yellow: 33 };

export type Paint = (style: keyof typeof CODES, text: string) => string;
export const plain: Paint = (_, text) => text;
export const coloured: Paint = (style, text) => (text === '' ? '' : `\x1b[${CODES[style]}m${text}\x1b[0m`);

/** The number of cells that the text takes. */
export function widthOf(text: string): number {
  // eslint-disable-next-line no-control-regex
  const visible = text.replace(/\x1b\[\d+m/g, '');
  if (/^[ -~→│┌└─▶…]*$/.test(visible)) return visible.length;
  return Array.from(visible.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')).reduce(
    (sum, c) => sum + eastAsianWidth(c.codePointAt(0) ?? 0),
    0,
  );
}

/** Rows of cells as lines with aligned columns. A column that is empty throughout takes no room. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths.at(i) ?? 0, widthOf(cell))));
  const padded = (cell: string, i: number): string =>
    widths[i] === 0 ? '' : cell + ' '.repeat(widths[i] - widthOf(cell) + 2);
  return rows.map((row) => row.map(padded).join('').trimEnd());
}
