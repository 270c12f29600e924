import { LimitError } from './budget.js';
import { IntList } from './int-list.js';

const MAX_WORDS = 2 ** 30;
/** Sequences that differ only in this many low bits of the first word get neighbouring slots. */
const NEIGHBOUR_BITS = 5;
/** A probe steps over a whole run of neighbours. An odd number of slots, of two words each, so that it visits all. */
const STRIDE = 2 * (2 ** NEIGHBOUR_BITS + 1);

/**
 * Numbers sequences of 32-bit words in order of arrival, with open addressing.
 * A hash only picks the slot: sequences are always compared whole.
 */
export class WordTable {
  private readonly pool = new IntList();
  private readonly starts = new IntList();
  /** Pairs of a hash and a sequence's number plus one, so that zero marks a free slot. */
  private slots = new Int32Array(2 * 64);
  private hashed = 0;

  size = 0;

  /** With a `width`, all sequences have that length, and their starts need not be stored. */
  constructor(private readonly width = 0) {
    this.starts.push(0);
  }

  /** All sequences, end to end. Valid until the next `intern`. */
  get words(): Int32Array {
    return this.pool.items;
  }

  startOf(id: number): number {
    return this.width > 0 ? id * this.width : this.starts.items[id];
  }

  /** The number of the first `length` words of `key`; a new number if they are new. */
  intern(key: Int32Array, length: number): number {
    if (4 * this.hashed > this.slots.length) this.grow();
    const { slots } = this;
    const mask = slots.length - 2;
    const hash = hashOf(key, length);
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + STRIDE) & mask) {
      if (slots[slot] === hash && this.matches(slots[slot + 1] - 1, key, length)) return slots[slot + 1] - 1;
    }
    this.append(key, length);
    this.hashed++;
    slots[slot] = hash;
    slots[slot + 1] = this.size;
    return this.size - 1;
  }

  /** Forgets all sequences, and keeps the room that they took. */
  clear(): void {
    this.slots.fill(0);
    this.pool.length = this.hashed = this.size = 0;
    this.starts.length = 1;
  }

  private matches(id: number, key: Int32Array, length: number): boolean {
    const { words } = this;
    const start = this.startOf(id);
    if (this.startOf(id + 1) - start !== length) return false;
    for (let i = 0; i < length; i++) if (words[start + i] !== key[i]) return false;
    return true;
  }

  protected append(key: Int32Array, length: number): void {
    const { pool, starts } = this;
    if (pool.length + length > MAX_WORDS) throw new LimitError('memory', 'the table of states is full (4 GB)');
    // Both allocations come first, so that a failed one leaves the table whole.
    pool.reserve(pool.length + length);
    starts.reserve(starts.length + 1);
    const { items, length: start } = pool;
    for (let i = 0; i < length; i++) items[start + i] = key[i];
    pool.length += length;
    if (this.width === 0) starts.push(pool.length);
    this.size++;
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + STRIDE) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

/** A search meets states in about the order of their first word, so keeping neighbours together saves cache misses. */
function hashOf(key: Int32Array, length: number): number {
  let hash = length;
  for (let i = 0; i < length; i++) {
    hash = Math.imul(hash ^ (i === 0 ? key[0] >>> NEIGHBOUR_BITS : key[i]), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return ((hash ^ (hash >>> 13)) + (key[0] & (2 ** NEIGHBOUR_BITS - 1))) | 0;
}
