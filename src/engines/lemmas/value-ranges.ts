/** The plainest lemmas: which values a variable or the cells of a map have. They are guessed before any other. */
import {
  numberIn,
  type Applied,
  type Formula,
  type PlainTerm,
  type TermSymbol,
  type Value,
} from '../../logic/smt/nodes.js';
import type { Terms } from '../../logic/smt/terms.js';
import type { Sort } from '../../models/symbolic/sorts.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { combinations, range } from '../../support/collections.js';
import type { Cube, Cubes } from './cube.js';
import { formulaOf } from './restriction.js';
import type { Sample } from './sample/sample.js';

/** Of numbers that the program does not name, this many between those that it does are tried. */
const MAX_BETWEEN = 16;

export function rangeGuesses(system: SymbolicSystem, sample: Sample, cubes: Cubes): Cube[] {
  const { signature, sorts, terms } = system;
  const counters = [...signature.roles].flatMap(([symbol, role]) =>
    role.kind === 'counter' ? [{ symbol, ...role }] : [],
  );
  return [...signature.roles].flatMap(([symbol, role]) => {
    if (role.kind === 'counter' && role.points.length === 0) return [];
    const sort = sorts.ofSymbol(symbol);
    const counter = counters.find(({ family }) => family === (role.kind === 'local' ? role.family : undefined));
    return cellsOf(symbol, system).flatMap(({ cell, memberships }) => {
      const isMet = (...conjuncts: Formula[]): boolean => sample.witness([...conjuncts, ...memberships]) !== undefined;
      const points =
        role.kind === 'counter' || !counter ? [] : range(counter.points.length + 1).map((point) => terms.value(point));
      const position = counter && terms.applied(counter.symbol, cell.args.slice(0, counter.symbol.arity));
      /** Where a variable gets its first value after the start, only some points can do without the exception. */
      const wherever = (exception: Formula): Formula[] | undefined => {
        if (!isMet(exception)) return [];
        const clean =
          position && points.length > 1
            ? points.filter((point) => !isMet(terms.equal(position, point), exception))
            : [];
        return position && clean.length > 0
          ? [formulaOf({ term: position, values: clean, isAmong: true }, terms)]
          : undefined;
      };
      const isStranger = sort.sets.map(({ predicate }) => terms.not(terms.holds(predicate, [cell])));
      const isOutside = (values: readonly Value[]): Formula[] => [
        formulaOf({ term: cell, values, isAmong: false }, terms),
        ...isStranger,
      ];
      const named = valuesOf(sort, terms);
      const place =
        named.length + isStranger.length > 0 ? wherever(terms.junction('and', isOutside(named))) : undefined;
      const taken = place && named.filter((value) => isMet(terms.equal(cell, value), ...place, ...isStranger));
      const fraction = terms.not(terms.isInteger(cell));
      const whole = sort.hasArithmetic ? wherever(fraction) : undefined;
      return [...(taken ? [[...place, ...isOutside(taken)]] : []), ...(whole ? [[...whole, fraction]] : [])].map(
        (conjuncts) => cubes.of([...conjuncts.filter((each) => each !== terms.true), ...memberships]),
      );
    });
  });
}

/** One for all members or keys, or else one for each listed key. */
function cellsOf(symbol: TermSymbol, { sorts, terms }: SymbolicSystem): { cell: Applied; memberships: Formula[] }[] {
  const places = range(symbol.arity).map((place) => {
    const sort = sorts.ofKey(symbol, place);
    if (!sort.isQuantified) return [...sort.values].map((key) => ({ key, memberships: [] }));
    const key = sorts.newVariable('key', sort);
    return sort.sets.length > 0
      ? sort.sets.map(({ predicate }) => ({ key, memberships: [terms.holds(predicate, [key])] }))
      : [{ key, memberships: [] }];
  });
  return combinations<{ key: PlainTerm; memberships: Formula[] }>(places).map((keys) => ({
    cell: terms.applied(
      symbol,
      keys.map(({ key }) => key),
    ),
    memberships: keys.flatMap(({ memberships }) => memberships),
  }));
}

function valuesOf({ values, hasArithmetic, sets }: Sort, terms: Terms): Value[] {
  const numbers = [...values].flatMap((value) => numberIn(value) ?? []);
  const [least, most] = [Math.min(...numbers), Math.max(...numbers)];
  const isFewBetween = hasArithmetic && sets.length === 0 && numbers.length > 0 && most - least <= MAX_BETWEEN;
  return [...new Set([...values, ...range(isFewBetween ? most - least : 0).map((i) => terms.value(least + i))])];
}
