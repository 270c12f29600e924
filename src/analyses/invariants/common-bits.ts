import { cached, present } from '../../support/collections.js';
import type { Cases, Diagrams } from './diagrams.js';

/** What is common to no case at all. */
const EVERYTHING = -1n;

/** What all the ways to a node have, and all the ways on from it. */
interface Meeting {
  above: bigint;
  readonly below: bigint;
}

/** What cases have in common, as bits: one for each fact, and one for each variable that a fact sets to a known value. */
export class CommonBits {
  readonly ofAll: bigint;
  /** Of the cases that have each such fact. */
  readonly bySetting = new Map<number, bigint>();
  /** By fact, and by the complement of a variable. */
  private readonly bits = new Map<number, bigint>();

  constructor(cases: Cases, diagrams: Diagrams, variableOf: (fact: number) => number | undefined) {
    const bitOf = (key: number): bigint => cached(this.bits, key, () => 1n << BigInt(this.bits.size));
    const marks = new Map<number, bigint>();
    const markOf = (fact: number): bigint =>
      cached(marks, fact, () => {
        const variable = variableOf(fact);
        return variable === undefined ? bitOf(fact) : bitOf(fact) | bitOf(~variable);
      });
    const nodes: { fact: number; own: Meeting; withFact: Meeting; without: Meeting }[] = [];
    const [never, always] = [EVERYTHING, 0n].map((below): Meeting => ({ below, above: EVERYTHING }));
    const root = diagrams.fold(cases, never, always, (fact, withFact, without) => {
      const own = { below: (markOf(fact) | withFact.below) & without.below, above: EVERYTHING };
      nodes.push({ fact, own, withFact, without });
      return own;
    });
    root.above = 0n;
    for (const { fact, own, withFact, without } of nodes.reverse()) {
      const through = own.above | markOf(fact);
      withFact.above &= through;
      without.above &= own.above;
      if (variableOf(fact) === undefined) continue;
      this.bySetting.set(fact, (this.bySetting.get(fact) ?? EVERYTHING) & (through | withFact.below));
    }
    this.ofAll = root.below;
  }

  factsIn(bits: bigint): number[] {
    return [...this.bits].flatMap(([fact, bit]) => (fact >= 0 && (bits & bit) !== 0n ? [fact] : [])).reverse();
  }

  alwaysSets(variable: number): boolean {
    return (this.ofAll & present(this.bits.get(~variable))) !== 0n;
  }
}
