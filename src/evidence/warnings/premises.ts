/** Finds the premises that are never true, whether the implication is spelt `p -> q`, `!p || q` or `!(p && r)`. */
import { ASSERTIONS } from '../../language/program/built-ins.js';
import { allOf, conjunctsOf, isPlain, not } from '../../language/program/conditions.js';
import type { Condition, Property, Task } from '../../language/program/ir.js';
import { warningAt, type Warning } from '../../language/syntax/diagnostic.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { placeOf, type Span } from '../../language/syntax/source.js';
import { atomsOf, forEachSubformula, type Temporal } from '../../language/syntax/temporal.js';
import { NO, YES } from '../../logic/euf/feasibility.js';
import { Checker } from '../../logic/temporal/checker.js';
import { fairStatesOf } from '../../logic/temporal/fixpoints.js';
import { Reading } from '../../logic/temporal/reading.js';
import type { Model } from '../../models/abstraction/model.js';
import type { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { groupBy } from '../../support/collections.js';
import { clipped } from '../../support/wording.js';

/** A property that holds, with a finished model that has its atoms. */
export interface Proof {
  readonly property: Property;
  readonly model: Model;
}

/** Whether some state passes a test. */
type Search = (passes: (state: number) => boolean) => boolean;

export function searchOf(model: Model, budget: Budget, among?: BitSet): Search {
  return (passes) => {
    for (let state = 0; state < model.explored; state++) {
      budget.spend();
      if ((among?.has(state) ?? true) && passes(state)) return true;
    }
    return false;
  };
}

interface Premise {
  readonly span: Span;
  /** The text there says the opposite of the premise. */
  readonly isNegated?: boolean;
  isReached(): boolean;
}

/** A premise in a family or under a quantifier counts as reached if it is for one member. */
export function idlePremises(proofs: readonly Proof[], task: Task, budget: Budget): Warning[] {
  const premises = proofs.flatMap((proof) => {
    if (!proof.property.isBuiltIn) return premisesOf(proof, task, budget);
    return proof.property.name === ASSERTIONS.name ? premisesOfAssertions(proof.model, budget) : [];
  });
  const idle = [...groupBy(premises, ({ span }) => placeOf(span)).values()].filter(
    (uses) => !uses.some((use) => use.isReached()),
  );
  return idle.map(([{ span, isNegated }]) => {
    const text = clipped(isNegated ? opposite(tidyText(span)) : tidyText(span), 60);
    const message = `the premise '${text}' is never true here${task.fairness.length > 0 ? ' on a fair run' : ''}, so this implication proves nothing`;
    return warningAt(span, 'unreached-premise', message);
  });
}

function opposite(text: string): string {
  if (/^[^!=&|]+!=[^!=&|]+$/.test(text)) return text.replace('!=', '==');
  return /^!(\([^()]*\)|[^&|]*)$/.test(text) ? text.slice(1) : `!(${text})`;
}

function premisesOf({ property: { formula, logic }, model }: Proof, { fairness }: Task, budget: Budget): Premise[] {
  const kripke = model.hasEdges ? model.kripke() : undefined;
  const reading = kripke && new Reading(kripke, 'possible', fairness, budget);
  // Only a state on a fair run makes a premise count.
  const someState: Search = (passes) => searchOf(model, budget, reading && fairStatesOf(reading))(passes);
  const premises = atomsOf(formula).flatMap((atom) =>
    premisesWithin(model.atoms[atom].condition, [], model, someState),
  );
  const isEverTrue = (premise: Temporal): boolean => {
    if (premise.kind === 'atom') return someState((state) => model.truthOf(premise.atom, state) !== NO);
    const never: Temporal = {
      kind: 'G',
      quantifier: logic === 'ctl' ? 'A' : undefined,
      operands: [{ kind: 'not', operands: [premise] }],
    };
    return (
      !kripke ||
      new Checker(kripke, fairness, budget).decide({ logic, formula: never, isBuiltIn: false }).verdict !== 'holds'
    );
  };
  forEachSubformula(formula, (node, isNegated) => {
    if (node.kind === 'implies' && node.premiseSpan) {
      premises.push({ span: node.premiseSpan, isReached: () => isEverTrue(node.operands[0]) });
    }
    if (node.kind !== (isNegated ? 'and' : 'or')) return;
    for (const part of node.operands) {
      const span = part.kind === 'atom' ? model.atoms[part.atom].condition.span : undefined;
      if (part.kind !== 'atom' || !span) continue;
      const isReached = (): boolean => someState((state) => model.truthOf(part.atom, state) !== (isNegated ? NO : YES));
      premises.push({ span, isNegated: !isNegated, isReached });
    }
  });
  return premises;
}

function premisesOfAssertions(model: Model, budget: Budget): Premise[] {
  return model.program.locations.flatMap(({ body }, location) => {
    const first = body.at(0);
    if (first?.kind !== 'assert' || !model.assertionsReached.has(first.assertion)) return [];
    return premisesWithin(
      first.condition,
      [{ kind: 'at', locations: new Set([location]) }],
      model,
      searchOf(model, budget),
    );
  });
}

/** The premises inside one state formula. Each is reached if it can be true together with those around it. */
function premisesWithin(
  condition: Condition,
  context: readonly Condition[],
  model: Model,
  someState: Search,
): Premise[] {
  const inside = (part: Condition, around = context): Premise[] => premisesWithin(part, around, model, someState);
  const premise = (assumed: Condition, span: Span | undefined, isNegated = false): Premise[] => {
    const isReached = (): boolean => {
      const isExcluded = model.formulas.compile(not(allOf([...context, assumed])));
      return someState((state) => isExcluded(state) !== YES);
    };
    return span ? [{ span, isNegated, isReached }] : [];
  };
  // `must` and `may` range over all data of the state, whatever the premises around them say.
  if (condition.kind === 'must') return inside(condition.operand, context.flatMap(conjunctsOf).filter(isPlain));
  if (condition.kind === 'not') {
    const conjuncts = condition.operand.kind === 'and' ? condition.operand.operands : [];
    // Under a premise, one side of `!(p && q)` may well be what the premise rules out.
    const own =
      context.some(({ kind }) => kind !== 'at') || !conjuncts.some(isNegative)
        ? []
        : conjuncts.filter((part) => !isNegative(part));
    return [...own.flatMap((part) => premise(part, part.span)), ...inside(condition.operand)];
  }
  if (!('operands' in condition)) return [];
  const { kind, operands, premiseSpan } = condition;
  if (premiseSpan) return [...premise(operands[0], premiseSpan), ...inside(operands[1], [...context, operands[0]])];
  const negatives = kind === 'or' && !operands.every(isNegative) ? operands.filter(isNegative) : [];
  return [
    ...negatives.flatMap((part) => premise(not(part), part.span, true)),
    ...operands.flatMap((operand) => inside(operand)),
  ];
}

function isNegative(condition: Condition): boolean {
  return condition.kind === 'not' || (condition.kind === 'comparison' && !condition.equal);
}
