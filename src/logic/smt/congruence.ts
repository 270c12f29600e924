import { present } from '../../support/collections.js';
import { areApart, type Applied, type PlainTerm, type Value } from './nodes.js';
import type { Sat, SatTheory } from './sat.js';

/** Why two terms are equal: a literal, or that these pairs of their arguments are. */
type Cause = number | readonly (readonly [Member, Member])[];

interface Equation {
  readonly literal: number;
  readonly left: Member;
  readonly right: Member;
}

/** A term in its class. */
class Member {
  root: Member = this;
  /** The members of a class form a ring. */
  next: Member = this;
  /** Of a root. */
  size = 1;
  values: readonly Member[];
  readonly parents: Member[] = [];
  readonly equations: Equation[] = [];
  /** An edge of the proof forest, which has one for each merge. */
  reason: { readonly to: Member; readonly cause: Cause } | undefined;

  constructor(
    readonly term: PlainTerm,
    readonly args: readonly Member[],
    readonly index: number,
  ) {
    this.values = term.kind === 'value' ? [this] : [];
  }
}

/** Congruence closure that can be undone, and that explains itself (after Nieuwenhuis and Oliveras). */
export class Congruence implements SatTheory {
  private readonly members = new Map<PlainTerm, Member>();
  private readonly equations: (Equation | undefined)[] = [];
  private readonly signatures = new Map<number | string, Member>();
  private readonly undos: (() => void)[] = [];
  private readonly levelStarts: number[] = [];
  private readonly pending: [Member, Member, Cause][] = [];

  /** `onNewTerm` hears of each term after its arguments. */
  constructor(
    private readonly sat: Sat,
    private readonly onNewTerm: (term: PlainTerm) => void,
  ) {}

  get size(): number {
    return this.members.size;
  }

  /** Terms and equations are added only while nothing is assumed. */
  add(term: PlainTerm): Member {
    const known = this.members.get(term);
    if (known) return known;
    const args = term.kind === 'applied' ? term.args.map((arg) => this.add(arg)) : [];
    const member = new Member(term, args, this.members.size);
    this.members.set(term, member);
    for (const arg of args) arg.parents.push(member);
    if (args.length > 0) this.sign(member);
    this.close();
    this.onNewTerm(term);
    return member;
  }

  addEquation(literal: number, leftTerm: PlainTerm, rightTerm: PlainTerm): void {
    const equation = { literal, left: this.add(leftTerm), right: this.add(rightTerm) };
    this.equations[literal >> 1] = equation;
    equation.left.equations.push(equation);
    equation.right.equations.push(equation);
    this.decide(equation);
  }

  /** One term of the class, the same for all. */
  rootOf(term: PlainTerm): PlainTerm {
    return this.members.get(term)?.root.term ?? term;
  }

  valueOf(term: PlainTerm): Value | undefined {
    return term.kind === 'value' ? term : (this.members.get(term)?.root.values.at(0)?.term as Value | undefined);
  }

  classOf(term: PlainTerm): PlainTerm[] {
    const first = this.members.get(term);
    const terms = [term];
    for (let member = first?.next; member && member !== first; member = member.next) terms.push(member.term);
    return terms;
  }

  /** The literals that make two terms of one class equal. */
  explain(a: PlainTerm, b: PlainTerm): number[] {
    return a === b ? [] : explained([[present(this.members.get(a)), present(this.members.get(b))]]);
  }

  assert(literal: number): void {
    const equation = (literal & 1) === 0 ? this.equations[literal >> 1] : undefined;
    if (!equation || equation.left.root === equation.right.root) return;
    this.pending.push([equation.left, equation.right, literal]);
    this.close();
  }

  push(): void {
    this.levelStarts.push(this.undos.length);
  }

  popTo(level: number): void {
    while (this.undos.length > this.levelStarts[level]) this.undos.pop()?.();
    this.levelStarts.length = level;
  }

