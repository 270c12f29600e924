import { last } from '../../support/collections.js';
import { withCommas } from '../../support/wording.js';
import { errorAt } from './diagnostic.js';
import { MAX_NESTING } from './input-limits.js';
import type { Token } from './scanner.js';
import { infixOperator, prefixOperator } from './terminals.js';

/** What is still unfinished inside one pair of brackets. */
interface Level {
  readonly outside: number;
  /** Labels, quantifiers, and heads of `if`, `while` and `for`. */
  statements: number;
  /** `->`, `<->` and `?`, which group to the right. */
  implications: number;
  /** Operators that bind tighter than `&&`. */
  operators: number;
}

/**
 * Refuses very deep nesting before it is parsed. This bounds the recursion of every later stage, and the one case in
 * which Earley parsing is quadratic.
 */
export function checkNesting(tokens: readonly Token[]): void {
  const levels = [levelAt(0)];
  tokens.forEach((token, i) => {
    const { text } = token;
    if (/^[)\]}]$/.test(text) && levels.length > 1) levels.pop();
    const level = last(levels);
    if (text === ';' || (text === '}' && !token.isOfSet) || text === ',') {
      level.implications = level.operators = 0;
      if (text !== ',' && tokens.at(i + 1)?.text !== 'else') level.statements = 0;
    } else if (text === '&&' || text === '||') level.operators = 0;
    else if (['->', '<->', '?'].includes(text)) [level.implications, level.operators] = [level.implications + 1, 0];
    else if (/^[-!+*/%]$/.test(text) || prefixOperator.test(token) || infixOperator.test(token)) level.operators++;
    else if (
      text === ':' ||
      text === 'while' ||
      (text === 'for' && tokens.at(i + 3)?.text === 'in') ||
      (text === 'if' && tokens.at(i - 1)?.text !== 'else')
    ) {
      level.statements++;
    }
    const depth = level.outside + level.statements + level.implications + level.operators;
    if (depth > MAX_NESTING) {
      throw errorAt(token.span, `this is nested too deeply; the limit is ${withCommas(MAX_NESTING)} levels`);
    }
    if (/^[([{]$/.test(text)) levels.push(levelAt(depth + 1));
  });
}

function levelAt(outside: number): Level {
  return { outside, statements: 0, implications: 0, operators: 0 };
}
