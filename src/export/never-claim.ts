import { Buchi, tooLarge } from '../checker/buchi.js';
import { normalForm } from '../checker/normal-form.js';
import { Budget } from '../support/budget.js';
import { cached } from '../support/collections.js';
import type { Temporal } from '../syntax/temporal.js';

const MAX_CLAIM_LINES = 200_000;

/**
 * The body of a never claim that accepts the fair runs on which `formula` is false. SPIN has one acceptance condition,
 * so the claim counts off the automaton's and then the fairness constraints, and accepts at the end of each round.
 */
export function neverClaim(formula: Temporal, fairness: readonly string[], atoms: readonly string[]): string[] {
  const automaton = new Buchi(normalForm(formula).negation, new Budget());
  const { untils } = automaton;
  const round = untils.length + fairness.length;
  const found = new Map<string, { state: number; met: number }>();
  const labelOf = (state: number, met: number): string => {
    const label = `${met === round ? 'accept_' : ''}q${state}_${met}`;
    cached(found, label, () => ({ state, met }));
    return label;
  };
  const transitions = new Map<number, ReturnType<Buchi['transitions']>>();
  const lines: string[] = [];
  labelOf(0, 0);
  for (const [label, { state, met }] of found) {
    const options = cached(transitions, state, () => automaton.transitions(state, () => undefined)).flatMap(
      ({ guard, target }) => {
        const literals = guard.map(({ atom, positive }) => (positive ? atoms[atom] : `!${atoms[atom]}`));
        let next = met === round ? 0 : met;
        while (next < untils.length && !automaton.putsOff(target, untils[next])) next++;
        const awaited = next >= untils.length && next < round ? [fairness[next - untils.length]] : [];
        const option = (tests: readonly string[], reached: number): string =>
          `  :: ${tests.join(' && ') || 'true'} -> goto ${labelOf(target, reached)}`;
        return [option(literals, next), ...awaited.map((atom) => option([...literals, atom], next + 1))];
      },
    );
    lines.push(...(options.length > 0 ? [`${label}: if`, ...options, '  fi;'] : [`${label}: false;`]));
    if (lines.length > MAX_CLAIM_LINES) throw tooLarge();
  }
  return lines;
}
