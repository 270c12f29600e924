import assert from 'node:assert/strict';
import { Solver } from '../../dist/logic/smt/solver.js';
import { Terms } from '../../dist/logic/smt/terms.js';
import { Budget } from '../../dist/support/budget.js';
import { forAll } from '../helpers/random.js';
import { testWith } from '../helpers/tools.js';
import { answersTo } from '../invariants/solver.js';
import { rolled } from '../oracle/dice.js';
import { newTally } from '../oracle/programs.js';

const NAMES = ['a', 'b', 'c', 'd'];
const CONSTANTS = ['K', 'L'];
const ARITIES = { a: 0, b: 0, c: 0, d: 0, f: 1, g: 2, join: 2, p: 1 };
const QUERIES = 25;
const Z3_STEPS = 200_000;

/** Terms and formulas are S-expressions. All queries of a session go to one solver, which keeps what it has learnt. */
function sessionOf(dice, hasArithmetic) {
  const pool = NAMES.slice(0, dice.between(2, 4));
  const old = () => dice.pick(pool);
  // Atoms over few terms contradict each other often.
  for (let count = dice.between(3, 6); count > 0; count--) {
    const term = dice.weighted(
      [3, () => ['f', old()]],
      [1, () => ['g', old(), old()]],
      [1, () => ['join', old(), old()]],
      [1, () => dice.pick(CONSTANTS)],
      [0.5, () => ['ite', ['=', old(), old()], old(), old()]],
      [hasArithmetic && 3, () => dice.between(-1, 3)],
      [hasArithmetic && 5, () => [dice.pick(['plus', 'plus', 'minus']), old(), dice.pick([0, 1, 1, 1, 2])]],
      [hasArithmetic && 0.7, () => ['modulo', old(), dice.between(2, 3)]],
    );
    pool.push(term);
  }
  const pair = () => dice.shuffled(pool).slice(0, 2);
  const signed = (atom, chance) => (dice.chance(chance) ? ['not', atom] : atom);
  const literal = () =>
    dice.weighted(
      [5, () => signed(['=', ...pair()], 0.4)],
      [1, () => signed(['p', old()], 0.5)],
      [hasArithmetic && 7, () => signed(['<', ...pair()], 0.4)],
      [hasArithmetic && 2, () => signed(['is_int', old()], 0.15)],
    );
  const formula = (depth) =>
    dice.weighted(
      [4, literal],
      [depth > 0 && 4, () => ['or', ...dice.some(2, 3, () => formula(depth - 1))]],
      [depth > 0 && 1, () => signed(['and', formula(depth - 1), formula(depth - 1)], 0.3)],
    );
  return {
    pool,
    axioms: pool.filter((term) => hasArithmetic && NAMES.includes(term) && dice.chance(0.5)).map((x) => ['is_int', x]),
    hypotheses: dice.some(8, 8, () => dice.some(1, 2, () => formula(2))),
    queries: dice.some(QUERIES, QUERIES, () => ({
      formula: ['and', ...dice.some(2, 4, () => formula(1))],
      chosen: dice.shuffled([0, 1, 2, 3, 4, 5, 6, 7]).slice(0, dice.between(0, 6)),
    })),
  };
}

function readerFor(terms) {
  const symbols = Object.fromEntries(
    Object.entries(ARITIES).map(([name, arity]) => [name, terms.symbol(name, 'function', arity, name === 'join')]),
  );
  const forms = {
    and: (...operands) => terms.and(...operands),
    or: (...operands) => terms.or(...operands),
    not: (operand) => terms.not(operand),
    ite: (...parts) => terms.cases(...parts),
    '=': (x, y) => terms.equal(x, y),
    '<': (x, y) => terms.less(x, y),
    p: (x) => terms.holds(symbols.p, [x]),
    is_int: (x) => terms.isInteger(x),
    plus: (...operands) => terms.operate('+', operands),
    minus: (...operands) => terms.operate('-', operands),
    modulo: (...operands) => terms.operate('%', operands),
  };
  return function read(node) {
    if (typeof node === 'number') return terms.value(node);
    if (CONSTANTS.includes(node)) return terms.value(node, [0]);
    const [head, ...rest] = Array.isArray(node) ? node : [node];
    return head in forms ? forms[head](...rest.map(read)) : terms.apply(symbols[head], rest.map(read));
  };
}

