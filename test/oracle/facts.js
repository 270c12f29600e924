// Reads back the facts that cupcheck prints.
import { arityOf, MAPS } from './names.js';

const LEVELS = [['->'], ['||'], ['&&'], ['==', '!=', '<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];

/** Of whole maps, a fact says `m == n` or `m == [* := v]`. */
function comparison(op, ...sides) {
  const [left, right] = sides[0].fill === undefined ? sides : sides.toReversed();
  if (!MAPS.includes(left)) return { op, left, right };
  if (MAPS.includes(right)) return { op: 'same', maps: sides };
  return { op, left: { map: left, keys: Array(arityOf(left)).fill('*') }, right: right.fill };
}

/** A local is named `mine`, `P.mine` or `P(0).mine`. */
export function readFact(text) {
  const tokens = text.match(/\w+\([\w, ]+\)\.[\w.]+|[\w.']+|[=!<>:]=|&&|\|\||->|\S/g);
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const asCondition = (tree) => (tree.op ? tree : tree.f ? { op: 'relation', ...tree } : { op: 'holds', value: tree });

  function listUntil(end) {
    const items = [expression()];
    while (take(',')) items.push(expression());
    take(end);
    return items;
  }

  function operand() {
    if (take('!')) return { op: '!', args: [asCondition(operand())] };
    if (take('-')) return { f: '-', args: [operand()] };
    if (take('(')) return listUntil(')')[0];
    if (take('[')) return take('*') && take(':=') && { fill: listUntil(']')[0] };
    const word = tokens.shift();
    if (take('(')) return { f: word, args: listUntil(')') };
    if (take('[')) return { map: word, keys: listUntil(']') };
    if (word === 'true' || word === 'false') return { op: word };
    return /^\d/.test(word) ? Number(word) : word;
  }

  function expression(level = 0) {
    if (level === LEVELS.length) return operand();
    let left = expression(level + 1);
    if (level === 3 && take('in') && take('{')) {
      const options = listUntil('}').map((right) => comparison('==', left, right));
      return options.reduce((a, b) => ({ op: '||', args: [a, b] }));
    }
    for (let op; (op = take(...LEVELS[level]));) {
      const right = expression(level + 1);
      if (level < 3) left = { op, args: [left, right].map(asCondition) };
      else left = level === 3 ? comparison(op, left, right) : { f: op, args: [left, right] };
    }
    return left;
  }

  const fact = asCondition(expression());
  if (tokens.length > 0) throw new Error(`cannot read the fact '${text}'`);
  // The executor can only prove two maps equal, so it takes a fact that assumes so on trust.
  return fact.op !== 'same' && JSON.stringify(fact).includes('"same"') ? { op: 'true' } : fact;
}
