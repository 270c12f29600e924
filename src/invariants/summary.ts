/** The short facts of a set of cases. Each is true; together they may say less than the cases do. */
import { areApart, knownOf } from '../analysis/value-sets.js';
import type { Literal, Program, VariableTerm } from '../program/ir.js';
import { printCondition, printTerm, type Names } from '../program/print.js';
import { cached, groupBy, present } from '../support/collections.js';
import type { Cases, Diagrams } from './diagrams.js';
import type { FactTable } from './fact-table.js';

const MAX_VALUES = 8;

export interface Summary {
  /** What all the cases have. */
  readonly common: readonly number[];
  /** The values of each variable that has one of a few. */
  readonly ranges: readonly string[];
  /** What follows from such a value. */
  readonly guarded: readonly { readonly fact: number; readonly text: string }[];
}

type Known = Literal | VariableTerm;

export function summaryOf(cases: Cases, diagrams: Diagrams, table: FactTable, program: Program, names: Names): Summary {
  const settingOf = (fact: number): { variable: number; value: Known } | undefined => {
    const condition = table.facts[fact];
    if (condition.kind !== 'comparison' || !condition.equal || condition.left.kind !== 'variable') return undefined;
    const { left, right } = condition;
    const isKnown =
      right.kind === 'literal' || (right.kind === 'variable' && program.variables[right.variable].kind === 'constant');
    return isKnown ? { variable: left.variable, value: right } : undefined;
  };
  const shares = new Shares(cases, diagrams, (fact) => settingOf(fact)?.variable);
  const common = shares.factsIn(shares.ofAll);
  const ranges: string[] = [];
  const guarded: Summary['guarded'][number][] = [];
  for (const [variable, settings] of groupBy(shares.bySetting.keys(), (fact) => present(settingOf(fact)).variable)) {
    const options = settings
      .map((setting) => ({ setting, value: present(settingOf(setting)).value }))
      .map((option) => ({ ...option, text: printTerm(option.value, names) }))
      .sort((a, b) => Number(a.text) - Number(b.text) || (a.text < b.text ? -1 : 1));
    if (!shares.alwaysSets(variable) || options.length === 1 || options.length > MAX_VALUES) continue;
    const [{ name }, all] = [names.variables[variable], options.map(({ text }) => text)];
    if (all.join() !== 'false,true') ranges.push(`${name} in {${all.join(', ')}}`);
    // A variable that is one constant may also be another, of another declaration.
    const values = options.map(({ value }) => knownOf(value));
    if (!values.every((a, i) => values.slice(0, i).every((b) => areApart(a, b, program)))) continue;
    const consequences = options.flatMap(({ setting, text }) =>
      shares.factsIn(present(shares.bySetting.get(setting)) & ~shares.ofAll).map((fact) => ({ fact, text })),
    );
    for (const [fact, uses] of groupBy(consequences, (use) => use.fact)) {
      if (settings.includes(fact)) continue;
      const premise = premiseOf(
        name,
        uses.map(({ text }) => text),
        all,
      );
      guarded.push({ fact, text: `${premise} -> ${printCondition(table.facts[fact], names)}` });
    }
  }
  return { common, ranges, guarded };
}

function premiseOf(variable: string, values: readonly string[], all: readonly string[]): string {
  if (values.length === 1) return `${variable} == ${values[0]}`;
  const others = all.filter((value) => !values.includes(value));
  return others.length === 1 ? `${variable} != ${others[0]}` : `${variable} in {${values.join(', ')}}`;
}

/** What cases have in common, as bits: one for each fact, and one for each variable that a fact sets to a known value. */
class Shares {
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
    const nodes: { fact: number; branches: readonly Meeting[]; own: Meeting }[] = [];
    const root = diagrams.fold<Meeting>(
      cases,
      { below: -1n, above: -1n },
      { below: 0n, above: -1n },
      (fact, ...branches) => {
        const own = { below: (markOf(fact) | branches[0].below) & branches[1].below, above: -1n };
        nodes.push({ fact, branches, own });
        return own;
      },
    );
    root.above = 0n;
    for (const {
      fact,
      branches: [withFact, without],
      own,
    } of nodes.reverse()) {
      const through = own.above | markOf(fact);
      withFact.above &= through;
      without.above &= own.above;
      if (variableOf(fact) === undefined) continue;
      this.bySetting.set(fact, (this.bySetting.get(fact) ?? -1n) & (through | withFact.below));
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

/** What all the ways to a node have, and all the ways on from it. */
interface Meeting {
  above: bigint;
  readonly below: bigint;
}
