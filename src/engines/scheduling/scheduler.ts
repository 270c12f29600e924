import { limitOf, WORK_PER_SECOND, type Budget, type LimitError } from '../../support/budget.js';
import type { Engine } from './engine.js';

/** An engine, and a factor for its weight. */
export type Weighted = readonly [Engine, number];

const LEAST_TURN = WORK_PER_SECOND / 100;
const TURNS_PER_DOUBLING = 16;
/** Of a turn itself, so that time and memory are watched even if an engine spends nothing. */
const TURN_COST = 16;

/** Several engines as one. Each gets work in proportion to its weight, and ties go to the first. */
export abstract class Scheduler implements Engine {
  private ready: Weighted[] = [];
  private total = 0;
  private spent = 0;
  /** Virtual time: the work that each was given or has taken, over its weight. */
  private readonly clocks = new WeakMap<Engine, number>();
  private now = 0;

  constructor(protected readonly budget: Budget) {}

  /** Those that go on, with any new ones that are due. */
  protected abstract engines(): readonly Weighted[];

  weight(): number {
    const ready: Weighted[] = [];
    const isBusy = (): boolean => ready.some(([{ isEndless }]) => !isEndless);
    for (const [engine, factor] of this.engines()) {
      const weight = this.spent < (engine.delay ?? 0) && isBusy() ? 0 : factor * engine.weight();
      if (weight > 0) ready.push([engine, weight]);
    }
    this.ready = isBusy() ? ready : [];
    return (this.total = this.ready.reduce((sum, [, weight]) => sum + weight, 0));
  }

  advance(work: number): void {
    const { budget, clocks } = this;
    const clockOf = ([engine]: Weighted): number => Math.max(clocks.get(engine) ?? 0, this.now);
    for (const each of this.ready) clocks.set(each[0], clockOf(each));
    const next = this.ready.reduce((best, other) => (clockOf(other) < clockOf(best) ? other : best));
    const [[engine, weight], before] = [next, budget.work];
    this.now = clockOf(next);
    budget.spend(TURN_COST);
    engine.advance((work * weight) / this.total);
    this.spent += budget.work - before;
    clocks.set(engine, this.now + Math.max((budget.work - before) / weight, work / this.total));
  }

  conclude(): void {
    for (const [engine] of this.ready.toSorted((a, b) => b[1] - a[1])) engine.conclude?.();
  }
}

/** Runs an engine until it ends, or that `isEnough`. Returns the limit that cut it off, if one did. */
export function runEngine(engine: Engine, budget: Budget, isEnough = (): boolean => false): LimitError | undefined {
  const start = budget.work;
  const limit = limitOf(() => {
    for (let weight = engine.weight(); weight > 0 && !isEnough(); weight = engine.weight()) {
      engine.advance(weight * Math.max(LEAST_TURN, (budget.work - start) / TURNS_PER_DOUBLING));
    }
  });
  if (limit) {
    budget.grantGrace();
    limitOf(() => engine.conclude?.());
  }
  return limit;
}
