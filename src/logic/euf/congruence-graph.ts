import type { Vocabulary } from '../../language/program/ir.js';
import { RETAIN_ALL, type Entry, type Retention, type Theory } from './theory.js';

/** What was done to a map since it had its base, which is the class of its variable. */
export interface Log {
  readonly map: number;
  /** The value that all cells were given, or UNBOUND. */
  fill: number;
  /** Once writes have been folded into the base, the stamp of that plus one. */
  foldedAt: number;
  /** Each is its keys and then its value, oldest first. */
  writes: number[][];
}

export function changesBase({ fill, foldedAt, writes }: Log): boolean {
  return writes.length > 0 || (fill !== UNBOUND && foldedAt === 0);
}

/** The truth values. A relation is a function into these two classes. */
export const FALSE_CLASS = 0;
export const TRUE_CLASS = 1;
export const FIRST_DATA_CLASS = 2;
export const UNBOUND = -1;

/** A result that was computed once and then forgotten. Models use stamp 0; explanations stamp it with the step. */
export function lostAt(stamp: number): number {
  return -1 - stamp;
}

export function stampOf(lost: Entry): number {
  return -1 - lost.result;
}

export function isLost(entry: Entry): boolean {
  return entry.result < 0;
}

/** The first `distinct` declarations cost one bit per class, in place of a disequality per pair. */
export const MAX_FAMILIES = 27;
/** Values of different kinds differ, and so do two literals and two fresh values. */
export const LITERAL = 1 << 27;
export const FRESH = 1 << 28;
export const CONSTANT = 1 << 29;

export function familiesDiffer(a: number, b: number): boolean {
  const kinds = (a | b) >>> 27;
  return (a & b & ~CONSTANT) !== 0 || (kinds & (kinds - 1)) !== 0;
}

/**
 * What is known about the data in one state: classes of equal values, closed under congruence.
 * A variable of which nothing is known has no class until it is read, so a graph's size does not depend on the others.
 */
export class CongruenceGraph {
  readonly classOf: Int32Array;
  /** The first `boundCount` entries are the variables that have a class, in ascending order. */
  readonly bound: Int32Array;
  boundCount = 0;
  classCount = FIRST_DATA_CLASS;
  /** For each class, its kind and the `distinct` declarations with a constant in it. */
  readonly families: number[] = [LITERAL, LITERAL];
  entries: Entry[] = [];
  /** Pairs of different classes, end to end. */
  disequalities: number[] = [];
  /** Pairs of a lower and a higher class, end to end. */
  orderings: number[] = [];
  /** The numbers that have a class, in ascending order, and those classes. */
  numbers: number[] = [];
  numberClasses: number[] = [];
  freshClasses: number[] = [];
  /** In the order of their maps. */
  logs: Log[] = [];
  /** Only those that the program uses. */
  theories: readonly Theory[] = [];
  /** How much the current step may remember. */
  retention: Retention = RETAIN_ALL;
  /** Whether anything was learned or written since the graph was loaded. */
  changed = false;
  /** Whether an operation since then depended on something that was forgotten. */
  inexact = false;
  /** Pairs of a class that was merged away since then, and the one that it went into. */
  private readonly merged: number[] = [];
  /** For each class of a number, where in `numberClasses` it was last seen. */
  private readonly numberPlaces: number[] = [];

  constructor(readonly vocabulary: Vocabulary) {
    this.classOf = new Int32Array(vocabulary.variables.length).fill(UNBOUND);
    this.bound = new Int32Array(vocabulary.variables.length);
  }

  /** Leaves `classCount` classes of which nothing is known. */
  clear(classCount: number): void {
    for (let i = 0; i < this.boundCount; i++) this.classOf[this.bound[i]] = UNBOUND;
    this.boundCount = 0;
    this.classCount = classCount;
    if (this.entries.length > 0) this.entries = [];
    if (this.disequalities.length > 0) this.disequalities = [];
    if (this.merged.length > 0) this.merged.length = 0;
    if (this.hasExtras) {
      [this.orderings, this.numbers, this.numberClasses, this.freshClasses, this.logs] = [[], [], [], [], []];
    }
    this.changed = this.inexact = false;
  }

