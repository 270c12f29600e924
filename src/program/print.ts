/** Terms and conditions in the language's own syntax. */
import type { Condition, FunctionSymbol, Relation, Term } from './ir.js';

export interface Names {
  readonly variables: readonly { readonly name: string }[];
  readonly symbols: readonly FunctionSymbol[];
}

const SIGNS = { and: ' && ', or: ' || ', implies: ' -> ', iff: ' <-> ' };

/** A value that has no name prints as `_`. */
export function printTerm(term: Term | Relation, names: Names): string {
  if (term.kind === 'variable') return names.variables.at(term.variable)?.name ?? '_';
  return `${names.symbols[term.symbol].name}(${term.args.map((arg) => printTerm(arg, names)).join(', ')})`;
}

export function printCondition(condition: Condition, names: Names): string {
  switch (condition.kind) {
    case 'comparison':
      return [condition.left, condition.right]
        .map((side) => printTerm(side, names))
        .join(condition.equal ? ' == ' : ' != ');
    case 'relation':
      return printTerm(condition, names);
    case 'not': {
      const operand = printCondition(condition.operand, names);
      return condition.operand.kind === 'relation' ? `!${operand}` : `!(${operand})`;
    }
    case 'and':
    case 'or':
    case 'implies':
    case 'iff': {
      if (condition.operands.length === 0) return String(condition.kind === 'and');
      // Brackets that precedence makes needless are kept, since readers need not know the precedence.
      const operands = condition.operands.map((operand) => {
        const text = printCondition(operand, names);
        return 'operands' in operand && operand.operands.length > 0 ? `(${text})` : text;
      });
      return operands.join(SIGNS[condition.kind]);
    }
    default:
      throw new Error(`a condition of kind '${condition.kind}' is not a fact about data`);
  }
}
