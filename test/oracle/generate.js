// Random programs over functions and relations alone, and formulas, as trees that only the tests understand.
import fc from 'fast-check';
import { CONSTANTS, ENDS, LABELS, VARIABLES } from './names.js';
import { app, assign, compare } from './trees.js';

const weighted = (...options) =>
  fc.oneof(...options.filter(([weight]) => weight > 0).map(([weight, arbitrary]) => ({ weight, arbitrary })));
const made = (build, ...parts) => fc.tuple(...parts).map((values) => build(...values));
const pick = (items) => fc.constantFrom(...items);

function term(names, depth) {
  if (depth === 0) return weighted([10, pick(names)], [1, pick(CONSTANTS)]);
  const smaller = weighted([5, term(names, 0)], [1, term(names, depth - 1)]);
  return weighted(
    [6, made((x) => app('f', x), smaller)],
    [4, made((x, y) => app('g', x, y), smaller, smaller)],
    [1, made((x, y, z) => app('h', x, y, z), smaller, smaller, smaller)],
  );
}

function connectives(leaf, depth) {
  if (depth === 0) return leaf;
  const smaller = connectives(leaf, depth - 1);
  return weighted(
    [12, leaf],
    [1, smaller.map((x) => ({ op: '!', args: [x] }))],
    [4, made((op, x, y) => ({ op, args: [x, y] }), pick(['&&', '&&', '||', '||', '->', '<->']), smaller, smaller)],
  );
}

function dataAtom(names) {
  const side = weighted([7, term(names, 0)], [1, term(names, 1)]);
  return weighted(
    [20, made(compare, pick(['==', '!=']), side, side)],
    [2, side.map((x) => ({ op: 'relation', f: 'p', args: [x] }))],
    [1, made((x, y) => ({ op: 'relation', f: 'q', args: [x, y] }), side, side)],
    [1, pick([{ op: 'true' }, { op: 'false' }])],
  );
}

/** Two nested terms that share an argument, which is then overwritten: uniform programs rarely link values so. */
function planted(names) {
  const wrap = pick([
    (x, shared) => app('g', x, shared),
    (x, shared) => app('g', app('f', x), shared),
    (x, shared) => app('f', app('g', shared, x)),
    (x, shared) => app('h', shared, x, shared),
    (x) => app('f', app('f', x)),
  ]);
  const link = pick([[], [{ type: 'assume', test: compare('!=', 'u', 'w') }]]);
  const drop = pick([[], ['u'], ['u', 'w']]);
  const build = (around, [x, y, shared], linked, dropped, target) => [
    assign(['u', 'w'], [around(x, shared), around(y, shared)]),
    ...linked.map((statement) => ({ ...statement })),
    assign([shared, ...dropped], ['*', ...dropped.map(() => '*')]),
    {
      type: 'if',
      test: compare('==', x, y),
      yes: [{ type: 'if', test: compare('==', 'u', 'w'), yes: [assign([target], ['u'])], no: [] }],
      no: [],
    },
  ];
  return made(build, wrap, fc.shuffledSubarray(VARIABLES, { minLength: 3, maxLength: 3 }), link, drop, pick(names));
}

function statements(context, depth, maxLength) {
  const { names, loops, inLoop, inAtomic, inProcess, inProcedure, calls } = context;
  const condition = connectives(dataAtom(names), 1);
  const test = weighted([3, condition], [1, fc.constant({ op: '*' })]);
  const value = weighted([3, term(names, 0)], [6, term(names, 2)], [2, fc.constant('*')]);
  const targets = fc.shuffledSubarray(names, { minLength: 1, maxLength: 2 });
  const check = (type) => condition.map((c) => ({ type, test: c }));
  const inner = (changes) => (depth === 0 ? fc.constant([]) : statements({ ...context, ...changes }, depth - 1, 2));
  const nested = depth > 0 ? 1 : 0;
  const outside = inAtomic ? 0 : 1;
  const single = weighted(
    [12, made((x, e) => assign([x], [e]), pick(names), value)],
    [1, made((xs, e1, e2) => assign(xs, [e1, e2].slice(0, xs.length)), targets, value, value)],
    [3 * outside, check('assume')],
    [1, check('assert')],
    [1, fc.constant(null).map(() => ({ type: 'skip' }))],
    [inLoop ? 1 : 0, fc.constant(null).map(() => ({ type: 'break' }))],
    [inProcedure ? 1 : 0, term(names, 1).map((e) => ({ type: 'return', value: e }))],
    [inProcess ? 2 * outside : 0, check('await')],
    [
      calls ? 2 * outside : 0,
      made((x, e) => ({ type: 'call', target: x, args: [e] }), fc.option(pick(names)), term(names, 0)),
    ],
    [
      4 * nested,
      made(
        (c, yes, no) => ({ type: 'if', test: c, yes, no }),
        test,
        inner({}),
        fc.option(inner({})).map((no) => no ?? []),
      ),
    ],
    [
      loops ? 4 * nested * outside : 0,
      made((c, body) => ({ type: 'while', test: c, body }), test, inner({ inLoop: true })),
    ],
    [
      (inProcess ? 3 : 1) * nested * outside,
      made(
        (guard, body) => ({ type: 'atomic', body: [...(guard && inProcess ? [guard] : []), ...body] }),
        fc.option(check('await'), { freq: 2 }),
        inner({ inAtomic: true }),
      ),
    ],
  );
  const label = weighted([5, fc.constant(undefined)], [outside, pick(LABELS)]);
  const group = weighted(
    [12, made((s, l) => [{ ...s, label: l }], single, label)],
    [depth > 1 ? 2 : 0, planted(names)],
  );
  return fc.array(group, { minLength: 1, maxLength, size: 'max' }).map((groups) => groups.flat());
}

