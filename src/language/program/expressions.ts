/** Turns expanded expressions into terms and conditions, and refuses one that stands in the wrong place. */
import { present } from '../../support/collections.js';
import type * as Ast from '../syntax/ast.js';
import { operandsOf } from '../syntax/ast.js';
import { errorAt, type InputError } from '../syntax/diagnostic.js';
import { NO_BOUNDS } from '../syntax/foreign-words.js';
import { tidyText } from '../syntax/scanner.js';
import { PREFIX_OPERATORS } from '../syntax/terminals.js';
import { FALSE, literal, TRUE, variableTerm } from './conditions.js';
import type { Choice, Condition, Lookup, Target, Term } from './ir.js';
import type { NameTable } from './names.js';

/** What names mean at one place. Only the scope of a property has more than `variable`. */
export interface Scope {
  variable(name: Ast.Name, isCondition?: boolean): number;
  privateVariable?(variable: Ast.PrivateVariable): number;
  atom?(atom: Ast.PropertyAtom, mayCompareMaps: boolean): Condition;
  noteSymbol?(application: Ast.Application): void;
  noteMap?(name: Ast.Name): void;
}

export const CHOICE: Choice = { kind: 'choice' };

export function noFields(owner: string, field = 'field'): string {
  return `values have no fields; use a map, as in '${field}[${owner}]'`;
}

export class ExpressionLowering {
  /** The names of the binders over `*` around the node at hand, as far out as the nearest `must` or `may`. */
  private anyValues: readonly Ast.Name[] = [];

  constructor(
    private readonly names: NameTable,
    private readonly scope: Scope,
  ) {}

  term(node: Ast.Expression): Term {
    const { names, scope } = this;
    const { span, binder } = node;
    switch (node.kind) {
      case 'word':
        return { ...variableTerm(scope.variable(node.name)), ...(binder !== undefined && { binder }) };
      case 'literal':
        return { ...literal(node.value), ...(binder !== undefined && { binder }) };
      case 'cell':
        return this.lookup(node);
      case 'application':
        if (names.roles.relations.has(node.name.text)) break;
        return { kind: 'application', ...this.applied(node) };
      case 'arithmetic': {
        const symbol = names.operator(node.operator, node.operands.length);
        return { kind: 'application', symbol, args: node.operands.map((operand) => this.term(operand)), span };
      }
      case 'any-value':
        if (this.anyValues.includes(node.name)) {
          return { kind: 'application', symbol: names.anyValue(node), args: [], span };
        }
        throw errorAt(
          span,
          `'${node.name.text}' ranges over '*', so a 'must' or 'may' cannot stand between it and its 'forall'`,
        );
      case 'fresh':
        if (scope.atom) throw errorAt(span, "a property cannot use 'fresh()'");
        return { kind: 'fresh', span };
      case 'private':
        if (scope.privateVariable) return variableTerm(scope.privateVariable(node));
        throw errorAt(
          span,
          `${noFields(node.process.name.text, node.name.text)}. Only a property can name the local of a process`,
        );
      case 'conditional':
        return {
          kind: 'conditional',
          test: this.condition(node.test),
          whenTrue: this.term(node.whenTrue),
          whenFalse: this.term(node.whenFalse),
        };
      default:
    }
    return this.truthValue(node);
  }

  /** `mayCompareMaps` where the condition is to be proved. */
  condition(node: Ast.Expression | Ast.Choice, mayCompareMaps = false): Condition {
    const { span } = node;
    switch (node.kind) {
      case 'choice':
        return { kind: 'choice', span };
      case 'literal':
        if (typeof node.value === 'boolean') return node.value ? TRUE : FALSE;
        if (node.isKnown) return FALSE;
        throw errorAt(span, `a number is never true; write '${String(node.value !== 0)}'`);
      case 'comparison':
        return this.comparison(node, mayCompareMaps);
      case 'application':
        return { kind: 'relation', ...this.applied(node) };
      case 'not':
        return { kind: 'not', operand: this.condition(node.operand), span };
      case 'and':
      case 'or':
      case 'implies':
      case 'iff': {
        const isProved = (i: number): boolean =>
          mayCompareMaps && node.kind !== 'iff' && (node.kind !== 'implies' || i > 0);
        const operands = operandsOf(node).map((operand, i) => this.condition(operand, isProved(i)));
        return { kind: node.kind, operands, span, premiseSpan: node.kind === 'implies' ? node.left.span : undefined };
      }
      case 'temporal':
        throw this.misplaced(node);
      case 'label':
      case 'end':
      case 'must':
      case 'may':
        if (!this.scope.atom) throw errorAt(span, `'${tidyText(span)}' can stand only in a property`);
        return this.within([], () => present(this.scope.atom?.(node, mayCompareMaps)));
      case 'forall':
        if (!mayCompareMaps) {
          throw errorAt(
            span,
            "a 'forall' over '*' can only be proved: it cannot stand under '!', '<->' or 'may', in a premise or in a value",
          );
        }
        return this.within([...this.anyValues, ...node.binders.map(({ name }) => name)], () =>
          this.condition(node.body, true),
        );
      case 'word':
        return isTrue(variableTerm(this.scope.variable(node.name, true)), node);
      case 'conditional': {
        const [whenTrue, whenFalse] = [this.truthValue(node.whenTrue), this.truthValue(node.whenFalse)];
        return isTrue({ kind: 'conditional', test: this.condition(node.test), whenTrue, whenFalse }, node);
      }
      case 'any-value':
      case 'cell':
      case 'arithmetic':
      case 'fresh':
      case 'private':
        return isTrue(this.term(node), node);
      default:
        throw new Error(`expansion left a '${node.kind}'`);
    }
  }

