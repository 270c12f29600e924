import type { Span } from './source.js';

interface Node {
  readonly span: Span;
}

export interface Name extends Node {
  readonly text: string;
  /** Resolution sets this on the name of a local or a parameter. */
  readonly isLocal?: boolean;
}

/** `*`: an unknown value, or a free choice. */
export interface Choice extends Node {
  readonly kind: 'choice';
}

export const END_ATOMS = ['terminated', 'failed', 'blocked', 'deadlock'] as const;
export type EndAtom = (typeof END_ATOMS)[number];
export type Logic = 'ctl' | 'ltl';
export type Quantifier = 'A' | 'E';
export type TemporalOperator = 'X' | 'F' | 'G' | 'U' | 'R' | 'W';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';
export type Comparator = '==' | '!=' | '<' | '<=' | '>' | '>=';

interface ExpressionNode extends Node {
  readonly isBracketed?: boolean;
  /** Expansion sets this on a value that it has put in place of a name, or has computed. */
  readonly isKnown?: boolean;
  /** And this on the value of a binder: a number for each binder in the text. */
  readonly binder?: number;
}

export interface Word extends ExpressionNode {
  readonly kind: 'word';
  readonly name: Name;
}

export interface Cell extends ExpressionNode {
  readonly kind: 'cell';
  readonly name: Name;
  readonly keys: readonly Expression[];
}

export interface Application extends ExpressionNode {
  readonly kind: 'application';
  readonly name: Name;
  readonly args: readonly Expression[];
}

