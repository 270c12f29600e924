/** Reads what a `fair` line says. */
import { errorAt } from './diagnostic.js';
import type { Span } from './source.js';
import { unwrapped, type Temporal } from './temporal.js';

/**
 * `G F premise -> G F goal`, or just `G F goal`. Both are atoms joined by connectives alone. Those work on an atom's
 * truth in the state, so `not` of an atom `p` is `!must(p)`, which is weaker than the state formula `!p`.
 */
export interface FairnessCondition<Atom> {
  readonly premise?: Temporal<Atom>;
  readonly goal: Temporal<Atom>;
}

const WHAT_FAIR_TAKES =
  "'fair' takes p, 'G F p', 'G F p -> G F q' (strong), 'F G p -> G F q' (weak) or a conjunction of those, for p and q without temporal operators";

/** The conditions of the LTL skeleton of a `fair` line. Throws an error at `span` if it says anything else. */
export function fairnessConditions<Atom>(formula: Temporal<Atom>, span: Span): FairnessCondition<Atom>[] {
  if (formula.kind === 'and' || (formula.kind === 'or' && formula.operands.length === 1)) {
    return formula.operands.flatMap((operand) => fairnessConditions(operand, span));
  }
  if (isAboutOneState(formula)) return [{ goal: formula }];
  const premises: Temporal<Atom>[] = [];
  const goals: Temporal<Atom>[] = [];
  for (const { part, isNegated } of disjunctsOf(formula, false)) {
    const [often, atLast] = [under('G', 'F', part), under('F', 'G', part)];
    if (often) (isNegated ? premises : goals).push(often);
    else if (atLast) (isNegated ? goals : premises).push({ kind: 'not', operands: [atLast] });
    else throw errorAt(span, WHAT_FAIR_TAKES);
  }
  if (premises.length > 1 || goals.length === 0) throw errorAt(span, WHAT_FAIR_TAKES);
  const goal: Temporal<Atom> = goals.length === 1 ? goals[0] : { kind: 'or', operands: goals };
  return [premises.length === 0 ? { goal } : { premise: premises[0], goal }];
}

function isAboutOneState<Atom>(formula: Temporal<Atom>): boolean {
  return formula.kind === 'atom' || (!'XFGURW'.includes(formula.kind) && formula.operands.every(isAboutOneState));
}

function disjunctsOf<Atom>(given: Temporal<Atom>, isNegated: boolean): { part: Temporal<Atom>; isNegated: boolean }[] {
  const part = unwrapped(given);
  if (part.kind === 'not') return disjunctsOf(part.operands[0], !isNegated);
  if (part.kind === (isNegated ? 'and' : 'or')) return part.operands.flatMap((each) => disjunctsOf(each, isNegated));
  if (part.kind === 'implies' && !isNegated) return part.operands.flatMap((each, i) => disjunctsOf(each, i === 0));
  return [{ part, isNegated }];
}

/** The `p` of `outer inner p`, if it is about one state. */
function under<Atom>(outer: 'F' | 'G', inner: 'F' | 'G', formula: Temporal<Atom>): Temporal<Atom> | undefined {
  const operand = formula.kind === outer ? unwrapped(formula.operands[0]) : undefined;
  return operand?.kind === inner && isAboutOneState(operand.operands[0]) ? unwrapped(operand.operands[0]) : undefined;
}
