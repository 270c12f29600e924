import { present, range } from '../../support/collections.js';
import { UnionFind } from '../../support/union-find.js';
import type { Action, Condition, Program, Sorts, Target, Task, Term } from '../program/ir.js';
import { evaluatedBy, forEachAction, partsOf, stepsOf, type Node } from '../program/walk.js';

/** A variable, a place of a symbol, a binder, or one occurrence of a leaf. */
type Place = number | string | Term;

/** The finest sorts that fit the program and its properties. A map has the sort of its cells. */
export function inferSorts({ program, atoms }: Task): Sorts {
  const { variables, symbols } = program;
  const groups = new UnionFind<Place>();
  const leaves: Term[] = [];
  const placeIn = (symbol: number, i: number): Place =>
    symbols[symbol].role === 'operator'
      ? 'arithmetic'
      : `${symbol} ${i === 1 && symbols[symbol].isCommutative ? 0 : i}`;
  const resultOf = (symbol: number): Place => placeIn(symbol, symbols[symbol].arity);
  const selectOf = (map: number): number => present(variables[map].select);
  const joined = (terms: readonly (Term | Target)[]): Place => terms.map(sortOf).reduce((a, b) => groups.join(a, b));

  function sortOf(term: Term | Target): Place {
    if (term.kind === 'variable' && variables[term.variable].kind !== 'constant') return term.variable;
    switch (term.kind) {
      case 'application':
        term.args.forEach((arg, i) => groups.join(placeIn(term.symbol, i), sortOf(arg)));
        return resultOf(term.symbol);
      case 'lookup':
        term.keys.forEach((key, i) => groups.join(placeIn(selectOf(term.map), i + 1), sortOf(key)));
        return term.map;
      case 'map':
      case 'every-cell':
        return term.map;
      case 'one-of':
        return joined(term.options);
      case 'conditional':
        visit(term.test);
        return joined([term.whenTrue, term.whenFalse]);
      case 'variable':
      case 'literal':
      case 'fresh':
        leaves.push(term);
        return 'binder' in term ? groups.join(`binder ${String(term.binder)}`, term) : term;
      default:
        // `*` takes the sort of whatever it is assigned to, and arrays are made later.
        return { kind: 'choice' };
    }
  }

  function visit(condition: Node): void {
    if ('left' in condition) joined([condition.left, condition.right]);
    else if (condition.kind === 'relation') sortOf({ ...condition, kind: 'application' });
    else partsOf(condition).forEach(visit);
  }

  function visitAction(action: Action): void {
    if (action.kind !== 'assign') return evaluatedBy(action).forEach(visit);
    action.values.forEach((value, i) => joined([...action.targets.slice(i, i + 1), value]));
  }

  variables.forEach(({ select }, map) => select !== undefined && groups.join(resultOf(select), map));
  for (const { body } of stepsOf(program)) forEachAction(body, visitAction);
  for (const { condition } of atoms) visit(condition satisfies Condition);
  for (const { args } of program.threads) args.forEach(sortOf);

  const numbers = new Map<Place, number>();
  const numberOf = (place: Place): number => {
    const root = groups.find(place);
    return numbers.get(root) ?? numbers.set(root, numbers.size).size - 1;
  };
  return {
    ofVariables: range(variables.length).map(numberOf),
    ofSymbols: symbols.map(({ arity }, symbol) => range(arity + 1).map((i) => numberOf(placeIn(symbol, i)))),
    ofLeaves: new Map(leaves.map((leaf) => [leaf, numberOf(leaf)])),
    withFresh: new Set(leaves.filter(({ kind }) => kind === 'fresh').map(numberOf)),
    withKnown: new Set(leaves.filter(({ kind }) => kind !== 'fresh').map(numberOf)),
  };
}

/** Nothing for a `*`, and for a known value that is not in the program's text. */
export function sortOfTerm(term: Term, program: Program): number | undefined {
  const { sorts } = program;
  if (sorts.ofLeaves.has(term)) return sorts.ofLeaves.get(term);
  if (term.kind === 'conditional') return sortOfTerm(term.whenTrue, program);
  if (term.kind === 'application') return sorts.ofSymbols[term.symbol].at(-1);
  if (term.kind === 'element' || term.kind === 'lookup') {
    return sorts.ofVariables[term.kind === 'element' ? term.array.map : term.map];
  }
  return term.kind === 'variable' ? sorts.ofVariables[term.variable] : undefined;
}
