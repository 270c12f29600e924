import {
  applicationsIn,
  freeVariablesIn,
  hasQuantifier,
  nodesIn,
  type Applied,
  type Formula,
  type PlainTerm,
} from '../../logic/smt/nodes.js';
import type { Sort } from '../../models/symbolic/sorts.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { cached } from '../../support/collections.js';
import type { Cube, Cubes } from './cube.js';

/** Of one sort. Further values are left out of the instances, which can only cost a proof. */
const MAX_AT_HAND = 8;
/** Instances can bring new values to hand. They get instances too, while there are at most this many. */
const MAX_FOR_SECOND_ROUND = 4;

/**
 * Takes the quantifiers out of a query. Each member or key that it speaks of gets a numbered variable, and what is said
 * of all is said of those at hand. So the result has every model that the query has.
 */
export class Grounding {
  readonly formula: Formula;
  /** The variables of each sort that lemmas are to be instantiated with. */
  readonly atHand = new Map<Sort, Applied[]>();
  /** The variable for each free one of the query. */
  readonly names = new Map<Applied, Applied>();
  private readonly counts = new Map<Sort, number>();
  private readonly witnesses = new Map<Formula, Applied>();
  private readonly definitions: Formula[] = [];
  private readonly namedKeys = new Map<Sort, Set<PlainTerm>>();
  private readonly own = new Set<PlainTerm>();

  /** The `leading` variables are numbered first, so that like queries have like atoms. */
  constructor(
    query: Formula,
    leading: readonly Applied[],
    private readonly system: SymbolicSystem,
    private readonly cubes: Cubes,
  ) {
    const { terms, sorts } = system;
    const free = [...new Set([...leading, ...freeVariablesIn([query])])];
    for (const variable of free) this.names.set(variable, this.newVariable(sorts.ofSymbol(variable.symbol)));
    const closed = terms.substitute(query, free, [...this.names.values()]);
    const count = (): number => [...this.atHand.values()].flat().length;
    const isQuantified = hasQuantifier(closed);
    let instances = this.withKeysNamed(isQuantified ? this.instancesOf(closed, new Map()) : closed);
    for (let round = 0, before = -1; isQuantified && round < 2 && count() > before; round++) {
      if (round > 0 && count() > MAX_FOR_SECOND_ROUND) break;
      before = count();
      instances = this.withKeysNamed(
        this.instancesOf(closed, new Map([...this.atHand].map(([sort, all]) => [sort, [...all]]))),
      );
    }
    this.formula = terms.junction('and', [instances, ...this.definitions]);
  }

  private newVariable(sort: Sort): Applied {
    const number = this.counts.get(sort) ?? 0;
    const variable = this.cubes.variable(sort, number);
    this.counts.set(sort, number + 1);
    this.own.add(variable);
    if (sort.isQuantified && number < MAX_AT_HAND) cached(this.atHand, sort, () => []).push(variable);
    return variable;
  }

  private instancesOf(formula: Formula, atHand: ReadonlyMap<Sort, readonly Applied[]>): Formula {
    const { terms, sorts } = this.system;
    const images = new Map<Formula, Formula>();
    const image = (part: Formula): Formula =>
      cached(images, part, () => {
        if ('left' in part) return part;
        if ('operands' in part) return terms.junction(part.kind, part.operands.map(image));
        const sort = sorts.ofSymbol(part.variable.symbol);
        const values =
          part.kind === 'forall'
            ? (atHand.get(sort) ?? [])
            : [cached(this.witnesses, part, () => this.newVariable(sort))];
        return terms.junction(
          'and',
          values.map((value) => image(terms.substitute(part.body, [part.variable], [value]))),
        );
      });
    return image(formula);
  }

  private withKeysNamed(formula: Formula): Formula {
    const { terms, sorts } = this.system;
    for (const { symbol, args } of applicationsIn([formula])) {
      args.forEach((key, place) => {
        const sort = symbol.kind === 'state' && !this.own.has(key) ? sorts.ofKey(symbol, place) : undefined;
        if (!sort?.isQuantified) return;
        const keys = cached(this.namedKeys, sort, () => new Set());
        if (keys.size < keys.add(key).size) this.definitions.push(terms.equal(this.newVariable(sort), key));
      });
    }
    return formula;
  }
}

/** What a violation says of everyone is worth saying of some member, and of each that a variable holds. */
export function withAllAtHand(violation: Formula, system: SymbolicSystem): Formula {
  const { signature, sorts, terms } = system;
  const quantified = universalSortsIn(violation, system);
  const someMembers = [...quantified].flatMap((sort) =>
    sort.sets.map(({ predicate, low, high }) =>
      terms.implies(signature.isInhabited(low, high), terms.holds(predicate, [sorts.newVariable('member', sort)])),
    ),
  );
  const held = applicationsIn([violation]).filter(
    ({ symbol }) =>
      symbol.kind === 'state' &&
      symbol.arity === 0 &&
      sorts.ofSymbol(symbol).sets.length > 0 &&
      quantified.has(sorts.ofSymbol(symbol)),
  );
  return terms.junction('and', [
    violation,
    ...someMembers,
    ...held.map((term) => terms.equal(sorts.newVariable('held', sorts.ofSymbol(term.symbol)), term)),
  ]);
}

/**
 * What a query says of everyone is worth saying of the keys in lemmas without variables, such as the user's, and of both
 * ends of a range that has been promised more than one member.
 */
export function withHintsAtHand(query: Formula, lemmas: readonly Cube[], system: SymbolicSystem): Formula {
  const { signature, sorts, terms } = system;
  const quantified = universalSortsIn(query, system);
  if (quantified.size === 0) return query;
  const keys = applicationsIn(lemmas.flatMap(({ variables, formula }) => (variables.length > 0 ? [] : [formula])))
    .filter(({ symbol }) => symbol.kind === 'state')
    .flatMap(({ symbol, args }) => args.map((key, place): [PlainTerm, Sort] => [key, sorts.ofKey(symbol, place)]))
    .filter(([key, sort]) => quantified.has(sort) && freeVariablesIn([key]).length === 0);
  const raised = [...signature.sizes.values()].flatMap(({ term, least, isFixed }) =>
    least > 1 && !isFixed ? [term] : [],
  );
  const named = (term: PlainTerm, sort: Sort): Formula => terms.equal(sorts.newVariable('hint', sort), term);
  const ends = [...quantified].flatMap((sort) =>
    sort.sets
      .filter(({ low, high }) => low.kind === 'value' && raised.some((size) => size === high))
      .flatMap(({ predicate, low, high }) =>
        [low, high].flatMap((end) => [
          named(end, sort),
          terms.implies(signature.isInhabited(low, high), terms.holds(predicate, [end])),
        ]),
      ),
  );
  return terms.junction('and', [query, ...[...new Map(keys)].map(([key, sort]) => named(key, sort)), ...ends]);
}

function universalSortsIn(formula: Formula, { sorts }: SymbolicSystem): Set<Sort> {
  return new Set(
    [...nodesIn([formula])].flatMap((node) => (node.kind === 'forall' ? [sorts.ofSymbol(node.variable.symbol)] : [])),
  );
}
