// The names that random programs use. A name has the same role in all of them.

export const VARIABLES = ['a', 'b', 'c', 'd'];
export const SHARED = [...VARIABLES, 'u', 'w'];
export const LOCALS = ['v', 't', 'mine', 'yours', 'own'];
export const MAPS = ['m', 'n', 'grid', 'state', 'before'];
export const COMMUTATIVE = ['join', 'near'];
export const OPERATORS = ['+', '-', '*', '/', '%'];
export const LABELS = ['l1', 'l2'];
export const ENDS = ['terminated', 'failed', 'blocked', 'deadlock'];

export const CONSTANTS = ['K', 'L'];
export const NODES = ['N0', 'N1', 'N2'];
export const DECLARATIONS = [CONSTANTS, [...NODES, 'NOBODY']];

/** Where a configuration keeps a variable. */
export const keyOf = (name, thread) => (LOCALS.includes(name) ? `${thread}.${name}` : name);
export const arityOf = (map) => (map === 'grid' ? 2 : 1);

/** The result of an operator on numbers, or nothing where it is an unknown function. */
export function calculate(operator, operands) {
  const [x, y] = operands;
  if (!operands.every(Number.isInteger) || ('/%'.includes(operator) && y === 0)) return undefined;
  if (operands.length === 1) return 0 - x;
  const quotient = Math.floor(x / y);
  return 0 + { '+': x + y, '-': x - y, '*': x * y, '/': quotient, '%': x - quotient * y }[operator];
}

/** What `x - c < x < x + c` says of one result, as pairs of a lower and a higher value. */
export function boundsOf(operator, [x, y], result, isPositive) {
  if (operator === '+') return [...(isPositive(y) ? [[x, result]] : []), ...(isPositive(x) ? [[y, result]] : [])];
  return operator === '-' && y !== undefined && isPositive(y) ? [[result, x]] : [];
}

/** Whether no chain of pairs leads from a value to itself. */
export function isAcyclic(pairs) {
  const highs = new Set(pairs.map(([, high]) => high));
  const rest = pairs.filter(([low]) => highs.has(low));
  return rest.length === 0 || (rest.length < pairs.length && isAcyclic(rest));
}
