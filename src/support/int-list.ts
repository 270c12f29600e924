/** A growable list of 32-bit integers, kept outside the JavaScript heap once it is large. */
export class IntList {
  /** Only the first `length` entries count. Growing replaces the array. */
  items = new Int32Array(16);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.reserve(this.length + 1);
    this.items[this.length++] = item;
  }

  pop(): number {
    return this.items[--this.length];
  }

  /** Makes room for `capacity` entries; new ones are zero. */
  reserve(capacity: number): void {
    if (capacity <= this.items.length) return;
    // Pages that are never written cost nothing, so large steps save copying until address space starts to matter.
    const factor = this.items.length < 2 ** 22 ? 4 : 2;
    const larger = new Int32Array(Math.max(capacity, factor * this.items.length));
    larger.set(this.items);
    this.items = larger;
  }

  /** The entries from `start` on, without a copy. */
  view(start = 0): Int32Array {
    return this.items.subarray(start, this.length);
  }
}
