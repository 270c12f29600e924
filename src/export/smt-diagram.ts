import { cached, groupBy } from '../support/collections.js';
import { nary } from './smt-vocabulary.js';

/**
 * A disjunction of many conjunctions, as a decision diagram: cases that begin alike share their beginning, and cases that
 * end alike share their end. A protocol's states are mostly independent parts, so this is far smaller than their list.
 */
export function diagramOf(cases: readonly (readonly string[])[]): string {
  const nodes = new Map<string, { name: string; height: number }>();
  const nodeFor = (group: readonly (readonly string[])[], depth: number): { name: string; height: number } => {
    if (group.some((facts) => facts.length === depth)) return { name: 'true', height: 0 };
    const branches = [...groupBy(group, (facts) => facts[depth])]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([fact, rest]) => ({ fact, ...nodeFor(rest, depth + 1) }));
    const text = nary(
      'or',
      branches.map(({ fact, name }) => nary('and', [fact, name])),
    );
    const height = 1 + branches.reduce((most, branch) => Math.max(most, branch.height), 0);
    return cached(nodes, text, () => ({ name: `case${nodes.size}`, height }));
  };
  const root = nodeFor(
    cases.map((facts) => facts.toSorted(byIndexFirst)),
    0,
  );
  const levels = [...groupBy([...nodes], ([, { height }]) => height)].sort(([a], [b]) => a - b);
  const lets = levels.map(([, level]) => `(let (${level.map(([text, { name }]) => `(${name} ${text})`).join(' ')})`);
  return `${lets.join('\n  ')} ${root.name}${')'.repeat(lets.length)}`;
}

/** The cells of one member of a family depend on each other, and so belong together. */
function byIndexFirst(a: string, b: string): number {
  const [first, second] = [a, b].map((fact) => Number(/v_[^ )]*?_(\d+)/.exec(fact)?.[1] ?? -1));
  return first - second || (a < b ? -1 : 1);
}
