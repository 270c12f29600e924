import type { Span } from './source.js';

interface Node {
  readonly span: Span;
}

export interface Name extends Node {
  readonly text: string;
}

export type Term =
  | (Node & { readonly kind: 'variable'; readonly name: Name })
  | (Node & { readonly kind: 'application'; readonly name: Name; readonly args: readonly Term[] });

/** `*`: an unknown value, or a free choice. */
export interface Choice extends Node {
  readonly kind: 'choice';
}

export const END_ATOMS = ['terminated', 'failed', 'blocked', 'deadlock'] as const;
export type EndAtom = (typeof END_ATOMS)[number];
export type Logic = 'ctl' | 'ltl';
export type Quantifier = 'A' | 'E';
export type TemporalOperator = 'X' | 'F' | 'G' | 'U' | 'R' | 'W';

export interface Connective extends Node {
  readonly kind: 'and' | 'or' | 'implies' | 'iff';
  readonly left: Formula;
  readonly right: Formula;
}

export interface TemporalFormula extends Node {
  readonly kind: 'temporal';
  readonly quantifier?: Quantifier;
  readonly operator: TemporalOperator;
  readonly operatorSpan: Span;
  readonly operands: readonly Formula[];
}

/** The atoms that only a property can have. A `word` is a bare name, which only a user's own graph gives a meaning. */
export type PropertyAtom =
  | (Node & { readonly kind: 'label'; readonly process?: Name; readonly label: Name })
  | (Node & { readonly kind: 'end'; readonly atom: EndAtom })
  | (Node & { readonly kind: 'word'; readonly name: Name })
  | (Node & { readonly kind: 'must' | 'may'; readonly operand: Formula });

/** A property's formula, or a program's condition. */
export type Formula =
  | (Node & { readonly kind: 'constant'; readonly value: boolean })
  | (Node & { readonly kind: 'comparison'; readonly equal: boolean; readonly left: Term; readonly right: Term })
  | (Node & { readonly kind: 'relation'; readonly name: Name; readonly args: readonly Term[] })
  | (Node & { readonly kind: 'not'; readonly operand: Formula })
  | Connective
  | TemporalFormula
  | PropertyAtom;

/** `if (test)` or `while (test)`. */
export interface Head extends Node {
  readonly test: Formula | Choice;
}

export interface Arm extends Node {
  readonly head: Head;
  readonly body: Statement;
}

export interface Block extends Node {
  readonly kind: 'block';
  readonly statements: readonly Statement[];
}

export interface Assignment extends Node {
  readonly kind: 'assignment';
  readonly targets: readonly Name[];
  readonly values: readonly (Term | Choice)[];
}

export interface Call extends Node {
  readonly kind: 'call';
  readonly target?: Name;
  readonly name: Name;
  readonly args: readonly Term[];
}

export interface Check extends Node {
  readonly kind: 'assume' | 'assert' | 'await';
  readonly condition: Formula;
}

export interface If extends Node {
  readonly kind: 'if';
  readonly arms: readonly Arm[];
  readonly otherwise?: Statement;
}

export type Statement =
  | Block
  | Assignment
  | Call
  | Check
  | If
  | (Node & { readonly kind: 'skip' | 'break' })
  | (Node & { readonly kind: 'return'; readonly value?: Term })
  | (Node & { readonly kind: 'local'; readonly names: readonly Name[] })
  | (Node & { readonly kind: 'labelled'; readonly label: Name; readonly body: Statement })
  | (Node & { readonly kind: 'while'; readonly head: Head; readonly body: Statement })
  | (Node & { readonly kind: 'atomic'; readonly body: Block });

export interface Routine extends Node {
  readonly kind: 'process' | 'procedure';
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Block;
}

export type Declaration =
  | Routine
  | (Node & { readonly kind: 'distinct'; readonly names: readonly Name[] })
  | (Node & { readonly kind: 'init'; readonly body: Block });

export type SpecItem =
  | (Node & { readonly kind: 'property'; readonly logic: Logic; readonly name: Name; readonly formula: Formula })
  | (Node & { readonly kind: 'fair'; readonly formula: Formula })
  | (Node & { readonly kind: 'fair-processes' });

export type Item = Statement | Declaration | SpecItem;

export function isSpecItem(item: Item): item is SpecItem {
  return item.kind === 'property' || item.kind === 'fair' || item.kind === 'fair-processes';
}

/** The nodes of `a && b && …` or `a || b || …`, innermost first. A loop, since such a chain can be very long. */
export function spineOf(formula: Connective): Connective[] {
  const spine = [formula];
  if (formula.kind === 'and' || formula.kind === 'or') {
    for (let node = formula.left; node.kind === formula.kind; node = node.left) spine.push(node);
  }
  return spine.reverse();
}

export function operandsOf(formula: Connective): Formula[] {
  const spine = spineOf(formula);
  return [spine[0].left, ...spine.map((node) => node.right)];
}

/** The statements directly inside `statement`. */
export function childrenOf(statement: Statement): readonly Statement[] {
  switch (statement.kind) {
    case 'block':
      return statement.statements;
    case 'if':
      return [...statement.arms.map((arm) => arm.body), ...(statement.otherwise ? [statement.otherwise] : [])];
    case 'labelled':
    case 'while':
    case 'atomic':
      return [statement.body];
    default:
      return [];
  }
}