/** For each query, the indices of the hypotheses that refute it, or nothing if it has a model. */
function coresOf({ axioms, hypotheses, queries }) {
  const budget = new Budget();
  const terms = new Terms(budget);
  const read = readerFor(terms);
  const solver = new Solver(terms, () => [], budget);
  for (const axiom of axioms) solver.addAxiom(read(axiom));
  const selectors = [];
  return queries.map(({ formula, chosen }) => {
    for (const i of chosen) selectors[i] ??= solver.addHypothesis(hypotheses[i].map(read));
    const { core } = solver.check(
      read(formula),
      chosen.map((i) => selectors[i]),
    );
    return core?.map((selector) => selectors.indexOf(selector));
  });
}

function print(node) {
  if (typeof node === 'number') return node < 0 ? `(- ${-node}.0)` : `${node}.0`;
  return Array.isArray(node) ? `(${node.map(print).join(' ')})` : node;
}

/** Of a value that is no integer, an operator is any function that keeps `x - c < x < x + c`. */
const PRELUDE = `
${[...NAMES, ...CONSTANTS].map((name) => `(declare-const ${name} Real)`).join(' ')}
(declare-fun f (Real) Real) (declare-fun g (Real Real) Real) (declare-fun join (Real Real) Real)
(declare-fun p (Real) Bool) (declare-fun other (Int Real Real) Real)
(define-fun plus ((x Real) (y Real)) Real (ite (is_int x) (+ x y) (other 0 x y)))
(define-fun minus ((x Real) (y Real)) Real (ite (is_int x) (- x y) (other 1 x y)))
(define-fun modulo ((x Real) (y Real)) Real (ite (is_int x) (to_real (mod (to_int x) (to_int y))) (other 2 x y)))
(assert (distinct K L))`;

function factsOf(term) {
  const [head, x, y] = Array.isArray(term) ? term : [];
  if (head === 'join') return [['=', term, [head, y, x]]];
  if (head === 'plus' && y > 0) return [['<', x, term]];
  if (head === 'minus' && y > 0) return [['<', term, x]];
  return [];
}

/** A query that has a core is put to z3 with that core alone. */
function scriptOf({ pool, axioms, hypotheses, queries }, cores, hasArithmetic) {
  const asserted = (formulas) => formulas.map((formula) => `(assert ${print(formula)})`).join(' ');
  const noNumbers = hasArithmetic ? CONSTANTS.map((name) => ['not', ['is_int', name]]) : [];
  const checks = queries.map(({ formula, chosen }, i) => {
    const formulas = [formula, ...(cores[i] ?? chosen).flatMap((each) => hypotheses[each])];
    return `(push) ${asserted(formulas)} (set-option :rlimit ${Z3_STEPS}) (check-sat) (set-option :rlimit 0) (pop)`;
  });
  return [PRELUDE, asserted([...axioms, ...noNumbers, ...pool.flatMap(factsOf)]), ...checks].join('\n');
}

/** Counts the pairs of answers, ours first. */
function compareWithZ3(t, hasArithmetic) {
  const tally = newTally();
  const compare = (session) => {
    const cores = coresOf(session);
    const answers = answersTo(scriptOf(session, cores, hasArithmetic), '-t:3000');
    assert.equal(answers.length, QUERIES, answers.join());
    session.queries.forEach(({ chosen }, i) => {
      const outcome = `${cores[i] ? 'unsat' : 'sat'}/${answers[i]}`;
      const allowed = [
        'sat/sat',
        'unsat/unsat',
        ...(hasArithmetic ? ['sat/unsat', 'sat/unknown', 'unsat/unknown'] : []),
      ];
      assert.ok(allowed.includes(outcome), `query ${i}: ${outcome}`);
      assert.ok(cores[i]?.every((each) => chosen.includes(each)) ?? true, `query ${i}: the core was not chosen`);
      tally[outcome]++;
      if (cores[i]?.length > 0 && cores[i].length < chosen.length) tally.properCores++;
      tally.queries++;
    });
  };
  forAll(
    rolled((dice) => sessionOf(dice, hasArithmetic)),
    40,
    compare,
  );
  t.log(JSON.stringify(tally));
  for (const name of ['sat/sat', 'unsat/unsat', 'properCores']) t.true(tally[name] > 0.1 * tally.queries, name);
  return tally;
}

testWith(['z3'], "on equality and functions, the solver's answers and cores are z3's", (t) => {
  compareWithZ3(t, false);
});

testWith(['z3'], 'with order, offsets and integers, what the solver refutes z3 does too, from the core alone', (t) => {
  const tally = compareWithZ3(t, true);
  // The solver is not complete there, but should seldom show it.
  t.true(tally['sat/unsat'] + tally['unsat/unknown'] < 0.05 * tally['unsat/unsat']);
});
