import type { Temporal } from '../../language/syntax/temporal.js';
import { Buchi, type Letter, type Transition } from '../../logic/temporal/buchi.js';
import { normalForm, type Formula } from '../../logic/temporal/normal-form.js';
import { recurrentPartOf, rewritten } from '../../logic/temporal/rewriting.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { cached, present } from '../../support/collections.js';
import { balanced } from '../text.js';

/** In characters. */
const MAX_CLAIM_LENGTH = 16 * 2 ** 20;
const MAX_ENDINGS = 2 ** 15;
/** In one `if`. SPIN's parser has a stack of 20,000, and rejects the whole file when that is full. */
const MAX_OPTIONS = 19_000;
const UNKNOWN_LETTER: Letter = () => undefined;

/** One way for a run to end fairly: state formulas that it keeps true, and those that it meets again and again. */
interface Ending {
  readonly kept: readonly Formula[];
  readonly awaited: readonly Formula[];
}

/** Where the claim stands. Without an ending, it has not chosen one yet. */
interface Place {
  readonly state: number;
  readonly ending?: Ending;
  readonly met: number;
}

/**
 * The body of a never claim that accepts the runs on which `formula` is false. SPIN has one acceptance condition, so the
 * claim guesses an ending, counts off the automaton's conditions and then the ending's, and accepts after each round.
 */
export function neverClaim(formula: Temporal, atoms: readonly string[], budget: Budget): string[] {
  const automaton = new Buchi(rewritten([normalForm(formula).negation], budget), budget);
  const { untils } = automaton;
  const printTest = testPrinter(atoms);
  const roundOf = (ending: Ending): number => untils.length + ending.awaited.length;
  const places = new Map<string, Place>();
  const endingNumbers = new Map<Ending, number>();
  const labelOf = (place: Place): string => {
    const { state, ending, met } = place;
    const progress = ending ? `_${cached(endingNumbers, ending, () => endingNumbers.size)}_${met}` : '';
    const label = `${ending && met === roundOf(ending) ? 'accept_' : ''}q${state}${progress}`;
    cached(places, label, () => place);
    return label;
  };
  const option = (tests: readonly Formula[], place: Place): string =>
    `  :: ${tests.map(printTest).join(' && ') || 'true'} -> goto ${labelOf(place)}`;

  const towards = (ending: Ending, met: number, { guard, target: state }: Transition): string[] => {
    let next = met === roundOf(ending) ? 0 : met;
    while (next < untils.length && !automaton.putsOff(state, untils[next])) next++;
    const tests = [...guard, ...ending.kept];
    const awaited = next < untils.length ? undefined : ending.awaited.at(next - untils.length);
    const stay = option(tests, { state, ending, met: next });
    return awaited ? [stay, option([...tests, awaited], { state, ending, met: next + 1 })] : [stay];
  };

  const knownEndings = new Map<readonly Formula[], Ending[]>();
  const optionsOf = ({ state, ending, met }: Place, transition: Transition): string[] => {
    const { guard, target } = transition;
    const assumptions = automaton.assumptionsOf(target);
    if (ending && assumptions === automaton.assumptionsOf(state)) return towards(ending, met, transition);
    const wait = (): string => option(guard, { state: target, met: 0 });
    if (automaton.isTransient(target)) return [wait()];
    const endings = cached(knownEndings, assumptions, () => endingsOf(assumptions, budget));
    // The only ending can be chosen at once, unless it rules out steps that the run may still need.
    const mayWait = endings.length > 1 || endings.some(({ kept }) => kept.length > 0);
    return [...(mayWait ? [wait()] : []), ...endings.flatMap((chosen) => towards(chosen, 0, transition))];
  };

  const transitions = new Map<number, Transition[]>();
  const lines: string[] = [];
  let length = 0;
  labelOf({ state: 0, met: 0 });
  for (const [label, place] of places) {
    const start = lines.push(`${label}: if`);
    for (const transition of cached(transitions, place.state, () =>
      automaton.transitions(place.state, UNKNOWN_LETTER),
    )) {
      for (const line of optionsOf(place, transition)) {
        budget.spend(16);
        if ((length += line.length) > MAX_CLAIM_LENGTH) throw tooLong();
        if (lines.push(line) - start > MAX_OPTIONS) throw tooLong('has more choices in one state than SPIN can read');
      }
    }
    if (lines.length > start) lines.push('  fi;');
    else lines[start - 1] = `${label}: false;`;
  }
  return lines;
}

/** The endings that satisfy all of these fairness formulas. Each strong condition doubles their number. */
function endingsOf(assumptions: readonly Formula[], budget: Budget): Ending[] {
  let endings: Ending[] = [{ kept: [], awaited: [] }];
  for (const assumption of assumptions) {
    const choices = choicesOf(assumption, budget);
    if (endings.length * choices.length > MAX_ENDINGS) throw tooLong();
    endings = endings.flatMap(({ kept, awaited }) => {
      budget.spend(choices.length * (1 + kept.length + awaited.length));
      return choices.map((choice) => ({ kept: kept.concat(choice.kept), awaited: awaited.concat(choice.awaited) }));
    });
  }
  return endings;
}

function choicesOf(assumption: Formula, budget: Budget): Ending[] {
  const { kind, operands, negation } = assumption;
  if (kind === 'and') return endingsOf(operands, budget);
  if (kind === 'or') return operands.flatMap((operand) => choicesOf(operand, budget));
  const often = recurrentPartOf(assumption);
  return [
    often ? { kept: [], awaited: [often] } : { kept: [present(recurrentPartOf(negation)).negation], awaited: [] },
  ];
}

/** Parts that a test shares are written out each time, so its text can be exponentially longer than it is. */
function testPrinter(atoms: readonly string[]): (test: Formula) => string {
  const texts = new Map<Formula, string>();
  return function print(test: Formula): string {
    const { kind, atom, positive, operands } = test;
    if (kind === 'literal') return positive ? atoms[atom] : `!${atoms[atom]}`;
    if (operands.length === 0) return String(kind === 'and');
    const sign = kind === 'and' ? '&&' : '||';
    const text = texts.get(test) ?? balanced(operands.map(print), (left, right) => `(${left} ${sign} ${right})`);
    if (text.length > MAX_CLAIM_LENGTH) throw tooLong();
    texts.set(test, text);
    return text;
  };
}

function tooLong(excess = `is over the limit of ${MAX_CLAIM_LENGTH / 2 ** 20} MB`): LimitError {
  const advice = 'split the property, or use fewer strong fairness conditions';
  return new LimitError('size', `its never claim ${excess}; ${advice}`);
}
