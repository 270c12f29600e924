/**
 * Letters such as `G` and `U` are not reserved: `G (F == U)` compares two variables. This tells the operators from the
 * names by the tokens around them, so that the grammar need not.
 */
import { last } from '../../support/collections.js';
import { isBoundary, type Token } from './scanner.js';
import { COMPARATORS, gluedOperators, INFIX_OPERATORS, PREFIX_OPERATORS } from './terminals.js';

/** A `define` may be used in the program, so there a letter is an operator only where no function would fit. */
type Region = 'property' | 'define';

interface Bracket {
  readonly holdsValues: boolean;
  /** The place of an `A` or `E` before it, until its `U`, `R` or `W` is found. */
  quantifier?: number;
}

const TAKES_VALUES = new Set([...COMPARATORS, '+', '-', '*', '/', '%', '..']);
const ONLY_IN_FORMULAS = new Set([...COMPARATORS, '@', '!', '&&', '||', '->', '<->']);

/** Gives each operator letter its role. With a `region`, all the tokens lie in one. */
export function withOperators(tokens: readonly Token[], region?: Region): Token[] {
  return new Marker(tokens, region).run();
}

class Marker {
  private readonly marked: Token[] = [];
  private readonly partners = new Map<number, number>();
  private brackets: Bracket[] = [];
  /** Before the `=` of a define. */
  private isInHead = false;
  private expectsOperand = true;
  /** Whether the operand that is due belongs to a comparison, to arithmetic, or to `@` or `.`. */
  private expectsValue = false;
  /** The same, of the name that was read last. */
  private wasValue = false;

  constructor(
    private readonly tokens: readonly Token[],
    private region: Region | undefined,
  ) {
    const open: number[] = [];
    tokens.forEach(({ text }, i) => {
      if (text === '(' || text === '[') open.push(i);
      else if (text === ')' || text === ']') this.partners.set(open.pop() ?? -1, i);
    });
  }

  run(): Token[] {
    this.tokens.forEach((token, i) => {
      const isDefine = token.text === 'define' && (i === 0 || isBoundary(this.tokens[i - 1])) && this.isName(i + 1);
      if (isDefine || isBoundary(token) || ['ctl', 'ltl', 'fair'].includes(token.text)) {
        this.region = isBoundary(token) ? undefined : isDefine ? 'define' : 'property';
        this.brackets = [];
        this.isInHead = isDefine;
        this.expectsOperand = true;
        // The name of the property or the define comes next.
        this.expectsValue = token.text !== 'fair';
        this.marked.push(token);
      } else if (this.region === undefined) this.marked.push(token);
      else if (token.type !== 'name') this.sign(token, i);
      else if (this.expectsOperand) this.operand(token, i);
      else this.operator(token);
    });
    return this.marked;
  }

  private sign(token: Token, i: number): void {
    const { text, type } = token;
    if (text === '(' || text === '[') this.brackets.push(this.bracketAt(i));
    else if (text === ')' || text === ']') this.brackets.pop();
    const isHeadOfDefine = this.isInHead && text === '==';
    if (isHeadOfDefine) this.isInHead = false;
    this.expectsOperand = !([')', ']', '}', 'true', 'false'].includes(text) || type === 'number');
    this.expectsValue =
      !isHeadOfDefine && (TAKES_VALUES.has(text) || ['@', '.', 'in', 'forall', 'exists'].includes(text));
    this.marked.push(token);
  }

  private bracketAt(i: number): Bracket {
    const owner = this.expectsOperand ? undefined : this.text(i - 1);
    const isOperand = this.expectsOperand ? this.expectsValue : this.wasValue;
    const isQuantified = owner === 'A' || owner === 'E';
    const takesFormulas = owner === undefined || isQuantified || owner === 'must' || owner === 'may';
    return {
      holdsValues: !takesFormulas || isOperand || this.isAmongValues || this.isOperandOfValue(i),
      quantifier: isQuantified ? this.marked.length - 1 : undefined,
    };
  }

