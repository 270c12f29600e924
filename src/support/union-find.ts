/** Groups of keys. A key that has not been joined to another is a group of its own. */
export class UnionFind<Key> {
  private readonly parents = new Map<Key, Key>();

  /** The same key for all members of a group. */
  find(key: Key): Key {
    let root = key;
    for (
      let parent = this.parents.get(root);
      parent !== undefined && parent !== root;
      parent = this.parents.get(root)
    ) {
      const grandparent = this.parents.get(parent) ?? parent;
      this.parents.set(root, grandparent);
      root = grandparent;
    }
    return root;
  }

  /** Returns the key of the joined group, which is that of `a`'s. */
  join(a: Key, b: Key): Key {
    const root = this.find(a);
    this.parents.set(root, root).set(this.find(b), root);
    return root;
  }

  /** The keys that have been joined. */
  members(): Iterable<Key> {
    return this.parents.keys();
  }
}
