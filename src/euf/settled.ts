import type { Condition, Term } from '../program/ir.js';
import { satisfies } from '../support/arithmetic.js';
import { NO_SLOT, type Data } from './data.js';
import { NO, opposite, UNDETERMINED, YES, type Truth } from './feasibility.js';

type Test = () => Truth;

/**
 * A quick test of a condition on the slots that are loaded. It is undetermined wherever it would need more; and if
 * `inOrder`, also where an evaluation from left to right would meet an open question on the way.
 */
export function settledBySlots(condition: Condition, data: Data, inOrder = false): Test {
  const { slots, known } = data;
  const part = (operand: Condition): Test => settledBySlots(operand, data, inOrder);
  switch (condition.kind) {
    case 'not': {
      const operand = part(condition.operand);
      return () => opposite(operand());
    }
    case 'implies':
      return part({ kind: 'or', operands: [{ kind: 'not', operand: condition.operands[0] }, condition.operands[1]] });
    case 'and':
    case 'or':
      return folding(condition.kind === 'and' ? YES : NO, condition.operands.map(part), inOrder);
    case 'comparison':
    case 'order': {
      const [left, right] = [placeOf(condition.left, data), placeOf(condition.right, data)];
      if (left === undefined || right === undefined) return () => UNDETERMINED;
      const comparator = condition.kind === 'order' ? condition.operator : condition.equal ? '==' : '!=';
      const [below, same, above] = [-1, 0, 1].map((sign) => (satisfies(comparator, sign) ? YES : NO));
      const isOrder = condition.kind === 'order';
      return () => {
        const a = left < 0 ? -left : slots[left];
        const b = right < 0 ? -right : slots[right];
        if (a === 0 || b === 0) return UNDETERMINED;
        if (a === b) return same;
        if (!isOrder) return known.areApart(a, b) ? below : UNDETERMINED;
        const difference = known.numbers[a] - known.numbers[b];
        return difference < 0 ? below : difference > 0 ? above : UNDETERMINED;
      };
    }
    default:
      return () => UNDETERMINED;
  }
}

/** A slot, or the negative of a code. */
function placeOf(term: Term, { slotOf, known }: Data): number | undefined {
  if (term.kind === 'variable') return slotOf[term.variable] === NO_SLOT ? undefined : slotOf[term.variable];
  const isExact = term.kind === 'literal' && (typeof term.value === 'boolean' || Number.isSafeInteger(term.value));
  return (isExact && -known.ofLiteral(term.value)) || undefined;
}

/** The conjunction of `parts` if `neutral` is YES, and their disjunction if it is NO. */
export function folding<Input>(
  neutral: Truth,
  parts: readonly ((input: Input) => Truth)[],
  stopsAtDoubt = false,
): (input?: Input) => Truth {
  const decisive = opposite(neutral);
  return (input) => {
    let result = neutral;
    for (let i = 0; i < parts.length; i++) {
      const truth = parts[i](input as Input);
      if (truth === decisive || (stopsAtDoubt && truth === UNDETERMINED)) return truth;
      if (truth !== neutral) result = truth;
    }
    return result;
  };
}
