import { isVariable, offsetOf, type Applied, type Formula, type PlainTerm } from '../../logic/smt/nodes.js';
import type { Sort } from '../../models/symbolic/sorts.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { cached, combinations, groupBy } from '../../support/collections.js';
import type { Counterexample } from './prover.js';

/** The deepest that a guess nests functions and maps. Without a bound, the search would unroll `f(f(f(…)))`. */
const MAX_DEPTH = 3;
const MAX_PER_ARGUMENT = 3;
const MAX_PER_TERM = 6;

/** A member or a key of a counterexample, which a guess may quantify over. */
export interface Subject {
  readonly variable: Applied;
  readonly sort: Sort;
  /** That it is in its sets, if it is a member of some. */
  readonly memberships: readonly Formula[];
}

/** The ways to write the values of a counterexample without the choices of its step. */
export class Spellings {
  /** By the root of its class. */
  readonly subjects = new Map<PlainTerm, Subject>();
  private readonly known = new Map<string, PlainTerm[]>();

  /** `mentioned` are the terms that the counterexample is about. */
  constructor(
    private readonly system: SymbolicSystem,
    private readonly counterexample: Counterexample,
    readonly mentioned: ReadonlySet<PlainTerm>,
  ) {
    const { terms } = system;
    const { grounding, model } = counterexample;
    for (const [sort, variables] of grounding.atHand) {
      for (const [root, own] of groupBy(variables, (variable) => model.classes.rootOf(variable))) {
        const sets = sort.sets.filter(({ predicate }) =>
          own.some((each) => model.isTrue(terms.holds(predicate, [each]))),
        );
        if (sets.length === 0 && model.classes.valueOf(root)) continue;
        this.subjects.set(root, {
          variable: own[0],
          sort,
          memberships: sets.map(({ predicate }) => terms.holds(predicate, [own[0]])),
        });
      }
    }
  }

  subjectOf(term: PlainTerm): Subject | undefined {
    return this.subjects.get(this.counterexample.model.classes.rootOf(term));
  }

  /** The terms that are known to equal this one, and are worth naming. Of a known value there would be too many. */
  equalsOf(term: PlainTerm): PlainTerm[] {
    const { classes } = this.counterexample.model;
    const [value, subject] = [classes.valueOf(term), this.subjectOf(term)];
    if (value && !subject) return term === value ? [term] : [term, value];
    const isShallow = (each: PlainTerm): boolean =>
      each.kind === 'value' || each.args.every((arg) => arg.kind === 'value' || isVariable(arg));
    const sort = subject?.sort ?? this.system.sorts.of(term);
    return classes
      .classOf(term)
      .filter((each) => (this.mentioned.has(each) || isShallow(each)) && (this.system.sorts.of(each) ?? sort) === sort);
  }

  /** Of any of its equals, the simplest first. */
  ofValue(term: PlainTerm, depth = MAX_DEPTH): PlainTerm[] {
    return simplest(
      this.equalsOf(term).flatMap((each) => this.ofTerm(each, depth)),
      MAX_PER_TERM,
    );
  }

  /** With the same symbol at the top. */
  ofTerm(term: PlainTerm, depth = MAX_DEPTH): PlainTerm[] {
    if (term.kind === 'value') return [term];
    const { symbol, args } = term;
    if (symbol.kind === 'variable') return [this.subjectOf(term)?.variable ?? []].flat();
    if (args.length === 0) return [term];
    return cached(this.known, `${term.id} ${depth}`, () => {
      const options = args.map((arg) => {
        const member = this.subjectOf(arg);
        if (symbol.kind === 'state' && member?.memberships.length) return [member.variable];
        const all = arg.kind === 'value' ? [arg] : depth > 0 ? this.ofValue(arg, depth - 1) : [];
        // A guess that counts, such as `next != serving + 2`, holds of every small instance and leads nowhere.
        return all.filter((each) => symbol.kind !== 'operator' || !offsetOf(each)).slice(0, MAX_PER_ARGUMENT);
      });
      const spelt = combinations(options).map((each) => this.system.terms.apply(symbol, each) as PlainTerm);
      return simplest(
        spelt.filter(({ kind }) => kind !== 'value'),
        MAX_PER_TERM,
      );
    });
  }
}

export function sizeOf(term: PlainTerm): number {
  if (term.kind === 'value') return 1;
  if (isVariable(term)) return 1.5;
  return term.args.reduce((sum, arg) => sum + (isVariable(arg) ? 0.5 : sizeOf(arg)), 1);
}

function simplest(terms: readonly PlainTerm[], count: number): PlainTerm[] {
  return [...new Set(terms)].sort((a, b) => sizeOf(a) - sizeOf(b)).slice(0, count);
}
