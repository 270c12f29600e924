import { applicationsIn, freeVariablesIn, type Formula, type TermSymbol } from '../../logic/smt/nodes.js';
import type { Safety, Step } from '../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { WORK_PER_SECOND, type Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import { Cubes, type Cube } from './cube.js';
import { withAllAtHand } from './grounding.js';
import { Guesser } from './guess.js';
import { Prover } from './prover.js';
import { Sample } from './sample/sample.js';
import { rangeGuesses } from './value-ranges.js';

/** That no state which keeps the lemmas makes a formula true. */
interface Obligation {
  readonly formula: Formula;
  /** The step whose pre-image it is. */
  readonly step?: Step;
  /** The lemmas from which that follows, once it does. */
  core?: readonly Cube[];
}

/** A property or a lemma, with what must be shown of it. */
export interface Claim {
  readonly lemma?: Cube;
  readonly obligations: readonly Obligation[];
}

export type Standing =
  | { readonly kind: 'working' }
  /** The lemmas are inductive together, and imply the property. */
  | { readonly kind: 'proved'; readonly lemmas: readonly Cube[] }
  | { readonly kind: 'stuck' };

/** What the sample gets before the first guess, and later for each unit of the search's work. */
const FIRST_SAMPLE = WORK_PER_SECOND / 25;
const SAMPLE_SHARE = { least: 0.05, most: 1 };
const TURN = WORK_PER_SECOND / 50;
const STATES_TO_FOLLOW = 4;
const MAX_GUESSES = 40;

/**
 * Searches backwards for lemmas, after Cubicle. All guesses so far are assumed. Where a step still leads into a lemma's
 * cube, a new guess excludes the state before it; where no guess can, the lemma is given up.
 */
export class LemmaSearch {
  readonly cubes: Cubes;
  readonly sample: Sample;
  private readonly prover: Prover;
  private readonly claims = new Map<Cube, Claim>();
  /** Those that are assumed, oldest first. */
  private lemmas: Cube[] = [];
  /** Each that was ever assumed or turned down. */
  private readonly known = new Set<Cube>();
  /** The lemmas that were given up although the sample does not refute them. No more general one is tried. */
  private readonly abandoned: Cube[] = [];
  private readonly ofRanges = new Set<Cube>();
  private readonly roots: Claim[] = [];
  private statesTested = 0;
  private sampleCredit = 0;
  private sampleShare = SAMPLE_SHARE.most;

  constructor(
    readonly system: SymbolicSystem,
    private readonly budget: Budget,
  ) {
    this.cubes = new Cubes(system);
    this.sample = new Sample(system, budget);
    this.prover = new Prover(system, this.cubes, budget);
    this.sample.grow(FIRST_SAMPLE);
    this.statesTested = this.sample.size;
    for (const each of system.properties.values()) {
      const invariant = 'invariant' in each ? each.invariant : undefined;
      if (!invariant || freeVariablesIn([invariant]).length > 0) continue;
      for (const cube of this.cubes.within(system.terms.not(invariant))) this.assume(cube);
    }
    this.assumeRanges();
  }

  get assumed(): readonly Cube[] {
    return this.lemmas;
  }

  /** Those of the assumed that only say which values something has. */
  get ranges(): Cube[] {
    return this.lemmas.filter((lemma) => this.ofRanges.has(lemma));
  }

  claimOf({ violations }: Safety): Claim {
    const claim = { obligations: violations.map((violation) => ({ formula: withAllAtHand(violation, this.system) })) };
    this.roots.push(claim);
    return claim;
  }

  /** Works on the first thing that the claim still lacks. */
  advance(root: Claim): Standing {
    const needed = this.closureOf(root);
    const claim = needed.find(({ obligations }) => obligations.some(({ core }) => !core));
    if (!claim) return { kind: 'proved', lemmas: needed.flatMap(({ lemma }) => lemma ?? []) };
    const before = this.budget.work;
    let isKept = true;
    for (const obligation of claim.obligations) {
      while (isKept && !obligation.core && this.budget.work < before + TURN) isKept = this.workOn(obligation, claim);
    }
    this.sampleCredit += this.sampleShare * (this.budget.work - before);
    if (this.sampleCredit > FIRST_SAMPLE) {
      this.sample.grow(this.sampleCredit);
      this.sampleCredit = 0;
      // A larger sample slows every guess, so it grows quickly only while that refutes some.
      this.sampleShare = this.dropRefuted() ? SAMPLE_SHARE.most : Math.max(SAMPLE_SHARE.least, this.sampleShare / 2);
    }
    return { kind: isKept || claim.lemma ? 'working' : 'stuck' };
  }