  target(node: Ast.Target): Target {
    if (node.kind === 'cell') return this.lookup(node);
    if (node.kind === 'every-cell') return { kind: 'every-cell', map: this.names.map(node.name) };
    const { name } = node;
    return this.isMap(node) ? { kind: 'map', map: this.names.map(name) } : variableTerm(this.scope.variable(name));
  }

  /** The value that `target` is given. */
  assigned(target: Ast.Target, value: Ast.Assignment['values'][number]): Term {
    if (value.kind === 'choice') return CHOICE;
    if (this.isMap(target)) {
      if (value.kind === 'word') return { kind: 'map', map: this.names.map(value.name) };
      const { text } = target.name;
      throw errorAt(
        value.span,
        `'${text}' is a map, and takes only another map or '*'; to set every cell, write '${text}[*] := …'`,
      );
    }
    if (value.kind === 'range') throw new Error('expansion left a range');
    return value.kind === 'enumeration'
      ? { kind: 'one-of', options: value.members.map((member) => this.term(member)) }
      : this.term(value);
  }

  private within(anyValues: readonly Ast.Name[], lower: () => Condition): Condition {
    const outer = this.anyValues;
    this.anyValues = anyValues;
    try {
      return lower();
    } finally {
      this.anyValues = outer;
    }
  }

  private comparison(node: Ast.Comparison, mayCompareMaps: boolean): Condition {
    const { operator, left, right, span } = node;
    if (this.isMap(left) && this.isMap(right)) {
      if (operator !== '==' || !mayCompareMaps) {
        throw errorAt(
          span,
          "whole maps can only be proved equal: with '==', in an assertion or a property, and not under '!', '<->' or 'may', or in a premise; compare cells instead",
        );
      }
      const { arity } = present(this.names.roles.maps.get(left.name.text));
      return { kind: 'same-maps', maps: [this.map(left.name), this.map(right.name)], arity, span };
    }
    const sides = { left: this.term(left), right: this.term(right), span };
    if (operator === '==' || operator === '!=') return { kind: 'comparison', equal: operator === '==', ...sides };
    this.names.hasOrder = true;
    return { kind: 'order', operator, ...sides };
  }

  private truthValue(node: Ast.Expression): Term {
    return { kind: 'conditional', test: this.condition(node), whenTrue: literal(true), whenFalse: literal(false) };
  }

  private applied(node: Ast.Application): Pick<Term & { kind: 'application' }, 'symbol' | 'args' | 'span'> {
    const { name, args, span } = node;
    this.refuseQuantifier(name, args);
    this.scope.noteSymbol?.(node);
    return { symbol: this.names.symbol(name, args.length), args: args.map((arg) => this.term(arg)), span };
  }

  private lookup({ name, keys, span }: Ast.Cell): Lookup {
    this.refuseQuantifier(name, keys);
    return { kind: 'lookup', map: this.map(name, keys.length), keys: keys.map((key) => this.term(key)), span };
  }

  private map(name: Ast.Name, keys?: number): number {
    this.scope.noteMap?.(name);
    return this.names.map(name, keys);
  }

  private isMap(node: Ast.Expression | Ast.Target): node is Ast.Word {
    return node.kind === 'word' && this.names.roles.maps.has(node.name.text);
  }

  /** `E [ F p ]`, `F[0, 3]` and `A (p && q)` are read as cells and relations, and are meant as neither. */
  private refuseQuantifier({ text, span }: Ast.Name, [inside]: readonly Ast.Expression[]): void {
    if (!this.scope.atom || this.names.has(text)) return;
    if (PREFIX_OPERATORS.has(text)) throw errorAt(span, NO_BOUNDS);
    if (text !== 'A' && text !== 'E') return;
    if (inside.kind === 'temporal' && inside.operands.length === 1) {
      throw errorAt(
        span,
        `a path quantifier and its operator are one word: write '${text}${inside.operator} ${tidyText(inside.operands[0].span)}'`,
      );
    }
    throw errorAt(span, "inside A[…] or E[…] two formulas are joined by 'U', 'R' or 'W'");
  }

  private misplaced({ operatorSpan }: Ast.TemporalFormula): InputError {
    const inProperty =
      this.anyValues.length > 0
        ? "a 'forall' over '*' is about one state; put the operator before the 'forall'"
        : "a value, 'must' and 'may' are about one state";
    const place = this.scope.atom ? inProperty : 'a program has none';
    return errorAt(operatorSpan, `'${tidyText(operatorSpan)}' is a temporal operator, but ${place}`);
  }
}

function isTrue(left: Term, { span }: Ast.Expression): Condition {
  return { kind: 'comparison', equal: true, left, right: literal(true), span };
}
