import { operandsOf } from '../syntax/ast.js';
import type * as Ast from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { FALSE, TRUE, variableTerm } from './conditions.js';
import type { Choice, Condition, FunctionSymbol, Term } from './ir.js';

/** What names mean at one place. */
export interface Scope {
  variable(name: Ast.Name): number;
  symbol(name: Ast.Name, role: FunctionSymbol['role'], arity: number): number;
  /** Only the scope of a property has this. */
  atom?(atom: Ast.PropertyAtom): Condition;
}

export const CHOICE: Choice = { kind: 'choice' };

export function lowerTerm(term: Ast.Term, scope: Scope): Term {
  if (term.kind === 'variable') return variableTerm(scope.variable(term.name));
  const symbol = scope.symbol(term.name, 'function', term.args.length);
  return { kind: 'application', symbol, args: term.args.map((arg) => lowerTerm(arg, scope)) };
}

export function lowerValue(value: Ast.Term | Ast.Choice, scope: Scope): Term | Choice {
  return value.kind === 'choice' ? CHOICE : lowerTerm(value, scope);
}

export function lowerCondition(formula: Ast.Formula | Ast.Choice, scope: Scope): Condition {
  switch (formula.kind) {
    case 'choice':
      return CHOICE;
    case 'constant':
      return formula.value ? TRUE : FALSE;
    case 'comparison': {
      const [left, right] = [lowerTerm(formula.left, scope), lowerTerm(formula.right, scope)];
      return { kind: 'comparison', equal: formula.equal, left, right };
    }
    case 'relation': {
      const symbol = scope.symbol(formula.name, 'relation', formula.args.length);
      return { kind: 'relation', symbol, args: formula.args.map((arg) => lowerTerm(arg, scope)) };
    }
    case 'not':
      return { kind: 'not', operand: lowerCondition(formula.operand, scope) };
    case 'and':
    case 'or':
    case 'implies':
    case 'iff': {
      const operands = operandsOf(formula).map((operand) => lowerCondition(operand, scope));
      return { kind: formula.kind, operands, premiseSpan: formula.kind === 'implies' ? formula.left.span : undefined };
    }
    case 'temporal':
      throw errorAt(
        formula.operatorSpan,
        "'must' and 'may' take a formula about one state, without temporal operators",
      );
    default:
      if (!scope.atom) throw new Error('the grammar let a property atom into a program');
      return scope.atom(formula);
  }
}
