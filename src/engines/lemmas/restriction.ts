import { junctsOf, type Applied, type Formula, type Literal, type Value } from '../../logic/smt/nodes.js';
import type { Terms } from '../../logic/smt/terms.js';

/** A term is among some values, or is none of them. */
export interface Restriction {
  readonly term: Applied;
  readonly values: readonly Value[];
  readonly isAmong: boolean;
}

export function formulaOf({ term, values, isAmong }: Restriction, terms: Terms): Formula {
  const isOne = terms.junction(
    'or',
    values.toSorted((a, b) => a.id - b.id).map((value) => terms.equal(term, value)),
  );
  return isAmong ? isOne : terms.not(isOne);
}

/** If the formula says that one term is among some values, or is none of them. */
export function restrictionIn(formula: Formula): Restriction | undefined {
  const isAmong = formula.kind === 'or' || (formula.kind === 'equal' && formula.isPositive);
  const parts = junctsOf(isAmong ? 'or' : 'and', formula);
  const term = parts.at(0)?.kind === 'equal' ? (parts[0] as Literal).left : undefined;
  const values = parts.flatMap((part) =>
    part.kind === 'equal' && part.isPositive === isAmong && part.left === term && part.right.kind === 'value'
      ? [part.right]
      : [],
  );
  return term?.kind === 'applied' && values.length === parts.length ? { term, values, isAmong } : undefined;
}
