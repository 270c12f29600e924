import type { Comparison, Condition, Ordering, Term } from '../../language/program/ir.js';
import { satisfies } from '../../support/arithmetic.js';
import { NO_SLOT, type Data } from './data.js';
import { NO, UNDETERMINED, YES, type Truth } from './feasibility.js';

/** A test is a row of two operands, whether they are ordered, and where to go on if the first is below, equal, above. */
const [LEFT, RIGHT, IS_ORDER, BELOW, EQUAL, ABOVE] = [0, 1, 2, 3, 4, 5];

/** In place of a row to go on with. */
const exit = (truth: Truth): number => -1 - truth;

/**
 * A quick evaluation of a condition, from left to right, on the slots that are loaded. It is undetermined once it meets
 * a question that needs more. A protocol spends much of its time on guards, so this is a table and not a tree.
 */
export function settledBySlots(condition: Condition, data: Data): () => Truth {
  const rows: number[] = [];
  const leaf = (node: Comparison | Ordering, ifTrue: number, ifFalse: number): number => {
    const [left, right] = [placeOf(node.left, data), placeOf(node.right, data)];
    if (left === undefined || right === undefined) return exit(UNDETERMINED);
    const comparator = node.kind === 'order' ? node.operator : node.equal ? '==' : '!=';
    const ways = [-1, 0, 1].map((sign) => (satisfies(comparator, sign) ? ifTrue : ifFalse));
    return rows.push(left, right, Number(node.kind === 'order'), ...ways) - (ABOVE + 1);
  };
  const compile = (node: Condition, ifTrue: number, ifFalse: number): number => {
    switch (node.kind) {
      case 'not':
        return compile(node.operand, ifFalse, ifTrue);
      case 'implies':
        return compile(node.operands[0], compile(node.operands[1], ifTrue, ifFalse), ifTrue);
      case 'and':
        return node.operands.reduceRight((rest, operand) => compile(operand, rest, ifFalse), ifTrue);
      case 'or':
        return node.operands.reduceRight((rest, operand) => compile(operand, ifTrue, rest), ifFalse);
      default:
        return 'left' in node ? leaf(node, ifTrue, ifFalse) : exit(UNDETERMINED);
    }
  };
  const start = compile(condition, exit(YES), exit(NO));
  const table = Int32Array.from(rows);
  return () => follow(table, start, data);
}

function follow(table: Int32Array, start: number, { slots, known }: Data): Truth {
  let row = start;
  while (row >= 0) {
    const left = table[row + LEFT];
    const right = table[row + RIGHT];
    const a = left < 0 ? -left : slots[left];
    const b = right < 0 ? -right : slots[right];
    if (a === 0 || b === 0) return UNDETERMINED;
    if (a === b) row = table[row + EQUAL];
    else if (table[row + IS_ORDER] === 0 ? known.areApart(a, b) : known.numbers[a] < known.numbers[b]) {
      row = table[row + BELOW];
    } else if (known.numbers[a] > known.numbers[b]) row = table[row + ABOVE];
    else return UNDETERMINED;
  }
  return (-1 - row) as Truth;
}

/** A slot, or the negative of a code. */
function placeOf(term: Term, { slotOf, known }: Data): number | undefined {
  if (term.kind === 'variable') return slotOf[term.variable] === NO_SLOT ? undefined : slotOf[term.variable];
  const isExact = term.kind === 'literal' && (typeof term.value === 'boolean' || Number.isSafeInteger(term.value));
  return (isExact && -known.ofLiteral(term.value)) || undefined;
}
