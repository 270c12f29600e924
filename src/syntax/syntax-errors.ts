/** Turns "the parser stopped here" into a cause in the user's words. */
import { clipped, listed, nearest } from '../support/wording.js';
import { CLOSERS, unclosedBrace, unclosedBracket } from './brackets.js';
import { errorAt, type InputError } from './diagnostic.js';
import { KEYWORDS, type Token } from './scanner.js';
import { lineOf, type Source, type Span } from './source.js';
import { adviceOnGlued, atomName, prefixOperator, quantifier } from './terminals.js';

interface ParseFailure {
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** Of the token that was refused, or the length of `tokens` if the input ended too soon. */
  readonly index: number;
  readonly accepts: (token: Token) => boolean;
}

/** The place of a failure, as the rules below look at it. */
class Scene {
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
    const start = tokens.findLastIndex((token, i) => i < index && [';', '{', '}'].includes(token.text)) + 1;
    this.statement = tokens.slice(start, index);
    const isLoneFormula = ![';', '}'].includes(tokens.at(-1)?.text ?? '');
    this.isInProperty = isLoneFormula || ['ctl', 'ltl', 'fair'].includes(tokens.at(start)?.text ?? '');
  }

  /** The token so many places from the refused one. */
  token(offset: number): Token | undefined {
    const index = this.failure.index + offset;
    return index < 0 ? undefined : this.failure.tokens.at(index);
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

type Rule = (scene: Scene) => InputError | undefined;

const foreignToken: Rule = (scene) => {
  const { text } = scene;
  const isProduct = text === '*' && scene.token(-1)?.type === 'name';
  if (scene.token(0)?.type !== 'foreign' && !isProduct) return undefined;
  if (text === '/*') return scene.error("this comment is never closed; end it with '*/'");
  if (text === '*/') return scene.error("this '*/' closes no comment; comments do not nest");
  if (text === '#') return scene.error("a comment starts with '//'");
  if (text === '~') return scene.error("negation is written with '!'");
  if (/^[<←]$/.test(text) && scene.expects(':=')) return scene.error("an assignment is written with ':='");
  if (scene.token(-1)?.text === '@') {
    return scene.error("'@' takes a label; put one before the statement, as in 'done: skip;'");
  }
  if (/^\d/.test(text)) {
    return scene.error("there are no numbers here; use a name such as 'zero', or constants: 'distinct ZERO, ONE;'");
  }
  if (/^[-+*/%^−×]$/.test(text)) {
    return scene.error(`there is no arithmetic here; in place of '${text}' use a function, such as add(x, y)`);
  }
  if (/^([<>]=?|[≤≥])$/.test(text)) {
    return scene.error(`values have no order; in place of '${text}' use a relation, such as less(x, y)`);
  }
  if (/^["'“‘]$/.test(text)) return scene.error("there are no strings here; use constants: 'distinct RED, GREEN;'");
  const code = `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return scene.error(`unexpected character ${/\p{C}|\p{M}/u.test(text) ? code : `'${text}' (${code})`}`);
};

const FOREIGN_WORDS = new Map([
  ['for', "the only loop is 'while (condition) { … }'"],
  ['do', "a loop is written 'while (condition) { … }', without it"],
  ['continue', "put the rest of the loop's body under an 'if'"],
  ['goto', "use 'while', 'if' and 'break'"],
  ['always', "write 'G', or 'AG' in CTL"],
  ['eventually', "write 'F', or 'AF' in CTL"],
  ['until', "write 'U'"],
  ['elif', "write 'else if'"],
  ['elseif', "write 'else if'"],
  ['var', 'variables need no declaration'],
  ['let', 'variables need no declaration'],
  ['int', 'variables need no declaration'],
  ['not', "write '!'"],
  ['and', "write '&&'"],
  ['or', "write '||'"],
]);

const misspeltKeyword: Rule = (scene) => {
  const [previous, current] = [scene.token(-1), scene.token(0)];
  if (scene.text === '==' && scene.expects(':=')) return undefined;
  const isOnNewLine = previous !== undefined && lineOf(previous.span) < lineOf(scene.span);
  for (const token of [isOnNewLine && scene.expects(';') ? undefined : previous, current]) {
    if (token?.type !== 'name') continue;
    const advice = FOREIGN_WORDS.get(token.text);
    if (advice !== undefined) return scene.error(`'${token.text}' is not part of this language; ${advice}`, token.span);
    const lowered = token.text.toLowerCase();
    if (KEYWORDS.has(lowered) && (token === previous || scene.expects(lowered))) {
      return scene.error(`keywords are lower case: write '${lowered}' for '${token.text}'`, token.span);
    }
  }
  if (previous?.type !== 'name' || !scene.expects(':=') || previous.text.length < 3) return undefined;
  const keyword = nearest(previous.text, KEYWORDS);
  if (keyword === undefined) return undefined;
  return scene.error(`unknown statement '${previous.text}'; did you mean '${keyword}'?`, previous.span);
};

const wrongSign: Rule = (scene) => {
  if (scene.text === '==' && scene.expects(':=')) {
    return scene.error(`an assignment is written with ':=', as in '${scene.token(-1)?.text ?? 'x'} := …'`);
  }
  if (scene.text === ':=' && scene.expects('==') && lineOf(scene.span) === lineOf(scene.statement[0].span)) {
    return scene.error("':=' assigns; a comparison is written with '=='");
  }
  return undefined;
};

const bracketLeftOpen: Rule = (scene) => {
  const { tokens, index } = scene.failure;
  const bracket = unclosedBracket(tokens, index);
  if (bracket !== undefined) {
    return scene.error(
      `this '${bracket.text}' is never closed; add a '${CLOSERS.get(bracket.text) ?? ''}'`,
      bracket.span,
    );
  }
  if (scene.statement.length > 0) return undefined;
  const isTopLevelOnly = ['process', 'procedure', 'init', 'distinct', 'ctl', 'ltl', 'fair'].includes(scene.text);
  const brace = isTopLevelOnly || scene.text === '' ? unclosedBrace(tokens) : undefined;
  if (brace !== undefined) return scene.error("this '{' is never closed; add a '}'", brace.span);
  return isTopLevelOnly && !scene.isInProperty
    ? scene.error(`'${scene.text}' belongs at the top level of the file, outside any block`)
    : undefined;
};

const strayToken: Rule = (scene) => {
  const { text } = scene;
  if (text === 'else') return scene.error("this 'else' has no 'if'; put braces around a branch of several statements");
  if (text === '}' && scene.statement.length === 0) return scene.error("this '}' has no '{' to close");
  if (text === ')' && scene.token(-1)?.text === '(' && scene.token(-2)?.type === 'name') {
    return scene.error('a function or relation needs at least one argument; for a constant, leave out the brackets');
  }
  if (text === ';' && scene.expects('skip')) {
    return scene.error("a statement is missing here; there is no empty statement, so write 'skip;'");
  }
  const previous = scene.token(-1);
  if (previous?.type !== 'name' || scene.isInProperty) return undefined;
  if (text === '(' && scene.expects(':=') && scene.expects(':')) {
    return scene.error(
      `a statement cannot start with '${previous.text}(…)'; run a procedure with 'call ${previous.text}(…)', and assign only to variables`,
    );
  }
  if (text === '[') {
    return scene.error('there are no arrays here; use functions, such as read(a, i) and write(a, i, x)');
  }
  if (text === '.') return scene.error('there are no fields here; use a function, such as next(p)');
  const keyword = scene.statement.at(0)?.text;
  if (text === '(' && keyword === 'process') return scene.error('a process has no parameters; leave out the brackets');
  if (text === ':=' && keyword === 'local') {
    return scene.error("'local' only declares; assign in a statement of its own");
  }
  return undefined;
};

const temporalSlip: Rule = (scene) => {
  const [previous, current] = [scene.token(-1), scene.token(0)];
  if (!scene.isInProperty || previous === undefined) return undefined;
  for (const { text, span } of scene.statement.toReversed()) {
    const advice = adviceOnGlued(text);
    if (advice !== undefined) return scene.error(advice, span);
  }
  if (scene.text === 'process' && previous.text === 'fair') return scene.error("did you mean 'fair processes'?");
  if (previous.type === 'name' && (scene.text === '@' || scene.text === '.') && scene.expects('==')) {
    return scene.error(`a label of a process is written '@${previous.text}.label'`, previous.span);
  }
  if (quantifier.test(previous) && current && prefixOperator.test(current)) {
    return scene.error("a path quantifier and its operator are one word, such as 'AG' or 'EF'", previous.span);
  }
  const applied = scene.statement.findLast(
    (token, i) => token.type === 'name' && scene.statement.at(i + 1)?.text === '(',
  );
  if (applied && !atomName.test(applied) && previous.text === ')' && scene.expects('==') && !scene.expects('&&')) {
    return scene.error(`'${applied.text}' has a meaning in a property, and cannot name a relation there`, applied.span);
  }
  if (/^[)\]]$/.test(scene.text) && scene.expects('U') && scene.expects('&&') && !scene.expects(')')) {
    return scene.error("inside A[…] or E[…] two formulas are joined by 'U', 'R' or 'W'");
  }
  return undefined;
};

const missingSemicolon: Rule = (scene) => {
  const [previous, current] = [scene.token(-1), scene.token(0)];
  if (previous === undefined || current === undefined || scene.statement.length === 0) return undefined;
  if (!scene.expects(';')) return undefined;
  const startsNextItem = current.type === 'keyword' || [':=', ':', ','].includes(scene.token(1)?.text ?? '');
  if (!startsNextItem && lineOf(current.span) === lineOf(previous.span)) return undefined;
  return scene.error("a ';' is missing here", { ...previous.span, start: previous.span.end });
};

const reservedWord: Rule = (scene) => {
  const isUsedAsName = (token?: Token): boolean => token?.type === 'keyword';
  const previous = scene.token(-1);
  if (isUsedAsName(previous) && [':=', ':'].includes(scene.text) && !scene.isInProperty) {
    return scene.error(`'${previous?.text ?? ''}' is a reserved word; choose another name`, previous?.span);
  }
  if (!isUsedAsName(scene.token(0)) || !scene.expectsName() || scene.expects('skip')) return undefined;
  if (scene.text === 'call') return scene.error("a call stands alone, as in 'x := call p(…);'");
  if (scene.text === 'true' || scene.text === 'false') {
    return scene.error(`'${scene.text}' is a condition, not a value; use constants: 'distinct YES, NO;'`);
  }
  return scene.error(`'${scene.text}' is a reserved word; choose another name`);
};

const bareName: Rule = (scene) => {
  const previous = scene.token(-1);
  if (previous?.type !== 'name' || !scene.expects('==') || !/^(\)|&&|\|\||<?->|;|)$/.test(scene.text)) return undefined;
  if (!atomName.test(previous) && scene.isInProperty) return undefined;
  const { text } = previous;
  return scene.error(`'${text}' is a value, not a condition; compare it, as in '${text} == y'`, previous.span);
};

function whatWasExpected(scene: Scene): InputError {
  const describe = (): string[] => {
    if (scene.expects('skip')) return ['a statement'];
    if (scene.expects('@')) return ['a formula'];
    if (scene.expects('true')) return ['a condition'];
    if (scene.expectsName()) return [scene.expects('*') ? 'a value' : 'a name'];
    const signs = [':=', ':', '==', '!=', '{', ')', ']', ';', ','].filter((sign) => scene.expects(sign));
    const choices = (signs.length > 0 ? signs : ['(']).filter((sign) => scene.expects(sign)).map((sign) => `'${sign}'`);
    return scene.expects('&&') ? ['an operator', ...choices] : choices;
  };
  const isUnnamed =
    scene.isInProperty && /^[cl]tl$/.test(scene.statement.at(0)?.text ?? '') && scene.statement.length < 3;
  const advice = isUnnamed ? `; a property is written '${scene.statement[0].text} name: formula;'` : '';
  return scene.error(`expected ${listed(describe(), 'or')}, but found ${scene.found()}${advice}`);
}

const RULES = [
  foreignToken,
  misspeltKeyword,
  wrongSign,
  bracketLeftOpen,
  strayToken,
  temporalSlip,
  missingSemicolon,
  reservedWord,
  bareName,
];

export function explainSyntaxError(failure: ParseFailure): InputError {
  const scene = new Scene(failure);
  for (const rule of RULES) {
    const error = rule(scene);
    if (error !== undefined) return error;
  }
  return whatWasExpected(scene);
}