  /** Those that have a class, in ascending order. The array is valid until one is written or unbound. */
  get boundVariables(): Int32Array {
    return this.bound.subarray(0, this.boundCount);
  }

  /** Whether it has anything beyond equalities, entries and disequalities. */
  get hasExtras(): boolean {
    return this.orderings.length + this.numbers.length + this.freshClasses.length + this.logs.length > 0;
  }

  /** What is known before the program starts: that its constants differ. */
  start(): void {
    this.clear(FIRST_DATA_CLASS);
    this.vocabulary.distinct.forEach((constants, declaration) => {
      const classes = constants.map((constant) => this.read(constant));
      if (declaration < MAX_FAMILIES) return;
      classes.forEach((a, i) => classes.slice(0, i).forEach((b) => this.separate(a, b)));
    });
    this.findFamilies();
  }

  /** Must follow any renumbering of the classes. */
  findFamilies(): void {
    const { distinct } = this.vocabulary;
    for (let c = FIRST_DATA_CLASS; c < this.classCount; c++) this.families[c] = 0;
    for (let declaration = 0; declaration < distinct.length; declaration++) {
      const family = CONSTANT | (declaration < MAX_FAMILIES ? 1 << declaration : 0);
      for (const constant of distinct[declaration]) this.families[this.classOf[constant]] |= family;
    }
    for (const c of this.numberClasses) this.families[c] = LITERAL;
    for (const c of this.freshClasses) this.families[c] = FRESH;
  }

  /** The class that `c` has become, after the merges since the graph was loaded. */
  current(c: number): number {
    const { merged } = this;
    let result = c;
    for (let i = 0; i < merged.length; i += 2) if (merged[i] === result) result = merged[i + 1];
    return result;
  }

  classOfNumber(value: number): number {
    let place = 0;
    for (let end = this.numbers.length; place < end;) {
      const middle = (place + end) >>> 1;
      if (this.numbers[middle] === value) return this.numberClasses[middle];
      if (this.numbers[middle] < value) place = middle + 1;
      else end = middle;
    }
    const c = this.newClass();
    this.families[c] = LITERAL;
    this.numbers.splice(place, 0, value);
    this.numberClasses.splice(place, 0, c);
    return c;
  }

  numberIn(c: number): number | undefined {
    if (c < FIRST_DATA_CLASS || this.families[c] !== LITERAL) return undefined;
    const { numberClasses, numberPlaces } = this;
    if (numberClasses[numberPlaces[c]] !== c) {
      for (let place = numberClasses.length - 1; place >= 0; place--) numberPlaces[numberClasses[place]] = place;
    }
    return numberClasses[numberPlaces[c]] === c ? this.numbers[numberPlaces[c]] : undefined;
  }

  /** Whether the class is a number, a truth value or a constant. */
  isKnown(c: number): boolean {
    return (this.families[c] & (LITERAL | CONSTANT)) !== 0;
  }

  newClass(): number {
    this.families[this.classCount] = 0;
    return this.classCount++;
  }

  read(variable: number): number {
    if (this.classOf[variable] === UNBOUND) this.write(variable, this.newClass());
    return this.classOf[variable];
  }

  write(variable: number, value: number): void {
    if (this.classOf[variable] === UNBOUND) {
      let place = this.boundCount++;
      for (; place > 0 && this.bound[place - 1] > variable; place--) this.bound[place] = this.bound[place - 1];
      this.bound[place] = variable;
    }
    this.classOf[variable] = value;
    this.changed = true;
  }

  unbind(variable: number): void {
    if (this.classOf[variable] === UNBOUND) return;
    const place = this.bound.indexOf(variable);
    this.bound.copyWithin(place, place + 1, this.boundCount--);
    this.classOf[variable] = UNBOUND;
    this.changed = true;
  }

  lookUp(symbol: number, args: readonly number[], except?: Entry): Entry | undefined {
    for (const entry of this.entries) {
      if (entry.symbol === symbol && entry !== except && sameClasses(entry.args, args)) return entry;
    }
    return undefined;
  }

