import nearley from 'nearley';
import type { Budget } from '../../support/budget.js';
import { toArray, type List } from '../../support/collections.js';
import type { Expression, Item, Listing } from './ast.js';
import { errorAt, InputError } from './diagnostic.js';
import compiledGrammar from './grammar.js';
import { checkNesting } from './nesting.js';
import { withOperators } from './operator-letters.js';
import { scan, withSemicolons, type Token } from './scanner.js';
import { lineOf, type Source } from './source.js';
import { explainSyntaxError } from './syntax-errors.js';
import { PREFIX_OPERATORS, TokenFeed, type Terminal } from './terminals.js';

/** The items of a program, which may include properties. */
export function parseFile(source: Source, budget?: Budget): Item[] {
  return toArray(parse(source, withOperators(withSemicolons(scan(source))), 'file', budget) as List<Item>);
}

/** Like `parseFile`, but it knows a formula that lacks its `ltl name:` for what it is. */
export function parseSpec(source: Source, budget?: Budget): Item[] {
  try {
    return parseFile(source, budget);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const bare = scan(source).find(
      (token, i, tokens) => (i === 0 || tokens[i - 1].text === ';') && startsFormula(token),
    );
    if (!bare || error.diagnostic.line < lineOf(bare.span)) throw error;
    throw errorAt(bare.span, "a property is written 'ltl name: formula;' or 'ctl name: formula;'");
  }
}

function startsFormula({ text }: Token): boolean {
  return PREFIX_OPERATORS.has(text) || ['A', 'E', '@', '!', '(', 'forall', 'exists'].includes(text);
}

/** One formula on its own, as on the command line. */
export function parseFormula(source: Source): Expression {
  const tokens = scan(source);
  if (['ctl', 'ltl'].includes(tokens.at(0)?.text ?? '')) throw errorAt(tokens[0].span, 'give only the formula here');
  if (tokens.at(-1)?.text === ';') tokens.pop();
  return parse(source, withOperators(tokens, 'property'), 'expression') as Expression;
}

/** What may stand after the `=` of a `const`. */
export function parseConstant(source: Source): Expression | Listing {
  return parse(source, scan(source), 'constant') as Expression | Listing;
}

/** The part of nearley's chart that says which terminals could come next. */
interface Column {
  readonly scannable: readonly { dot: number; rule: { symbols: (Terminal | { literal: string })[] } }[];
}

class Parser extends nearley.Parser {
  declare table: Column[];

  /** nearley's own report is slow to make, and is about the grammar rather than the input. */
  reportError(): string {
    return 'syntax error';
  }

  /** nearley would pass off whatever the feed throws as a syntax error. */
  reportLexerError(error: unknown): never {
    throw error;
  }

  accepts(token: Token): boolean {
    return this.table[this.current].scannable.some(({ rule, dot }) => {
      const terminal = rule.symbols[dot];
      return 'test' in terminal ? terminal.test(token) : terminal.literal === token.text;
    });
  }
}

function parse(
  source: Source,
  tokens: readonly Token[],
  start: 'file' | 'expression' | 'constant',
  budget?: Budget,
): unknown {
  checkNesting(tokens);
  const grammar = nearley.Grammar.fromCompiled({ ...compiledGrammar, ParserStart: start });
  const parser = new Parser(grammar, { lexer: new TokenFeed(tokens, budget) });
  let results: unknown[] = [];
  try {
    results = parser.feed('').results;
  } catch (error) {
    if (!(error instanceof Error && 'token' in error)) throw error;
  }
  if (results.length > 1) throw new Error(`the grammar gives ${source.name} ${results.length} parses`);
  if (results.length === 1) return results[0];
  throw explainSyntaxError({
    source,
    tokens,
    isLoneFormula: start === 'expression',
    index: parser.current,
    accepts: (token) => parser.accepts(token),
  });
}
