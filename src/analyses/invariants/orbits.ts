/** Gets back the states that symmetry has left out, by exchanging members in the facts of those that it has kept. */
import { sortOfTerm } from '../../language/analysis/sorts.js';
import { knownOf, termOf } from '../../language/analysis/value-sets.js';
import { variableTerm } from '../../language/program/conditions.js';
import type { Condition, Program, Term } from '../../language/program/ir.js';
import { forEachNode, withParts, type Node } from '../../language/program/walk.js';
import { comparisonOf } from '../../logic/euf/facts.js';
import type { Group } from '../../models/reduction/find-symmetry.js';
import type { Members, Renaming } from '../../models/reduction/members.js';
import type { Budget } from '../../support/budget.js';
import { cached, present, range } from '../../support/collections.js';
import { Diagrams, type Cases } from './diagrams.js';
import type { FactTable } from './fact-table.js';

/** Most nodes are of use only for one exchange. Past this many, what is still needed moves to new diagrams. */
const MAX_NODES = 2 ** 20;

export class Orbits {
  /** For each class of members, what exchanging each with the next does to a fact. */
  private readonly exchanges: ((fact: number) => number)[][];

  /** Where cases speak of the locals of whichever member, as those of a statement do, `stays` keeps them. */
  constructor(
    groups: readonly Group[],
    private readonly table: FactTable,
    private readonly budget: Budget,
    stays: (variable: number) => boolean = () => false,
  ) {
    this.exchanges = groups.flatMap(({ members, classes }) =>
      classes.map((own) =>
        own.slice(1).map((next, i) => {
          const swap = present(members.swap(own[i], next));
          const variables = swap.variables.map((image, variable) => (stays(variable) ? variable : image));
          const images = new Map<number, number>();
          return (fact: number): number =>
            cached(images, fact, () => table.numberOf(imageOf(table.facts[fact], members, { ...swap, variables })));
        }),
      ),
    );
  }

  /** The cases with all their images. As in an insertion sort, each member in turn moves past those before it. */
  closed(cases: Cases, diagrams: Diagrams): Cases {
    if (this.exchanges.length === 0) return cases;
    let [scratch, all, moved] = [diagrams, cases, cases];
    const renew = (): void => {
      const source = scratch;
      scratch = new Diagrams(this.table, this.budget);
      [all, moved] = [all, moved].map((each) => scratch.mapped(each, (fact) => fact, source));
    };
    renew();
    let limit = 4 * scratch.size + MAX_NODES;
    for (const exchanges of this.exchanges) {
      for (const count of range(exchanges.length)) {
        moved = all;
        for (const exchange of exchanges.slice(0, count + 1).reverse()) {
          moved = scratch.mapped(moved, exchange);
          all = scratch.either(all, moved);
          if (scratch.size < limit) continue;
          renew();
          limit = 4 * scratch.size + MAX_NODES;
        }
      }
    }
    return diagrams.mapped(all, (fact) => fact, scratch);
  }
}

/** A number or a constant is a member only where it stands for a value of the members' sort. */
function imageOf(fact: Condition, members: Members, { permutation, variables, locations }: Renaming): Condition {
  const { program } = members;
  if (fact.kind === 'at') return { kind: 'at', locations: new Set([...fact.locations].map((each) => locations[each])) };
  const sortOf = sortsWithin(fact, program);
  const renamed = <Part extends Node>(part: Part, sort?: number): Part => {
    const node: Node = part;
    if (node.kind === 'literal' || node.kind === 'variable') {
      const member = sort === members.sort ? members.values.indexOf(knownOf(node)) : -1;
      if (member >= 0) return termOf(members.values[permutation[member]]) as Part;
      return node.kind === 'literal' ? part : (variableTerm(variables.at(node.variable) ?? node.variable) as Part);
    }
    if ('args' in node) return { ...part, args: node.args.map((arg, i) => renamed(arg, placesOf(node, program)[i])) };
    if (node.kind !== 'comparison') return withParts(part, (inner) => renamed(inner));
    const own = sortOf(node.left) ?? sortOf(node.right);
    return comparisonOf(renamed(node.left, own), renamed(node.right, own), node.equal, program) as Part;
  };
  return renamed(fact);
}

/** The sort of a term that is no known value. A witness has that of a place where it stands. */
function sortsWithin(fact: Condition, program: Program): (term: Term) => number | undefined {
  const witnesses = new Map<number, number | undefined>();
  const sortOf = (term: Term): number | undefined => {
    if (term.kind !== 'variable') return sortOfTerm(term, program);
    const kind = program.variables.at(term.variable)?.kind;
    return kind === undefined
      ? witnesses.get(term.variable)
      : kind === 'constant'
        ? undefined
        : sortOfTerm(term, program);
  };
  const note = (term: Term, sort: number | undefined): void => {
    if (term.kind === 'variable' && sort !== undefined) witnesses.set(term.variable, sort);
  };
  forEachNode(fact, (node) => {
    if ('args' in node) node.args.forEach((arg, i) => note(arg, placesOf(node, program)[i]));
    if (!('left' in node)) return;
    note(node.left, sortOf(node.right));
    note(node.right, sortOf(node.left));
  });
  return sortOf;
}

/** The sorts of the arguments. Some symbols only facts have: a `store`, a `fill`, and those past the program's own. */
function placesOf(
  { symbol, args }: { symbol: number; args: readonly Term[] },
  program: Program,
): readonly (number | undefined)[] {
  const { ofSymbols } = program.sorts;
  const role = program.symbols.at(symbol)?.role;
  if (role === undefined) return args.map(() => sortOfTerm(args[0], program));
  return role === 'store'
    ? ofSymbols[symbol - 1]
    : role === 'fill'
      ? ofSymbols[symbol - 2].slice(-1)
      : ofSymbols[symbol];
}