  /** An entry of a commutative symbol is recorded in both orders, so nothing else need know of it. */
  record(entry: Entry): number {
    const { symbol, args, result } = entry;
    this.entries.push(entry);
    if (
      this.vocabulary.symbols[symbol].isCommutative &&
      args.length === 2 &&
      args[0] !== args[1] &&
      !this.lookUp(symbol, args.toReversed())
    ) {
      this.entries.push({ symbol, args: args.toReversed(), result });
    }
    this.changed = true;
    return result;
  }

  /** Gives a LOST entry a result again. What was known of the old one is gone, so this is inexact. */
  revive(entry: Entry): number {
    this.changed = this.inexact = true;
    entry.result = this.newClass();
    const mirror =
      this.vocabulary.symbols[entry.symbol].isCommutative && this.lookUp(entry.symbol, entry.args.toReversed());
    if (mirror && isLost(mirror)) mirror.result = entry.result;
    return entry.result;
  }

  /** Whether two classes are stated to differ. They may also differ because merging them leads to a contradiction. */
  areApart(a: number, b: number): boolean {
    if (familiesDiffer(this.families[a], this.families[b])) return a !== b;
    const pairs = this.disequalities;
    for (let i = 0; i < pairs.length; i += 2) {
      if ((pairs[i] === a && pairs[i + 1] === b) || (pairs[i] === b && pairs[i + 1] === a)) return true;
    }
    for (const theory of this.theories) if (theory.separates?.(a, b)) return true;
    return false;
  }

  separate(a: number, b: number): void {
    this.disequalities.push(a, b);
    this.changed = true;
  }

  /** Makes two classes one and closes under congruence. On a contradiction it returns false, and the graph is spoilt. */
  merge(a: number, b: number, onLoss?: (lost: Entry) => void): boolean {
    this.changed = true;
    const pending = [a, b];
    while (pending.length > 0) {
      if (!this.unite(pending, onLoss)) return false;
      for (const theory of this.theories) if (theory.afterMerge?.(pending, onLoss) === false) return false;
    }
    return true;
  }

  /** Replaces each class that the orderings, the marks and the logs mention. */
  renameExtras(rename: (c: number) => number): void {
    this.orderings = this.orderings.map(rename);
    this.numberClasses = this.numberClasses.map(rename);
    this.freshClasses = this.freshClasses.map(rename);
    for (const log of this.logs) {
      if (log.fill !== UNBOUND) log.fill = rename(log.fill);
      log.writes = log.writes.map((write) => write.map(rename));
    }
  }

  private unite(pending: number[], onLoss?: (lost: Entry) => void): boolean {
    while (pending.length > 0) {
      const [a, b] = pending.splice(-2);
      if (a === b) continue;
      // The truth values keep their numbers.
      const [kept, gone] = b < FIRST_DATA_CLASS ? [b, a] : [a, b];
      if (this.areApart(kept, gone)) return false;
      replaceAll(pending, gone, kept);
      for (const entry of this.rename(gone, kept)) {
        const twin = this.lookUp(entry.symbol, entry.args, entry);
        if (twin === undefined) continue;
        if (isLost(entry) || isLost(twin)) {
          this.inexact = true;
          onLoss?.(isLost(twin) ? twin : entry);
          twin.result = Math.max(twin.result, entry.result);
        } else {
          pending.push(twin.result, entry.result);
        }
        this.entries.splice(this.entries.indexOf(entry), 1);
      }
    }
    return true;
  }

  /** Returns the entries whose arguments changed. */
  private rename(from: number, to: number): Entry[] {
    for (let i = 0; i < this.boundCount; i++) {
      if (this.classOf[this.bound[i]] === from) this.classOf[this.bound[i]] = to;
    }
    this.families[to] |= this.families[from];
    this.merged.push(from, to);
    replaceAll(this.disequalities, from, to);
    if (this.hasExtras) this.renameExtras((c) => (c === from ? to : c));
    for (const entry of this.entries) if (entry.result === from) entry.result = to;
    return this.entries.filter((entry) => replaceAll(entry.args, from, to));
  }
}

export function sameClasses(a: readonly number[], b: readonly number[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function replaceAll(classes: number[], from: number, to: number): boolean {
  let found = false;
  for (let i = 0; i < classes.length; i++) {
    if (classes[i] !== from) continue;
    classes[i] = to;
    found = true;
  }
  return found;
}
