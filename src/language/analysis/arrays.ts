/** Makes a plain variable of each cell of a map whose keys are always among a few known values. */
import { cached, combinations, groupBy, present, range } from '../../support/collections.js';
import { variableTerm } from '../program/conditions.js';
import type { Assignment, FixedArray, Lookup, Program, Target, Task, Term, Variable } from '../program/ir.js';
import { printTerm } from '../program/print.js';
import { forEachAction, forEachEvaluated, forEachNode, stepsOf, type Node } from '../program/walk.js';
import { ANY, areApart, knownOf, termOf, type Known, type Values } from './value-sets.js';

const MAX_CELLS = 16_384;

/** The uses of maps, by the `select` that they share. */
export class MapUses {
  private readonly lookups: Map<number, Lookup[]>;
  /** Maps that cannot be arrays, whatever their keys. */
  readonly opaque = new Set<number>();

  constructor(private readonly task: Task) {
    const { program, atoms } = task;
    const { sorts, variables, init } = program;
    const selectOf = (map: number): number => present(variables[map].select);
    const lookups: Lookup[] = [];
    const filled = new Set<number>();
    const visit = (node: Node): void => {
      if (node.kind === 'lookup') lookups.push(node);
      if (node.kind === 'same-maps') this.opaque.add(selectOf(node.maps[0]));
      if (node.kind === 'map') filled.delete(node.map);
    };
    const readEarly = new Set<number>();
    for (const action of init?.body ?? []) {
      forEachEvaluated([action], (node) => node.kind === 'lookup' && readEarly.add(node.map));
      for (const target of action.kind === 'assign' ? action.targets : []) {
        if (target.kind === 'every-cell' && !readEarly.has(target.map)) filled.add(target.map);
      }
    }
    for (const { body } of stepsOf(program)) {
      forEachEvaluated(body, visit);
      forEachAction(body, (action) => action.kind === 'assign' && action.targets.forEach(visit));
    }
    for (const { condition } of atoms) forEachNode(condition, visit);
    // `fresh()` differs from the value of every variable, but not from that of a cell that was never read.
    variables.forEach(({ select }, map) => {
      if (select !== undefined && sorts.withFresh.has(sorts.ofVariables[map]) && !filled.has(map)) {
        this.opaque.add(select);
      }
    });
    this.lookups = groupBy(lookups, ({ map }) => selectOf(map));
  }

  /** The values of each key of the maps that are not opaque. A map whose keys turn out unfit becomes opaque. */
  keysGiven(found: ReadonlyMap<Term, Values>): Map<number, Known[][]> {
    const { program } = this.task;
    const result = new Map<number, Known[][]>();
    program.symbols.forEach(({ role, arity }, select) => {
      if (role !== 'select' || this.opaque.has(select)) return;
      const sets = range(arity - 1).map((i) =>
        (this.lookups.get(select) ?? []).map(
          ({ keys }) => found.get(keys[i]) ?? staticKey(keys[i], program.variables) ?? [],
        ),
      );
      const keys = sets.map((each) =>
        [...new Set(each.flatMap((values) => (values === ANY ? [] : [...values])))].sort(inOrder),
      );
      const constantsAreApart = (values: Known[]): boolean => {
        const constants = values.filter((value) => typeof value === 'string');
        return constants.every((a, i) => constants.slice(0, i).every((b) => areApart(a, b, program)));
      };
      const size = keys.reduce((product, values) => product * values.length, 1);
      if (sets.some((each) => each.includes(ANY)) || size > MAX_CELLS || !keys.every(constantsAreApart)) {
        this.opaque.add(select);
      } else result.set(select, keys);
    });
    return result;
  }
}

function inOrder(a: Known, b: Known): number {
  return typeof a === typeof b ? Number(a) - Number(b) : typeof a < typeof b ? -1 : 1;
}

function staticKey(key: Term, variables: readonly Variable[]): Known[] | undefined {
  const isKnown = key.kind === 'literal' || (key.kind === 'variable' && variables[key.variable].kind === 'constant');
  return isKnown ? [knownOf(key)] : undefined;
}

/** Adds the cells to the variables, and replaces the uses of their maps. */
export class Arrays {
  readonly variables: Variable[];
  readonly sortsOfVariables: number[];
  readonly byMap = new Map<number, FixedArray>();
  private readonly places = new Map<FixedArray, Map<Known, number>[]>();

  constructor(program: Program, keysBySelect: ReadonlyMap<number, Known[][]>) {
    this.variables = [...program.variables];
    this.sortsOfVariables = [...program.sorts.ofVariables];
    program.variables.forEach(({ select, kind }, map) => {
      const keys = keysBySelect.get(select ?? -1)?.map((values) => values.map(termOf));
      if (!keys) return;
      const cells = combinations(keys).map((each) => {
        this.sortsOfVariables.push(program.sorts.ofVariables[map]);
        return this.variables.push({ name: printTerm({ kind: 'lookup', map, keys: each }, program), kind }) - 1;
      });
      this.byMap.set(map, { map, keys, cells });
    });
  }

  /** The node itself, unless it is a use of an array. Its parts have been replaced already. */
  replaced(node: Node): Node {
    const array = 'map' in node ? this.byMap.get(node.map) : undefined;
    if (array && node.kind === 'every-cell') return { kind: 'every-element', array };
    if (!array || node.kind !== 'lookup') return node;
    const known = node.keys.flatMap((key) => staticKey(key, this.variables) ?? []);
    if (known.length < node.keys.length || array.cells.length === 0) return { kind: 'element', array, keys: node.keys };
    const places = cached(this.places, array, () =>
      array.keys.map((terms) => new Map(terms.map((term, i) => [knownOf(term), i]))),
    );
    return variableTerm(
      array.cells[known.reduce((index: number, key, i) => index * places[i].size + present(places[i].get(key)), 0)],
    );
  }

  /** With each copy of a whole array spelt out. */
  spread(assignment: Assignment): Assignment {
    const cellsOf = (node: Term | Target | undefined): readonly number[] | undefined =>
      node?.kind === 'map' ? this.byMap.get(node.map)?.cells : undefined;
    if (!assignment.targets.some((target) => cellsOf(target))) return assignment;
    return {
      ...assignment,
      targets: assignment.targets.flatMap((target): Target[] => cellsOf(target)?.map(variableTerm) ?? [target]),
      values: assignment.values.flatMap(
        (value, i): Term[] =>
          cellsOf(value)?.map(variableTerm) ?? cellsOf(assignment.targets.at(i))?.map(() => value) ?? [value],
      ),
    };
  }
}