export interface Comparison extends ExpressionNode {
  readonly kind: 'comparison';
  readonly operator: Comparator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Connective extends ExpressionNode {
  readonly kind: 'and' | 'or' | 'implies' | 'iff';
  readonly left: Expression;
  readonly right: Expression;
}

export interface TemporalFormula extends ExpressionNode {
  readonly kind: 'temporal';
  readonly quantifier?: Quantifier;
  readonly operator: TemporalOperator;
  readonly operatorSpan: Span;
  readonly operands: readonly Expression[];
}

/** `P` or `P(i)`. After expansion the arguments are part of the name. */
export interface Member {
  readonly name: Name;
  readonly args: readonly Expression[];
}

/** What only a property can say. The last three kinds are words and applications until they are resolved. */
export type PropertyAtom = ExpressionNode &
  (
    | { readonly kind: 'label'; readonly process?: Member; readonly label: Name }
    | { readonly kind: 'end'; readonly atom: EndAtom }
    | { readonly kind: 'must' | 'may'; readonly operand: Expression }
  );

export interface PrivateVariable extends ExpressionNode {
  readonly kind: 'private';
  readonly process: Member;
  readonly name: Name;
}

export type Listing =
  | (Node & { readonly kind: 'enumeration'; readonly members: readonly Expression[] })
  | (Node & { readonly kind: 'range'; readonly from: Expression; readonly to: Expression });

/** What resolution puts in the place of a word that names no variable. Expansion leaves none of these. */
export type Reference = ExpressionNode &
  (
    | { readonly kind: 'bound'; readonly by: Binder }
    | { readonly kind: 'const-name'; readonly name: Name }
    /** It counts only if expansion gets there, which a known test or an empty set may prevent. */
    | { readonly kind: 'mistake'; readonly error: Error }
  );

export type SetExpression = Word | Reference | Listing;

export interface Binder {
  readonly name: Name;
  /** `*` is all values. */
  readonly set: SetExpression | Choice;
}

/** What expansion puts in the place of the `k` of `forall k in *`. Uses with one `id` are the same value. */
export interface AnyValue extends ExpressionNode {
  readonly kind: 'any-value';
  readonly name: Name;
  readonly id: number;
}

/** Expansion leaves none of these, but for a `forall` with just its binders over `*`. */
export type Shorthand = ExpressionNode &
  (
    | { readonly kind: 'membership'; readonly element: Expression; readonly set: SetExpression }
    | { readonly kind: 'forall' | 'exists'; readonly binders: readonly Binder[]; readonly body: Expression }
    | { readonly kind: 'leads-to'; readonly left: Expression; readonly right: Expression }
  );

/** A value, a condition or a temporal formula. */
export type Expression =
  | Word
  | Cell
  | Application
  | Comparison
  | Connective
  | TemporalFormula
  | PropertyAtom
  | PrivateVariable
  | AnyValue
  | Shorthand
  | Reference
  | (ExpressionNode & { readonly kind: 'literal'; readonly value: boolean | number })
  | (ExpressionNode & { readonly kind: 'fresh' })
  | (ExpressionNode & { readonly kind: 'not'; readonly operand: Expression })
  | (ExpressionNode & {
      readonly kind: 'arithmetic';
      readonly operator: ArithmeticOperator;
      readonly operands: readonly Expression[];
    })
  | (ExpressionNode & {
      readonly kind: 'conditional';
      readonly test: Expression;
      readonly whenTrue: Expression;
      readonly whenFalse: Expression;
    });

export type Target = Word | Cell | (Node & { readonly kind: 'every-cell'; readonly name: Name });

/** `if (test)` or `while (test)`. */
export interface Head extends Node {
  readonly test: Expression | Choice;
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
  readonly targets: readonly Target[];
  readonly values: readonly (Expression | Listing | Choice)[];
}

export interface Call extends Node {
  readonly kind: 'call';
  readonly target?: Target;
  /** How deeply it is nested in its routine, once that is resolved. */
  readonly depth?: number;
  readonly name: Name;
  readonly args: readonly Expression[];
}

export interface Check extends Node {
  readonly kind: 'assume' | 'assert' | 'await';
  readonly condition: Expression;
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
  | (Node & { readonly kind: 'return'; readonly value?: Expression })
  | (Node & { readonly kind: 'local'; readonly names: readonly Name[] })
  | (Node & { readonly kind: 'labelled'; readonly label: Name; readonly body: Statement })
  | (Node & { readonly kind: 'while'; readonly head: Head; readonly body: Statement })
  | (Node & { readonly kind: 'for'; readonly binders: readonly Binder[]; readonly body: Statement })
  | (Node & { readonly kind: 'atomic'; readonly body: Block });

export interface Routine extends Node {
  readonly kind: 'process' | 'rule' | 'procedure';
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly binders: readonly Binder[];
  readonly body: Block;
  /** Of its deepest part, once it is resolved. */
  readonly depth?: number;
  /** Expansion makes one routine for each member of a family, named like `P(0)`, with no binders. */
  readonly family?: { readonly name: string; readonly args: readonly Expression[] };
}

export type Definition =
  | (Node & { readonly kind: 'const'; readonly name: Name; readonly value: Expression | Listing })
  | (Node & {
      readonly kind: 'define';
      readonly name: Name;
      readonly parameters: readonly Name[];
      readonly body: Expression;
    });

export type Declaration =
  | Routine
  | Definition
  | (Node & { readonly kind: 'distinct'; readonly names: readonly Name[] })
  | (Node & { readonly kind: 'commutative'; readonly names: readonly Name[] })
  | (Node & { readonly kind: 'init'; readonly body: Block });

export type SpecItem =
  | (Node & { readonly kind: 'property'; readonly logic: Logic; readonly name: Name; readonly formula: Expression })
  | (Node & { readonly kind: 'fair'; readonly formula: Expression })
  | (Node & { readonly kind: 'fair-processes'; readonly isStrong: boolean });

export type Item = Statement | Declaration | SpecItem;

export function isSpecItem(item: Item): item is SpecItem {
  return item.kind === 'property' || item.kind === 'fair' || item.kind === 'fair-processes';
}

export function isDefinition(item: Item): item is Definition {
  return item.kind === 'const' || item.kind === 'define';
}

export function isRoutine(item: Item): item is Routine {
  return item.kind === 'process' || item.kind === 'rule' || item.kind === 'procedure';
}

export function isStatement(item: Item): item is Statement {
  const isDeclaration =
    isDefinition(item) || isRoutine(item) || ['distinct', 'commutative', 'init'].includes(item.kind);
  return !isDeclaration && !isSpecItem(item);
}

export function isConnective(expression: Expression): expression is Connective {
  return ['and', 'or', 'implies', 'iff'].includes(expression.kind);
}

/** The nodes of `a && b && …` or `a || b || …`, innermost first. A loop, since such a chain can be very long. */
export function spineOf(formula: Connective): Connective[] {
  const spine = [formula];
  if (formula.kind === 'and' || formula.kind === 'or') {
    for (let node = formula.left; node.kind === formula.kind; node = node.left) spine.push(node);
  }
  return spine.reverse();
}

export function operandsOf(formula: Connective): Expression[] {
  const spine = spineOf(formula);
  return [spine[0].left, ...spine.map((node) => node.right)];
}

/** The expressions directly inside one, sets and members aside. A chain counts as one node. */
export function partsOf(expression: Expression): readonly Expression[] {
  if (isConnective(expression)) return operandsOf(expression);
  if ('left' in expression) return [expression.left, expression.right];
  if ('operands' in expression) return expression.operands;
  if ('operand' in expression) return [expression.operand];
  if ('args' in expression) return expression.args;
  if ('keys' in expression) return expression.keys;
  if ('test' in expression) return [expression.test, expression.whenTrue, expression.whenFalse];
  return 'body' in expression ? [expression.body] : 'element' in expression ? [expression.element] : [];
}

/** A copy with other parts, of a node that is no connective, conditional, quantifier or membership. */
export function withParts(expression: Expression, parts: readonly Expression[]): Expression {
  if ('left' in expression) return { ...expression, left: parts[0], right: parts[1] };
  if ('operands' in expression) return { ...expression, operands: parts };
  if ('operand' in expression) return { ...expression, operand: parts[0] };
  if ('args' in expression) return { ...expression, args: parts };
  return 'keys' in expression ? { ...expression, keys: parts } : expression;
}

/** The expressions that a set is made from. */
export function partsOfSet(set: SetExpression): readonly Expression[] {
  return set.kind === 'enumeration' ? set.members : set.kind === 'range' ? [set.from, set.to] : [set];
}

export type Evaluated = Assignment['values'][number] | Target;

/** What a statement itself tests, computes or writes to. */
export function evaluatedIn(statement: Statement): readonly Evaluated[] {
  if (statement.kind === 'assignment') return [...statement.targets, ...statement.values];
  if (statement.kind === 'call') return [statement.target ?? [], statement.args].flat();
  if (statement.kind === 'if') return statement.arms.map(({ head }) => head.test);
  if (statement.kind === 'while') return [statement.head.test];
  if (statement.kind === 'return') return statement.value ? [statement.value] : [];
  return 'condition' in statement ? [statement.condition] : [];
}

/** The parameters, and then the locals. */
export function privateNamesOf(routine: Routine): Name[] {
  const locals = routine.body.statements.flatMap((statement) => (statement.kind === 'local' ? statement.names : []));
  return [...routine.parameters, ...locals];
}

/** All statements of an item. */
export function statementsOf(item: Item): Statement[] {
  return descendants(isRoutine(item) || item.kind === 'init' ? [item.body] : isStatement(item) ? [item] : []);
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
    case 'for':
    case 'atomic':
      return [statement.body];
    default:
      return [];
  }
}

/** The statements and all that are inside them, in the order of the text. */
export function descendants(statements: readonly Statement[], found: Statement[] = []): Statement[] {
  for (const statement of statements) {
    found.push(statement);
    descendants(childrenOf(statement), found);
  }
  return found;
}
