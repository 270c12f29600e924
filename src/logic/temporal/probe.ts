import { forEachFairComponent } from './components.js';
import type { Product } from './product.js';
import type { Digraph } from './search.js';

/** Every node is compared with this many dead ends at most, the latest ones. */
const DEAD_ENDS_PER_STATE = 8;

/**
 * Whether the product accepts some fair run, by a search that builds little of a wide automaton. It goes depth first,
 * to the fewest obligations first, and skips a node that demands more of its state than one that led nowhere.
 */
export function probe(product: Product): boolean {
  const { automaton, budget } = product;
  const deadEnds = new Map<number, number[]>();
  let isFound = false;

  const deadEndsAt = (node: number): number[] => deadEnds.get(product.stateOf(node)) ?? [];
  const isHopeless = (node: number): boolean =>
    deadEndsAt(node).some((dead) => automaton.isWeaker(dead, product.automatonStateOf(node)));
  const burdenOf = (node: number): number => automaton.obligationCount(product.automatonStateOf(node));
  // The search takes the last one first.
  const heaviestFirst = (a: number, b: number): number => burdenOf(b) - burdenOf(a);

  const pruned: Digraph = {
    budget,
    successors(node, out): void {
      if (product.settles(node)) isFound = true;
      if (isFound || isHopeless(node)) return;
      const start = out.length;
      product.successors(node, out);
      if (out.length - start > 1) out.view(start).sort(heaviestFirst);
    },
  };
  forEachFairComponent(pruned, [product.starts.toSorted(heaviestFirst)], product.acceptanceAt, {
    onFair: () => (isFound = true),
    onFinished(node): void {
      if (isHopeless(node)) return;
      const dead = product.automatonStateOf(node);
      const others = deadEndsAt(node).filter((other) => !automaton.isWeaker(dead, other));
      deadEnds.set(product.stateOf(node), [dead, ...others.slice(0, DEAD_ENDS_PER_STATE - 1)]);
    },
    isDone: () => isFound,
  });
  return isFound;
}