  /** The lemmas that are inductive together, whatever becomes of the others. */
  established(): Cube[] {
    const open = new Set(this.lemmas);
    const isSupported = (lemma: Cube): boolean =>
      this.claims.get(lemma)?.obligations.every(({ core }) => core?.every((each) => open.has(each))) === true;
    for (let size = -1; size !== open.size;) {
      size = open.size;
      for (const lemma of open) if (!isSupported(lemma)) open.delete(lemma);
    }
    return [...open];
  }

  /** The claim, and those of the lemmas that it rests on, nearest first. */
  private closureOf(root: Claim): Claim[] {
    const needed = new Set([root]);
    for (const { obligations } of needed) {
      this.budget.spend(1 + (obligations.length >> 2));
      for (const { core = [] } of obligations) {
        for (const lemma of core) needed.add(cached(this.claims, lemma, () => this.claimOfLemma(lemma)));
      }
    }
    return [...needed];
  }

  private claimOfLemma(lemma: Cube): Claim {
    const { terms, signature, steps } = this.system;
    const read = new Set(applicationsIn([lemma.formula]).map(({ symbol }) => symbol));
    const obligations = steps
      .filter(({ updates }) => [...updates.keys()].some((symbol) => read.has(symbol)))
      .map((step) => ({ step, formula: terms.and(signature.after(step.updates, lemma.formula), step.guard) }));
    return { lemma, obligations };
  }

  /** Shows it, or makes one more guess. Returns false if the claim has to be given up. */
  private workOn(obligation: Obligation, { lemma }: Claim): boolean {
    const { system, sample, cubes, budget } = this;
    const outcome = this.prover.check(obligation.formula, this.lemmas, lemma?.variables);
    if ('core' in outcome) {
      obligation.core = outcome.core;
      return true;
    }
    const guesser = new Guesser(outcome, system, sample, cubes, budget);
    if (this.assumeFirst(guesser.guesses())) return true;
    if (obligation.step) {
      for (const state of guesser.nearestStates(STATES_TO_FOLLOW)) sample.simulator.follow(state, obligation.step);
    }
    this.dropRefuted();
    if (lemma && this.lemmas.includes(lemma)) {
      this.abandoned.push(lemma);
      this.drop([lemma]);
    }
    return false;
  }

  private assumeFirst(guesses: Iterable<Cube>): boolean {
    let tries = 0;
    for (const guess of guesses) {
      if (this.assume(guess)) return true;
      if (++tries > MAX_GUESSES) break;
    }
    return false;
  }

  /** Unless it was tried before, or is known not to hold. */
  private assume(cube: Cube): boolean {
    const { prover, known } = this;
    const { terms, signature, start } = this.system;
    if (known.size === known.add(cube).size || this.sample.witness(cube.conjuncts)) return false;
    const symbolsOf = ({ formula }: Cube): Set<TermSymbol> =>
      new Set(applicationsIn([formula]).flatMap(({ symbol }) => (symbol.kind === 'variable' ? [] : [symbol])));
    const own = [...symbolsOf(cube)];
    const covers = (other: Cube): boolean => {
      const theirs = symbolsOf(other);
      return own.every((symbol) => theirs.has(symbol)) && prover.rulesOut(other.formula, [cube]);
    };
    if (
      !prover.rulesOut(terms.and(signature.after(start.updates, cube.formula), start.guard), []) ||
      this.abandoned.some(covers)
    ) {
      return false;
    }
    this.lemmas = [...this.lemmas, cube];
    return true;
  }

  private assumeRanges(): void {
    for (const cube of rangeGuesses(this.system, this.sample, this.cubes)) {
      if (this.assume(cube)) this.ofRanges.add(cube);
    }
  }

  /** Returns whether the new states of the sample refute any. */
  private dropRefuted(): boolean {
    const refuted = this.lemmas.filter(({ conjuncts }) => this.sample.witness(conjuncts, this.statesTested));
    this.statesTested = this.sample.size;
    this.drop(refuted);
    if (refuted.some((lemma) => this.ofRanges.has(lemma))) this.assumeRanges();
    return refuted.length > 0;
  }

  private drop(lemmas: readonly Cube[]): void {
    this.lemmas = this.lemmas.filter((lemma) => !lemmas.includes(lemma));
    for (const lemma of lemmas) this.claims.delete(lemma);
    for (const { obligations } of [...this.claims.values(), ...this.roots]) {
      for (const obligation of obligations) {
        if (obligation.core?.some((lemma) => lemmas.includes(lemma))) obligation.core = undefined;
      }
    }
  }
}
