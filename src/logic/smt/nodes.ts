/** Terms and formulas of first-order logic with equality and order. Equal ones are one object: see `Terms`. */

export interface TermSymbol {
  readonly id: number;
  readonly name: string;
  readonly arity: number;
  /**
   * A step may change a `state` symbol, and never a `function`. A `variable` is bound by a quantifier, or is free in a
   * step or a query; one with arguments stands for any function. The other two have a meaning of their own.
   */
  readonly kind: 'state' | 'function' | 'variable' | 'operator' | 'predicate';
  readonly isCommutative?: boolean;
}

/** A number, a truth value, or a constant, which differs from the others of each `distinct` declaration that it is in. */
export interface Value {
  readonly kind: 'value';
  readonly id: number;
  readonly value: number | boolean | string;
  readonly declarations: readonly number[];
}

export interface Applied {
  readonly kind: 'applied';
  readonly id: number;
  readonly symbol: TermSymbol;
  readonly args: readonly PlainTerm[];
}

export type PlainTerm = Value | Applied;

/** Cases stand only at the top of a term, so an atom has none. */
export interface Cases {
  readonly kind: 'cases';
  readonly id: number;
  readonly test: Formula;
  readonly whenTrue: Term;
  readonly whenFalse: Term;
}

export type Term = PlainTerm | Cases;

/** An atom or its negation. A relation is a function that is compared with `true`. */
export interface Literal {
  readonly kind: 'equal' | 'less';
  readonly id: number;
  readonly left: PlainTerm;
  readonly right: PlainTerm;
  readonly isPositive: boolean;
}

/** An empty `and` is true, and an empty `or` false. */
export interface Junction {
  readonly kind: 'and' | 'or';
  readonly id: number;
  readonly operands: readonly Formula[];
}

export interface Quantified {
  readonly kind: 'forall' | 'exists';
  readonly id: number;
  readonly variable: Applied;
  readonly body: Formula;
}

/** In negation normal form. */
export type Formula = Literal | Junction | Quantified;
export type Node = Term | Formula;

export function areApart(a: Value, b: Value): boolean {
  if (a === b) return false;
  return (
    typeof a.value !== 'string' ||
    typeof b.value !== 'string' ||
    a.declarations.some((each) => b.declarations.includes(each))
  );
}

export function numberIn(term: Term): number | undefined {
  return term.kind === 'value' && typeof term.value === 'number' ? term.value : undefined;
}

export function isVariable(node: Node): node is Applied & { readonly args: readonly [] } {
  return node.kind === 'applied' && node.symbol.kind === 'variable' && node.args.length === 0;
}

export function childrenOf(node: Node): readonly Node[] {
  if ('left' in node) return [node.left, node.right];
  if ('args' in node) return node.args;
  if ('operands' in node) return node.operands;
  if ('test' in node) return [node.test, node.whenTrue, node.whenFalse];
  return 'body' in node ? [node.body] : [];
}

/** These and all within them, each once. */
export function nodesIn(roots: Iterable<Node>): Set<Node> {
  const found = new Set(roots);
  for (const node of found) for (const child of childrenOf(node)) found.add(child);
  return found;
}

export function applicationsIn(roots: Iterable<Node>): Applied[] {
  return [...nodesIn(roots)].filter((node) => node.kind === 'applied');
}

export function freeVariablesIn(roots: Iterable<Node>): Applied[] {
  const nodes = [...nodesIn(roots)];
  const bound = new Set(nodes.flatMap((node) => ('variable' in node ? [node.variable] : [])));
  return nodes.filter(isVariable).filter((variable) => !bound.has(variable));
}

export function hasQuantifier(formula: Formula): boolean {
  return [...nodesIn([formula])].some((node) => 'variable' in node);
}

export function casesOf(term: Term): PlainTerm[] {
  const found = new Set([term]);
  for (const each of found) if (each.kind === 'cases') found.add(each.whenTrue).add(each.whenFalse);
  return [...found].filter((each) => each.kind !== 'cases');
}

export function junctsOf(kind: Junction['kind'], formula: Formula): readonly Formula[] {
  return formula.kind === kind ? formula.operands : [formula];
}

/** Of `x + c` or `x - c` for a number `c`: `x`, and what is added to it. */
export function offsetOf(term: PlainTerm): { base: PlainTerm; offset: number } | undefined {
  if (term.kind === 'value' || term.symbol.kind !== 'operator' || term.args.length !== 2) return undefined;
  const [sign, amount] = [{ '+': 1, '-': -1 }[term.symbol.name], numberIn(term.args[1])];
  return sign === undefined || amount === undefined ? undefined : { base: term.args[0], offset: sign * amount };
}
