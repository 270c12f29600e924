/** The two forms that the invariant of a certificate takes. */
import type { Inference } from '../../analyses/invariants/inference.js';
import { loopsAmong } from '../../language/analysis/loops.js';
import { BitSet } from '../../support/bit-set.js';
import { SmtCases } from './cases.js';
import type { SmtEncoder } from './encoding.js';
import { nary, type SmtVocabulary } from './vocabulary.js';

/** New values for the constants of these names. */
export type Substitution = ReadonlyMap<string, string>;

export interface SmtInvariant {
  /** Each with the location that it is about, if it is about one. */
  readonly definitions: readonly { readonly text: string; readonly about: number | string }[];
  /** That it holds, with a thread at this location. */
  holdsAt(location: number): string;
  /** That it does not, once a thread has come there and these values have changed. */
  failsAt(location: number, values: Substitution): string;
}

export function smtInvariantOf(inference: Inference, encoder: SmtEncoder): SmtInvariant {
  const { threads, symbols } = inference.model.program;
  const cases = new SmtCases(inference, encoder);
  const { invisible } = inference.method;
  // z3 takes exponential time to read a definition with parameters, shared parts and an `ite`, as these symbols have.
  const hasIte = symbols.some(({ role, isCommutative }) => role === 'operator' || isCommutative);
  const isByLine = threads.length === 1 && invisible.isEmpty() && (!hasIte || cases.areFew());
  return isByLine ? lineByLine(cases, encoder.vocabulary) : allInOne(cases, invisible, encoder);
}

/** A predicate for each location, as in Floyd's method. */
function lineByLine(cases: SmtCases, vocabulary: SmtVocabulary): SmtInvariant {
  const bodies = vocabulary.program.locations.map((_, location) => cases.at(location));
  const parameters = bodies.map((body) => vocabulary.constantsIn(body));
  const at = (location: number, values?: Substitution): string => {
    const args = parameters[location].map(({ name }) => values?.get(name) ?? name);
    return args.length > 0 ? `(inv${location} ${args.join(' ')})` : `inv${location}`;
  };
  return {
    definitions: bodies.map((body, location) => {
      const typed = parameters[location].map(({ name, sort }) => `(${name} ${sort})`);
      return { text: `(define-fun inv${location} (${typed.join(' ')}) Bool ${body})`, about: location };
    }),
    holdsAt: at,
    failsAt: (location, values) => `(not ${at(location, values)})`,
  };
}

/** One formula, in which a counter says where each thread stands. It is stated twice, and so needs no parameters. */
function allInOne(cases: SmtCases, invisible: BitSet, encoder: SmtEncoder): SmtInvariant {
  const { vocabulary } = encoder;
  const { locations, threads } = vocabulary.program;
  const counted = threads.filter(({ isRule }) => !isRule).map(({ entry }) => vocabulary.declareCounter(entry));
  const { backwards } = loopsAmong(invisible, locations);
  const body = backwards.reduce((later, location) => afterStepAt(location, later, encoder), cases.whole());
  const constants = vocabulary.constantsIn([body, ...counted].join(' '));
  const placesOf = (location: number): [string, string][] => {
    const { thread } = locations[location];
    const places = [...(thread > 0 ? [threads[0].end] : []), ...(threads[thread].isRule ? [] : [location])];
    return places.map((place) => [vocabulary.counterAt(place), String(place)]);
  };
  const renaming = constants.map(({ name }) => `(${name} next_${name})`).join(' ');
  const next = [
    ...constants.map(({ name, sort }) => `(declare-const next_${name} ${sort})`),
    `(define-fun next_inv () Bool (let (${renaming}) ${body}))`,
  ];
  return {
    definitions: [
      { text: `(define-fun inv () Bool ${body})`, about: 'The invariant' },
      { text: next.join('\n'), about: 'The same, of the next state' },
    ],
    holdsAt: (location) => nary('and', [...placesOf(location).map(([name, place]) => `(= ${name} ${place})`), 'inv']),
    failsAt(location, changed): string {
      const values = new Map([...changed, ...placesOf(location)]);
      const equations = constants.map(({ name }) => `(= next_${name} ${values.get(name) ?? name})`);
      return nary('and', [...equations, '(not next_inv)']);
    },
  };
}

/**
 * A model has no state before an invisible step. So `formula` is said of the state after it, where a thread is about to
 * take one. What the step's `*` is going to give counts as part of the state.
 */
function afterStepAt(location: number, formula: string, encoder: SmtEncoder): string {
  const { vocabulary } = encoder;
  const { locations, threads } = vocabulary.program;
  const { exits, introduced } = encoder.stepAt(location);
  const places = locations[location].thread > 0 ? [threads[0].end, location] : [location];
  const values = new Map<string, string>();
  for (const { target, condition, updates } of exits) {
    const isTaken = nary('and', [...places.map((place) => vocabulary.standingAt(place)), condition]);
    for (const [name, value] of [...vocabulary.named(updates), [vocabulary.counterAt(location), String(target)]]) {
      values.set(name, `(ite ${isTaken} ${value} ${values.get(name) ?? name})`);
    }
  }
  const bindings = [...values].map(([name, value]) => `(${name} ${value})`).join(' ');
  // The step's abbreviations are about the constants, so they are made anew for the values here.
  return introduced.reduceRight(
    (inner, { name, value }) => (value ? `(let ((${name} ${value})) ${inner})` : inner),
    `\n  (let (${bindings}) ${formula})`,
  );
}
