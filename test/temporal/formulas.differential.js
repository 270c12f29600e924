import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { PackedGraph } from '../../dist/logic/temporal/graph-input.js';
import { hasRunSatisfying, runSatisfying } from '../../dist/logic/temporal/ltl.js';
import { normalForm } from '../../dist/logic/temporal/normal-form.js';
import { Reading } from '../../dist/logic/temporal/reading.js';
import { Budget } from '../../dist/support/budget.js';
import { parseFormula } from '../../dist/language/syntax/parse.js';
import { Source } from '../../dist/language/syntax/source.js';
import { forAll } from '../helpers/random.js';
import { temporal } from '../oracle/generate.js';
import { printFormula } from '../oracle/print.js';
import { isViolatedOn, naiveVerdict } from '../oracle/temporal.js';
import {
  atLast,
  blurred,
  conditionsOver,
  decide,
  graphOf,
  literal,
  noise,
  often,
  op,
  structures,
  systemOf,
} from './graphs.js';

/** The oracle takes time exponential in the number of temporal operators, and copies the operands of `<->` and `W`. */
function weightOf({ op: name, args = [] }) {
  const inner = args.reduce((sum, arg) => sum + weightOf(arg), 0);
  return Number('XFGURW'.includes(name)) + (['<->', 'W'].includes(name) ? 2 : 1) * inner;
}
const isSmall = (formula) => weightOf(formula) <= 7;
const leaf = fc.oneof(literal, literal.map(often), literal.map(atLast), temporal('ltl', literal, 1));
const joined = (part) => fc.tuple(fc.constantFrom('&&', '||', '->', '<->'), part, part).map((parts) => op(...parts));
/** Formulas with fairness at any depth, and with operators that the rewriting can merge. */
const formulas = fc
  .oneof(temporal('ltl', leaf, 2), temporal('ltl', joined(leaf), 1), joined(joined(leaf)))
  .filter(isSmall);

test('a formula with fairness anywhere in it agrees with the oracle, on blurred graphs too', (t) => {
  const seen = new Set();
  forAll(fc.tuple(structures(5), formulas, noise), 1500, ([states, formula, numbers]) => {
    const system = systemOf(states, []);
    const expected = naiveVerdict(system, 'ltl', formula);
    for (const graph of [states, blurred(states, numbers)]) {
      const { verdict, run: path, loopStart } = decide(graph, [], 'ltl', formula);
      if (graph === states || verdict !== 'unknown') assert.equal(verdict, expected);
      if (path) assert.ok(isViolatedOn(path, loopStart, formula, system.truth));
      seen.add(verdict);
    }
  });
  t.is(seen.size, 3);
});

test('any choice among things to avoid is searched', (t) => {
  const limit = fc.oneof(literal.map(often), literal.map(atLast));
  const clause = fc
    .array(fc.oneof(limit, joined(limit)), { minLength: 2, maxLength: 3 })
    .map((parts) => parts.reduce((a, b) => op('||', a, b)));
  /** The sets of states that a run can pass infinitely often, each as one loop through all of it. */
  function* loopsOf(states) {
    const reach = (from, isInside) => {
      const found = new Set(states[from].next.filter(isInside));
      for (const state of found) for (const next of states[state].next.filter(isInside)) found.add(next);
      return found;
    };
    const reachable = [...new Set([0, ...reach(0, () => true)])];
    for (let bits = 1; bits < 2 ** reachable.length; bits++) {
      const set = reachable.filter((_, i) => (bits >> i) & 1);
      if (set.every((state) => reach(state, (next) => set.includes(next)).size === set.length)) yield set;
    }
  }
  const seen = new Set();
  forAll(fc.tuple(structures(7), fc.array(clause, { minLength: 2, maxLength: 6 })), 1000, ([states, clauses]) => {
    const { truth } = systemOf(states, []);
    const formula = op(
      '!',
      clauses.reduce((a, b) => op('&&', a, b)),
    );
    const { verdict, run: path, loopStart } = decide(states, [], 'ltl', formula);
    assert.equal(
      verdict === 'fails',
      [...loopsOf(states)].some((loop) => isViolatedOn(loop, 0, formula, truth)),
    );
    if (path) assert.ok(isViolatedOn(path, loopStart, formula, truth));
    seen.add(verdict);
  });
  t.is(seen.size, 2);
});

test('a small allowance changes how a run is looked for, and not whether there is one', (t) => {
  const formulaOf = (tree) => parseFormula(new Source('formula', printFormula(tree)));
  const fairness = fc.array(conditionsOver(literal), { maxLength: 1 });
  const seen = new Set();
  forAll(
    fc.tuple(structures(5), noise, fairness, formulas, fc.integer({ min: 1, max: 150 })),
    2000,
    ([states, numbers, conditions, tree, allowance]) => {
      const packed = new PackedGraph(graphOf(blurred(states, numbers)));
      const constraints = conditions.flatMap(({ written }) => packed.constraintsOf(formulaOf(written)));
      const violation = normalForm(packed.resolve(formulaOf(tree), 'ltl')).negation;
      const [sure, possible] = ['sure', 'possible'].map(
        (mode) => new Reading(packed.kripke(), mode, constraints, new Budget()),
      );
      assert.equal(hasRunSatisfying(violation, possible, allowance), hasRunSatisfying(violation, possible));
      const path = runSatisfying(violation, sure, allowance);
      assert.equal(path === undefined, runSatisfying(violation, sure) === undefined);
      if (path) assert.ok(isViolatedOn(path.states, path.loopStart ?? null, tree, systemOf(states, []).truth));
      seen.add(path === undefined);
    },
  );
  t.is(seen.size, 2);
});
