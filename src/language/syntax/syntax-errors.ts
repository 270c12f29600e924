/** Turns "the parser stopped here" into a cause in the user's words. */
import { listed } from '../../support/wording.js';
import { CLOSERS, unclosedBrace, unclosedBracket } from './brackets.js';
import type { InputError } from './diagnostic.js';
import { HABITS } from './habits.js';
import type { Token } from './scanner.js';
import { Scene, type ParseFailure, type Rule } from './scene.js';
import { lineOf } from './source.js';
import { COMPARATORS } from './terminals.js';

const RESERVED_AT_TOP = ['process', 'procedure', 'init', 'distinct', 'ctl', 'ltl', 'fair'];
const WORDS_AT_TOP = ['const', 'define', 'rule', 'commutative'];

const bracketLeftOpen: Rule = (scene) => {
  const { tokens, index } = scene.failure;
  const bracket = unclosedBracket(tokens, index);
  if (bracket !== undefined) {
    return scene.error(
      `this '${bracket.text}' is never closed; add a '${CLOSERS.get(bracket.text) ?? ''}'`,
      bracket.span,
    );
  }
  const startsWithWord =
    scene.statement.length === 1 && WORDS_AT_TOP.includes(scene.at(-1)) && scene.token(0)?.type === 'name';
  if (scene.statement.length > 0 && !startsWithWord) return undefined;
  const declaration = scene.token(startsWithWord ? -1 : 0);
  const isTopLevelOnly = startsWithWord || RESERVED_AT_TOP.includes(scene.text);
  const brace = isTopLevelOnly || scene.text === '' ? unclosedBrace(tokens) : undefined;
  if (brace !== undefined) return scene.error("this '{' is never closed; add a '}'", brace.span);
  if (!isTopLevelOnly || scene.isInProperty || !declaration) return undefined;
  return scene.error(`'${declaration.text}' belongs at the top level of the file, outside any block`, declaration.span);
};

const strayToken: Rule = (scene) => {
  const { text } = scene;
  const previous = scene.token(-1);
  if (text === 'else') return scene.error("this 'else' has no 'if'; put braces around a branch of several statements");
  if (text === '}' && scene.statement.length === 0) return scene.error("this '}' has no '{' to close");
  if (text === ')' && scene.at(-1) === '(' && scene.token(-2)?.type === 'name') {
    return scene.error(
      'a function, a relation or a define needs at least one argument; without any, leave out the brackets',
    );
  }
  if (text === ';' && scene.expects('skip')) {
    return scene.error("a statement is missing here; there is no empty statement, so write 'skip;'");
  }
  if ((COMPARATORS.has(text) || text === 'in') && scene.expects('&&')) {
    return scene.error("comparisons do not chain; join two with '&&'");
  }
  if (text === '*' && scene.expects('true')) {
    return scene.error("'*' stands alone: as a whole test, or as a whole value in an assignment");
  }
  if (text === '(' && previous?.type === 'name' && scene.expects(':=') && scene.expects(':')) {
    const call = `${previous.text}(…)`;
    return scene.error(
      `a statement cannot start with '${call}'; run a procedure with 'call ${call}', and write a map's cell as '${previous.text}[…] := …'`,
    );
  }
  return undefined;
};

const missingSemicolon: Rule = (scene) => {
  const [previous, current] = [scene.token(-1), scene.token(0)];
  if (previous === undefined || current === undefined || scene.statement.length === 0) return undefined;
  if (!scene.expects(';')) return undefined;
  const startsNextItem = current.type === 'keyword' || [':=', ':', ','].includes(scene.at(1));
  if (!startsNextItem && lineOf(current.span) === lineOf(previous.span)) return undefined;
  return scene.error("a ';' is missing here", { ...previous.span, start: previous.span.end });
};

const reservedWord: Rule = (scene) => {
  const isUsedAsName = (token?: Token): boolean => token?.type === 'keyword';
  const previous = scene.token(-1);
  if (isUsedAsName(previous) && [':=', ':'].includes(scene.text) && !scene.isInProperty) {
    return scene.error(`'${scene.at(-1)}' is a reserved word; choose another name`, previous?.span);
  }
  if (!isUsedAsName(scene.token(0)) || !scene.expectsName() || scene.expects('skip')) return undefined;
  if (scene.text === 'call') return scene.error("a call stands alone, as in 'x := call p(…);'");
  return scene.error(`'${scene.text}' is a reserved word; choose another name`);
};

function whatWasExpected(scene: Scene): InputError {
  const describe = (): string[] => {
    if (scene.expects('skip')) return ['a statement'];
    if (scene.expects('true')) return [scene.isInProperty ? 'a formula' : 'a value'];
    if (scene.expectsName()) return [scene.expects('{') ? 'a set' : 'a name'];
    const signs = [':=', ':', '{', ')', ']', ';', ','].filter((sign) => scene.expects(sign));
    const choices = (signs.length > 0 ? signs : ['(', '==', '..', '.', 'in']).filter((sign) => scene.expects(sign));
    const quoted = choices.map((sign) => `'${sign === '==' ? '=' : sign}'`);
    return scene.expects('&&')
      ? ['an operator', ...(signs.length > 0 ? quoted : [])]
      : quoted.length > 0
        ? quoted
        : ['the end'];
  };
  const isUnnamed =
    scene.isInProperty && /^[cl]tl$/.test(scene.statement.at(0)?.text ?? '') && scene.statement.length < 3;
  const advice = isUnnamed ? `; a property is written '${scene.statement[0].text} name: formula;'` : '';
  return scene.error(`expected ${listed(describe(), 'or')}, but found ${scene.found()}${advice}`);
}

const RULES = [...HABITS, bracketLeftOpen, strayToken, missingSemicolon, reservedWord];

export function explainSyntaxError(failure: ParseFailure): InputError {
  const scene = new Scene(failure);
  for (const rule of RULES) {
    const error = rule(scene);
    if (error !== undefined) return error;
  }
  return whatWasExpected(scene);
}
