/** Which part of a formula is false at the end of a run, and for which values. */

import { junctsOf } from '../../language/program/conditions.js';
import type { Condition } from '../../language/program/ir.js';
import { forEachNode } from '../../language/program/walk.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf, membersOf, placeOf } from '../../language/syntax/source.js';
import { satisfies } from '../../support/arithmetic.js';
import { groupBy, last } from '../../support/collections.js';
import { withoutOuterBrackets } from '../../support/wording.js';
import type { Binding, FalsePart } from '../results.js';
import type { Effects } from '../values/path-condition.js';
import type { Valuation } from '../values/valuation.js';
import type { Spelling } from './spelling.js';

const MAX_OTHER_MEMBERS = 8;
const MAX_TERMS = 6;

/** The conjunct of `formula` that came out false when it was evaluated. `others` are further ones that are false. */
export function falsePartOf(
  formula: Condition,
  others: readonly Condition[],
  { leaves, statements }: Effects,
  valuation: Valuation,
  spelling: Spelling,
): FalsePart | undefined {
  const truthOf = (node: Condition): boolean | undefined => {
    const answer = leaves.get(node)?.answer;
    if (node.kind === 'order') return answer === undefined ? undefined : satisfies(node.operator, Number(answer));
    if (answer !== undefined) return node.kind === 'comparison' ? answer === node.equal : answer === true;
    if (node.kind === 'not') return negated(truthOf(node.operand));
    if (!('operands' in node)) return undefined;
    const truths = node.operands.map(truthOf);
    if (node.kind === 'iff') return truths.includes(undefined) ? undefined : truths[0] === truths[1];
    if (node.kind === 'implies') truths[0] = negated(truths[0]);
    const decisive = node.kind !== 'and';
    return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
  };
  const premises: Condition[] = [];
  const culpritIn = (node: Condition): Condition => {
    const conjunct = node.kind === 'and' ? node.operands.find((part) => truthOf(part) === false) : undefined;
    if (conjunct) return 'span' in conjunct && conjunct.span ? culpritIn(conjunct) : node;
    if (node.kind !== 'implies' || junctsOf('and', last(node.operands)).length < 2) return node;
    premises.push(node.operands[0]);
    return culpritIn(last(node.operands));
  };
  const culprit = truthOf(formula) === false ? culpritIn(formula) : undefined;
  const span = culprit?.span;
  // A trace says how it ends anyway.
  if (!culprit || !span || (culprit.kind === 'not' && culprit.operand.kind === 'end')) return undefined;
  // Two binders over `*` may have one name.
  const values = new Map<string, Binding>();
  const show = (binding: Binding): void => void values.set(`${binding.name} ${binding.value}`, binding);
  const anyValues = statements.flatMap(({ applied }) => applied.filter(({ args }) => args.length === 0));
  for (const part of [...premises, culprit]) {
    forEachNode(part, (node) => {
      if (node.kind !== 'application') return;
      const use = anyValues.find(({ symbol }) => symbol === node.symbol);
      if (use) show(valuation.bindingOfTerm(node, use.term));
    });
  }
  const compared: (readonly number[])[] = [];
  for (const part of [...premises, culprit]) {
    forEachNode(part, (node) => {
      const leaf = leaves.get(node as Condition);
      if (leaf && part === culprit) compared.push(leaf.operands);
      if (!leaf) return;
      const results = ('left' in node ? [node.left, node.right] : []).flatMap((side, i) =>
        side.kind === 'application' ? [valuation.bindingOfTerm(side, leaf.operands[i])] : [],
      );
      [...leaf.reads.map((read) => valuation.bindingOf(read)), ...results].forEach(show);
    });
  }
  const siblings = others.flatMap((other) =>
    other.span && placeOf(other.span) === placeOf(formula.span ?? span) ? [other.span] : [],
  );
  // The last comparison is the one that settled it.
  const terms = groupBy(
    compared.reverse().flatMap((operands) => spelling.contrast(operands)),
    ({ value }) => value,
  );
  return {
    line: lineOf(span),
    formula: withoutOuterBrackets(tidyText(span)),
    members: [span, ...siblings.slice(0, MAX_OTHER_MEMBERS)].map(membersOf).filter((members) => members !== ''),
    values: [...values.values()],
    terms: [...terms.values()].slice(0, MAX_TERMS).map(([first]) => first),
  };
}

function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}
