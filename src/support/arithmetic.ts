/** The operators, on numbers. There is no result for a divisor of 0, and one past 2^53 is not exact. */
export function calculate(operator: string, operands: readonly number[]): number | undefined {
  const [a, b] = operands;
  // Adding 0 turns -0 into 0.
  if (operands.length === 1) return 0 - a;
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b + 0;
  if (b === 0) return undefined;
  const truncated = a % b;
  const isRoundedUp = truncated !== 0 && truncated < 0 !== b < 0;
  if (operator === '%') return (isRoundedUp ? truncated + b : truncated) + 0;
  return (a - truncated) / b - Number(isRoundedUp) + 0;
}

/** Whether a comparison is true, given the sign of its left side less its right. */
export function satisfies(comparator: string, sign: number): boolean {
  if (comparator === '!=') return sign !== 0;
  return comparator.includes(sign < 0 ? '<' : sign > 0 ? '>' : '=');
}
