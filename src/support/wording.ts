import { distance } from 'fastest-levenshtein';

/** `12,345`. Intl would do it, but takes longer to load than most checks take to run. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 state`, `2,000 states`. */
export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `a, b or c`. */
export function listed(items: readonly string[], conjunction: 'and' | 'or'): string {
  const last = items.length - 1;
  return last < 1 ? items.join('') : `${items.slice(0, last).join(', ')} ${conjunction} ${items[last]}`;
}

export function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

/** The candidate that `name` is most likely a slip for, if one is within `tolerance` edits. */
export function nearest(
  name: string,
  candidates: Iterable<string>,
  tolerance = Math.max(1, Math.floor(name.length / 3)),
): string | undefined {
  let best: string | undefined;
  let bestDistance = tolerance + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > tolerance) continue;
    const edits = editsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Two swapped letters count as one edit. */
function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && a.split('').sort().join() === b.split('').sort().join() ? 1 : edits;
}

/** A question to end a message with, or a list of the choices when none is near. */
export function suggestion(name: string, candidates: Iterable<string>, prefix = ''): string {
  const choices = [...candidates];
  const guess = nearest(name, choices);
  if (guess !== undefined) return `; did you mean '${prefix}${guess}'?`;
  if (choices.length === 0 || choices.length > 6) return '';
  const quoted = choices.map((choice) => `'${prefix}${choice}'`);
  return `; did you mean ${choices.length > 1 ? 'one of ' : ''}${listed(quoted, 'or')}?`;
}

export function withoutOuterBrackets(text: string): string {
  if (!text.startsWith('(')) return text;
  let depth = 0;
  for (let i = 0; i < text.length - 1; i++) {
    depth += text[i] === '(' ? 1 : text[i] === ')' ? -1 : 0;
    if (depth === 0) return text;
  }
  return withoutOuterBrackets(text.slice(1, -1).trim());
}
