import { Budget } from '../support/budget.js';
import { END_ATOMS, type Quantifier, type TemporalOperator } from './ast.js';
import type { Token } from './scanner.js';

/** A class of tokens, as the grammar refers to it. Operator letters are names too: the grammar tells by position. */
export interface Terminal {
  readonly test: (token: Token) => boolean;
}

export const PREFIX_OPERATORS = new Map<string, { quantifier?: Quantifier; operator: TemporalOperator }>([
  ['[]', { operator: 'G' }],
  ['<>', { operator: 'F' }],
  ['○', { operator: 'X' }],
]);
for (const operator of ['X', 'F', 'G'] as const) {
  PREFIX_OPERATORS.set(operator, { operator });
  for (const quantifier of ['A', 'E'] as const) PREFIX_OPERATORS.set(quantifier + operator, { quantifier, operator });
}

export const INFIX_OPERATORS = new Map<string, TemporalOperator>([
  ['U', 'U'],
  ['R', 'R'],
  ['V', 'R'],
  ['W', 'W'],
]);

function oneOf(spellings: Iterable<string>): Terminal {
  const members = new Set(spellings);
  return { test: (token) => members.has(token.text) };
}

export const prefixOperator = oneOf(PREFIX_OPERATORS.keys());
export const infixOperator = oneOf(INFIX_OPERATORS.keys());
export const quantifier = oneOf(['A', 'E']);
export const modality = oneOf(['must', 'may']);
export const endAtom = oneOf(END_ATOMS);
export const name: Terminal = { test: (token) => token.type === 'name' };

const SPECIAL_IN_PROPERTIES = [prefixOperator, infixOperator, quantifier, modality, endAtom];
export const atomName: Terminal = {
  test: (token) => name.test(token) && !SPECIAL_IN_PROPERTIES.some((terminal) => terminal.test(token)),
};

/** The advice for a word such as `GF`, which is two operators without their space. */
export function adviceOnGlued(word: string): string | undefined {
  if (!/^([AE]?[XFG]){2,}$/.test(word)) return undefined;
  return `put a space between temporal operators: '${word.replace(/(?<=[XFG])(?=.)/g, ' ')}'`;
}

/** Hands nearley the tokens that were scanned beforehand. */
export class TokenFeed {
  private position = 0;

  /** Even without limits there is a budget: a parse lives on the heap, which may be set too small for it. */
  constructor(
    private readonly tokens: readonly Token[],
    private readonly budget = new Budget(),
  ) {}

  next(): (Token & { value: string }) | undefined {
    this.budget.spend();
    const token = this.tokens.at(this.position++);
    return token && { type: token.type, text: token.text, span: token.span, value: token.text };
  }

  reset(): void {
    this.position = 0;
  }

  save(): object {
    return {};
  }

  formatError(): string {
    return '';
  }
}

/** The compiled grammar asks this which terminals are mere token types. None is: each is one of the tests above. */
export const lexer = { has: (): boolean => false };
