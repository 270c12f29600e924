import type { Formula, Term, TermSymbol } from '../../logic/smt/nodes.js';
import { cached, present, range } from '../../support/collections.js';
import type { Effects } from './executor.js';
import type { Signature } from './signature.js';
import type { Sort, Sorts } from './sorts.js';
import type { Store } from './system.js';

/**
 * What `fresh()` differs from: the known values, all variables, and what has been stored in a map or used as its key.
 * A map of the state, the history, notes the last of these. It may miss a value that was met, but has no other.
 */
export class Freshness {
  private readonly histories = new Map<Sort, TermSymbol>();

  constructor(
    private readonly signature: Signature,
    private readonly sorts: Sorts,
    draws: Effects['draws'],
  ) {
    for (const { value } of draws) present(sorts.of(value)).hasFresh = true;
    for (const [symbol, { kind }] of [...signature.roles]) {
      const own = [sorts.ofSymbol(symbol), ...range(symbol.arity).map((i) => sorts.ofKey(symbol, i))];
      for (const sort of kind === 'shared' && symbol.arity > 0 ? own.filter(({ hasFresh }) => hasFresh) : []) {
        cached(this.histories, sort, () => {
          const history = signature.state('met', 1, { kind: 'history' });
          sorts.assign(signature.formalsOf(history)[0].symbol, sort);
          sorts.ofSymbol(history).values.add(signature.terms.value(true)).add(signature.terms.value(false));
          return history;
        });
      }
    }
  }

  /** What holds of the values that a step draws. At the start, there is no state yet for them to differ from. */
  conditionOf({ draws }: Effects, isStart: boolean): Formula {
    const { signature, sorts } = this;
    const { terms } = signature;
    const conditions = draws.flatMap(({ value, earlier }) => {
      const sort = present(sorts.of(value));
      const history = isStart ? undefined : this.histories.get(sort);
      const variables = [...signature.roles].filter(
        ([symbol, { kind }]) =>
          sorts.ofSymbol(symbol) === sort && (kind === 'local' ? !isStart : kind === 'shared' && symbol.arity === 0),
      );
      return [
        ...[...sort.values, ...earlier.filter((other) => sorts.of(other) === sort)].map((other) =>
          terms.differs(value, other),
        ),
        ...variables.map(([symbol]) => {
          const members = range(symbol.arity).map((i) => sorts.newVariable('member', sorts.ofKey(symbol, i)));
          return terms.quantified('forall', members, terms.differs(value, terms.applied(symbol, members)));
        }),
        ...sort.sets.map(({ predicate }) => terms.not(terms.holds(predicate, [value]))),
        ...(sort.isOrdered ? [terms.not(terms.isInteger(value))] : []),
        ...(history ? [terms.not(terms.holds(history, [value]))] : []),
      ];
    });
    return terms.junction('and', conditions);
  }

  /** The new contents of the histories. */
  updatesFor({ writes }: Effects, isStart: boolean): Store {
    const { signature, sorts } = this;
    const { terms } = signature;
    const stored = writes.flatMap(({ symbol, keys = [], value, path }) => {
      if (signature.roles.get(symbol)?.kind !== 'shared' || symbol.arity === 0) return [];
      return [
        { term: value, sort: sorts.ofSymbol(symbol), path },
        ...keys.map((term, i) => ({ term, sort: sorts.ofKey(symbol, i), path })),
      ];
    });
    return new Map(
      [...this.histories].flatMap(([sort, history]): [TermSymbol, Term][] => {
        const [key] = signature.formalsOf(history);
        const ways = stored.flatMap(({ term, sort: own, path }) =>
          term && own === sort ? [terms.and(path, terms.equal(key, term))] : [],
        );
        const before = isStart ? terms.value(false) : terms.applied(history, [key]);
        return ways.length > 0 || isStart
          ? [[history, terms.cases(terms.junction('or', ways), terms.value(true), before)]]
          : [];
      }),
    );
  }
}
