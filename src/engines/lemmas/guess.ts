import { applicationsIn, type Formula } from '../../logic/smt/nodes.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { WORK_PER_SECOND, type Budget } from '../../support/budget.js';
import { groupBy } from '../../support/collections.js';
import { Consequences, type Consequence } from './consequences.js';
import type { Cube, Cubes } from './cube.js';
import type { Counterexample } from './prover.js';
import { formulaOf } from './restriction.js';
import type { Sample, Witness } from './sample/sample.js';
import type { Subject } from './spellings.js';

const MAX_CONJUNCTS = 6;
/** Of one sort. A guess about as many members as the instance has would hardly be put to the test. */
const MAX_VARIABLES = 3;
const VARIABLE_COST = 0.6;
const MAX_SUBSETS = 5000;
const MAX_WORK = WORK_PER_SECOND / 2;
/** Of the smallest size, before the cheapest is taken. */
const ENOUGH_GUESSES = 12;

/** A state of the sample, and the consequences that are true in it. */
interface Match {
  readonly witness: Witness;
  readonly isTrue: readonly boolean[];
}

/**
 * Keeps the fewest consequences of a counterexample that no state of the sample has together. Each state that has some
 * rules out all their subsets, so this is a search for a smallest hitting set.
 */
export class Guesser {
  private readonly consequences: readonly Consequence[];
  private readonly subjects: readonly Subject[];
  private readonly matches: Match[] = [];
  private subsets = 0;
  private deadline = 0;

  constructor(
    counterexample: Counterexample,
    private readonly system: SymbolicSystem,
    private readonly sample: Sample,
    private readonly cubes: Cubes,
    private readonly budget: Budget,
  ) {
    ({ all: this.consequences, subjects: this.subjects } = new Consequences(system, counterexample));
  }

  /** The states that are most like the counterexample. If there is no guess, it may well be reachable from one. */
  nearestStates(count: number): number[] {
    const likeness = ({ isTrue }: Match): number => isTrue.filter((each) => each).length;
    return this.matches
      .toSorted((a, b) => likeness(b) - likeness(a))
      .slice(0, count)
      .map(({ witness }) => witness.state);
  }

  /** The most promising first. */
  *guesses(): Generator<Cube, void, void> {
    const ends = this.consequences.flatMap(({ isAboutEnd }, i) => (isAboutEnd ? [i] : []));
    for (const barred of ends.length > 0 ? [ends, []] : [[]]) {
      for (const chosen of this.subsetsWithout(barred)) {
        yield this.cubes.of(this.generalised(chosen));
        yield this.cubes.of(this.conjunctsOf(chosen));
      }
    }
  }

  private get maySearch(): boolean {
    return this.subsets < MAX_SUBSETS && this.budget.work < this.deadline;
  }

  /** The smallest ones, and where those are too many to go through, one from which nothing can be left out. */
  private *subsetsWithout(barred: readonly number[]): Generator<Consequence[], void, void> {
    [this.subsets, this.deadline] = [0, this.budget.work + MAX_WORK];
    for (let size = 0; size <= MAX_CONJUNCTS && this.maySearch; size++) {
      const found: Consequence[][] = [];
      this.search([], size, this.matches, new Set(barred), found);
      yield* found.sort((a, b) => this.costOf(a) - this.costOf(b));
    }
    const all = this.consequences.filter((_, i) => !barred.includes(i));
    const isUnmet = (chosen: readonly Consequence[]): boolean => !this.sample.witness(this.conjunctsOf(chosen));
    if (!isUnmet(all)) return;
    const least = all
      .toSorted((a, b) => this.costOf([b]) - this.costOf([a]))
      .reduce((kept, next) => {
        const fewer = kept.filter((each) => each !== next);
        return isUnmet(fewer) ? fewer : kept;
      }, all);
    if (!this.areFew(least)) return;
    if (this.areAnchored(least)) yield least;
    if (!this.areFew(all)) return;
    yield all.filter(({ variables }) =>
      variables.every((variable) => this.areAnchored(all.filter((each) => each.variables.includes(variable)))),
    );
  }

  /** Adds to `found` the ways to add so many more to the `chosen`. `given` are matches that have all of those. */
  private search(
    chosen: readonly number[],
    more: number,
    given: readonly Match[],
    tried: Set<number>,
    found: Consequence[][],
  ): void {
    const { consequences } = this;
    const own = chosen.map((i) => consequences[i]);
    this.subsets++;
    this.budget.spend(2 + (given.length >> 3));
    let matches = given;
    if (matches.length === 0) {
      const known = this.matches.filter(({ isTrue }) => chosen.every((i) => isTrue[i]));
      const witness = known.length > 0 ? undefined : this.sample.witness(this.conjunctsOf(own));
      if (witness) known.push(this.matchOf(witness));
      if (known.length === 0 && more === 0 && this.areAnchored(own)) found.push(own);
      matches = known;
    }
    if (more === 0) return;
    const added: number[] = [];
    for (let i = 0; i < consequences.length && found.length < ENOUGH_GUESSES && this.maySearch; i++) {
      if (tried.has(i) || matches.at(-1)?.isTrue[i] || !this.areFew([...own, consequences[i]])) continue;
      tried.add(i);
      added.push(i);
      this.search(
        [...chosen, i],
        more - 1,
        matches.filter(({ isTrue }) => isTrue[i]),
        tried,
        found,
      );
    }
    for (const i of added) tried.delete(i);
  }

