/** What to write in place of the words of other languages. */
import { gluedOperators } from './terminals.js';

export const NO_BOUNDS = "bounded operators are not supported; spell the steps out with 'X', as in 'p || X p || X X p'";

const NO_PAST =
  'past-time operators are not supported; record what has happened in a variable, or turn the property round';
const NO_DECLARATION = 'variables need no declaration';
const PROPERTY = "a property is written 'ltl name: formula;' or 'ctl name: formula;'";

function table(entries: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(entries).flatMap(([words, advice]) => words.split(' ').map((word) => [word, advice])));
}

/** At the start of a statement or a declaration. */
export const FOREIGN_STATEMENTS = table({
  'do repeat loop': "a loop is written 'while (condition) { … }'",
  continue: "put the rest of the loop's body under an 'if'",
  goto: "use 'while', 'if' and 'break'",
  'elif elseif elsif': "write 'else if'",
  'var let int bool boolean byte bit short VAR': NO_DECLARATION,
  'enum mtype': "declare constants: 'distinct RED, GREEN;'",
  'either choose': "a free choice is written 'if (*) … else …', or 'x := {a, b};'",
  'switch case': "write a chain of 'if' and 'else if'",
  'proctype active thread': "a process is written 'process P { … }' or 'process P(i in 1..3) { … }'",
  'function def inline': "write 'procedure p(a) { … }', or 'define f(a) = …;' for an expression",
  'LTLSPEC CTLSPEC SPEC PSLSPEC': PROPERTY,
  'INVARSPEC INVARIANT invariant': "an invariant is written 'ltl name: G (…);'",
  'FAIRNESS JUSTICE': "write 'fair p;'",
  COMPASSION: "write 'fair G F p -> G F q;'",
  DEFINE: "write 'define name = …;'",
});

/** Before an operand. */
export const FOREIGN_PREFIXES = table({
  always: "write 'G', or 'AG' in CTL",
  eventually: "write 'F', or 'AF' in CTL",
  not: "write '!'",
  'O H Y Z once historically': NO_PAST,
});

/** Between two operands. */
export const FOREIGN_INFIXES = table({
  and: "write '&&'",
  or: "write '||'",
  implies: "write '->'",
  'iff equivalent xnor': "write '<->'",
  mod: "write '%'",
  div: "write '/'",
  'until stronguntil': "write 'U'",
  weakuntil: "write 'W'",
  release: "write 'R'",
  M: "for 'p M q' write 'q U (p && q)'",
  'S T since': NO_PAST,
  'BU ABF EBF ABG EBG': NO_BOUNDS,
});

export function foreign(word: string, advice: string): string {
  return `'${word}' is not part of this language; ${advice}`;
}

/** For a relation that only a property has, and whose name is an operator elsewhere. */
export function adviceOnOperator(word: string): string | undefined {
  const glued = gluedOperators(word);
  if (glued) return `put a space between temporal operators: '${glued.join(' ')}'`;
  // A single letter may well be meant as a relation.
  const advice = word.length > 1 ? FOREIGN_PREFIXES.get(word) : undefined;
  return advice === undefined ? undefined : foreign(word, advice);
}
