// Random choices in plain statements, for generators whose parts depend on each other.
import fc from 'fast-check';

class Dice {
  constructor(seed) {
    this.state = seed;
  }

  /** From 0 up to 1, by mulberry32. */
  fraction() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  chance = (probability) => this.fraction() < probability;
  between = (least, most) => least + Math.floor(this.fraction() * (most - least + 1));
  pick = (items) => items[this.between(0, items.length - 1)];
  some = (least, most, make) => Array.from({ length: this.between(least, most) }, make);
  maybe = (probability, make) => (this.chance(probability) ? [make()] : []);

  shuffled(items) {
    const ranked = items.map((item) => [this.fraction(), item]);
    return ranked.sort(([x], [y]) => x - y).map(([, item]) => item);
  }

  /** Runs one of the `[weight, make]`. A weight that is false or undefined counts as 0. */
  weighted(...options) {
    const open = options.filter(([weight]) => weight > 0);
    let left = this.fraction() * open.reduce((sum, [weight]) => sum + weight, 0);
    return (open.find(([weight]) => (left -= weight) < 0) ?? open.at(-1))[1]();
  }
}

/** An arbitrary of what `make` builds with dice. */
export const rolled = (make) => fc.integer().map((seed) => make(new Dice(seed)));
