/** Refuses what would let a program differ from itself. */
import type { Roles } from '../../language/resolution/roles.js';
import {
  evaluatedIn,
  partsOf,
  statementsOf,
  type Evaluated,
  type Item,
  type Statement,
  type Target,
} from '../../language/syntax/ast.js';
import { errorAt } from '../../language/syntax/diagnostic.js';
import type { Span } from '../../language/syntax/source.js';

const USE_AN_INPUT = 'use an input, or a function of the inputs, which both programs then share';

/** `items` are those of both programs, expanded. */
export function requireComparable(items: readonly Item[], { maps }: Roles): void {
  const constants = new Map(
    items.flatMap((item) => (item.kind === 'distinct' ? item.names : [])).map((name) => [name.text, name]),
  );
  const requireOneValue = (node: Evaluated): void => {
    if (node.kind === 'choice') refuse(node.span, "'*'", USE_AN_INPUT);
    if (node.kind === 'fresh') refuse(node.span, "'fresh()'", USE_AN_INPUT);
    if (node.kind === 'enumeration' || node.kind === 'range') refuse(node.span, 'a choice from a set', USE_AN_INPUT);
    if (
      node.kind === 'comparison' &&
      [node.left, node.right].every((side) => side.kind === 'word' && maps.has(side.name.text))
    ) {
      refuse(
        node.span,
        'a comparison of whole maps, which picks a key',
        'compare their cells at a key that is an input',
      );
    }
    if (node.kind !== 'every-cell') partsOf(node).forEach(requireOneValue);
  };
  for (const item of items) {
    if (item.kind === 'process' || item.kind === 'rule') {
      refuse(item.name.span, `a ${item.kind}`, 'write it as top-level statements');
    }
    for (const statement of statementsOf(item)) {
      evaluatedIn(statement).forEach(requireOneValue);
      for (const { name } of targetsIn(statement).filter((target) => !target.name.isLocal)) {
        const constant = constants.get(name.text);
        if (!constant) continue;
        throw errorAt(name.span, `'${name.text}' is a constant, and cannot be assigned to`, {
          span: constant.span,
          message: 'it is declared distinct here',
        });
      }
    }
  }
}

function targetsIn(statement: Statement): readonly Target[] {
  return statement.kind === 'assignment'
    ? statement.targets
    : statement.kind === 'call' && statement.target
      ? [statement.target]
      : [];
}

function refuse(span: Span, what: string, advice: string): never {
  throw errorAt(span, `'equiv' compares deterministic programs, so it cannot take ${what}; ${advice}`);
}
