import type { Quantifier } from '../../language/syntax/ast.js';
import type { Temporal } from '../../language/syntax/temporal.js';
import { cached } from '../../support/collections.js';

/** A formula in negation normal form. Equal subformulas are one node, and each node knows its negation. */
export interface Formula {
  readonly id: number;
  readonly kind: 'literal' | 'and' | 'or' | 'next' | 'until' | 'release';
  /** An empty `and` is true, and an empty `or` false. */
  readonly operands: readonly Formula[];
  readonly quantifier?: Quantifier;
  /** Of a literal. */
  readonly atom: number;
  readonly positive: boolean;
  readonly isTemporal: boolean;
  readonly negation: Formula;
}

const DUALS = { literal: 'literal', and: 'or', or: 'and', next: 'next', until: 'release', release: 'until' } as const;

export type MakeNode = (
  kind: Formula['kind'],
  operands: readonly Formula[],
  quantifier?: Quantifier,
  atom?: number,
) => Formula;

/** A maker of formulas that gives equal ones as the same node. A literal that it makes is positive. */
export function nodeMaker(): MakeNode {
  const nodes = new Map<string, Formula>();
  const keyOf = ({
    kind,
    quantifier,
    atom,
    positive,
    operands,
  }: Omit<Formula, 'id' | 'isTemporal' | 'negation'>): string =>
    [kind, quantifier, atom, positive, operands.map((operand) => operand.id)].join();

  return (kind, operands, quantifier, atom = -1) => {
    return cached(nodes, keyOf({ kind, quantifier, atom, positive: true, operands }), () => {
      const id = nodes.size;
      const isTemporal = ['next', 'until', 'release'].includes(kind) || operands.some((operand) => operand.isTemporal);
      const formula = { id, kind, operands, quantifier, atom, positive: true, isTemporal } as Omit<
        Formula,
        'negation'
      > & { negation: Formula };
      formula.negation = {
        ...formula,
        id: id + 1,
        kind: DUALS[kind],
        operands: operands.map((operand) => operand.negation),
        quantifier: quantifier && (quantifier === 'A' ? 'E' : 'A'),
        positive: kind !== 'literal',
        negation: formula,
      };
      nodes.set(keyOf(formula.negation), formula.negation);
      return formula;
    });
  };
}

export function normalForm(source: Temporal): Formula {
  const node = nodeMaker();

  function convert(formula: Temporal): Formula {
    if (formula.kind === 'atom') return node('literal', [], undefined, formula.atom);
    const operands = formula.operands.map(convert);
    const [a, b] = operands;
    const { quantifier } = formula;
    switch (formula.kind) {
      case 'not':
        return a.negation;
      case 'and':
      case 'or':
        return node(formula.kind, operands);
      case 'implies':
        return node('or', [a.negation, b]);
      case 'iff':
        return node('or', [node('and', [a, b]), node('and', [a.negation, b.negation])]);
      case 'X':
        return node('next', [a], quantifier);
      case 'F':
        return node('until', [node('and', []), a], quantifier);
      case 'G':
        return node('release', [node('or', []), a], quantifier);
      case 'U':
        return node('until', [a, b], quantifier);
      case 'R':
        return node('release', [a, b], quantifier);
      case 'W':
        return node('release', [b, node('or', [a, b])], quantifier);
    }
  }

  return convert(source);
}

/** The formulas and all their parts, each once. The parts of a leaf do not count. */
export function subformulasOf(formulas: readonly Formula[], isLeaf: (formula: Formula) => boolean): Formula[] {
  const found = new Set(formulas);
  for (const member of found) if (!isLeaf(member)) for (const operand of member.operands) found.add(operand);
  return [...found];
}
