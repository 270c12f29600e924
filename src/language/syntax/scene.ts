import { clipped } from '../../support/wording.js';
import { errorAt, type InputError } from './diagnostic.js';
import { isBoundary, type Token } from './scanner.js';
import type { Source, Span } from './source.js';

export interface ParseFailure {
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** Of the token that was refused, or the length of `tokens` if the input ended too soon. */
  readonly index: number;
  readonly isLoneFormula: boolean;
  readonly accepts: (token: Token) => boolean;
}

/** The place of a failure, as the rules that explain it look at it. */
export class Scene {
  readonly span: Span;
  /** The refused token's text; empty at the end of the input. */
  readonly text: string;
  /** The tokens of the current statement or property that were accepted. */
  readonly statement: readonly Token[];
  readonly isInProperty: boolean;

  constructor(readonly failure: ParseFailure) {
    const { source, tokens, index } = failure;
    const end = tokens.at(-1)?.span.end ?? 0;
    this.span = this.token(0)?.span ?? { source, start: end, end };
    this.text = this.token(0)?.text ?? '';
    const start = tokens.findLastIndex((token, i) => i < index && isBoundary(token)) + 1;
    this.statement = tokens.slice(start, index);
    this.isInProperty = failure.isLoneFormula || ['ctl', 'ltl', 'fair'].includes(tokens.at(start)?.text ?? '');
  }

  /** The token so many places from the refused one. */
  token(offset: number): Token | undefined {
    const index = this.failure.index + offset;
    return index < 0 ? undefined : this.failure.tokens.at(index);
  }

  /** The text of that token; empty if there is none. */
  at(offset: number): string {
    return this.token(offset)?.text ?? '';
  }

  expects(text: string): boolean {
    return this.failure.accepts({ type: 'symbol', text, span: this.span });
  }

  expectsName(): boolean {
    return this.failure.accepts({ type: 'name', text: 'x', span: this.span });
  }

  /** What the user wrote here; a `;` of no width only stands in for what follows it. */
  found(): string {
    const token = this.token(this.span.start === this.span.end ? 1 : 0);
    if (token === undefined) return 'the end of the input';
    return `'${clipped(token.span.source.text.slice(token.span.start, token.span.end), 30)}'`;
  }

  error(message: string, span = this.span): InputError {
    return errorAt(span, message);
  }
}

/** A rule speaks only where it is sure of the cause. */
export type Rule = (scene: Scene) => InputError | undefined;
