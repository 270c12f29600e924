/** Warnings that need the model: proofs that may mean nothing, and comparisons that may not mean what they seem to. */
import type { Model } from '../abstraction/model.js';
import { Checker } from '../checker/checker.js';
import { fairStatesOf } from '../checker/fixpoints.js';
import { Reading } from '../checker/reading.js';
import { NO, YES } from '../euf/feasibility.js';
import { allOf, conjunctsOf, isPlain, not } from '../program/conditions.js';
import type { Condition, Property, Task } from '../program/ir.js';
import type { BitSet } from '../support/bit-set.js';
import type { Budget } from '../support/budget.js';
import { groupBy } from '../support/collections.js';
import { clipped } from '../support/wording.js';
import { warningAt, type Warning } from '../syntax/diagnostic.js';
import { tidyText } from '../syntax/scanner.js';
import type { Span } from '../syntax/source.js';
import { atomsOf, forEachSubformula, type Temporal } from '../syntax/temporal.js';

/** Whether some state passes a test. */
type Search = (passes: (state: number) => boolean) => boolean;

function searchOf(model: Model, budget: Budget, among?: BitSet): Search {
  return (passes) => {
    for (let state = 0; state < model.explored; state++) {
      budget.spend();
      if ((among?.has(state) ?? true) && passes(state)) return true;
    }
    return false;
  };
}

export function undecidedComparisons(model: Model, task: Task, budget: Budget): Warning[] {
  const someState = searchOf(model, budget);
  return task.negatedAtoms.flatMap(({ atom, span }) => {
    const { condition } = task.atoms[atom];
    const opposite = model.formulas.compile(not(condition));
    if (!someState((state) => model.truthOf(atom, state) === NO && opposite(state) === NO)) return [];
    const text = clipped(task.atoms[atom].text, 60);
    const message = `'${text}' is undecided in some reachable state, and counts as false there; write must(${text}) to say so, or may(${text}) to count it as true`;
    return [warningAt(span, 'undecided-comparison', message)];
  });
}

/** `model` is complete, so what it does not reach the program does not reach either. */
export function unreachedParts(model: Model, task: Task, proved: readonly Property[], budget: Budget): Warning[] {
  const assertions = task.program.assertions
    .filter((_, assertion) => !model.assertionsReached.has(assertion))
    .map((span) => warningAt(span, 'unreached-assertion', 'this assertion is never reached, so it proves nothing'));
  const reading = new Reading(model.kripke(), 'possible', task.fairness, budget);
  const premises = proved.flatMap((property) =>
    property.name === 'assertions' && property.isBuiltIn
      ? premisesOfAssertions(model, budget)
      : premisesOf(property, model, reading),
  );
  const idle = [...groupBy(premises, ({ span }) => span).entries()].filter(
    ([, uses]) => !uses.some((use) => use.isReached()),
  );
  return [
    ...unreachedLabels(model, budget),
    ...assertions,
    ...idle.map(([span]) => {
      const message = `the premise '${clipped(tidyText(span), 60)}' is never true here${task.fairness.length > 0 ? ' on a fair run' : ''}, so this implication proves nothing`;
      return warningAt(span, 'unreached-premise', message);
    }),
  ];
}

function unreachedLabels(model: Model, budget: Budget): Warning[] {
  const { space, program } = model;
  const unreached = new Map(program.labels);
  for (let state = 0; state < model.explored && unreached.size > 0; state++) {
    budget.spend();
    for (let thread = 0; thread < program.threads.length; thread++) {
      if (space.isRunning(state, thread)) {
        for (const label of program.locations[space.locationOf(state, thread)].labels) unreached.delete(label);
      }
    }
  }
  return [...unreached].map(([label, span]) =>
    warningAt(span, 'unreached-label', `the label '${label}' is never reached`),
  );
}

interface Premise {
  readonly span: Span;
  isReached(): boolean;
}

function premisesOf({ formula, logic }: Property, model: Model, reading: Reading): Premise[] {
  const { kripke, fairness, budget } = reading;
  // Only a state on a fair run makes a premise count.
  const someState: Search = (passes) => searchOf(model, budget, fairStatesOf(reading))(passes);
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
      new Checker(kripke, fairness, budget).decide({ logic, formula: never, isBuiltIn: false }).verdict !== 'holds'
    );
  };
  forEachSubformula(formula, (node) => {
    if (node.kind === 'implies' && node.premiseSpan) {
      premises.push({ span: node.premiseSpan, isReached: () => isEverTrue(node.operands[0]) });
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
  // `must` and `may` range over all data of the state, whatever the premises around them say.
  if (condition.kind === 'must') {
    return premisesWithin(condition.operand, context.flatMap(conjunctsOf).filter(isPlain), model, someState);
  }
  if (condition.kind === 'not') return premisesWithin(condition.operand, context, model, someState);
  if (!('operands' in condition)) return [];
  const { operands, premiseSpan } = condition;
  if (!premiseSpan) return operands.flatMap((operand) => premisesWithin(operand, context, model, someState));
  const assumed = [...context, operands[0]];
  const isReached = (): boolean => {
    const isExcluded = model.formulas.compile(not(allOf(assumed)));
    return someState((state) => isExcluded(state) !== YES);
  };
  return [{ span: premiseSpan, isReached }, ...premisesWithin(operands[1], assumed, model, someState)];
}
