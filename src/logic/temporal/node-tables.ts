/** Tables over nodes whose numbers are large, but come in clusters. */
const PAGE_BITS = 12;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** A number for each node, zero until set. It takes memory only for the ranges of nodes that are used. */
export class NodeMap {
  private readonly pages: (Int32Array | undefined)[] = [];

  get(node: number): number {
    const index = node >>> PAGE_BITS;
    const page = index < this.pages.length ? this.pages[index] : undefined;
    return page === undefined ? 0 : page[node & PAGE_MASK];
  }

  set(node: number, value: number): void {
    this.pageOf(node)[node & PAGE_MASK] = value;
  }

  pageOf(node: number): Int32Array {
    const index = node >>> PAGE_BITS;
    while (this.pages.length <= index) this.pages.push(undefined);
    return (this.pages[index] ??= new Int32Array(1 << PAGE_BITS));
  }
}

/** A set of nodes, 32 to an entry of a NodeMap. It is small enough to stay in the processor's cache. */
export class NodeSet {
  private readonly words = new NodeMap();

  has(node: number): boolean {
    return (this.words.get(node >>> 5) & (1 << node)) !== 0;
  }

  /** Returns whether the node is new. */
  add(node: number): boolean {
    const page = this.words.pageOf(node >>> 5);
    const index = (node >>> 5) & PAGE_MASK;
    const before = page[index];
    return (page[index] |= 1 << node) !== before;
  }

  delete(node: number): void {
    this.words.set(node >>> 5, this.words.get(node >>> 5) & ~(1 << node));
  }
}
