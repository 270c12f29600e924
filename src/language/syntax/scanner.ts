import moo from 'moo';
import { cached } from '../../support/collections.js';
import { withCommas } from '../../support/wording.js';
import type { Name } from './ast.js';
import { errorAt } from './diagnostic.js';
import { MAX_TOKENS } from './input-limits.js';
import type { Source, Span } from './source.js';

/** What an operator letter turns out to be, where it is not a name. The last two are the parts of `A[p U q]`. */
export type OperatorRole = 'prefix' | 'infix' | 'path-quantifier' | 'path-operator';

/** `text` is the canonical spelling. The parser accepts no `foreign` token, so one is explained when it is reached. */
export interface Token extends Name {
  readonly type: 'name' | 'keyword' | 'number' | 'symbol' | 'foreign' | OperatorRole;
  /** Set on the braces of a set, which end no statement. */
  readonly isOfSet?: boolean;
}

export const KEYWORDS: ReadonlySet<string> = new Set([
  ...['skip', 'break', 'assume', 'assert', 'if', 'then', 'else', 'while', 'true', 'false', 'distinct', 'init'],
  ...['process', 'procedure', 'await', 'atomic', 'local', 'call', 'return', 'ctl', 'ltl', 'fair'],
]);

const OTHER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  '==': ['=', '≈'],
  '!=': ['≠', '≉', '=\u0338', '≈\u0338'],
  ':=': ['≔'],
  '&&': ['&', '∧', '/\\'],
  '||': ['|', '∨', '\\/'],
  '!': ['¬'],
  '->': ['=>', '==>', '→', '⇒', '⟶', '⟹', '−>'],
  '<->': ['<=>', '<==>', '↔', '⇔', '⟷', '⟺'],
  '[]': ['□', '◻', '☐'],
  '<>': ['◇', '◊', '⋄', '♢'],
  '○': ['◯'],
  '~>': ['⇝', '↝'],
  '<=': ['≤', '⩽'],
  '>=': ['≥', '⩾'],
  '*': ['∗', '×'],
  '-': ['−'],
  '..': ['…'],
  in: ['∈'],
  forall: ['∀'],
  exists: ['∃'],
  true: ['⊤'],
  false: ['⊥'],
};

const SYMBOLS = new Map<string, string>([
  ...Array.from('(){}[],;:@.?+/%<>', (symbol): [string, string] => [symbol, symbol]),
  ...Object.entries(OTHER_SPELLINGS).flatMap(([symbol, others]) =>
    (/^\w/.test(symbol) ? others : [symbol, ...others]).map((spelling): [string, string] => [spelling, symbol]),
  ),
]);

const lexers = new Map<RegExp, moo.Lexer>();
const ASCII_NAME = /[A-Za-z_][\w']*/u;
const UNICODE_NAME = /[\p{L}_][\p{L}\p{M}\p{N}_'’′]*/u;

/** The Unicode tables take milliseconds to compile, which plain ASCII need not wait for. */
function lexerFor(text: string): moo.Lexer {
  const name = /[^\s!-~]/.test(text) ? UNICODE_NAME : ASCII_NAME;
  return cached(lexers, name, () =>
    moo.compile({
      // eslint-disable-next-line no-control-regex
      space: { match: /[\s\u200b\u2060\x1a]+/u, lineBreaks: true },
      comment: { match: /\/\/[^\n]*|\/\*[^]*?\*\//u, lineBreaks: true },
      name,
      misleading: /\/\*|\*\/(?![*/])|\+\+|--|[-+*]=|\d+(?:\.\d+|[A-Za-z_]\w*)/u,
      number: /\d+/u,
      symbol: [...SYMBOLS.keys()],
      foreign: /[^\s]/u,
    }),
  );
}

/** One spelling for the names that look alike, whether a file or an option gives them. */
export function canonicalName(name: string): string {
  return name.normalize().replace(/[’′]/g, "'");
}

/** The tokens as written. */
function* tokensOf({ source, start, end }: Span): Generator<Token> {
  const text = source.text.slice(start, end);
  for (const lexeme of lexerFor(text).reset(text)) {
    if (lexeme.type === 'space' || lexeme.type === 'comment') continue;
    const span = { source, start: start + lexeme.offset, end: start + lexeme.offset + lexeme.text.length };
    const symbol = SYMBOLS.get(lexeme.text);
    if (symbol !== undefined) yield { type: 'symbol', text: symbol, span };
    else if (lexeme.type === 'number') yield { type: 'number', text: lexeme.text, span };
    else if (lexeme.type !== 'name') yield { type: 'foreign', text: lexeme.text, span };
    else if (KEYWORDS.has(lexeme.text)) yield { type: 'keyword', text: lexeme.text, span };
    else yield { type: 'name', text: canonicalName(lexeme.text), span };
    // Nothing after the start of an unclosed comment counts, and each further `/*` would search to the end again.
    if (lexeme.text === '/*') return;
  }
}

/** The text of a span on one line: canonical spellings, single spaces, no comments. */
export function tidyText(span: Span): string {
  let text = '';
  let end = span.start;
  for (const token of tokensOf(span)) {
    // A word that was written as a sign needs spaces that the sign did not.
    const isApart =
      token.span.start > end || (/[\p{L}\p{N}_']$/u.test(text.slice(-2)) && /^[\p{L}\p{N}_]/u.test(token.text));
    text += isApart ? ` ${token.text}` : token.text;
    end = token.span.end;
  }
  return text;
}

export function scan(source: Source): Token[] {
  const tokens: Token[] = [];
  for (const token of tokensOf({ source, start: 0, end: source.text.length })) {
    if (tokens.push(token) > MAX_TOKENS) {
      throw errorAt(token.span, `the file is over the limit of ${withCommas(MAX_TOKENS)} words and symbols`);
    }
  }
  return withSetBraces(tokens);
}

/** No block can start where a value is due. */
function withSetBraces(tokens: Token[]): Token[] {
  const open: boolean[] = [];
  return tokens.map((token, i) => {
    if (token.text === '{') {
      const [earlier, previous] = [tokens[i - 2], tokens[i - 1]].map((other?: Token) => other?.text ?? '');
      const followsIn = previous === 'in' && earlier !== 'process' && earlier !== 'rule';
      open.push(followsIn || [':=', ',', '==', '('].includes(previous));
    }
    const isOfSet = token.text === '{' ? open.at(-1) : token.text === '}' && open.pop();
    return isOfSet ? { ...token, isOfSet } : token;
  });
}

/** Whether a statement ends or may begin at this token. */
export function isBoundary({ text, isOfSet }: Token): boolean {
  return text === ';' || ((text === '{' || text === '}') && !isOfSet);
}

/** Supplies each `;` that may be left out, as a token of no width, and drops the optional one after `}`. */
export function withSemicolons(written: readonly Token[]): Token[] {
  const tokens: Token[] = [];
  const endStatement = (): void => {
    const previous = tokens.at(-1);
    if (previous === undefined || isBoundary(previous)) return;
    tokens.push({ type: 'symbol', text: ';', span: { ...previous.span, start: previous.span.end } });
  };
  written.forEach((token, i) => {
    if ((token.text === '}' && isBoundary(token)) || token.text === 'else') endStatement();
    const followsBlock = i > 0 && written[i - 1].text === '}' && isBoundary(written[i - 1]);
    if (token.text !== ';' || !followsBlock) tokens.push(token);
  });
  endStatement();
  return tokens;
}
