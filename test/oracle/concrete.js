// A plain interpreter's values, with the tables and choices of a trace. A value is its name: `3`, `true`, `K` or `?a`.
import assert from 'node:assert/strict';
import { boundsOf, calculate, COMMUTATIVE, DECLARATIONS, isAcyclic, OPERATORS } from './names.js';

const isNumber = (value) => /^-?\d+$/.test(value);
const numberIn = (value) => (isNumber(value) ? Number(value) : undefined);

/** Whatever a run does not list may be anything, so it gets a value that the run never mentions. */
const unlisted = (what) => `unlisted ${what}`;

/** The rows of all tables, by what they are a value of. */
function tablesOf({ functions, relations, maps, names }) {
  const rows = new Map();
  for (const [f, table] of Object.entries({ ...functions, ...relations, ...maps })) {
    for (const { args, result } of table) {
      const values = args.map((arg) => names[arg]);
      for (const order of ['+', '*', ...COMMUTATIVE].includes(f) ? [values, values.toReversed()] : [values]) {
        const [key, value] = [`${f}(${order})`, typeof result === 'boolean' ? result : names[result]];
        assert.equal(rows.get(key) ?? value, value, `${key} has two values`);
        rows.set(key, value);
      }
    }
  }
  return rows;
}

/** Pairs of a lower and a higher value: the run's own, and those that the language adds. */
function orderOf({ order, functions, names }) {
  const numbers = names.filter(isNumber).sort((a, b) => a - b);
  const bounds = Object.entries(functions).flatMap(([f, table]) =>
    table.flatMap(({ args, result }) => boundsOf(f, args, result, (value) => numberIn(names[value]) > 0)),
  );
  const pairs = [
    ...[...order, ...bounds].map((pair) => pair.map((value) => names[value])),
    ...numbers.slice(1).map((number, i) => [numbers[i], number]),
  ];
  assert.ok(isAcyclic(pairs), 'the order has a cycle');
  return pairs;
}

export function concreteDomain(trace) {
  const { concrete: run } = trace;
  const unknowns = [...new Set(JSON.stringify(trace).match(/\?\w+/g))];
  const { names, variables } = run;
  assert.equal(new Set(names).size, names.length, 'two values have one name');
  for (const declared of DECLARATIONS) {
    const values = declared.flatMap((constant) => names[variables[constant]] ?? []);
    assert.ok(new Set(values).size === values.length && !values.some(isNumber), 'constants are not distinct');
  }
  const [rows, pairs] = [tablesOf(run), orderOf(run)];
  const isBelow = (low, high) => !isAcyclic([...pairs, [high, low]]);
  const meet = (value, config) => [value, { ...config, met: [...config.met, value] }];
  const draw = ({ choices: [choice, ...choices], ...config }) => {
    const value = typeof choice === 'boolean' ? choice : (names[choice] ?? unlisted('choice'));
    return meet(value, { ...config, choices });
  };
  const renewed = (config, map) => ({ ...config, ages: { ...config.ages, [map]: (config.ages[map] ?? 0) + 1 } });
  const cellName = (map, keys) => `${map}[${keys.join(', ')}]`;
  const scalars = Object.keys(variables).filter((name) => !name.includes('['));
  return {
    start: () => ({ ...run.init, step: 0, ages: {}, met: scalars.map((name) => names[variables[name]]) }),
    beginStep: (config) => ({ ...config, ...run.steps[config.step], step: config.step + 1 }),
    literal: String,
    read: (config, key) =>
      config.env[key] ?? names[variables[key] ?? variables[key.split('.').at(-1)]] ?? unlisted(key),
    unknown: draw,
    // A run does not say what each `fresh()` gives, so any value that is new will do.
    fresh: (config) =>
      [...unknowns.filter((name) => !config.met.includes(name)), unlisted(config.met.length)].map((value) =>
        meet(value, config),
      ),
    pick(config, members, evaluate) {
      const outcomes = members.flatMap((member) => evaluate(member, config));
      return outcomes.flatMap(([value, c]) => (draw(c)[0] === value ? [draw(c)] : []));
    },
    apply(config, f, args) {
      const result = OPERATORS.includes(f) ? calculate(f, args.map(numberIn)) : undefined;
      return meet(String(result ?? rows.get(`${f}(${args})`) ?? unlisted(`${f}(${args})`)), config);
    },
    cell(config, base, keys) {
      const name = cellName(base, keys);
      return meet(rows.get(`${base}(${keys})`) ?? names[variables[name]] ?? unlisted(name), config);
    },
    filled: renewed,
    // The cells of an array are variables, and each draws a value. Any other map draws one that means nothing.
    unknownMap(config, map) {
      let after = renewed(config, map);
      const cells = Object.keys(config.assigned).filter((name) => name.startsWith(`${map}[`));
      const writes = cells.sort().map((name) => {
        const [value, next] = draw(after);
        after = { ...next, met: after.met };
        return { keys: name.slice(map.length + 1, -1).split(', '), value };
      });
      const value = { base: `${map}#${after.ages[map]}`, writes };
      return (cells.length > 0 ? [after] : [after, draw(after)[1]]).map((c) => [value, c]);
    },
    equal: (config, a, b) => [[a === b, config]],
    order(config, a, b) {
      if (isNumber(a) && isNumber(b)) return [[Math.sign(a - b), config]];
      const signs = a === b ? [0] : isBelow(a, b) ? [-1] : isBelow(b, a) ? [1] : [-1, 1];
      return signs.map((sign) => [sign, { ...config, hasGuessed: config.hasGuessed || signs.length > 1 }]);
    },
    related: (config, f, args) => [[rows.get(`${f}(${args})`) ?? false, config]],
    choose: (config) => [draw(config)],
    canWait: () => true,
  };
}
