import { partsOf, type Expression, type Item } from './ast.js';
import { warningAt, type Warning } from './diagnostic.js';
import { tidyText } from './scanner.js';

/** The chains of operators in properties that SPIN or NuSMV would group in another way. */
export function unclearGroupings(items: readonly Item[]): Warning[] {
  return items.flatMap((item) => ('formula' in item ? firstIn(item.formula) : []));
}

function firstIn(node: Expression): Warning[] {
  const parts = partsOf(node);
  const inner = parts.find((part) => !part.isBracketed && groupsOtherwise(node, part));
  if (!inner) return parts.flatMap(firstIn);
  const message = `'${tidyText(inner.span)}' is read as if it were in brackets, which is not how SPIN or NuSMV groups it; add brackets to say which is meant`;
  return [warningAt(inner.span, 'grouping', message)];
}

function groupsOtherwise(outer: Expression, inner: Expression): boolean {
  const isUntil = (node: Expression): boolean =>
    node.kind === 'temporal' && node.operands.length === 2 && node.quantifier === undefined;
  return (
    (isUntil(outer) && isUntil(inner)) ||
    ((outer.kind === 'implies' || outer.kind === 'iff') && inner.kind === 'implies')
  );
}