  private close(): void {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      if (!this.sat.isInConflict) this.merge(...next);
    }
  }

  /** A class with a value is never the one that moves into a class without, so that the other's equations are visited. */
  private merge(first: Member, second: Member, cause: Cause): void {
    if (first.root === second.root) return;
    const weightOf = ({ root }: Member): number => (root.values.length > 0 ? 2 ** 30 : 0) + root.size;
    const [a, b] = weightOf(first) <= weightOf(second) ? [first, second] : [second, first];
    const [moving, staying] = [a.root, b.root];
    const { values } = staying;
    const clash = clashOf(moving, staying);
    const moved = [moving];
    for (let member = moving.next; member !== moving; member = member.next) moved.push(member);
    link(a, b, cause);
    for (const member of moved) member.root = staying;
    swapRings(moving, staying);
    staying.size += moving.size;
    if (moving.values.length > 0) staying.values = [...values, ...moving.values];
    this.undos.push(() => {
      if (a.reason?.to === b) a.reason = undefined;
      else b.reason = undefined;
      for (const member of moved) member.root = moving;
      swapRings(moving, staying);
      staying.size -= moving.size;
      staying.values = values;
    });
    if (clash) return this.sat.refute(explained([clash]));
    for (const { parents, equations } of moved) {
      for (const parent of parents) this.sign(parent);
      for (const equation of equations) this.decide(equation);
    }
  }

  private decide({ literal, left, right }: Equation): void {
    const { sat } = this;
    if (left.root === right.root) {
      if (!sat.isTrue(literal)) sat.imply(literal, () => explained([[left, right]]));
    } else if (!sat.isTrue(literal ^ 1)) {
      const clash = clashOf(left.root, right.root);
      if (clash) {
        sat.imply(literal ^ 1, () =>
          explained([
            [left, clash[0]],
            [right, clash[1]],
          ]),
        );
      }
    }
  }

  /** Finds the application that is congruent to this one, or else notes this one. */
  private sign(member: Member): void {
    const { symbol } = member.term as Applied;
    const inOrder = ({ args }: Member): readonly Member[] =>
      symbol.isCommutative && args[0].root.index > args[1].root.index ? args.toReversed() : args;
    const args = inOrder(member);
    const key =
      args.length === 1
        ? symbol.id * 2 ** 24 + args[0].root.index
        : `${symbol.id} ${args.map(({ root }) => root.index).join()}`;
    const twin = this.signatures.get(key);
    if (!twin) {
      this.signatures.set(key, member);
      this.undos.push(() => this.signatures.delete(key));
    } else if (twin.root !== member.root) {
      this.pending.push([member, twin, inOrder(twin).map((arg, i) => [arg, args[i]])]);
    }
  }
}

/** Two values of these classes that cannot be equal. */
function clashOf(first: Member, second: Member): [Member, Member] | undefined {
  for (const a of first.values) {
    for (const b of second.values) if (areApart(a.term as Value, b.term as Value)) return [a, b];
  }
  return undefined;
}

/** Joins two rings, or parts them again. */
function swapRings(a: Member, b: Member): void {
  const { next } = a;
  a.next = b.next;
  b.next = next;
}

/** Turns the edges from `from` to the root of its tree around, so that it can have one to `to`. */
function link(from: Member, to: Member, cause: Cause): void {
  let reason: Member['reason'] = { to, cause };
  for (let member: Member | undefined = from; member;) {
    const old: Member['reason'] = member.reason;
    member.reason = reason;
    reason = old && { to: member, cause: old.cause };
    member = old?.to;
  }
}

function explained(pairs: (readonly [Member, Member])[]): number[] {
  const literals: number[] = [];
  const used = new Set<Member>();
  for (const [a, b] of pairs) {
    const [first, second] = [a, b].map((start) => {
      const path = [start];
      for (let { reason } = start; reason; reason = reason.to.reason) path.push(reason.to);
      return path;
    });
    while (first.length > 0 && first.at(-1) === second.at(-1)) {
      first.pop();
      second.pop();
    }
    for (const member of [...first, ...second]) {
      if (used.has(member)) continue;
      used.add(member);
      const { cause } = present(member.reason);
      if (typeof cause === 'number') literals.push(cause);
      else pairs.push(...cause);
    }
  }
  return literals;
}