function stateFormula() {
  const data = connectives(dataAtom(VARIABLES), 1);
  const control = weighted(
    [1, pick(LABELS).map((label) => ({ op: '@', label }))],
    [1, pick([...ENDS, 'terminated', 'blocked']).map((op) => ({ op }))],
  );
  const modal = made(
    (op, x) => ({ op, args: [x] }),
    pick(['must', 'may']),
    weighted([5, data], [1, made((x, y) => ({ op: '||', args: [x, y] }), control, data)]),
  );
  return connectives(weighted([3, dataAtom(VARIABLES)], [4, control], [2, modal]), 2);
}

/** A formula of the logic over the given state formulas. */
export function temporal(logic, leaf, depth) {
  if (depth === 0) return leaf;
  const smaller = weighted([2, leaf], [3, temporal(logic, leaf, depth - 1)]);
  const quantifier = pick(logic === 'ctl' ? ['A', 'E'] : ['']);
  return weighted(
    [8, made((q, op, x) => ({ op, quantifier: q, args: [x] }), quantifier, pick(['X', 'F', 'F', 'G', 'G']), smaller)],
    [
      3,
      made((q, op, x, y) => ({ op, quantifier: q, args: [x, y] }), quantifier, pick(['U', 'R', 'W']), smaller, smaller),
    ],
    [3, made((op, x, y) => ({ op, args: [x, y] }), pick(['&&', '||', '->', '<->']), smaller, smaller)],
    [1, smaller.map((x) => ({ op: '!', args: [x] }))],
  );
}

/** `{ init, main, processes, procedure, properties, fair, fairProcesses }` */
export function programs({ loops = true, concurrent = false } = {}) {
  const context = { names: VARIABLES, loops, calls: true };
  const state = stateFormula();
  const body = (local) => statements({ ...context, names: [...VARIABLES.slice(0, 3), local], inProcess: true }, 1, 3);
  const property = (logic, formula) => formula.map((f) => ({ logic, formula: f }));
  const always = state.map((x) => ({ op: 'G', quantifier: '', args: [x] }));
  return fc
    .record({
      init: weighted(
        [3, fc.constant([])],
        [1, made((x, e) => [assign([x], [e])], pick(VARIABLES), term(VARIABLES, 2))],
      ),
      main: concurrent ? weighted([2, fc.constant([])], [1, statements(context, 2, 1)]) : statements(context, 2, 6),
      processes: concurrent
        ? made(
            (p, q) => [
              { name: 'P', local: 'mine', body: p },
              { name: 'Q', local: 'yours', body: q },
            ],
            body('mine'),
            body('yours'),
          )
        : fc.constant([]),
      procedure: made(
        (steps, result) => [...steps, { type: 'return', value: result }],
        statements({ names: ['a', 'b', 'v', 't'], inProcedure: true }, 1, 2),
        term(['v', 't', 'a'], 0),
      ),
      properties: fc.tuple(
        property('ltl', always),
        ...['ltl', 'ltl', 'ctl', 'ctl', 'ctl'].map((logic) => property(logic, temporal(logic, state, 2))),
      ),
      fair: weighted(
        [6, fc.constant([])],
        [1, fc.constant([{ op: '!', args: [{ op: 'blocked' }] }])],
        [1, state.map((x) => [x])],
      ),
      fairProcesses: concurrent ? fc.boolean() : fc.constant(false),
    })
    .map((program) => JSON.parse(JSON.stringify(program)));
}
