// Whole terms, and whether a path condition over them can be true. Slow, and plainly right.
import { boundsOf, calculate, COMMUTATIVE, DECLARATIONS, isAcyclic, OPERATORS } from './names.js';

/**
 * A term is an index into this. Its `kind` is `literal` (with a `value`), `constant`, `initial` (what a variable starts
 * with), `drawn` (by a `*`), `fresh` or `applied`.
 */
export const TERMS = [];
const INDEXES = new Map();

export function termOf(kind, f, args = []) {
  const key = `${kind} ${f}(${args})`;
  if (!INDEXES.has(key)) {
    INDEXES.set(key, TERMS.push({ kind, f, args, value: kind === 'literal' ? f : undefined }) - 1);
  }
  return INDEXES.get(key);
}

export const literal = (value) => termOf('literal', value);
const isCommutative = (f) => f === '+' || f === '*' || COMMUTATIVE.includes(f);

/**
 * The classes of a path condition's terms, by sweeping until nothing changes. A path condition is a list of
 * `['==', a, b]`, `['!=', a, b]` and `['<', a, b]`. A class that has a literal is represented by it.
 */
export function closure(path, extraTerms = []) {
  const terms = new Set([...extraTerms, ...path.flatMap(([, a, b]) => [a, b])]);
  for (const term of terms) for (const arg of TERMS[term].args) terms.add(arg);
  const parent = new Map();
  const find = (term) => (parent.has(term) ? find(parent.get(term)) : term);
  const valueOf = (term) => TERMS[find(term)].value;
  const union = (a, b) => {
    if (find(a) !== find(b)) parent.set(...(valueOf(a) === undefined ? [find(a), find(b)] : [find(b), find(a)]));
  };
  for (const [relation, a, b] of path) if (relation === '==') union(a, b);
  const applied = [...terms].filter((term) => TERMS[term].kind === 'applied');
  // Once two literals are equal, arithmetic could go on for ever.
  const isAbsurd = () => [...parent.keys()].some((term) => TERMS[term].kind === 'literal');
  for (let size = -1; size !== parent.size && !isAbsurd();) {
    size = parent.size;
    const seen = new Map();
    for (const term of applied) {
      const { f, args } = TERMS[term];
      const key = `${f}(${isCommutative(f) ? args.map(find).sort() : args.map(find)})`;
      if (seen.has(key)) union(term, seen.get(key));
      seen.set(key, term);
      const result = OPERATORS.includes(f) ? calculate(f, args.map(valueOf)) : undefined;
      if (result === undefined) continue;
      terms.add(literal(result));
      union(term, literal(result));
    }
  }
  return { terms: [...terms], find, valueOf };
}

/** Whether two different terms without arguments differ whatever the path condition. */
export function alwaysDiffer(a, b) {
  const kinds = [TERMS[a].kind, TERMS[b].kind].sort().join();
  if (kinds !== 'constant,constant') return /^(constant|literal),literal$/.test(kinds) || isFreshAndOld(kinds);
  return DECLARATIONS.some((names) => names.includes(TERMS[a].f) && names.includes(TERMS[b].f));
}

const isFreshAndOld = (kinds) => kinds.includes('fresh') && !/drawn|applied/.test(kinds);

export function isFeasible(path) {
  const { terms, find, valueOf } = closure(path);
  if (path.some(([relation, a, b]) => relation === '!=' && find(a) === find(b))) return false;
  const leaves = terms.filter((term) => TERMS[term].args.length === 0);
  if (leaves.some((a) => leaves.some((b) => a < b && find(a) === find(b) && alwaysDiffer(a, b)))) return false;
  const numbers = leaves.filter((term) => Number.isInteger(TERMS[term].value)).sort((a, b) => valueOf(a) - valueOf(b));
  const isPositive = (term) => Number.isInteger(valueOf(term)) && valueOf(term) > 0;
  const order = [
    ...path.filter(([relation]) => relation === '<').map(([, low, high]) => [low, high]),
    ...numbers.slice(1).map((number, i) => [numbers[i], number]),
    ...terms.flatMap((term) => boundsOf(TERMS[term].f, TERMS[term].args, term, isPositive)),
  ];
  return isAcyclic(order.map((pair) => pair.map(find)));
}
