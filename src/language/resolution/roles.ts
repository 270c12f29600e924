/** What only the whole text can tell of a name: whether it is a relation, or a map. */
import { cached } from '../../support/collections.js';
import { UnionFind } from '../../support/union-find.js';
import {
  evaluatedIn,
  isConnective,
  partsOf,
  statementsOf,
  type Evaluated,
  type Expression,
  type Item,
  type Name,
  type Statement,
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

/** `items` are resolved, and include the properties. */
export function rolesOf(items: readonly Item[]): Roles {
  const relations = new Set<string>();
  const indexed: { name: Name; arity?: number }[] = [];
  const copies = new UnionFind<string>();
  const compared: [string, string][] = [];

  function visit(node: Evaluated, isCondition = false): void {
    if (node.kind === 'choice' || node.kind === 'range') return;
    if (node.kind === 'every-cell') return void indexed.push({ name: node.name });
    if (node.kind === 'enumeration') return node.members.forEach((member) => visit(member));
    if (node.kind === 'membership') visit(node.set);
    if (node.kind === 'cell') indexed.push({ name: node.name, arity: node.keys.length });
    if (node.kind === 'application' && isCondition) relations.add(node.name.text);
    if (node.kind === 'comparison') {
      for (const left of wordsIn(node.left)) for (const right of wordsIn(node.right)) compared.push([left, right]);
    }
    partsOf(node).forEach((part, i) =>
      visit(part, node.kind === 'conditional' ? i === 0 || isCondition : takesConditions(node)),
    );
  }

  function visitStatement(statement: Statement): void {
    const isTest = 'condition' in statement || statement.kind === 'while' || statement.kind === 'if';
    for (const part of evaluatedIn(statement)) visit(part, isTest);
    if (statement.kind !== 'assignment') return;
    statement.targets.forEach((target, i) => {
      for (const name of target.kind === 'word' ? wordsIn(statement.values.at(i)) : []) {
        copies.join(target.name.text, name);
      }
    });
  }

  for (const item of items) {
    if ('formula' in item) visit(item.formula, true);
    statementsOf(item).forEach(visitStatement);
  }
  const commutative = items.flatMap((item) => (item.kind === 'commutative' ? item.names : []));
  return {
    relations,
    commutative: new Map(commutative.map((name) => [name.text, name])),
    maps: mapRoles(indexed, copies, compared),
  };
}

/** The names that a value may be, once known tests have chosen. */
function wordsIn(node: Evaluated | undefined): string[] {
  if (node?.kind === 'conditional') return [...wordsIn(node.whenTrue), ...wordsIn(node.whenFalse)];
  return node?.kind === 'word' ? [node.name.text] : [];
}

function takesConditions(node: Expression): boolean {
  return isConnective(node) || 'operand' in node || 'binders' in node || node.kind === 'temporal';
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