  /** The other subjects get the values that make the most true. */
  private matchOf(partial: Witness): Match {
    const { sample, consequences } = this;
    const truths = (witness: Witness): boolean[] => consequences.map(({ formula }) => sample.holds(formula, witness));
    const witness = this.subjects.reduce((known, { variable, sort, memberships }) => {
      if (known.values.has(variable)) return known;
      const taken = this.subjects.flatMap((other) =>
        other.sort === sort ? (known.values.get(other.variable) ?? []) : [],
      );
      const own = consequences.filter(({ variables }) => variables.includes(variable));
      const options = sample
        .valuesFor(variable, memberships)
        .filter((value) => own.length > 0 && !taken.includes(value))
        .map((value) => ({ state: known.state, values: new Map(known.values).set(variable, value) }))
        .filter((option) => memberships.every((membership) => sample.holds(membership, option)))
        .map((option) => ({ option, count: own.filter(({ formula }) => sample.holds(formula, option)).length }));
      return options.sort((a, b) => b.count - a.count).at(0)?.option ?? known;
    }, partial);
    const match = { witness, isTrue: truths(witness) };
    this.matches.push(match);
    return match;
  }

  private subjectsOf(chosen: readonly Consequence[]): Subject[] {
    return this.subjects.filter(({ variable }) => chosen.some(({ variables }) => variables.includes(variable)));
  }

  private areFew(chosen: readonly Consequence[]): boolean {
    if (this.subjects.length <= MAX_VARIABLES) return true;
    return [...groupBy(this.subjectsOf(chosen), ({ sort }) => sort).values()].every(
      ({ length }) => length <= MAX_VARIABLES,
    );
  }

  /** A variable that is no member and no key says nothing, since there are values enough for it. */
  private areAnchored(chosen: readonly Consequence[]): boolean {
    const keys = applicationsIn(chosen.map(({ formula }) => formula)).flatMap(({ args }) => args);
    return this.subjectsOf(chosen).every(
      ({ variable, memberships }) => memberships.length > 0 || keys.includes(variable),
    );
  }

  private costOf(chosen: readonly Consequence[]): number {
    return chosen.reduce((sum, { cost }) => sum + cost, VARIABLE_COST * this.subjectsOf(chosen).length);
  }

  /** With what goes with their subjects: that they are members, and differ. */
  private conjunctsOf(chosen: readonly Consequence[]): Formula[] {
    const subjects = this.subjectsOf(chosen);
    return [
      ...chosen.map(({ formula }) => formula),
      ...subjects.flatMap(({ memberships }) => memberships),
      ...this.distinctionsOf(subjects),
    ];
  }

  private distinctionsOf(subjects: readonly Subject[]): Formula[] {
    return subjects.flatMap(({ variable, sort }, i) =>
      subjects
        .slice(0, i)
        .flatMap((other) => (other.sort === sort ? [this.system.terms.differs(other.variable, variable)] : [])),
    );
  }

  /** With as many more states as the sample allows: subjects may coincide, and a term may have further values. */
  private generalised(chosen: readonly Consequence[]): Formula[] {
    const { sample, system } = this;
    let conjuncts = this.conjunctsOf(chosen);
    const keepsIfUnmet = (others: Formula[]): boolean => {
      const isUnmet = !sample.witness(others);
      if (isUnmet) conjuncts = others;
      return isUnmet;
    };
    for (const distinction of this.distinctionsOf(this.subjectsOf(chosen))) {
      keepsIfUnmet(conjuncts.filter((each) => each !== distinction));
    }
    chosen.forEach(({ restriction }, place) => {
      if (!restriction) return;
      const { term, isAmong } = restriction;
      let { values } = restriction;
      for (const value of isAmong ? system.sorts.ofSymbol(term.symbol).values : values) {
        const others = isAmong ? [...new Set([...values, value])] : values.filter((each) => each !== value);
        if (others.length === 0 || others.length === values.length) continue;
        // The states that a value adds are all that must be looked at.
        if (sample.witness(conjuncts.with(place, system.terms.equal(term, value)))) continue;
        values = others;
      }
      conjuncts = conjuncts.with(place, formulaOf({ term, values, isAmong }, system.terms));
    });
    return conjuncts;
  }
}
