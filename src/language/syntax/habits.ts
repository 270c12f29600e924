/** Explains the syntax errors that come from the habits of other languages. */
import { nearest } from '../../support/wording.js';
import { foreign, FOREIGN_INFIXES, FOREIGN_PREFIXES, FOREIGN_STATEMENTS, NO_BOUNDS } from './foreign-words.js';
import { KEYWORDS, type Token } from './scanner.js';
import type { Rule, Scene } from './scene.js';
import { lineOf } from './source.js';
import { gluedOperators, INFIX_OPERATORS, PREFIX_OPERATORS } from './terminals.js';

const SIGNS = new Map([
  ['/*', "this comment is never closed; end it with '*/'"],
  ['*/', "this '*/' closes no comment; comments do not nest"],
  ['~', "negation is written with '!'"],
  ['←', "an assignment is written with ':='"],
  ...Array.from('"\'“‘', (quote): [string, string] => [
    quote,
    "there are no strings here; use constants: 'distinct RED, GREEN;'",
  ]),
]);

const foreignSign: Rule = (scene) => {
  const { text } = scene;
  if (scene.token(0)?.type !== 'foreign') return undefined;
  const subject = scene.statement.length === 1 ? scene.at(-1) : 'x';
  if (text === '#') {
    return scene.error(
      scene.at(1) === 'define'
        ? "write 'const N = 3;' for a constant, or 'define f(a) = …;' for an expression"
        : "a comment starts with '//'",
    );
  }
  if (text === '++' || (text === '--' && scene.at(1) === ';' && scene.statement.length > 0)) {
    return scene.error(`there is no '${text}'; write '${subject} := ${subject} ${text[0]} 1;'`);
  }
  if (text === '--') return scene.error("a comment starts with '//'");
  if (/^[-+*]=$/.test(text)) {
    return scene.error(`there is no '${text}'; write '${subject} := ${subject} ${text[0]} …;'`);
  }
  if (text === '^') return scene.error("there is no '^'; for exclusive or, write 'p xor q' or '!(p <-> q)'");
  if (text === '\\') {
    return scene.error("write 'forall i in S: …', 'exists i in S: …' and 'x in S', without a backslash");
  }
  if (/^\d/.test(text)) return scene.error('a number is a whole one, in decimal digits');
  const code = `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return scene.error(
    SIGNS.get(text) ?? `unexpected character ${/\p{C}|\p{M}/u.test(text) ? code : `'${text}' (${code})`}`,
  );
};

const foreignWord: Rule = (scene) => {
  const [previous, current, first] = [scene.token(-1), scene.token(0), scene.statement.at(0)];
  const explain = (token: Token | undefined, words: ReadonlyMap<string, string>): ReturnType<Rule> => {
    const advice = token?.type === 'name' ? words.get(token.text) : undefined;
    return token && advice !== undefined ? scene.error(foreign(token.text, advice), token.span) : undefined;
  };
  if (scene.text === '==' && scene.expects(':=')) return undefined;
  const isOnNewLine = previous !== undefined && lineOf(previous.span) < lineOf(scene.span);
  const isAfterValue = scene.expects('&&') && !(isOnNewLine && scene.expects(';') && current?.text.length === 1);
  // A capital letter is an operator only where formulas are.
  const fits = (token?: Token): Token | undefined =>
    scene.isInProperty || (token?.text.length ?? 0) > 1 ? token : undefined;
  const startsOperand = current?.type === 'name' || current?.type === 'prefix' || ['@', '!'].includes(scene.text);
  return (
    explain(scene.expects(':=') ? previous : undefined, FOREIGN_STATEMENTS) ??
    explain(
      isAfterValue && scene.at(-2) !== '@' && startsOperand && !isOnNewLine ? fits(previous) : undefined,
      FOREIGN_PREFIXES,
    ) ??
    explain(isAfterValue ? fits(current) : undefined, FOREIGN_INFIXES) ??
    explain(scene.text === '{' || scene.text === '(' ? first : undefined, FOREIGN_STATEMENTS)
  );
};

const misspeltKeyword: Rule = (scene) => {
  const [previous, current] = [scene.token(-1), scene.token(0)];
  if (scene.text === '==' && scene.expects(':=')) return undefined;
  const isOnNewLine = previous !== undefined && lineOf(previous.span) < lineOf(scene.span);
  for (const token of [isOnNewLine && scene.expects(';') ? undefined : previous, current]) {
    const lowered = token?.type === 'name' ? token.text.toLowerCase() : '';
    if (token && isKeyword(lowered) && lowered !== token.text && (token === previous || scene.expects(lowered))) {
      return scene.error(`keywords are lower case: write '${lowered}' for '${token.text}'`, token.span);
    }
  }
  if (previous?.type !== 'name' || !scene.expects(':=') || previous.text.length < 3 || isKeyword(previous.text)) {
    return undefined;
  }
  const keyword =
    scene.text === '.' || scene.text === '<' ? undefined : nearest(previous.text, [...KEYWORDS, ...SOFT_KEYWORDS]);
  return keyword === undefined
    ? undefined
    : scene.error(`unknown statement '${previous.text}'; did you mean '${keyword}'?`, previous.span);
};

const SOFT_KEYWORDS = ['const', 'define', 'rule', 'for', 'commutative', 'forall', 'exists'];

function isKeyword(word: string): boolean {
  return KEYWORDS.has(word) || SOFT_KEYWORDS.includes(word);
}

const foreignStatement: Rule = (scene) => {
  const { text, statement } = scene;
  const [head, previous] = [statement.at(0)?.text ?? '', scene.at(-1)];
  if ((text === '==' || (text === '<' && scene.at(1) === '-')) && scene.expects(':=')) {
    return scene.error(`an assignment is written with ':=', as in '${previous === ']' ? 'm[k]' : previous} := …'`);
  }
  if (text === ':=' && head === 'const') return scene.error(`write 'const ${previous} = …;'`);
  if (text === ':=' && head === 'local') return scene.error("'local' only declares; assign in a statement of its own");
  if (text === ':=' && scene.expects('==') && lineOf(scene.span) === lineOf(statement[0].span)) {
    return scene.error("':=' assigns; a comparison is written with '=='");
  }
  if ((head === 'process' || head === 'rule') && statement.length > 1 && text !== ';' && !scene.expects('+')) {
    const name = `${head} ${statement[1].text}`;
    return scene.error(`a ${head} is written '${name} { … }', and a family '${name}(i in 1..3) { … }'`);
  }
  if (
    scene.expects('in') &&
    !scene.expects('==') &&
    !scene.expects(':=') &&
    statement.some((token) => ['for', 'forall', 'exists'].includes(token.text))
  ) {
    return scene.error(
      `a binder ranges over a known set, as in '${previous} in 1..N'${head === 'for' ? "; for any other loop, use 'while'" : ''}`,
    );
  }
  if (previous === 'for' && statement.length === 1 && scene.token(0)?.type === 'name') {
    return scene.error("a 'for' is written 'for (i in 1..N) …'");
  }
  if (['forall', 'exists'].includes(previous) && statement.length === 1 && !scene.isInProperty) {
    return scene.error(
      "a quantifier is a condition; to repeat a statement, write 'for (i in 1..N) …'",
      statement[0].span,
    );
  }
  const maker =
    text === ')' && previous === '(' ? scene.token(-2) : scene.token(0)?.type === 'name' ? scene.token(-1) : undefined;
  if (maker && ['new', 'malloc', 'alloc'].includes(maker.text) && lineOf(maker.span) === lineOf(scene.span)) {
    return scene.error("a new node is written 'fresh()'", maker.span);
  }
  if (text === 'if' && scene.expects('true')) {
    return scene.error("'if' is a statement; as a value, write 'condition ? a : b'");
  }
  if (text === '.' && scene.expects(':=')) {
    return scene.error(`values have no fields; use a map, as in '${scene.at(1)}[${previous}] := …'`);
  }
  if (text === '.' && scene.expects('==') && !scene.isInProperty) {
    return scene.error(`values have no fields; use a map, as in '${scene.at(1)}[node]'`);
  }
  if (text === '[' && previous === ']') return scene.error("a cell with two keys is written 'm[i, j]'");
  if (text === '<>' && scene.expects('!=')) return scene.error("'differs from' is written '!='");
  if (text === 'in' && previous === '!') return scene.error("write '!(x in S)'");
  return undefined;
};

const foreignFormula: Rule = (scene) => {
  const { text, statement } = scene;
  const previous = scene.token(-1);
  if (text === 'xor' || text === '~>' || (scene.expects('==') && /^(&&|\|\||<?->)$/.test(text) && mixes(scene))) {
    return scene.error(`tools differ on how '${text}' groups with its neighbours; add brackets`);
  }
  if (!scene.isInProperty || previous === undefined) return undefined;
  const isOperator = (token: Token, i: number): boolean =>
    (PREFIX_OPERATORS.has(token.text) || INFIX_OPERATORS.has(token.text)) &&
    /^(<=?|>=?|==|\[|\{)$/.test(statement.at(i + 1)?.text ?? text);
  const bounded = statement.findLast(
    (token, i) => isOperator(token, i) && (statement.at(i + 2) ?? scene.token(1))?.type === 'number',
  );
  if (bounded) return scene.error(NO_BOUNDS, bounded.span);
  const glued = previous.type === 'name' ? gluedOperators(previous.text) : undefined;
  if (glued) return scene.error(`put a space between temporal operators: '${glued.join(' ')}'`, previous.span);
  if (text === 'process' && ['fair', 'strong'].includes(previous.text)) {
    return scene.error(`did you mean 'fair ${previous.text === 'fair' ? '' : 'strong '}processes'?`);
  }
  if (text === 'processes' && previous.text === 'weak') {
    return scene.error("weak fairness is written 'fair processes;'", previous.span);
  }
  if (/^[AE]$/.test(previous.text) && PREFIX_OPERATORS.has(text)) {
    return scene.error("a path quantifier and its operator are one word, such as 'AG' or 'EF'", previous.span);
  }
  // `P@label`, as SPIN has it, has no spaces.
  const owner = previous.text === ']' ? statement.findLast((_, i) => statement.at(i + 1)?.text === '[') : previous;
  if (
    text === '@' &&
    owner?.type === 'name' &&
    previous.span.end === scene.span.start &&
    !/^([AE]?[XFG])+$/.test(owner.text)
  ) {
    return scene.error(
      `a label of a process is written '@${owner.text}${owner === previous ? '' : '(i)'}.${scene.at(1)}'`,
      owner.span,
    );
  }
  if (text === '[' && scene.at(-2) === '@') {
    return scene.error(`a member of a family is written '@${previous.text}(i).label'`);
  }
  if (previous.text === '@') return scene.error("'@' takes a label; put one before the statement, as in 'done: skip;'");
  return undefined;
};

function mixes({ statement }: Scene): boolean {
  return statement.some(({ text }) => text === 'xor' || text === '~>');
}

export const HABITS: readonly Rule[] = [foreignSign, foreignWord, misspeltKeyword, foreignStatement, foreignFormula];
