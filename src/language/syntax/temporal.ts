/** Splits a formula into its temporal skeleton and its state formulas. */
import {
  operandsOf,
  spineOf,
  type Connective,
  type Expression,
  type Logic,
  type Quantifier,
  type TemporalFormula,
  type TemporalOperator,
} from './ast.js';
import { errorAt, type InputError } from './diagnostic.js';
import type { Span } from './source.js';

export interface Operation<Atom> {
  /** An empty `and` is true, and an empty `or` false. */
  readonly kind: 'not' | Connective['kind'] | TemporalOperator;
  readonly quantifier?: Quantifier;
  readonly operands: readonly Temporal<Atom>[];
  /** Of the first operand of an implication that the user wrote. */
  readonly premiseSpan?: Span;
}

export type Temporal<Atom = number> = { readonly kind: 'atom'; readonly atom: Atom } | Operation<Atom>;

/** Each largest subtree without a temporal operator becomes one atom. Refuses operators of the other logic. */
export function skeletonOf(formula: Expression, logic: Logic): Temporal<Expression> {
  const atomOf = (atom: Expression): Temporal<Expression> => ({ kind: 'atom', atom });

  function split(node: Expression): Temporal<Expression> {
    switch (node.kind) {
      case 'temporal':
        if ((node.quantifier === undefined) !== (logic === 'ltl')) throw wrongLogic(node);
        return { kind: node.operator, quantifier: node.quantifier, operands: node.operands.map(split) };
      case 'not': {
        const operand = split(node.operand);
        return operand.kind === 'atom' ? atomOf(node) : { kind: 'not', operands: [operand] };
      }
      case 'and':
      case 'or':
      case 'implies':
      case 'iff': {
        const operands = operandsOf(node).map(split);
        const leadingAtoms = operands.findIndex((operand) => operand.kind !== 'atom');
        if (leadingAtoms < 0) return atomOf(node);
        // A chain groups to the left, so the operands before the first temporal one are a subtree of their own.
        if (leadingAtoms > 1) operands.splice(0, leadingAtoms, atomOf(spineOf(node)[leadingAtoms - 2]));
        return { kind: node.kind, operands, premiseSpan: node.kind === 'implies' ? node.left.span : undefined };
      }
      default:
        return atomOf(node);
    }
  }

  return split(formula);
}

function wrongLogic({ quantifier, operator, operands, operatorSpan }: TemporalFormula): InputError {
  const plain = operands.length === 1 ? operator : `… ${operator} …`;
  const under = (letter: Quantifier): string => (operands.length === 1 ? letter + plain : `${letter}[${plain}]`);
  return errorAt(
    operatorSpan,
    quantifier === undefined
      ? `'${operator}' is an LTL operator, but this property is CTL; write '${under('A')}' or '${under('E')}', or make it an 'ltl' property`
      : `'${under(quantifier)}' is a CTL operator, but this formula is LTL; write '${plain}', or make it a 'ctl' property`,
  );
}

export function substitute<From, To>(formula: Temporal<From>, replace: (atom: From) => Temporal<To>): Temporal<To> {
  if (formula.kind === 'atom') return replace(formula.atom);
  return { ...formula, operands: formula.operands.map((operand) => substitute(operand, replace)) };
}

/** Visits every subformula, and says whether it may count against the whole: under a negation, or in a premise. */
export function forEachSubformula<Atom>(
  formula: Temporal<Atom>,
  visit: (subformula: Temporal<Atom>, isNegated: boolean) => void,
  polarity = 1,
): void {
  visit(formula, polarity <= 0);
  if (formula.kind === 'atom') return;
  formula.operands.forEach((operand, i) => {
    const flips = formula.kind === 'not' || (formula.kind === 'implies' && i === 0);
    forEachSubformula(operand, visit, formula.kind === 'iff' ? 0 : flips ? -polarity : polarity);
  });
}

export function atomsOf<Atom>(formula: Temporal<Atom>): Atom[] {
  const atoms = new Set<Atom>();
  forEachSubformula(formula, (node) => node.kind === 'atom' && atoms.add(node.atom));
  return [...atoms];
}

/** The `p` of `AG p` or `G p`, if the formula has that shape and `p` is an atom. */
export function invariantOf<Atom>(formula: Temporal<Atom>): Atom | undefined {
  if (formula.kind !== 'G' || formula.quantifier === 'E') return undefined;
  const [operand] = formula.operands;
  return operand.kind === 'atom' ? operand.atom : undefined;
}

export const CONNECTIVE_SIGNS = { and: '&&', or: '||', implies: '->', iff: '<->' };

/** Without any `and` or `or` of one operand around it, such as a quantifier over one member leaves. */
export function unwrapped<Atom>(formula: Temporal<Atom>): Temporal<Atom> {
  const isWrapper = (formula.kind === 'and' || formula.kind === 'or') && formula.operands.length === 1;
  return isWrapper ? unwrapped(formula.operands[0]) : formula;
}

/** In the language's own syntax. */
export function printTemporal<Atom>(given: Temporal<Atom>, nameOf: (atom: Atom) => string): string {
  const formula = unwrapped(given);
  if (formula.kind === 'atom') return nameOf(formula.atom);
  const { kind, quantifier = '' } = formula;
  if (formula.operands.length === 0) return String(kind === 'and');
  const operands = formula.operands.map(unwrapped).map((operand) => {
    const text = printTemporal(operand, nameOf);
    return operand.kind !== 'atom' && operand.operands.length > 1 && !operand.quantifier ? `(${text})` : text;
  });
  if (kind === 'not') return `!${operands[0]}`;
  if (operands.length === 1) return `${quantifier}${kind} ${operands[0]}`;
  const joined = operands.join(
    ` ${kind === 'and' || kind === 'or' || kind === 'implies' || kind === 'iff' ? CONNECTIVE_SIGNS[kind] : kind} `,
  );
  return quantifier === '' ? joined : `${quantifier}[${joined}]`;
}
