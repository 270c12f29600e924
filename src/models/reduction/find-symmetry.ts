/**
 * Finds the members of a family that can be exchanged. Sorts only suggest what an exchange would rename; it counts once
 * the processes and the atoms, so renamed, read as they did before. The statements before the processes start need not
 * be symmetric: a state behaves like its image wherever it came from.
 */
import { sortOfTerm } from '../../language/analysis/sorts.js';
import type { Atom, Program } from '../../language/program/ir.js';
import { forEachEvaluated, forEachNode, stepsOf, type Node } from '../../language/program/walk.js';
import type { Budget } from '../../support/budget.js';
import { cached, present, range } from '../../support/collections.js';
import { familiesOf, type Members, type Renaming } from './members.js';
import { Shapes } from './shapes.js';

/** Each member is tried against the first of this many classes, so that a family without symmetry costs little. */
const MAX_CLASSES = 4;
/** Each try reads the whole program, and each state sorts the members. */
const MAX_MEMBERS = 128;

/** The members within each class can be permuted at will. */
export interface Group {
  readonly members: Members;
  readonly classes: readonly (readonly number[])[];
}

export class SymmetryFinder {
  private readonly candidates: { members: Members; shapes: Shapes; swaps: Map<string, Renaming | undefined> }[];

  constructor(
    private readonly program: Program,
    budget: Budget,
  ) {
    this.candidates = familiesOf(program)
      .filter(({ values }) => values.length <= MAX_MEMBERS)
      .map((members) => ({ members, shapes: new Shapes(members, budget), swaps: new Map() }));
  }

  /** The symmetries of the program that leave each of `atoms` as it is. */
  groupsFor(atoms: readonly Atom[]): Group[] {
    return this.candidates.flatMap(({ members, shapes, swaps }) => {
      if (!this.hasOnlyEquality(members, atoms)) return [];
      const identity = present(members.renaming(range(members.values.length)));
      let unchanged: number[] | undefined;
      const canSwap = (a: number, b: number): boolean => {
        const swap = cached(swaps, `${a} ${b}`, () => {
          const renaming = members.swap(a, b);
          return renaming && this.keepsProcesses(shapes, renaming, identity) ? renaming : undefined;
        });
        if (!swap) return false;
        const own = (unchanged ??= atoms.map(({ condition }) => shapes.ofNode(condition, identity, true)));
        return atoms.every(({ condition }, i) => shapes.ofNode(condition, swap, true) === own[i]);
      };
      const classes: number[][] = [];
      for (const member of identity.permutation) {
        const own = classes.slice(0, MAX_CLASSES).find(([first]) => canSwap(first, member));
        if (own) own.push(member);
        else classes.push([member]);
      }
      const large = classes.filter((each) => each.length > 1);
      return large.length > 0 ? [{ members, classes: large }] : [];
    });
  }

  private keepsProcesses(shapes: Shapes, renaming: Renaming, identity: Renaming): boolean {
    const { locations, threads } = this.program;
    return (
      threads.every(({ entry }, thread) => renaming.locations[entry] === threads[renaming.threads[thread]].entry) &&
      locations.every(
        ({ body, thread }, location) =>
          thread === 0 ||
          shapes.ofActions(body, renaming) === shapes.ofActions(locations[renaming.locations[location]].body, identity),
      )
    );
  }

  /** The order and arithmetic tell members apart without naming them, and so can what is known of a constant elsewhere. */
  private hasOnlyEquality({ sort, values }: Members, atoms: readonly Atom[]): boolean {
    const { sorts, symbols, distinct } = this.program;
    let isFit = !symbols.some(({ role }, symbol) => role === 'operator' && sorts.ofSymbols[symbol].includes(sort));
    const visit = (node: Node): void =>
      void (isFit &&= node.kind !== 'order' || sortOfTerm(node.left, this.program) !== sort);
    for (const { body } of stepsOf(this.program)) forEachEvaluated(body, visit);
    for (const { condition } of atoms) forEachNode(condition, visit);
    const constants = values.filter((value) => typeof value === 'string').map(Number);
    if (constants.length === 0) return isFit;
    const isElsewhere = [...sorts.ofLeaves].some(
      ([leaf, own]) => leaf.kind === 'variable' && own !== sort && constants.includes(leaf.variable),
    );
    const areDeclaredAlike = distinct.every(
      (declared) => new Set(constants.map((constant) => declared.includes(constant))).size === 1,
    );
    // Another constant of the sort could be found equal to one member, which a graph would not move with it.
    const others = [...sorts.ofLeaves].flatMap(([leaf, own]) =>
      leaf.kind === 'variable' && own === sort ? [leaf.variable] : [],
    );
    const areApart = distinct.some((declared) =>
      [...constants, ...others].every((constant) => declared.includes(constant)),
    );
    return isFit && constants.length === values.length && !isElsewhere && areDeclaredAlike && areApart;
  }
}
