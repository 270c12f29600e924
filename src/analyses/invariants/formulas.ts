/** A set of cases as one formula. */
import type { Condition } from '../../language/program/ir.js';
import { toArray, type List } from '../../support/collections.js';
import { ALWAYS, NEVER, type Cases, type Diagrams } from './diagrams.js';
import type { FactTable } from './fact-table.js';

/** With more cases than this, no formula is short enough to read, so none is simplified. */
const MAX_LISTED = 300;

export function areFew(cases: Cases, diagrams: Diagrams): boolean {
  return diagrams.fold(cases, 0, 1, (_, withFact, without) => withFact + without) <= MAX_LISTED;
}

/** The facts of each case. */
export function listOf(cases: Cases, diagrams: Diagrams, { facts }: FactTable): Condition[][] {
  const list: Condition[][] = [];
  const open: { node: Cases; chain: List<Condition> }[] = [{ node: cases, chain: null }];
  for (let top = open.pop(); top; top = open.pop()) {
    const { node, chain } = top;
    if (node === ALWAYS) list.push(toArray(chain));
    if (node === ALWAYS || node === NEVER) continue;
    const { fact, withFact, without } = diagrams.nodeAt(node);
    open.push({ node: without, chain }, { node: withFact, chain: { before: chain, item: facts[fact] } });
  }
  return list;
}

interface Text {
  readonly text: string;
  readonly operator?: '&&' | '||';
}

/**
 * The cases as a tree of conjunctions and disjunctions, unless that is too long. `textOf` must bracket a fact that has
 * an operator. The text of a shared node is not copied until it is printed.
 */
export function treeOf(
  cases: Cases,
  diagrams: Diagrams,
  textOf: (fact: number) => string,
  maxLength: number,
): string | undefined {
  const [never, always]: Text[] = [{ text: 'false' }, { text: 'true' }];
  const joined = (a: Text, operator: Text['operator'], b: Text): Text => {
    const [left, right] = [a, b].map((part) =>
      (part.operator ?? operator) === operator ? part.text : `(${part.text})`,
    );
    return { text: `${left} ${String(operator)} ${right}`, operator };
  };
  return diagrams.fold<Text | undefined>(cases, never, always, (fact, withFact, without) => {
    if (!withFact || !without || withFact.text.length + without.text.length > maxLength) return undefined;
    const own = { text: textOf(fact) };
    const first = withFact === always ? own : joined(own, '&&', withFact);
    return without === never ? first : joined(first, '||', without);
  })?.text;
}
