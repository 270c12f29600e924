import type { Budget } from '../../support/budget.js';

/** A literal is twice its variable, plus one if it is negated. This one is always true. */
export const TRUTH = 0;

const [FALSE, OPEN, TRUE] = [-1, 0, 1];

/** The true literals from which something follows. It is asked for only if a conflict needs it. */
export type Explanation = () => number[];

/** Hears of each literal that becomes true, and may answer with `imply` or `refute`. */
export interface SatTheory {
  assert(literal: number): void;
  push(): void;
  popTo(level: number): void;
}

/**
 * Conflict-driven clause learning. It decides only what some requirement calls for, so a model says no more than it
 * must, and clauses of earlier queries cost nothing.
 */
export class Sat {
  theory: SatTheory | undefined;
  /** By literal. */
  private readonly values: number[] = [];
  private readonly watches: number[][][] = [];
  private readonly requirements: (number[][] | undefined)[] = [];
  /** By variable. */
  private readonly levels: number[] = [];
  private readonly reasons: (number[] | Explanation | undefined)[] = [];
  private readonly trail: number[] = [];
  private readonly levelStarts: number[] = [];
  private propagated = 0;
  /** A clause of which all is false. */
  private conflict: number[] | undefined;
  private isContradictory = false;
  /** How far the requirements of the query, and of all before it, are known to be met. */
  private cursors: { place: number; requirement: number }[] = [];

  constructor(private readonly budget: Budget) {
    this.assign(this.newLiteral());
  }

  get isInConflict(): boolean {
    return this.conflict !== undefined;
  }

  newLiteral(): number {
    this.values.push(OPEN, OPEN);
    this.watches.push([], []);
    this.requirements.push(undefined, undefined);
    this.reasons.push(undefined);
    return 2 * (this.levels.push(0) - 1);
  }

  isTrue(literal: number): boolean {
    return this.values[literal] === TRUE;
  }

  /** Where `trigger` is true, so is one of the options. Only after `reset`. */
  require(trigger: number, options: readonly number[]): void {
    const isNew = this.forbid([...options.map((literal) => literal ^ 1), trigger]);
    if (isNew && options.length > 1) (this.requirements[trigger] ??= []).push([...options]);
  }

  /** These are never all true. It calls for no decision. Returns whether that was not settled already. */
  forbid(literals: readonly number[]): boolean {
    const open = [...new Set(literals)].filter((literal) => !this.isTrue(literal)).map((literal) => literal ^ 1);
    if (open.some((literal) => this.isTrue(literal))) return false;
    if (open.length === 0) this.isContradictory = true;
    else if (open.length === 1) this.assign(open[0]);
    else this.watch(open);
    return open.length > 1;
  }

  /** For a literal that only triggers: its requirements are of no more use. */
  retire(trigger: number): void {
    this.requirements[trigger] = undefined;
    this.require(trigger, []);
  }

  imply(literal: number, explanation: Explanation): void {
    if (this.values[literal] === OPEN) this.assign(literal, explanation);
    else if (this.values[literal] === FALSE) this.refute([literal ^ 1, ...explanation()]);
  }

  /** These true literals contradict each other. */
  refute(literals: readonly number[]): void {
    this.conflict ??= literals.map((literal) => literal ^ 1);
  }

  /** Gives up the model. */
  reset(): void {
    this.backtrack(0);
  }

  /** Nothing if there is a model, and otherwise assumptions that contradict each other. The last is the query. */
  solve(assumptions: readonly number[]): number[] | undefined {
    const { levelStarts } = this;
    while (!this.isContradictory) {
      this.propagate();
      if (this.conflict) {
        this.learn(this.conflict);
        continue;
      }
      const isAssuming = levelStarts.length < assumptions.length;
      const literal = isAssuming
        ? assumptions[levelStarts.length]
        : this.nextDecision(levelStarts[assumptions.length - 1]);
      if (literal === undefined) return undefined;
      if (this.values[literal] === FALSE) return [literal, ...this.decisionsBehind(literal)];
      levelStarts.push(this.trail.length);
      this.theory?.push();
      if (this.values[literal] === OPEN) this.assign(literal);
    }
    return [];
  }

