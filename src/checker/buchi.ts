import { LimitError, type Budget } from '../support/budget.js';
import { cached } from '../support/collections.js';
import { withCommas } from '../support/wording.js';
import { subformulasOf, type Formula } from './normal-form.js';

const MAX_AUTOMATON_STATES = 20_000;
const MAX_TRANSITIONS_PER_STATE = 4096;

export interface Transition {
  /** The literals that must hold in the state that is read. */
  readonly guard: readonly Formula[];
  readonly target: number;
}

/** The value of a literal in the state that is read, or nothing to make it part of the guard. */
export type Letter = (literal: Formula) => boolean | undefined;

/**
 * A set of demands, one bit each: that a literal holds now, that a formula holds from the next state on, or that an
 * `until` has been put off. A set that demands less is better, and of the ways to satisfy a formula only the best
 * ones are kept.
 */
type Demands = bigint;

/**
 * The generalised Büchi automaton of an LTL formula, by tableau, built only as far as it is asked for. A state is what
 * must hold from now on. A run is accepting if, for each `until`, it is infinitely often in a state that has not
 * just put it off. State 0 is initial.
 */
export class Buchi {
  readonly literals: readonly Formula[];
  readonly untils: readonly Formula[];
  /** Whether every accepted word has a prefix that leaves nothing to hold. */
  readonly needsNoLoop: boolean;
  /** The formulas that can be demanded again and again: those under a `release`. */
  private readonly recurring: ReadonlySet<Formula>;
  private readonly states: Demands[] = [];
  private readonly numbers = new Map<Demands, number>();
  private readonly bits = {
    now: new Map<Formula, Demands>(),
    next: new Map<Formula, Demands>(),
    putOff: new Map<Formula, Demands>(),
  };
  private bitCount = 0n;

  constructor(
    formula: Formula,
    private readonly budget: Budget,
  ) {
    const parts = subformulasOf([formula]);
    this.literals = parts.filter((part) => part.kind === 'literal');
    this.untils = parts.filter((part) => part.kind === 'until');
    this.recurring = new Set(subformulasOf(parts.filter((part) => part.kind === 'release')));
    this.needsNoLoop = this.recurring.size === 0;
    this.stateFor(this.bit('next', formula));
  }

  get size(): number {
    return this.states.length;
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
    return this.membersOf('next', this.states[state]).some((formula) => !this.recurring.has(formula));
  }

  putsOff(state: number, until: Formula): boolean {
    return (this.states[state] & this.bit('putOff', until)) !== 0n;
  }

  transitions(state: number, letter: Letter): Transition[] {
    const known = new Map<Formula, Demands[]>();
    const waysOf = (formula: Formula): Demands[] => {
      const ways = known.get(formula) ?? this.expand(formula, letter, waysOf);
      known.set(formula, ways);
      return ways;
    };
    const ways = this.membersOf('next', this.states[state]).reduce((all, next) => this.both(all, waysOf(next)), [0n]);
    return ways.map((demands) => {
      const guard = this.membersOf('now', demands);
      return {
        guard,
        target: this.stateFor(guard.reduce((rest, literal) => rest ^ this.bit('now', literal), demands)),
      };
    });
  }

  private expand(formula: Formula, letter: Letter, waysOf: (formula: Formula) => Demands[]): Demands[] {
    const [left, right] = formula.operands;
    switch (formula.kind) {
      case 'literal': {
        const value = letter(formula);
        return value === undefined ? [this.bit('now', formula)] : value ? [0n] : [];
      }
      case 'and':
        return formula.operands.map(waysOf).reduce((all, ways) => this.both(all, ways), [0n]);
      case 'or':
        return this.best(formula.operands.flatMap(waysOf));
      case 'next':
        return [this.bit('next', left)];
      case 'until': {
        const later = this.bit('next', formula) | this.bit('putOff', formula);
        return this.best([...waysOf(right), ...this.both(waysOf(left), [later])]);
      }
      case 'release':
        return this.both(waysOf(right), this.best([...waysOf(left), this.bit('next', formula)]));
    }
  }

  private both(first: readonly Demands[], second: readonly Demands[]): Demands[] {
    if (first.length * second.length > 16 * MAX_TRANSITIONS_PER_STATE) throw tooLarge();
    return this.best(first.flatMap((a) => second.map((b) => a | b)).filter((demands) => this.isConsistent(demands)));
  }

  private isConsistent(demands: Demands): boolean {
    return this.membersOf('now', demands).every(
      (literal) => (demands & (this.bits.now.get(literal.negation) ?? 0n)) === 0n,
    );
  }

  private best(ways: readonly Demands[]): Demands[] {
    const kept: Demands[] = [];
    // A subset is a smaller number, so it comes first.
    for (const way of ways.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0))) {
      this.budget.spend(1 + kept.length);
      if (!kept.some((better) => (better & way) === better)) kept.push(way);
      if (kept.length > MAX_TRANSITIONS_PER_STATE) throw tooLarge();
    }
    return kept;
  }

  private bit(kind: keyof Buchi['bits'], formula: Formula): Demands {
    return cached(this.bits[kind], formula, () => 1n << this.bitCount++);
  }

  private membersOf(kind: keyof Buchi['bits'], demands: Demands): Formula[] {
    return [...this.bits[kind]].filter(([, bit]) => (demands & bit) !== 0n).map(([formula]) => formula);
  }

  private stateFor(demands: Demands): number {
    return cached(this.numbers, demands, () => {
      if (this.size === MAX_AUTOMATON_STATES) throw tooLarge();
      return this.states.push(demands) - 1;
    });
  }
}

export function tooLarge(): LimitError {
  const limits = `${withCommas(MAX_AUTOMATON_STATES)} states, or ${withCommas(MAX_TRANSITIONS_PER_STATE)} transitions from one`;
  return new LimitError('size', `the formula's automaton is over the limit of ${limits}; split the property`);
}
