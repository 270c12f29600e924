import type { Vocabulary } from '../program/ir.js';

/** `result = symbol(args)`, over classes. A negative result is LOST: see `lostAt`. */
export interface Entry {
  readonly symbol: number;
  readonly args: number[];
  result: number;
}

/** A relation is a function into these two classes. */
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
const MAX_FAMILIES = 29;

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
  /** For each class, the `distinct` declarations with a constant in it. Classes that share one are different. */
  readonly families: number[] = [1, 1];
  entries: Entry[] = [];
  /** Pairs of different classes, end to end. */
  disequalities: number[] = [];
  /** Whether anything was learned or written since the graph was loaded. */
  changed = false;
  /** Whether an operation since then depended on a LOST result. */
  inexact = false;

  constructor(private readonly vocabulary: Vocabulary) {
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
    this.changed = this.inexact = false;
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
    for (let declaration = 0; declaration < distinct.length && declaration < MAX_FAMILIES; declaration++) {
      for (const constant of distinct[declaration]) this.families[this.classOf[constant]] |= 2 << declaration;
    }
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

  lookUp(symbol: number, args: readonly number[], except?: Entry): Entry | undefined {
    return this.entries.find((entry) => entry.symbol === symbol && entry !== except && sameClasses(entry.args, args));
  }

  record(entry: Entry): number {
    this.entries.push(entry);
    this.changed = true;
    return entry.result;
  }

  /** Gives a LOST entry a result again. What was known of the old one is gone, so this is inexact. */
  revive(entry: Entry): number {
    this.changed = this.inexact = true;
    return (entry.result = this.newClass());
  }

  /** Whether two classes are stated to differ. They may also differ because merging them leads to a contradiction. */
  areApart(a: number, b: number): boolean {
    if ((this.families[a] & this.families[b]) !== 0) return true;
    const pairs = this.disequalities;
    for (let i = 0; i < pairs.length; i += 2) {
      if ((pairs[i] === a && pairs[i + 1] === b) || (pairs[i] === b && pairs[i + 1] === a)) return true;
    }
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
      const [kept, gone] = pending.splice(-2);
      if (kept === gone) continue;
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
    replaceAll(this.disequalities, from, to);
    for (const entry of this.entries) if (entry.result === from) entry.result = to;
    return this.entries.filter((entry) => replaceAll(entry.args, from, to));
  }
}

function sameClasses(a: readonly number[], b: readonly number[]): boolean {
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
