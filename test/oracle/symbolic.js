// Values as whole terms, and path conditions with nothing forgotten. Slow, and plainly right.
import { ending, running, successors, ways } from './execute.js';
import { CONSTANTS } from './generate.js';

/** A term is a number. `TERMS` has its symbol and arguments; a name or a `*` has no arguments. */
const TERMS = [];
const NUMBERS = new Map();

function termOf(f, args = []) {
  const key = `${f}(${args})`;
  if (!NUMBERS.has(key)) NUMBERS.set(key, TERMS.push({ f, args }) - 1);
  return NUMBERS.get(key);
}

const [TRUE, FALSE] = [termOf('#true'), termOf('#false')];

function subterms(roots) {
  const all = new Set(roots);
  for (const term of all) for (const arg of TERMS[term].args) all.add(arg);
  return [...all];
}

/** The class of each term under the equalities of a path condition, by sweeping until nothing changes. */
function closure(path, extraTerms = []) {
  const parent = new Map();
  const find = (term) => (parent.has(term) ? find(parent.get(term)) : term);
  const union = (a, b) => find(a) !== find(b) && parent.set(find(a), find(b));
  for (const [equal, a, b] of path) if (equal) union(a, b);
  const terms = subterms([...extraTerms, ...path.flatMap(([, a, b]) => [a, b])]);
  for (let size = -1; size !== parent.size;) {
    size = parent.size;
    const seen = new Map();
    for (const term of terms) {
      const key = `${TERMS[term].f}(${TERMS[term].args.map(find)})`;
      if (seen.has(key)) union(term, seen.get(key));
      seen.set(key, term);
    }
  }
  return find;
}

function isFeasible(path) {
  const find = closure(path);
  return path.every(([equal, a, b]) => equal || find(a) !== find(b));
}

function split(config, yes, no) {
  const outcomes = [
    [true, yes],
    [false, no],
  ].filter(([, literal]) => isFeasible([...config.path, literal]));
  // A literal that is already entailed adds nothing.
  if (outcomes.length === 1) return [[outcomes[0][0], config]];
  return outcomes.map(([answer, literal]) => [answer, { ...config, path: [...config.path, literal] }]);
}

export const symbolic = {
  start: () => ({
    env: {},
    drawn: {},
    path: [
      [false, TRUE, FALSE],
      [false, ...CONSTANTS.map((name) => termOf(name))],
    ],
  }),
  beginStep: (config) => config,
  read: (config, key) => config.env[key] ?? termOf(key),
  unknown(config) {
    const count = (config.drawn[config.thread] ?? 0) + 1;
    return [termOf(`*${config.thread}${count}`), { ...config, drawn: { ...config.drawn, [config.thread]: count } }];
  },
  apply: (config, f, args) => [termOf(f, args), config],
  equal: (config, a, b) => split(config, [true, a, b], [false, a, b]),
  related: (config, f, args) => split(config, [true, termOf(f, args), TRUE], [true, termOf(f, args), FALSE]),
  choose: (config) => [
    [true, config],
    [false, config],
  ],
  canWait: (outcomes) => outcomes.some(([result]) => result),
};

/** Whether the configuration entails a state formula. */
export function entails(program, config, formula) {
  const plain = (atom) => {
    if (atom.op === 'must') return entails(program, config, atom.args[0]);
    if (atom.op === 'may') return !entails(program, config, { op: '!', args: atom.args });
    if (atom.op === '@') return running(config).some((thread) => config.stacks[thread][0].label === atom.label);
    return ending(config) === atom.op && successors(program, config, symbolic).length === 0;
  };
  return ways(formula, config, symbolic, plain).every(([result]) => result);
}

/** Like `symbolic`, but it also applies the paper's definition of coherence, and calls `onBreach` with the rule. */
export function watchingCoherence(keysInScope, onBreach) {
  const conjuncts = (formula) => (formula.op === '&&' ? formula.args.flatMap(conjuncts) : [formula]);
  const forgotten = (config, extra) => {
    const find = closure(config.path, [...config.computed, ...config.held, ...extra]);
    return { find, isLost: (term) => !config.held.some((other) => find(other) === find(term)) };
  };
  return {
    ...symbolic,
    start: () => ({ ...symbolic.start(), computed: [], held: [], inInit: true }),
    beginStep: (config, statement) => ({
      ...config,
      inInit: false,
      held: keysInScope(config).map((key) => symbolic.read(config, key)),
      exempt: statement.type === 'assume' ? conjuncts(statement.test).filter(({ op }) => op === '!=') : [],
    }),
    apply(config, f, args) {
      const term = termOf(f, args);
      const { find, isLost } = forgotten(config, [term]);
      if (!config.inInit && isLost(term) && config.computed.some((old) => find(old) === find(term))) {
        onBreach('memoizing');
      }
      return [term, { ...config, computed: [...config.computed, term], held: [...config.held, term] }];
    },
    equal(config, a, b, comparison) {
      const { find, isLost } = forgotten(config, [a, b]);
      const above = new Set(config.exempt.includes(comparison) ? [] : [find(a), find(b)]);
      for (const below of above) {
        for (const term of config.computed.filter((t) => TERMS[t].args.some((arg) => find(arg) === below))) {
          if (isLost(term)) onBreach('early-assume');
          above.add(find(term));
        }
      }
      return symbolic.equal(config, a, b);
    },
  };
}
