import assert from 'node:assert/strict';
import test from 'ava';
import { StateFormulas } from '../../dist/models/abstraction/state-formulas.js';
import { StateSpace } from '../../dist/models/abstraction/state-space.js';
import { holdLive } from '../../dist/language/analysis/holding.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { Budget } from '../../dist/support/budget.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { forAllPrograms, newTally } from '../oracle/programs.js';

/** The number of runs from a state, and the different edges that they give. */
function edgesFrom(space, state, atoms) {
  const edges = [];
  space.forEachStep(state, { step: (target, certain) => edges.push([target, certain]) });
  const formulas = new StateFormulas(space);
  const evaluators = atoms.map(({ condition }) => formulas.compile(condition));
  // Nothing follows a failure, so only the atoms can tell two failed states apart.
  const nameOf = (target) => (space.hasFailed(target) ? `failed ${evaluators.map((each) => each(target))}` : target);
  return { runs: edges.length, edges: new Set(edges.map(([target, certain]) => `${nameOf(target)} ${certain}`)) };
}

for (const [name, theories] of Object.entries({ 'no theory': [], 'every theory': THEORIES })) {
  test(`shortcuts leave out no successor of a wide step, with ${name}`, (t) => {
    const tally = newTally();
    forAllPrograms(theoryPrograms(theories, { wide: true }), 12, (_, problem) => {
      const { program, atoms } = taskOf(problem);
      const budget = new Budget();
      const precision = { holding: holdLive(program, atoms, budget), ghosts: 1, writes: 0, numbers: Infinity };
      const space = new StateSpace(program, precision, budget);
      const { findShortcut } = space.machine;
      for (let state = 0; state < 3 && space.reaches(state); state++) {
        const [short, whole] = [findShortcut, undefined].map((each) => {
          space.machine.findShortcut = each;
          return edgesFrom(space, state, atoms);
        });
        assert.deepEqual(short.edges, whole.edges);
        if (short.runs < whole.runs) tally.shortened++;
      }
    });
    t.log(JSON.stringify(tally));
    t.true(tally.shortened > 1);
  });
}
