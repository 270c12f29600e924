import type * as Ast from '../../language/syntax/ast.js';
import { isRoutine, partsOf } from '../../language/syntax/ast.js';
import { present } from '../../support/collections.js';
import { MAX_LISTED } from './evaluator.js';
import type { Signature } from './signature.js';

/** For each const that is to stand for any size, its least value. */
export type AnySizes = Readonly<Record<string, number>>;

/**
 * Declares the consts that are left open: those that are asked for, and those that end a large range. Where none is asked
 * for, so is one that ends the range of a family, since a lemma for all its members is shorter than one for each.
 */
export function declareSizes(signature: Signature, any: AnySizes): void {
  const { items, consts } = signature.program;
  for (const [name, least] of Object.entries(any)) signature.size(name, { least, isFixed: false, single: 1 });
  const numbersIn = (node: Ast.Expression | Ast.Listing | Ast.Choice): [string, number][] => {
    if (node.kind === 'range') return numbersIn(node.to);
    if (node.kind === 'choice' || node.kind === 'enumeration') return [];
    if (node.kind !== 'const-name') return partsOf(node).flatMap(numbersIn);
    const value = present(consts.get(node.name.text));
    return value.kind === 'literal' && typeof value.value === 'number'
      ? [[node.name.text, value.value]]
      : numbersIn(value);
  };
  const ofFamilies = items.filter(isRoutine).flatMap(({ binders }) => binders.flatMap(({ set }) => numbersIn(set)));
  const ofRanges = [...consts.values()].flatMap((value) => (value.kind === 'range' ? numbersIn(value) : []));
  const isLarge = ([, value]: [string, number]): boolean => value > MAX_LISTED;
  const open = [
    ...ofFamilies.filter((each) => isLarge(each) || Object.keys(any).length === 0),
    ...ofRanges.filter(isLarge),
  ];
  for (const [name, least] of open) signature.size(name, { least, isFixed: true, single: 1 });
}
