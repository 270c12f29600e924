// Values as whole terms, and path conditions with nothing forgotten.
import { ways } from './evaluate.js';
import { ending, running, successors, threadNames } from './execute.js';
import { calculate, DECLARATIONS, OPERATORS } from './names.js';
import { alwaysDiffer, closure, isFeasible, literal, termOf, TERMS } from './terms.js';

/** Those of the `[answer, fact]` that the path condition allows. A fact that is already entailed adds nothing. */
function split(config, ...cases) {
  const feasible = cases.filter(([, fact]) => isFeasible([...config.path, fact]));
  if (feasible.length === 1) return [[feasible[0][0], config]];
  return feasible.map(([answer, fact]) => [answer, { ...config, path: [...config.path, fact] }]);
}

/** `met` has the values that a later `fresh()` differs from, beyond those that it always does. */
const meet = (term, config) => [term, config.met.includes(term) ? config : { ...config, met: [...config.met, term] }];

/** A name that nothing has had yet. */
function newName(config) {
  const count = (config.drawn[config.thread] ?? 0) + 1;
  return [`${config.thread}#${count}`, { ...config, drawn: { ...config.drawn, [config.thread]: count } }];
}

export const symbolic = {
  start: () => ({ drawn: {}, met: [], path: [] }),
  beginStep: (config) => config,
  literal,
  read: (config, key) => config.env[key] ?? termOf(DECLARATIONS.flat().includes(key) ? 'constant' : 'initial', key),
  unknown(config) {
    const [name, after] = newName(config);
    return meet(termOf('drawn', name), after);
  },
  fresh(config) {
    const [name, after] = newName(config);
    const term = termOf('fresh', name);
    return [meet(term, { ...after, path: [...config.path, ...config.met.map((old) => ['!=', term, old])] })];
  },
  pick: (config, members, evaluate) => members.flatMap((member) => evaluate(member, config)),
  apply(config, f, args) {
    const operands = args.map((arg) => TERMS[arg].value);
    const result = OPERATORS.includes(f) ? calculate(f, operands) : undefined;
    return result === undefined ? meet(termOf('applied', f, args), config) : [literal(result), config];
  },
  cell: (config, base, keys) => meet(termOf('applied', `[${base}]`, keys), config),
  filled: (config) => config,
  unknownMap(config) {
    const [base, after] = newName(config);
    return [[{ base, writes: [] }, after]];
  },
  equal(config, a, b) {
    if (a === b || alwaysDiffer(a, b)) return [[a === b, config]];
    return split(config, [true, ['==', a, b]], [false, ['!=', a, b]]);
  },
  order: (config, a, b) => split(config, [-1, ['<', a, b]], [0, ['==', a, b]], [1, ['<', b, a]]),
  related: (config, f, args) =>
    split(config, ...[true, false].map((answer) => [answer, ['==', termOf('applied', f, args), literal(answer)]])),
  choose: (config) => [
    [true, config],
    [false, config],
  ],
  canWait: (outcomes) => outcomes.some(([result]) => result),
};

/** Whether the configuration entails a state formula. */
export function entails(program, config, formula) {
  const isOf = (process, name) => process === undefined || name === process || name.startsWith(`${process}(`);
  const plain = (atom) => {
    if (atom.op === 'must') return entails(program, config, atom.args[0]);
    if (atom.op === 'may') return !entails(program, config, { op: '!', args: atom.args });
    if (atom.op !== '@') return ending(config) === atom.op && successors(program, config, symbolic).length === 0;
    return running(config).some(
      (thread) => config.stacks[thread][0].label === atom.label && isOf(atom.process, threadNames(program)[thread]),
    );
  };
  return ways(formula, config, symbolic, plain).every(([result]) => result);
}

/** The comparisons that are sure to find a difference where the formula has this value. */
function separations(formula, value) {
  const { op, args } = formula;
  if (op === '==' || op === '!=') return (op === '!=') === value ? [formula] : [];
  if (op === '!') return separations(args[0], !value);
  if (op === '->') return value ? [] : [...separations(args[0], true), ...separations(args[1], false)];
  return op === (value ? '&&' : '||') ? args.flatMap((arg) => separations(arg, value)) : [];
}

/** Like `symbolic`, but it also applies the paper's definition of coherence, and calls `onBreach` with the rule. */
export function watchingCoherence(keysInScope, onBreach) {
  const forgotten = (config, extra) => {
    const { find } = closure(config.path, [...config.computed, ...config.held, ...extra]);
    return { find, isLost: (term) => !config.held.some((other) => find(other) === find(term)) };
  };
  return {
    ...symbolic,
    start: () => ({ ...symbolic.start(), computed: [], held: [], inInit: true }),
    beginStep: (config, statement) => ({
      ...config,
      inInit: false,
      held: keysInScope(config).map((key) => symbolic.read(config, key)),
      exempt: statement.type === 'assume' ? separations(statement.test, true) : [],
    }),
    apply(config, f, args) {
      const term = termOf('applied', f, args);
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