  private operand(token: Token, i: number): void {
    const { text, span } = token;
    const letters = PREFIX_OPERATORS.has(text) ? [text] : gluedOperators(text);
    if (letters && !this.expectsValue && this.governsFormula(i, letters.length > 1)) {
      let { start } = span;
      for (const letter of letters) {
        this.marked.push({ type: 'prefix', text: letter, span: { ...span, start, end: (start += letter.length) } });
      }
      return;
    }
    const isQuantifier = (text === 'forall' || text === 'exists') && this.isName(i + 1) && this.text(i + 2) === 'in';
    this.wasValue = this.expectsValue;
    this.expectsOperand = this.expectsValue = isQuantifier;
    this.marked.push(token);
  }

  private operator(token: Token): void {
    const bracket = this.brackets.at(-1);
    this.expectsOperand = true;
    this.expectsValue = token.text === 'in';
    if (!INFIX_OPERATORS.has(token.text)) return void this.marked.push(token);
    this.marked.push({ ...token, type: bracket?.quantifier === undefined ? 'infix' : 'path-operator' });
    if (bracket?.quantifier === undefined) return;
    this.marked[bracket.quantifier] = { ...this.marked[bracket.quantifier], type: 'path-quantifier' };
    bracket.quantifier = undefined;
  }

  /** Whether what follows the letters at `i` is a formula for them to apply to. */
  private governsFormula(i: number, isGlued: boolean): boolean {
    const next = this.tokens.at(i + 1);
    if (next === undefined) return false;
    if (next.text === '(') return !this.isAmongValues && !this.holdsArguments(i + 1, isGlued);
    // `G -x < 0` against `G - x < 0`.
    if (next.text === '-') {
      return next.span.start > this.tokens[i].span.end && next.span.end === this.tokens.at(i + 2)?.span.start;
    }
    if (next.text === 'in' && this.startsSet(i + 2)) return false;
    if (isGlued && (INFIX_OPERATORS.has(next.text) || next.text === 'xor')) return false;
    const signs = ['@', '!', 'true', 'false', 'forall', 'exists'];
    return (
      next.type === 'name' || next.type === 'number' || signs.includes(next.text) || PREFIX_OPERATORS.has(next.text)
    );
  }

  /** Whether the bracket that opens at `i` makes a function or a relation of the letters before it. */
  private holdsArguments(i: number, isGlued: boolean): boolean {
    const end = this.partners.get(i) ?? i;
    let areTerms = end > i;
    for (let j = i + 1; j < end && areTerms; j++) {
      const text = this.text(j);
      areTerms =
        this.region === 'define'
          ? !ONLY_IN_FORMULAS.has(text)
          : this.isName(j) || '(),'.includes(text) || this.tokens[j].type === 'number';
    }
    if (!areTerms) return false;
    if (isGlued || this.region === 'define' || this.isOperandOfValue(i)) return true;
    for (let j = i + 1; j < end; j = (this.partners.get(j) ?? j) + 1) if (this.text(j) === ',') return true;
    return false;
  }

  private isOperandOfValue(opening: number): boolean {
    const after = (this.partners.get(opening) ?? -2) + 1;
    return TAKES_VALUES.has(this.text(after)) || this.text(after) === 'in';
  }

  private startsSet(i: number): boolean {
    const isWord = this.isName(i) && !INFIX_OPERATORS.has(this.text(i)) && this.text(i) !== 'in';
    return isWord || this.text(i) === '{' || this.tokens.at(i)?.type === 'number';
  }

  private get isAmongValues(): boolean {
    return this.brackets.length > 0 && last(this.brackets).holdsValues;
  }

  private isName(i: number): boolean {
    return this.tokens.at(i)?.type === 'name';
  }

  private text(i: number): string {
    return i < 0 ? '' : (this.tokens.at(i)?.text ?? '');
  }
}
