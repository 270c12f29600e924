/** The short facts of a set of cases. Each is true; together they may say less than the cases do. */
import { areApart, knownOf } from '../../language/analysis/value-sets.js';
import type { Literal, Program, VariableTerm } from '../../language/program/ir.js';
import { printCondition, printTerm, type Names } from '../../language/program/print.js';
import { groupBy, present } from '../../support/collections.js';
import { CommonBits } from './common-bits.js';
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
  const bits = new CommonBits(cases, diagrams, (fact) => settingOf(fact)?.variable);
  const common = bits.factsIn(bits.ofAll);
  const ranges: string[] = [];
  const guarded: Summary['guarded'][number][] = [];
  for (const [variable, settings] of groupBy(bits.bySetting.keys(), (fact) => present(settingOf(fact)).variable)) {
    const options = settings
      .map((setting) => ({ setting, value: present(settingOf(setting)).value }))
      .map((option) => ({ ...option, text: printTerm(option.value, names) }))
      .sort((a, b) => Number(a.text) - Number(b.text) || (a.text < b.text ? -1 : 1));
    if (!bits.alwaysSets(variable) || options.length === 1 || options.length > MAX_VALUES) continue;
    const [{ name }, all] = [names.variables[variable], options.map(({ text }) => text)];
    if (all.join() !== 'false,true') ranges.push(`${name} in {${all.join(', ')}}`);
    // A variable that is one constant may also be another, of another declaration.
    const values = options.map(({ value }) => knownOf(value));
    if (!values.every((a, i) => values.slice(0, i).every((b) => areApart(a, b, program)))) continue;
    const consequences = options.flatMap(({ setting, text }) =>
      bits.factsIn(present(bits.bySetting.get(setting)) & ~bits.ofAll).map((fact) => ({ fact, text })),
    );
    for (const [fact, uses] of groupBy(consequences, (use) => use.fact)) {
      if (settings.includes(fact)) continue;
      const given = uses.map(({ text }) => text);
      guarded.push({ fact, text: `${premiseOf(name, given, all)} -> ${printCondition(table.facts[fact], names)}` });
    }
  }
  return { common, ranges, guarded };
}

function premiseOf(variable: string, values: readonly string[], all: readonly string[]): string {
  if (values.length === 1) return `${variable} == ${values[0]}`;
  const others = all.filter((value) => !values.includes(value));
  return others.length === 1 ? `${variable} != ${others[0]}` : `${variable} in {${values.join(', ')}}`;
}
