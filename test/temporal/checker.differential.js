import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { bisimulationClasses } from '../../dist/logic/temporal/bisimulation.js';
import { PackedGraph } from '../../dist/logic/temporal/graph-input.js';
import { forAll } from '../helpers/random.js';
import { temporal } from '../oracle/generate.js';
import { isViolatedOn, naiveVerdict } from '../oracle/temporal.js';
import { blurred, decide, graphOf, literal, noise, structures, systemOf } from './graphs.js';

const questions = (logic, size, depth) =>
  fc.tuple(structures(size), fc.array(literal, { maxLength: 2 }), temporal(logic, literal, depth));

test('CTL under fairness agrees with a naive fixpoint, and its paths show what they claim', (t) => {
  let shown = 0;
  forAll(questions('ctl', 7, 3), 3000, ([states, fair, formula]) => {
    const system = systemOf(states, fair);
    const { verdict, run, loopStart } = decide(states, fair, 'ctl', formula);
    assert.equal(verdict, naiveVerdict(system, 'ctl', formula));
    // One operator over state formulas is an LTL formula about the path.
    if (
      formula.quantifier !== { holds: 'E', fails: 'A' }[verdict] ||
      !formula.quantifier ||
      formula.args.some((arg) => JSON.stringify(arg).includes('quantifier'))
    ) {
      return;
    }
    assert.ok(isViolatedOn(run, loopStart, verdict === 'fails' ? formula : { op: '!', args: [formula] }, system.truth));
    shown++;
  });
  t.true(shown > 50);
});

function* lassos(states, run, maxLength) {
  const { next } = states[run.at(-1)];
  for (const [loopStart, state] of run.entries()) if (next.includes(state)) yield [run, loopStart];
  if (run.length < maxLength) for (const state of next) yield* lassos(states, [...run, state], maxLength);
}

test('LTL under fairness agrees with direct evaluation on lassos', (t) => {
  const seen = new Set();
  forAll(questions('ltl', 4, 3), 2000, ([states, fair, formula]) => {
    const { truth } = systemOf(states, fair);
    const isFair = (run, loopStart) =>
      fair.every((constraint) => run.slice(loopStart).some((state) => truth(constraint, state)));
    const { verdict, run, loopStart } = decide(states, fair, 'ltl', formula);
    seen.add(verdict);
    if (verdict === 'fails') {
      const rest = loopStart === null ? lassos(states, [run.at(-1)], 9) : [[run, loopStart]];
      return assert.ok(isViolatedOn(run, loopStart, formula, truth) && [...rest].some((lasso) => isFair(...lasso)));
    }
    for (const lasso of lassos(states, [0], 6)) {
      assert.ok(!isFair(...lasso) || (verdict === 'holds' && !isViolatedOn(...lasso, formula, truth)));
    }
  });
  t.deepEqual([...seen].sort(), ['fails', 'holds', 'unfair']);
});

for (const logic of ['ctl', 'ltl']) {
  test(`a ${logic} verdict on a blurred graph is the verdict on the real one`, (t) => {
    const seen = new Set();
    forAll(fc.tuple(questions(logic, 5, 3), noise), 2000, ([[states, fair, formula], numbers]) => {
      const { verdict } = decide(blurred(states, numbers), fair, logic, formula);
      seen.add(verdict);
      if (verdict !== 'unknown') assert.equal(verdict, decide(states, fair, logic, formula).verdict);
    });
    t.is(seen.size, 4);
  });
}

test('bisimulation classes are those of naive refinement', (t) => {
  let merged = 0;
  forAll(fc.tuple(structures(30), noise, fc.boolean()), 1000, ([given, numbers, isBlurred]) => {
    const plain = given.map(({ atoms, next }) => ({
      atoms: atoms.filter((name) => name === 'p' && atoms.length > 1),
      next: next.slice(0, 2),
    }));
    const states = isBlurred ? blurred(plain, numbers) : plain;
    const numbered = (keys) => keys.map((key) => keys.indexOf(key));
    let classes = numbered(states.map(({ atoms, undetermined = [] }) => `${atoms} ${undetermined}`));
    for (let round = 0; round < states.length; round++) {
      classes = numbered(
        states.map(
          ({ next, uncertain = [] }, i) =>
            `${classes[i]} ${[...new Set(next.map((j) => `${classes[j]}${uncertain.includes(j)}`))].sort()}`,
        ),
      );
    }
    assert.deepEqual(numbered([...bisimulationClasses(new PackedGraph(graphOf(states)).kripke())]), classes);
    merged += states.length - new Set(classes).size;
  });
  t.true(merged > 500);
});
