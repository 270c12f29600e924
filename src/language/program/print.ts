/** Terms and conditions in the language's own syntax. */
import { tidyText } from '../syntax/scanner.js';
import { CONNECTIVE_SIGNS } from '../syntax/temporal.js';
import type { Condition, FunctionSymbol, Relation, Term } from './ir.js';

export interface Names {
  readonly variables: readonly { readonly name: string }[];
  readonly symbols: readonly FunctionSymbol[];
}

/** Operands that are operations themselves get brackets. A value that has no name prints as `_`. */
export function printTerm(term: Term | Relation, names: Names, isOperand = false): string {
  const list = (terms: readonly Term[]): string => terms.map((each) => printTerm(each, names)).join(', ');
  const nameOf = (variable: number): string => names.variables.at(variable)?.name ?? '_';
  const bracketed = (text: string): string => (isOperand ? `(${text})` : text);
  switch (term.kind) {
    case 'variable':
      return nameOf(term.variable);
    case 'literal':
      return String(term.value);
    case 'map':
      return nameOf(term.map);
    case 'lookup':
    case 'element':
      return `${nameOf(term.kind === 'lookup' ? term.map : term.array.map)}[${list(term.keys)}]`;
    case 'choice':
      return '*';
    case 'fresh':
      return 'fresh()';
    case 'one-of':
      return `{${list(term.options)}}`;
    case 'conditional':
      return `(${printCondition(term.test, names)} ? ${printTerm(term.whenTrue, names)} : ${printTerm(term.whenFalse, names)})`;
    default: {
      const { name, role } = names.symbols[term.symbol];
      if (role === 'select') return `${printTerm(term.args[0], names)}[${list(term.args.slice(1))}]`;
      if (role === 'store') {
        return `${printTerm(term.args[0], names)}[${list(term.args.slice(1, -1))} := ${list(term.args.slice(-1))}]`;
      }
      if (role === 'fill') return `[* := ${list(term.args)}]`;
      if (term.args.length === 0) return name;
      if (role !== 'operator') return `${name}(${list(term.args)})`;
      const operands = term.args.map((arg) => printTerm(arg, names, true));
      return bracketed(operands.length === 1 ? name + operands[0] : operands.join(` ${name} `));
    }
  }
}

export function printCondition(condition: Condition, names: Names): string {
  switch (condition.kind) {
    case 'comparison':
      return [condition.left, condition.right]
        .map((side) => printTerm(side, names))
        .join(condition.equal ? ' == ' : ' != ');
    case 'order':
      return `${printTerm(condition.left, names)} ${condition.operator} ${printTerm(condition.right, names)}`;
    case 'same-maps':
      return condition.maps.map((map) => names.variables[map].name).join(' == ');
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
      return operands.join(` ${CONNECTIVE_SIGNS[condition.kind]} `);
    }
    default:
      return condition.span ? tidyText(condition.span) : '*';
  }
}
