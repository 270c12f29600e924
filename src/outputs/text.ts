/** Text for other tools, in which the user's names and text must stay harmless. */

export interface Exported {
  readonly text: string;
  readonly warnings: readonly string[];
}

/** pan copies its command line into 512 bytes, and crashes on a longer one. */
const MAX_NAME_LENGTH = 200;

/** Distinct ASCII identifiers for `names`, in order. A name that is plain ASCII and not too long stays as it is. */
export function identifiers(prefix: string, names: readonly string[]): string[] {
  const isPlain = (name: string): boolean => name.length <= MAX_NAME_LENGTH && /^\w+$/.test(name);
  const taken = new Set(names.filter(isPlain));
  return names.map((name, i) => {
    if (isPlain(name)) return prefix + name;
    let spelling = name.replace(/\W/gu, (c) =>
      c === "'" ? '_prime' : c === '.' ? '_' : `_u${(c.codePointAt(0) ?? 0).toString(16)}`,
    );
    if (spelling.length > MAX_NAME_LENGTH) spelling = `${spelling.slice(0, MAX_NAME_LENGTH)}_${i + 1}`;
    while (taken.has(spelling)) spelling += '_';
    taken.add(spelling);
    return prefix + spelling;
  });
}

/** Text that cannot break out of a line comment. Only a file's name can hold a line break. */
export function oneLine(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x1f\x7f\u2028\u2029]/g, ' ');
}

export function shellWord(text: string): string {
  const path = text.startsWith('-') ? `./${text}` : text;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/** For HTML, SVG and Graphviz's HTML-like labels. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}

/** Joins many operands as a balanced tree: other tools' parsers recurse on a flat list, and crash. */
export function balanced(
  operands: readonly string[],
  join: (left: string, right: string, middle: number) => string,
  from = 0,
  to = operands.length,
): string {
  if (to - from === 1) return operands[from];
  const middle = (from + to) >>> 1;
  return join(balanced(operands, join, from, middle), balanced(operands, join, middle, to), middle);
}
