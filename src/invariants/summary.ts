/** The few short facts of a formula with many cases. */
import { conjunctsOf } from '../program/conditions.js';
import type { Condition } from '../program/ir.js';
import { printCondition, printTerm, type Names } from '../program/print.js';
import { cached, groupBy } from '../support/collections.js';

const MAX_LENGTH = 80;
const MAX_GUARDED = 6;
const MAX_VALUES = 8;

type Cube = readonly Condition[];

/**
 * What all the cases of `formula` have, and what follows from the value of one variable. Each fact is true; together
 * they may say less than the formula.
 */
export function shortFacts(
  formula: Condition,
  cubes: readonly Cube[],
  names: Names,
  isKnown: (variable: number) => boolean,
): string[] {
  const texts = new Map<Condition, string>();
  const textOf = (fact: Condition): string => cached(texts, fact, () => printCondition(fact, names));
  const cases = cubes.map((cube) => {
    const values = new Map<string, string>();
    for (const fact of cube) {
      if (fact.kind !== 'comparison' || !fact.equal || fact.left.kind !== 'variable') continue;
      if (fact.right.kind === 'literal' || (fact.right.kind === 'variable' && isKnown(fact.right.variable))) {
        values.set(printTerm(fact.left, names), printTerm(fact.right, names));
      }
    }
    return { values, facts: new Set(cube.map(textOf)) };
  });
  const sharedBy = (group: typeof cases): string[] =>
    [...group[0].facts].filter((fact) => group.every(({ facts }) => facts.has(fact)));
  const stated = conjunctsOf(formula)
    .map(textOf)
    .filter((text) => text.length <= MAX_LENGTH && text !== 'true');
  if (cases.length === 0 || stated.length === conjunctsOf(formula).length) return stated;
  const common = new Set([...stated, ...sharedBy(cases)]);
  const ranges: string[] = [];
  const guarded = new Map<string, string>();
  for (const variable of cases[0].values.keys()) {
    const byValue = groupBy(cases, ({ values }) => values.get(variable));
    if (byValue.has(undefined) || byValue.size === 1 || byValue.size > MAX_VALUES) continue;
    const all = ([...byValue.keys()] as string[]).sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1));
    if (all.join() !== 'false,true') ranges.push(`${variable} in {${all.join(', ')}}`);
    const consequences = all.flatMap((value) => sharedBy(byValue.get(value) ?? []).map((fact) => ({ fact, value })));
    for (const [fact, uses] of groupBy(consequences, (use) => use.fact)) {
      if (common.has(fact) || fact.startsWith(`${variable} ==`)) continue;
      cached(
        guarded,
        fact,
        () =>
          `${premise(
            variable,
            uses.map(({ value }) => value),
            all,
          )} -> ${fact}`,
      );
    }
  }
  const shortest = [...guarded.values()]
    .filter((text) => text.length <= MAX_LENGTH)
    .sort((a, b) => a.length - b.length);
  return [...common].filter((text) => text.length <= MAX_LENGTH).concat(ranges, shortest.slice(0, MAX_GUARDED));
}

function premise(variable: string, values: readonly string[], all: readonly string[]): string {
  if (values.length === 1) return `${variable} == ${values[0]}`;
  const others = all.filter((value) => !values.includes(value));
  return others.length === 1 ? `${variable} != ${others[0]}` : `${variable} in {${values.join(', ')}}`;
}
