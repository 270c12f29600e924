/**
 * For each node of a graph, the nearest other one on every way from it to an end. Absent at an end, and where no end can
 * be reached. No node may reach two ends. This is the iteration of Cooper, Harvey and Kennedy.
 */
export function postDominators(
  successors: readonly (readonly number[])[],
  ends: readonly number[],
): (number | undefined)[] {
  const sources = successors.map((): number[] => []);
  successors.forEach((targets, node) => targets.forEach((target) => sources[target].push(node)));
  // Breadth first from the ends, a node comes after all that post-dominate it.
  const order = new Set(ends);
  for (const node of order) for (const source of sources[node]) order.add(source);
  const places = new Map([...order].map((node, place) => [node, place]));
  const nearest = new Array<number | undefined>(successors.length).fill(undefined);
  const common = (first: number, second: number): number => {
    let [a, b] = [first, second];
    while (a !== b) {
      if ((places.get(a) ?? 0) > (places.get(b) ?? 0)) a = nearest[a] ?? b;
      else b = nearest[b] ?? a;
    }
    return a;
  };
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const node of [...order].slice(ends.length)) {
      const found = successors[node]
        .filter((next) => nearest[next] !== undefined || ends.includes(next))
        .reduce(common);
      hasChanged ||= found !== nearest[node];
      nearest[node] = found;
    }
  }
  return nearest;
}
