/** What a run must do for ever, as a condition on the nodes that it passes infinitely often. */
import type { Budget } from '../../support/budget.js';
import { cached, present } from '../../support/collections.js';
import type { NodeTest } from './search.js';

export type Acceptance =
  | { readonly kind: 'meets' | 'avoids'; readonly test: NodeTest; readonly operands?: undefined }
  | { readonly kind: 'all' | 'any'; readonly operands: readonly Acceptance[] };

const ALWAYS: Acceptance = { kind: 'all', operands: [] };
export const NEVER: Acceptance = { kind: 'any', operands: [] };

export function allOf(parts: readonly Acceptance[]): Acceptance {
  return joined('all', parts, ALWAYS, NEVER);
}

export function anyOf(parts: readonly Acceptance[]): Acceptance {
  return joined('any', parts, NEVER, ALWAYS);
}

export function conjunctsOf(acceptance: Acceptance): readonly Acceptance[] {
  return acceptance.kind === 'all' ? acceptance.operands : [acceptance];
}

function joined(
  kind: 'all' | 'any',
  parts: readonly Acceptance[],
  neutral: Acceptance,
  decisive: Acceptance,
): Acceptance {
  if (parts.includes(decisive)) return decisive;
  const operands = [...new Set(parts.flatMap((part) => (part.kind === kind ? part.operands : [part])))];
  return operands.length > 1 ? { kind, operands } : (operands.at(0) ?? neutral);
}

/** A cycle through exactly these nodes, and any that `isMetElsewhere` speaks for. */
export class Cycle {
  private readonly accepted = new Map<Acceptance, boolean>();

  constructor(
    private readonly nodes: Int32Array,
    private readonly budget: Budget,
    private readonly isMetElsewhere?: (test: NodeTest) => boolean,
  ) {}

  satisfies(acceptance: Acceptance): boolean {
    return cached(this.accepted, acceptance, () => {
      if (acceptance.operands) {
        return acceptance.operands[acceptance.kind === 'all' ? 'every' : 'some']((part) => this.satisfies(part));
      }
      const first = this.nodes.findIndex(acceptance.test);
      this.budget.spend(1 + ((first < 0 ? this.nodes.length : first) >> 2));
      const isMet = first >= 0 || this.isMetElsewhere?.(acceptance.test) === true;
      return isMet === (acceptance.kind === 'meets');
    });
  }

  /** What is left of `acceptance` for a cycle through some of the nodes: it cannot meet what this one does not. */
  narrowed(acceptance: Acceptance, known = new Map<Acceptance, Acceptance>()): Acceptance {
    return cached(known, acceptance, () => {
      if (acceptance.operands === undefined) {
        if (acceptance.kind === 'meets') return this.satisfies(acceptance) ? acceptance : NEVER;
        return this.satisfies(acceptance) ? ALWAYS : acceptance;
      }
      const parts: Acceptance[] = [];
      for (const operand of acceptance.operands) {
        const part = this.narrowed(operand, known);
        if (part === (acceptance.kind === 'all' ? NEVER : ALWAYS)) return part;
        parts.push(part);
      }
      return acceptance.kind === 'all' ? allOf(parts) : anyOf(parts);
    });
  }

  /** Splits a narrowed acceptance that this cycle fails, and that leaves a choice of what to avoid, into cases. */
  casesOf(acceptance: Acceptance): Acceptance[] {
    const failing = (parts: readonly Acceptance[]): Acceptance => present(parts.find((part) => !this.satisfies(part)));
    const choice = failing(conjunctsOf(acceptance));
    const options = present(choice.operands);
    if (options.flatMap(conjunctsOf).every((part) => part.operands === undefined)) {
      const others = conjunctsOf(acceptance).filter((part) => part !== choice);
      return options.map((option) => allOf([option, ...others]));
    }
    // Nested choices can far outnumber the things to avoid, so the cases are whether one of those is avoided.
    let leaf = choice;
    while (leaf.operands) leaf = failing(leaf.operands);
    return [this.narrowed(acceptance, new Map([[leaf, NEVER]])), allOf([leaf, acceptance])];
  }

  /** What this cycle has yet to meet, given a larger one that satisfies `acceptance`. */
  lacks(acceptance: Acceptance, larger: Cycle): NodeTest[] {
    const tests: NodeTest[] = [];
    const parts = new Set([acceptance]);
    for (const part of parts) {
      if (this.satisfies(part)) continue;
      if (part.operands === undefined) tests.push(part.test);
      else if (part.kind === 'all') for (const operand of part.operands) parts.add(operand);
      else parts.add(present(part.operands.find((operand) => larger.satisfies(operand))));
    }
    return tests;
  }
}
