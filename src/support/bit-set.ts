/** A set of small natural numbers that grows as needed. */
export class BitSet {
  private words: Uint32Array;

  constructor(capacity = 0) {
    this.words = new Uint32Array((capacity + 31) >>> 5);
  }

  /** The numbers from 0 up to, and not including, `size`. */
  static upTo(size: number): BitSet {
    return new BitSet().complement(size);
  }

  static of(members: Iterable<number>): BitSet {
    const set = new BitSet();
    for (const member of members) set.add(member);
    return set;
  }

  has(member: number): boolean {
    const index = member >>> 5;
    return index < this.words.length && (this.words[index] & (1 << member)) !== 0;
  }

  add(member: number): void {
    const index = member >>> 5;
    if (index >= this.words.length) this.words = this.copyOfWords(Math.max(index + 1, 2 * this.words.length));
    this.words[index] |= 1 << member;
  }

  delete(member: number): void {
    if (this.has(member)) this.words[member >>> 5] ^= 1 << member;
  }

  isEmpty(): boolean {
    return this.words.every((word) => word === 0);
  }

  /** Of `other`, or of its union with `more`. */
  isSubsetOf(other: BitSet, more = other): boolean {
    const { words } = this;
    for (let i = 0; i < words.length; i++) {
      const theirs = (i < other.words.length ? other.words[i] : 0) | (i < more.words.length ? more.words[i] : 0);
      if ((words[i] & ~theirs) !== 0) return false;
    }
    return true;
  }

  union(other: BitSet): BitSet {
    const words = this.copyOfWords(Math.max(this.words.length, other.words.length));
    for (let i = 0; i < other.words.length; i++) words[i] |= other.words[i];
    return BitSet.wrap(words);
  }

  intersection(other: BitSet): BitSet {
    const words = this.copyOfWords(Math.min(this.words.length, other.words.length));
    for (let i = 0; i < words.length; i++) words[i] &= other.words[i];
    return BitSet.wrap(words);
  }

  /** The numbers below `size` that are not members. */
  complement(size: number): BitSet {
    const words = this.copyOfWords((size + 31) >>> 5);
    for (let i = 0; i < words.length; i++) words[i] = ~words[i];
    if (size % 32 !== 0) words[words.length - 1] &= (1 << size) - 1;
    return BitSet.wrap(words);
  }

  forEach(visit: (member: number) => void): void {
    for (let i = 0; i < this.words.length; i++) {
      for (let rest = this.words[i] | 0; rest !== 0; rest &= rest - 1) visit(32 * i + 31 - Math.clz32(rest & -rest));
    }
  }

  members(): number[] {
    const members: number[] = [];
    this.forEach((member) => members.push(member));
    return members;
  }

  private copyOfWords(length: number): Uint32Array {
    const copy = new Uint32Array(length);
    copy.set(this.words.length > length ? this.words.subarray(0, length) : this.words);
    return copy;
  }

  private static wrap(words: Uint32Array): BitSet {
    const set = new BitSet();
    set.words = words;
    return set;
  }
}
