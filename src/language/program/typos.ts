import { present } from '../../support/collections.js';
import { nearest, suggestion } from '../../support/wording.js';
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
        ({ name, kind }) =>
          kind === 'input' && survey.reads.get(name)?.length === 1 && name !== 'new' && !namedInProperties.has(name),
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
    const [role, call] = names.roles.relations.has(name)
      ? ['relation', `ok := call ${name}(…); if (ok) …`]
      : ['function', `call ${name}(…)`];
    const message = `this '${name}' is an unknown ${role}, not the procedure; did you mean '${call}'?`;
    return span ? [warningAt(span, 'likely-typo', message)] : [];
  });
}

/** Other languages allocate with `new`. Here it is a variable like any other, with the same value each time. */
export function unsetNew({ reads }: Survey, names: NameTable): Warning[] {
  return ['new', 'fresh'].flatMap((name) => {
    const use = reads.get(name)?.at(0);
    if (!use || names.variables[present(names.shared.get(name))].kind !== 'input') return [];
    const message = `'${name}' is a variable that is never set, so it has the same value each time; for a new value write 'fresh()'`;
    return [warningAt(use.span, 'likely-typo', message)];
  });
}

export function unusedCommutative(names: NameTable): Warning[] {
  const known = names.symbols.filter(({ arity }) => arity > 0).map(({ name }) => name);
  return [...names.roles.commutative.values()]
    .filter(({ text }) => !known.includes(text))
    .map(({ text, span }) => warningAt(span, 'likely-typo', `nothing applies '${text}'${suggestion(text, known)}`));
}

const ACCESSORS = [
  ['read', 'write'],
  ['select', 'store'],
  ['load', 'store'],
  ['get', 'set'],
  ['get', 'put'],
  ['lookup', 'update'],
];

/** Nothing links two functions, whatever they are called. */
export function handMadeMaps(names: NameTable): Warning[] {
  const functions = new Map(
    names.symbols
      .filter(({ role, arity }) => role === 'function' && arity > 0)
      .map((symbol) => [symbol.name.toLowerCase(), symbol]),
  );
  return [...functions].flatMap(([key, reader]) =>
    ACCESSORS.flatMap(([reads, writes]) => {
      const writer = key.includes(reads) ? functions.get(key.replace(reads, writes)) : undefined;
      if (writer?.arity !== reader.arity + 1) return [];
      const message = `'${reader.name}' and '${writer.name}' are unrelated unknown functions, so a value that is written is not read back; use a map: 'm[k] := v' and 'm[k]'`;
      return [warningAt(present(names.firstApplication(writer.name)), 'hand-made-map', message)];
    }),
  );
}

function stemOf(name: string): string {
  return name.replace(/[\d'_]+$/, '');
}
