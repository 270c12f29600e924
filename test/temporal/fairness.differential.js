import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { Checker } from '../../dist/logic/temporal/checker.js';
import { PackedGraph } from '../../dist/logic/temporal/graph-input.js';
import { BitSet } from '../../dist/support/bit-set.js';
import { Budget } from '../../dist/support/budget.js';
import { parseFormula } from '../../dist/language/syntax/parse.js';
import { Source } from '../../dist/language/syntax/source.js';
import { forAll } from '../helpers/random.js';
import { temporal } from '../oracle/generate.js';
import { printFormula } from '../oracle/print.js';
import { isViolatedOn, naiveVerdict } from '../oracle/temporal.js';
import { blurred, conditionsOver, decide, graphOf, literal, noise, op, structures, systemOf } from './graphs.js';

const fairness = fc.array(conditionsOver(literal), { minLength: 1, maxLength: 4 });
const questions = (logic) => fc.tuple(structures(7), fairness, temporal(logic, literal, 2));
const linesOf = (conditions) => conditions.map(({ written }) => written);

function fairSystem(states, conditions) {
  const plain = conditions.filter(({ premise }) => !premise).map(({ goal }) => goal);
  return systemOf(
    states,
    plain,
    conditions.filter(({ premise }) => premise),
  );
}

function assertFair({ run, loopStart }, conditions, { truth }) {
  const isMet = (formula) => run.slice(loopStart).some((state) => truth(formula, state));
  assert.ok(
    conditions.every(({ premise, goal }) => isMet(goal) || (premise && !isMet(premise))),
    'unfair loop',
  );
}

for (const logic of ['ctl', 'ltl']) {
  test(`${logic} under strong and weak fairness agrees with the oracle, and its loops are fair`, (t) => {
    let loops = 0;
    forAll(questions(logic), 1000, ([states, conditions, formula]) => {
      const system = fairSystem(states, conditions);
      const result = decide(states, linesOf(conditions), logic, formula);
      assert.equal(result.verdict, naiveVerdict(system, logic, formula));
      if (logic === 'ltl' && result.run) assert.ok(isViolatedOn(result.run, result.loopStart, formula, system.truth));
      if (!Number.isInteger(result.loopStart)) return;
      assertFair(result, conditions, system);
      loops++;
    });
    t.true(loops > 50);
  });

  test(`${logic} under strong fairness gives a blurred graph the verdict of the real one`, (t) => {
    const seen = new Set();
    forAll(fc.tuple(questions(logic), noise), 1000, ([[states, conditions, formula], numbers]) => {
      const system = fairSystem(states, conditions);
      const result = decide(blurred(states, numbers), linesOf(conditions), logic, formula);
      seen.add(result.verdict);
      if (result.verdict !== 'unknown') assert.equal(result.verdict, naiveVerdict(system, logic, formula));
      if (Number.isInteger(result.loopStart)) assertFair(result, conditions, system);
    });
    t.is(seen.size, 4);
  });

  test(`${logic} under strong fairness gives an unfinished structure the verdict of the whole`, (t) => {
    const seen = new Set();
    const formulaOf = (tree) => parseFormula(new Source('formula', printFormula(tree)));
    forAll(fc.tuple(questions(logic), fc.nat()), 1000, ([[states, conditions, tree], number]) => {
      const expected = naiveVerdict(fairSystem(states, conditions), logic, tree);
      if (expected === 'unfair') return;
      const explored = 1 + (number % states.length);
      const packed = new PackedGraph(
        graphOf(states.map((state, i) => (i < explored ? state : { ...state, next: [i] }))),
      );
      const constraints = conditions.flatMap(({ written }) => packed.constraintsOf(formulaOf(written)));
      const formula = packed.resolve(formulaOf(tree), logic);
      const known = BitSet.upTo(explored);
      const atoms = packed
        .kripke()
        .atoms.map(({ sure, refuted }) => ({ sure: sure.intersection(known), refuted: refuted.intersection(known) }));
      const checker = new Checker({ ...packed.kripke(), explored, atoms }, constraints, new Budget());
      const { verdict } = checker.decide({ logic, formula, isBuiltIn: false });
      seen.add(verdict);
      if (verdict !== 'unknown') assert.equal(verdict, expected);
    });
    t.is(seen.size, 3);
  });
}

test('fairness as premises, however it is spelt, means what the fair lines do', (t) => {
  const spellings = [
    (premises, formula) =>
      op(
        '->',
        premises.reduce((a, b) => op('&&', a, b)),
        formula,
      ),
    (premises, formula) => premises.reduce((rest, premise) => op('->', premise, rest), formula),
    (premises, formula) => premises.reduce((rest, premise) => op('||', rest, op('!', premise)), formula),
    (premises, formula) =>
      op(
        '->',
        op(
          'G',
          premises.reduce((a, b) => op('&&', b, op('X', a))),
        ),
        formula,
      ),
  ];
  const seen = new Set();
  forAll(fc.tuple(questions('ltl'), fc.constantFrom(...spellings)), 1000, ([[states, conditions, formula], spell]) => {
    const system = fairSystem(states, conditions);
    const whole = spell(linesOf(conditions), formula);
    const { verdict, run, loopStart } = decide(states, [], 'ltl', whole);
    assert.equal(verdict, naiveVerdict(system, 'ltl', formula).replace('unfair', 'holds'));
    if (run) assert.ok(isViolatedOn(run, loopStart, whole, system.truth));
    seen.add(verdict);
  });
  t.is(seen.size, 2);
});