  private assign(literal: number, reason?: number[] | Explanation): void {
    this.values[literal] = TRUE;
    this.values[literal ^ 1] = FALSE;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private watch(clause: number[]): void {
    this.watches[clause[0]].push(clause);
    this.watches[clause[1]].push(clause);
  }

  private propagate(): void {
    const { trail } = this;
    let work = 1;
    while (this.propagated < trail.length && !this.conflict) {
      const literal = trail[this.propagated++];
      work += 1 + (this.watches[literal ^ 1].length >> 3);
      this.visitWatchers(literal ^ 1);
      if (!this.isInConflict) this.theory?.assert(literal);
    }
    this.budget.spend(work >> 1);
  }

  private visitWatchers(falsified: number): void {
    const { values, watches, levels } = this;
    const watchers = watches[falsified];
    let kept = 0;
    for (let i = 0; i < watchers.length; i++) {
      const clause = watchers[i];
      const other = clause[0] === falsified ? clause[1] : clause[0];
      if (values[other] === TRUE || this.conflict) {
        if (values[other] !== TRUE || levels[other >> 1] > 0) watchers[kept++] = clause;
        continue;
      }
      let place = 2;
      while (place < clause.length && values[clause[place]] === FALSE) place++;
      if (place < clause.length) {
        clause[0] = other;
        clause[1] = clause[place];
        clause[place] = falsified;
        watches[clause[1]].push(clause);
        continue;
      }
      watchers[kept++] = clause;
      if (values[other] === FALSE) this.conflict = clause;
      else this.assign(other, clause);
    }
    if (kept < watchers.length) watchers.length = kept;
  }

  /** The query comes first. A negative literal is preferred, since it says less. */
  private nextDecision(queryStart: number): number | undefined {
    const { trail, values } = this;
    if (this.cursors.length === 0) this.cursors = [queryStart, 0].map((place) => ({ place, requirement: 0 }));
    for (const cursor of this.cursors) {
      const end = cursor === this.cursors[0] ? trail.length : queryStart;
      for (; cursor.place < end; cursor.place++, cursor.requirement = 0) {
        const requirements = this.requirements[trail[cursor.place]];
        for (; requirements && cursor.requirement < requirements.length; cursor.requirement++) {
          const options = requirements[cursor.requirement];
          if (options.some((literal) => values[literal] === TRUE)) continue;
          const open = options.filter((literal) => values[literal] === OPEN);
          return open.find((literal) => (literal & 1) === 1) ?? open[0];
        }
      }
    }
    return undefined;
  }

  /** Learns the clause at the first unique implication point, and jumps back to where that propagates. */
  private learn(conflict: readonly number[]): void {
    const { trail, levels } = this;
    const level = conflict.reduce((most, literal) => Math.max(most, levels[literal >> 1]), 0);
    this.conflict = undefined;
    if (level === 0) return void (this.isContradictory = true);
    const seen = new Set<number>();
    const learnt = [TRUTH];
    let [pending, place] = [0, trail.length];
    for (let causes = conflict; ; causes = this.causesOf(trail[place])) {
      for (const literal of causes) {
        const variable = literal >> 1;
        if (levels[variable] === 0 || seen.has(variable)) continue;
        seen.add(variable);
        if (levels[variable] === level) pending++;
        else learnt.push(literal);
      }
      while (!seen.has(trail[--place] >> 1));
      if (--pending === 0) break;
    }
    this.budget.spend(4 + seen.size);
    learnt[0] = trail[place] ^ 1;
    learnt.sort((a, b) => levels[b >> 1] - levels[a >> 1]);
    this.backtrack(learnt.length > 1 ? levels[learnt[1] >> 1] : 0);
    if (learnt.length > 1) this.watch(learnt);
    this.assign(learnt[0], learnt);
  }

  /** The false literals that made this one true, and perhaps itself. */
  private causesOf(literal: number): readonly number[] {
    const reason = this.reasons[literal >> 1];
    return typeof reason === 'function' ? reason().map((cause) => cause ^ 1) : (reason ?? []);
  }

  private decisionsBehind(falsified: number): number[] {
    const variables = new Set([falsified >> 1]);
    const decisions: number[] = [];
    for (const variable of variables) {
      if (this.levels[variable] === 0) continue;
      const literal = this.isTrue(2 * variable) ? 2 * variable : 2 * variable + 1;
      if (!this.reasons[variable]) decisions.push(literal);
      for (const cause of this.causesOf(literal)) variables.add(cause >> 1);
    }
    return decisions;
  }

  private backtrack(level: number): void {
    const { trail, levelStarts, values } = this;
    this.cursors = [];
    if (levelStarts.length <= level) return;
    for (let i = levelStarts[level]; i < trail.length; i++) values[trail[i]] = values[trail[i] ^ 1] = OPEN;
    this.propagated = trail.length = levelStarts[level];
    levelStarts.length = level;
    this.theory?.popTo(level);
  }
}
