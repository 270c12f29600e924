import { nearest } from '../support/wording.js';
import { warningAt, type Warning } from '../syntax/diagnostic.js';
import type { NameTable } from './names.js';
import type { Survey } from './validate.js';

/** Shorter names are all near each other, and inputs such as `a` and `b` are often read only once. */
const SHORTEST_SUSPECT = 3;
const MAX_COMPARISONS = 2_000_000;

/** Variables need no declaration, so a misspelt one is silently a new unknown value. */
export function likelyTypos(survey: Survey, names: NameTable, namedInProperties: ReadonlySet<string>): Warning[] {
  const lonely = new Set(
    names.variables
      .filter(
        ({ name, kind }) => kind === 'input' && survey.reads.get(name)?.length === 1 && !namedInProperties.has(name),
      )
      .map(({ name }) => name),
  );
  const spellings = new Set(names.variables.map(({ name }) => name.slice(name.lastIndexOf('.') + 1)));
  const established = [...spellings].filter((name) => !lonely.has(name));
  const suspects = [...survey.reads].filter(([name]) => lonely.has(name));
  return suspects.slice(0, Math.ceil(MAX_COMPARISONS / (established.length + 1))).flatMap(([name, [use]]) => {
    // `old1`, `old2` and `old'` are a family, not slips for each other.
    const others = established.filter((other) => stemOf(other) !== stemOf(name));
    const guess = nearest(name, others, stemOf(name).length < SHORTEST_SUSPECT ? 0 : name.length < 8 ? 1 : 2);
    if (guess === undefined || (name.length === 1 && guess.length === 1)) return [];
    return [warningAt(use.span, 'likely-typo', `'${name}' is read only here and never set; did you mean '${guess}'?`)];
  });
}

/** Functions need no declaration either, so `x := p(y)` without `call` is silently an unknown function. */
export function missingCalls(procedures: Iterable<string>, names: NameTable): Warning[] {
  return [...procedures].flatMap((name) => {
    const span = names.firstApplication(name);
    const message = `this '${name}' is an unknown function, not the procedure; did you mean 'call ${name}(…)'?`;
    return span ? [warningAt(span, 'likely-typo', message)] : [];
  });
}

function stemOf(name: string): string {
  return name.replace(/[\d'_]+$/, '');
}
