import { termOf } from '../../language/analysis/value-sets.js';
import { teachesNothing } from '../../language/program/conditions.js';
import type { Action, Assignment } from '../../language/program/ir.js';
import {
  evaluatedBy,
  forEachAction,
  forEachNode,
  forEachVariable,
  partsOf,
  variablesAt,
  type Node,
} from '../../language/program/walk.js';
import type { Budget } from '../../support/budget.js';
import { cached, runsOf } from '../../support/collections.js';
import type { Members, Renaming } from './members.js';

/** How an action uses a variable, or something else that actions share. Two uses commute if they are the same text. */
type Uses = Map<number | string, Set<string>>;
const EXCLUSIVE = '';

/** Numbers code as it reads after a renaming. Code that differs only in an order that cannot matter gets one number. */
export class Shapes {
  private readonly numbers = new Map<string, number>();

  constructor(
    private readonly members: Members,
    private readonly budget: Budget,
  ) {}

  /** In a state formula no order matters, since it is about all data at once. */
  ofNode(node: Node, renaming: Renaming, isFormula = false): number {
    const parts = partsOf(node);
    const shapes = parts.map((part) => this.ofNode(part, renaming, isFormula));
    const commutes = (i: number): boolean => isFormula || teachesNothing(parts[i]);
    const isUnordered = ['and', 'or', 'iff', 'comparison'].includes(node.kind);
    const runs = runsOf(
      [...parts.keys()],
      (a, b) => node.kind === 'one-of' || (isUnordered && commutes(a) && commutes(b)),
    );
    return this.number(
      `${node.kind} ${this.headOf(node, renaming)} ${runs.flatMap((run) => run.map((i) => shapes[i]).sort()).join()}`,
    );
  }

  /** Each action stands as early as those that it depends on allow, and those that stand together are sorted. */
  ofActions(actions: readonly Action[], renaming: Renaming): number {
    const layers: number[][] = [];
    const latest = new Map<number | string, Map<string, number>>();
    for (const action of actions) {
      const uses = [...this.usesOf(action, renaming)].flatMap(([shared, ways]) =>
        [...ways].map((way) => ({ way, earlier: cached(latest, shared, () => new Map<string, number>()) })),
      );
      let layer = 0;
      for (const { way, earlier } of uses) {
        for (const [other, place] of earlier) {
          if (way === EXCLUSIVE || other !== way) layer = Math.max(layer, place + 1);
        }
      }
      for (const { way, earlier } of uses) earlier.set(way, Math.max(layer, earlier.get(way) ?? 0));
      (layers[layer] ??= []).push(this.ofAction(action, renaming));
    }
    return this.number(layers.map((layer) => layer.sort().join()).join(';'));
  }

  private ofAction(action: Action, renaming: Renaming): number {
    const [node, actions] = [
      (part: Node): number => this.ofNode(part, renaming),
      (inside: readonly Action[]): number => this.ofActions(inside, renaming),
    ];
    switch (action.kind) {
      case 'assign': {
        const { targets, values } = action;
        const pairs = values.map(
          (value, i) =>
            `${targets
              .slice(i, i + 1)
              .map(node)
              .join()}=${node(value)}`,
        );
        const written = new Set(targets.map((target) => (target.kind === 'variable' ? target.variable : NaN)));
        const isUnordered = written.size === targets.length && !written.has(NaN) && values.every(teachesNothing);
        return this.number(`assign ${(isUnordered ? pairs.sort() : pairs).join()}`);
      }
      case 'branch':
        return this.number(
          `branch ${action.arms.map(({ test, body }) => `${node(test)} ${actions(body)}`).join()} ${actions(action.otherwise)}`,
        );
      case 'call':
        return this.number(`call ${actions(action.body)}`);
      case 'goto':
        return this.number(`goto ${renaming.locations[action.target]}`);
      case 'leave':
        return this.number('leave');
      default:
        return this.number(`${action.kind} ${node(action.condition)}`);
    }
  }

  private usesOf(whole: Action, renaming: Renaming): Uses {
    const uses: Uses = new Map();
    const use = (shared: number | string, way: string): void => void cached(uses, shared, () => new Set()).add(way);
    forEachAction([whole], (action) => {
      const isUpdate = action.kind === 'assign' && isPureUpdate(action);
      for (const node of isUpdate ? [] : evaluatedBy(action)) {
        forEachVariable(node, (variable) => use(variable, 'read'));
        if (!teachesNothing(node)) use('knowledge', EXCLUSIVE);
        forEachNode(node, ({ kind }) => kind === 'fresh' && use('control', EXCLUSIVE));
      }
      if (action.kind === 'assign') {
        const way = isUpdate ? String(this.ofAction(action, renaming)) : EXCLUSIVE;
        for (const variable of action.targets.flatMap(variablesAt)) use(variable, way);
      }
      // What ends a step must keep its place among the writes. Assertions may pass each other, unless one teaches
      // something: the failed state keeps that.
      const isPlain = action.kind === 'assign' || action.kind === 'branch' || action.kind === 'call';
      if (action.kind !== 'branch' && action.kind !== 'call') {
        use(
          'control',
          isPlain ? 'write' : action.kind === 'assert' && teachesNothing(action.condition) ? 'assert' : EXCLUSIVE,
        );
      } else if (evaluatedBy(action).some((node) => !teachesNothing(node))) use('control', 'write');
    });
    return uses;
  }

  private headOf(node: Node, renaming: Renaming): string {
    if (node.kind === 'variable' || node.kind === 'literal') {
      const member = this.members.indexOf(node);
      const leaf = member === undefined ? node : termOf(this.members.values[renaming.permutation[member]]);
      return String(leaf.kind === 'literal' ? leaf.value : renaming.variables[leaf.variable]);
    }
    if (node.kind === 'at') {
      return [...node.locations]
        .map((location) => renaming.locations[location])
        .sort()
        .join();
    }
    if (node.kind === 'comparison' || node.kind === 'order') {
      // What was found of the reachable states holds of their images only if it was found for each member.
      return `${node.kind === 'order' ? node.operator : String(node.equal)} ${String(node.isDecided)}`;
    }
    if ('thread' in node) return String(renaming.threads[node.thread]);
    if ('symbol' in node) return `${node.symbol} ${String('mayGrow' in node && node.mayGrow)}`;
    return node.kind === 'end' ? node.atom : 'array' in node ? String(node.array.map) : variablesAt(node).join();
  }

  private number(text: string): number {
    this.budget.spend(8);
    return cached(this.numbers, text, () => this.numbers.size);
  }
}

/** Such as `found := true` or `n := n + 1`, which may be done twice in either order. */
function isPureUpdate({ targets, values }: Assignment): boolean {
  const target = targets.at(0);
  if (values.length !== 1 || target?.kind !== 'variable') return false;
  let isPure = true;
  forEachNode(
    values[0],
    (node) =>
      (isPure &&=
        node.kind === 'literal' ||
        node.kind === 'application' ||
        (node.kind === 'variable' && node.variable === target.variable)),
  );
  return isPure;
}
