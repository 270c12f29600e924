import { last } from '../../support/collections.js';
import { isBoundary, type Token } from './scanner.js';
import { lineOf } from './source.js';

export const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
]);

/** The innermost round or square bracket that is open at `index` and is not closed within its statement. */
export function unclosedBracket(tokens: readonly Token[], index: number): Token | undefined {
  const open: number[] = [];
  for (let i = 0; i < tokens.length; i++) {
    const { text } = tokens[i];
    if (i >= index && isBoundary(tokens[i])) break;
    if (text === '(' || text === '[') open.push(i);
    else if (open.length > 0 && text === CLOSERS.get(tokens[last(open)].text)) open.pop();
  }
  const culprit = open.findLast((i) => i < index);
  return culprit === undefined ? undefined : tokens[culprit];
}

/** The `{` that most likely lacks its `}`: the first whose partner is indented less than it, or else an unpaired one. */
export function unclosedBrace(tokens: readonly Token[]): Token | undefined {
  const open: Token[] = [];
  const pairs: [Token, Token][] = [];
  for (const token of tokens) {
    if (token.text === '{') open.push(token);
    const partner = token.text === '}' ? open.pop() : undefined;
    if (partner) pairs.push([partner, token]);
  }
  if (open.length === 0) return undefined;
  const inside = pairs.filter(([opening]) => opening.span.start > last(open).span.start);
  return inside.find(([opening, closing]) => indentOf(closing) < indentOf(opening))?.[0] ?? last(open);
}

function indentOf({ span }: Token): number {
  return span.source.lineText(lineOf(span)).search(/\S/);
}
