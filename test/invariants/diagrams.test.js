import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { ALWAYS, Diagrams, NEVER, NO_FACT } from '../../dist/analyses/invariants/diagrams.js';
import { Budget } from '../../dist/support/budget.js';
import { forAll } from '../helpers/random.js';

const FACTS = 6;
const newDiagrams = () => new Diagrams({ isBefore: (a, b) => a < b }, new Budget());
const caseOf = (diagrams, facts) => facts.reduce((rest, fact) => diagrams.joined(fact, rest, NEVER), ALWAYS);
const holds = (diagrams, cases, isTrue) => diagrams.fold(cases, false, true, (fact, a, b) => (isTrue(fact) && a) || b);

test('a diagram means what its list of cases does, before and after its facts are replaced', (t) => {
  const lists = fc.array(fc.array(fc.nat(FACTS - 1), { maxLength: 5 }), { maxLength: 8 });
  const replacements = fc.array(fc.integer({ min: NO_FACT, max: FACTS - 1 }), { minLength: FACTS, maxLength: FACTS });
  let checked = 0;
  forAll(
    fc.tuple(lists, replacements),
    200,
    ([list, images]) => {
      const diagrams = newDiagrams();
      const cases = list.reduce((others, facts) => diagrams.either(others, caseOf(diagrams, facts)), NEVER);
      const mapped = diagrams.mapped(cases, (fact) => images[fact]);
      for (let bits = 0; bits < 2 ** FACTS; bits++, checked++) {
        const isTrue = (fact) => fact === NO_FACT || ((bits >> fact) & 1) === 1;
        assert.equal(
          holds(diagrams, cases, isTrue),
          list.some((facts) => facts.every(isTrue)),
        );
        assert.equal(
          holds(diagrams, mapped, isTrue),
          list.some((facts) => facts.every((fact) => isTrue(images[fact]))),
        );
      }
    },
    JSON.stringify,
  );
  t.true(checked > 0);
});

test('cases of any length can be joined', (t) => {
  const diagrams = newDiagrams();
  const shared = Array.from({ length: 50_000 }, (_, i) => 49_999 - i);
  const cases = diagrams.either(caseOf(diagrams, [60_000, ...shared]), caseOf(diagrams, [60_001, ...shared]));
  const without = (...missing) => holds(diagrams, cases, (fact) => !missing.includes(fact));
  t.deepEqual([without(60_000), without(60_001), without(60_000, 60_001), without(25_000)], [true, true, false, false]);
});
