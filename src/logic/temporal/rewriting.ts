/**
 * Rewrites an LTL formula so that its automaton is small, and its fairness stands out. No rule relates a literal to
 * its negation, so each is true in every reading. Each rule is written once: negation gives its dual.
 */
import type { Budget } from '../../support/budget.js';
import { cached, groupBy, present } from '../../support/collections.js';
import { nodeMaker, subformulasOf, type Formula } from './normal-form.js';

/** The `p` of `F p`. */
function eventualPartOf({ kind, operands }: Formula): Formula | undefined {
  return kind === 'until' && operands[0].kind === 'and' && operands[0].operands.length === 0 ? operands[1] : undefined;
}

/** The `p` of `G F p`. */
export function recurrentPartOf(formula: Formula): Formula | undefined {
  const always = eventualPartOf(formula.negation)?.negation;
  return always && eventualPartOf(always);
}

const fairnessFormulas = new WeakMap<Formula, boolean>();

/** Whether the formula joins only `G F p` and `F G p`, for state formulas `p`. A run's loop alone then decides it. */
export function isFairness(formula: Formula): boolean {
  const answer =
    fairnessFormulas.get(formula) ??
    (formula.kind === 'and' || formula.kind === 'or'
      ? formula.isTemporal && formula.operands.every(isFairness)
      : (recurrentPartOf(formula) ?? recurrentPartOf(formula.negation))?.isTemporal === false);
  fairnessFormulas.set(formula, answer);
  return answer;
}

/** The conjunction of `sources`. */
export function rewritten(sources: readonly Formula[], budget: Budget): Formula {
  const node = nodeMaker();
  const [copies, eventualities] = [new Map<Formula, Formula>(), new Map<Formula, Formula>()];
  const truth = node('and', []);
  const negated = (parts: readonly Formula[]): Formula[] => parts.map((part) => part.negation);
  const and = (parts: readonly Formula[]): Formula => or(negated(parts)).negation;
  const always = (part: Formula): Formula => eventually(part.negation).negation;
  const next = (part: Formula): Formula => (isFairness(part) ? part : node('next', [part]));

  /** The operators that `or` can pass through: `X a || X b` is `X (a || b)`. */
  const distributive: { partOf(formula: Formula): Formula | undefined; apply(part: Formula): Formula }[] = [
    { partOf: ({ kind, operands }) => (kind === 'next' ? operands[0] : undefined), apply: next },
    { partOf: recurrentPartOf, apply: (part) => always(eventually(part)) },
    { partOf: (formula) => (isFairness(formula) ? undefined : eventualPartOf(formula)), apply: eventually },
  ];

  function or(parts: readonly Formula[]): Formula {
    budget.spend(parts.length);
    const flat = (list: readonly Formula[]): Formula[] => [
      ...new Set(list.flatMap((part) => (part.kind === 'or' ? part.operands : [part]))),
    ];
    const groups = groupBy(flat(parts), (part) => distributive.find((operator) => operator.partOf(part)));
    const operands = flat(
      [...groups].flatMap(([operator, group]) =>
        operator && group.length > 1
          ? [operator.apply(or(group.map((part) => present(operator.partOf(part)))))]
          : group,
      ),
    );
    return operands.length === 1 ? operands[0] : node('or', operands);
  }

  /** `F part`, with any fairness moved out of it: that is true at all times or at none. */
  function eventually(part: Formula): Formula {
    return cached(eventualities, part, () => {
      if (isFairness(part) || eventualPartOf(part)) return part;
      const { kind, operands } = part;
      const leaves = (operand: Formula): boolean => isFairness(kind === 'or' ? eventually(operand) : operand);
      const leaving = kind === 'and' || kind === 'or' ? operands.filter(leaves) : [];
      if (leaving.length === 0) return node('until', [truth, part]);
      const join = kind === 'and' ? and : or;
      const staying = operands.filter((operand) => !leaves(operand));
      return join([...leaving.map(eventually), ...(staying.length > 0 ? [eventually(join(staying))] : [])]);
    });
  }

  function copy(formula: Formula): Formula {
    const { kind, atom, positive, negation } = formula;
    if (kind === 'and' || kind === 'release' || !positive) return copy(negation).negation;
    return cached(copies, formula, () => {
      if (kind === 'literal') return node(kind, [], undefined, atom);
      const operands = formula.operands.map(copy);
      const [left, right] = operands;
      if (kind === 'or') return or(operands);
      if (kind === 'next') return next(left);
      return left === truth || isFairness(right) ? eventually(right) : node(kind, operands);
    });
  }

  // Operands are made before what they stand in, so this order keeps the recursion shallow.
  for (const part of subformulasOf(sources, () => false).sort((a, b) => a.id - b.id)) copy(part);
  return and(sources.map(copy));
}
