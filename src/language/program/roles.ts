/** What only the whole text can tell of a name: whether it is a relation, or a map. */
import { cached } from '../../support/collections.js';
import { UnionFind } from '../../support/union-find.js';
import {
  descendants,
  isConnective,
  isRoutine,
  isStatement,
  partsOf,
  type Assignment,
  type Expression,
  type Item,
  type Name,
  type Statement,
  type Target,
} from '../syntax/ast.js';
import type { Span } from '../syntax/source.js';

/** Maps that are copied to each other have one leader, and one number of keys. */
export interface MapRole {
  readonly leader: string;
  readonly arity: number;
  readonly span: Span;
}

export interface Roles {
  readonly relations: ReadonlySet<string>;
  readonly commutative: ReadonlyMap<string, Name>;
  readonly maps: ReadonlyMap<string, MapRole>;
}

/** `items` are expanded, and include the properties. */
export function rolesOf(items: readonly Item[]): Roles {
  const relations = new Set<string>();
  const indexed: { name: Name; arity?: number }[] = [];
  const copies = new UnionFind<string>();
  const compared: [string, string][] = [];

  function visit(node: Assignment['values'][number] | Target, isCondition = false): void {
    if (node.kind === 'choice' || node.kind === 'range') return;
    if (node.kind === 'every-cell') return void indexed.push({ name: node.name });
    if (node.kind === 'enumeration') return node.members.forEach((member) => visit(member));
    if (node.kind === 'cell') indexed.push({ name: node.name, arity: node.keys.length });
    if (node.kind === 'application' && isCondition) relations.add(node.name.text);
    if (node.kind === 'comparison' && node.left.kind === 'word' && node.right.kind === 'word') {
      compared.push([node.left.name.text, node.right.name.text]);
    }
    partsOf(node).forEach((part, i) =>
      visit(part, node.kind === 'conditional' ? i === 0 || isCondition : takesConditions(node)),
    );
  }

  function visitStatement(statement: Statement): void {
    if ('condition' in statement) visit(statement.condition, true);
    else if (statement.kind === 'while') visit(statement.head.test, true);
    else if (statement.kind === 'if') for (const { head } of statement.arms) visit(head.test, true);
    else if (statement.kind === 'return' && statement.value) visit(statement.value);
    else if (statement.kind === 'call') for (const part of [statement.target ?? [], statement.args].flat()) visit(part);
    else if (statement.kind === 'assignment') {
      for (const part of [...statement.targets, ...statement.values]) visit(part);
      statement.targets.forEach((target, i) => {
        const value = statement.values.at(i);
        if (target.kind === 'word' && value?.kind === 'word') copies.join(target.name.text, value.name.text);
      });
    }
  }

  for (const item of items) {
    if ('formula' in item) visit(item.formula, true);
    else if (isRoutine(item) || item.kind === 'init') descendants([item.body]).forEach(visitStatement);
    else if (isStatement(item)) descendants([item]).forEach(visitStatement);
  }
  const commutative = items.flatMap((item) => (item.kind === 'commutative' ? item.names : []));
  return {
    relations,
    commutative: new Map(commutative.map((name) => [name.text, name])),
    maps: mapRoles(indexed, copies, compared),
  };
}

function takesConditions(node: Expression): boolean {
  return isConnective(node) || 'operand' in node || node.kind === 'temporal';
}

function mapRoles(
  indexed: readonly { name: Name; arity?: number }[],
  copies: UnionFind<string>,
  compared: readonly [string, string][],
): Map<string, MapRole> {
  const withKeys = new Set(indexed.map(({ name }) => copies.find(name.text)));
  const maps = new Set(
    [...indexed.map(({ name }) => name.text), ...copies.members()].filter((name) => withKeys.has(copies.find(name))),
  );
  for (const [a, b] of compared) if (maps.has(a) && maps.has(b)) copies.join(a, b);
  const roles = new Map<string, MapRole>();
  // `m[*]` does not say how many keys there are.
  for (const { name, arity = 1 } of indexed.toSorted(
    (a, b) => Number(a.arity === undefined) - Number(b.arity === undefined),
  )) {
    cached(roles, copies.find(name.text), () => ({ leader: name.text, arity, span: name.span }));
  }
  return new Map([...maps].map((name) => [name, roles.get(copies.find(name)) as MapRole]));
}
