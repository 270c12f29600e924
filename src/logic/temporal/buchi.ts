import { LimitError, type Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import { withCommas } from '../../support/wording.js';
import { subformulasOf, type Formula } from './normal-form.js';
import { isFairness, recurrentPartOf } from './rewriting.js';

const MAX_AUTOMATON_STATES = 200_000;
const MAX_TRANSITIONS_PER_STATE = 4096;

export interface Transition {
  /** The tests that must hold in the state that is read. */
  readonly guard: readonly Formula[];
  readonly target: number;
}

/** The value of a test in the state that is read, or nothing to make it part of the guard. Pass the same one again. */
export type Letter = (test: Formula) => boolean | undefined;

/**
 * A set of demands, one bit each: that a test holds now, that a formula holds from the next state on, that an `until`
 * has been put off, or that a fairness formula holds. A set that demands less is better, and of the ways to satisfy a
 * formula only the best ones are kept.
 */
type Demands = bigint;
type Kind = 'now' | 'next' | 'putOff' | 'assumed';

/**
 * The generalised Büchi automaton of an LTL formula, by tableau, built only as far as it is asked for. A state is what
 * must hold from now on. Fairness is not unfolded, but assumed, and stays so. A run is accepting if it satisfies what
 * it assumes and, for each `until`, is infinitely often in a state that has not just put it off. State 0 is initial.
 */
export class Buchi {
  /** The largest parts without a temporal operator. */
  readonly tests: readonly Formula[];
  readonly untils: readonly Formula[];
  /** Whether every accepted word has a prefix that leaves nothing to hold. */
  readonly needsNoLoop: boolean;
  /** Whether a transition has been left out. What the automaton accepts is still true, but it may accept too little. */
  isCut = false;
  /** The formulas that can be demanded again and again: those under a `release`. */
  private readonly recurring: ReadonlySet<Formula>;
  private readonly maxStates: number;
  private readonly maxWays: number;
  private readonly states: Demands[] = [];
  /** What each state demands from the next one on. */
  private readonly obligations: Formula[][] = [];
  private readonly numbers = new Map<Demands, number>();
  private readonly assumptions = new Map<Demands, Formula[]>();
  private readonly knownWays = new Map<Letter, Map<Formula, Demands[]>>();
  private readonly bits: Record<Kind, Map<Formula, Demands>> = {
    now: new Map(),
    next: new Map(),
    putOff: new Map(),
    assumed: new Map(),
  };
  private readonly masks: Record<Kind, Demands> = { now: 0n, next: 0n, putOff: 0n, assumed: 0n };
  /** The formula of each bit. */
  private readonly subjects: Formula[] = [];

  /** With an `allowance` of work, the automaton is cut where it runs out or meets a limit. Without, a limit throws. */
  constructor(
    private readonly formula: Formula,
    private readonly budget: Budget,
    private allowance = Infinity,
    maxStates = Infinity,
  ) {
    this.maxStates = Math.min(MAX_AUTOMATON_STATES, maxStates);
    this.maxWays = Math.min(MAX_TRANSITIONS_PER_STATE, Math.ceil(Math.sqrt(allowance) / 4));
    const isLeaf = (part: Formula): boolean => isTest(part) || this.isAssumed(part);
    const parts = subformulasOf([formula], isLeaf);
    const releases = parts.filter((part) => part.kind === 'release');
    this.tests = parts.filter(isTest);
    this.untils = parts.filter((part) => part.kind === 'until');
    this.recurring = new Set(subformulasOf(releases, isLeaf));
    this.needsNoLoop = releases.length === 0 && !parts.some((part) => this.isAssumed(part));
    this.addState(this.bit('next', formula));
  }

  /** Whether a state that accepts every word has been met so far. */
  get hasSatisfiedState(): boolean {
    return this.numbers.has(0n);
  }

  /** Whether the state accepts every word. */
  isSatisfied(state: number): boolean {
    return this.states[state] === 0n;
  }

  /** Whether the state demands something that is met only once. It is on no accepting cycle, and comes before all that are. */
  isTransient(state: number): boolean {
    return this.obligations[state].some((formula) => !this.recurring.has(formula));
  }

  putsOff(state: number, until: Formula): boolean {
    return (this.states[state] & this.bit('putOff', until)) !== 0n;
  }

  /** States that assume the same get the same array. */
  assumptionsOf(state: number): readonly Formula[] {
    const assumed = this.states[state] & this.masks.assumed;
    return cached(this.assumptions, assumed, () => this.membersOf('assumed', assumed));
  }

  obligationCount(state: number): number {
    return this.obligations[state].length;
  }

  /** Whether `state` demands nothing that `other` does not, and so accepts every word that `other` does. */
  isWeaker(state: number, other: number): boolean {
    const demands = this.states[state];
    return ((demands ^ (demands & this.states[other])) | this.masks.putOff) === this.masks.putOff;
  }

  /** Leaves out all transitions that have not been asked for yet. */
  freeze(): void {
    this.allowance = 0;
  }

  transitions(state: number, letter: Letter): Transition[] {
    if (this.allowance <= 0) {
      this.isCut = true;
      return [];
    }
    const known = cached(this.knownWays, letter, () => new Map<Formula, Demands[]>());
    const waysOf = (formula: Formula): Demands[] => {
      const ways = known.get(formula) ?? this.expand(formula, letter, waysOf);
      known.set(formula, ways);
      return ways;
    };
    const transitions: Transition[] = [];
    for (const way of this.all(this.obligations[state].map(waysOf), this.states[state] & this.masks.assumed)) {
      const demands = way ^ (way & this.masks.now);
      const target = this.numbers.get(demands) ?? this.addState(demands);
      if (target !== undefined) transitions.push({ guard: this.membersOf('now', way), target });
    }
    return transitions;
  }

  /**
   * Fairness is assumed, since in a conjunction it would multiply the states. A lone `F G p`, or a choice at the very
   * top, multiplies nothing, and unfolding it lets the search for a cycle skip the states without `p`.
   */
  private isAssumed(part: Formula): boolean {
    return isFairness(part) && (part.kind === 'or' ? part !== this.formula : recurrentPartOf(part) !== undefined);
  }

  private expand(formula: Formula, letter: Letter, waysOf: (formula: Formula) => Demands[]): Demands[] {
    this.spend(1);
    if (this.isAssumed(formula)) return [this.bit('assumed', formula)];
    if (isTest(formula) || formula.kind === 'literal') {
      const value = letter(formula);
      return value === undefined ? [this.bit('now', formula)] : value ? [0n] : [];
    }
    const [left, right] = formula.operands;
    switch (formula.kind) {
      case 'and':
        return this.all(formula.operands.map(waysOf));
      case 'or':
        return this.best(formula.operands.flatMap(waysOf));
      case 'next':
        return [this.bit('next', left)];
      case 'until': {
        const later = this.bit('next', formula) | this.bit('putOff', formula);
        return this.best([...waysOf(right), ...this.all([waysOf(left)], later)]);
      }
      case 'release':
        return this.all([waysOf(right), this.best([...waysOf(left), this.bit('next', formula)])]);
    }
  }

  /** The ways to take one way from each list, on top of `given`. Lists without a choice go first: they may settle others. */
  private all(lists: readonly (readonly Demands[])[], given = 0n): Demands[] {
    this.spend(1 + lists.length);
    let forced = given;
    for (const list of lists) {
      if (list.length === 0) return [];
      if (list.length === 1) forced |= list[0];
    }
    let ways = this.isConsistent(forced) ? [forced] : [];
    for (const list of lists) {
      if (list.length === 1) continue;
      const room = Math.floor((16 * this.maxWays) / list.length);
      if (ways.length > room) this.overflow();
      const joined = ways.slice(0, room).flatMap((way) => list.map((other) => way | other));
      ways = this.best(joined.filter((way) => this.isConsistent(way)));
    }
    return ways;
  }

  private isConsistent(demands: Demands): boolean {
    return this.membersOf('now', demands).every((test) => (demands & (this.bits.now.get(test.negation) ?? 0n)) === 0n);
  }

  private best(ways: readonly Demands[]): Demands[] {
    const kept: Demands[] = [];
    // A subset is a smaller number, so it comes first.
    for (const way of ways.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0))) {
      this.spend(1 + (kept.length >> 2));
      if (kept.some((better) => (better & way) === better)) continue;
      if (kept.length === this.maxWays) {
        this.overflow();
        break;
      }
      kept.push(way);
    }
    return kept;
  }

  private bit(kind: Kind, formula: Formula): Demands {
    return cached(this.bits[kind], formula, () => {
      const bit = 1n << BigInt(this.subjects.push(formula) - 1);
      this.masks[kind] |= bit;
      return bit;
    });
  }

  private membersOf(kind: Kind, demands: Demands): Formula[] {
    const members: Formula[] = [];
    for (let rest = demands & this.masks[kind], base = 0; rest !== 0n; rest >>= 32n, base += 32) {
      for (let word = Number(BigInt.asIntN(32, rest)); word !== 0; word &= word - 1) {
        members.push(this.subjects[base + 31 - Math.clz32(word & -word)]);
      }
    }
    return members;
  }

  private addState(demands: Demands): number | undefined {
    if (this.states.length === this.maxStates) {
      this.overflow();
      return undefined;
    }
    this.numbers.set(demands, this.states.length);
    this.obligations.push(this.membersOf('next', demands));
    return this.states.push(demands) - 1;
  }

  private spend(work: number): void {
    this.allowance -= work;
    this.budget.spend(work);
  }

  private overflow(): void {
    this.isCut = true;
    if (this.allowance < Infinity) return;
    const limits = `${withCommas(this.maxStates)} states, or ${withCommas(this.maxWays)} transitions from one`;
    throw new LimitError('size', `the formula's automaton is over the limit of ${limits}; split the property`);
  }
}

/** `true` and `false` need no test. */
function isTest({ kind, isTemporal, operands }: Formula): boolean {
  return kind === 'literal' || (!isTemporal && operands.length > 0);
}
