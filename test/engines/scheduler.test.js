// No search keeps the others from their turn, and at a limit the reason is the real one.
import test from 'ava';
import { switches } from '../../bench/families.js';
import { verificationFor } from '../../dist/engines/all.js';
import { runEngine, Scheduler } from '../../dist/engines/scheduling/scheduler.js';
import { equivalenceOf } from '../../dist/front-ends/library/equiv.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { check, invariants, parse } from '../../dist/index.js';
import { Source } from '../../dist/language/syntax/source.js';
import { Budget, LimitError, WORK_PER_SECOND } from '../../dist/support/budget.js';
import { lines, verdictsOf } from '../helpers/run.js';

function together(budget, engines) {
  return Object.assign(new Scheduler(budget), { engines: () => engines.map((engine) => [engine, 1]) });
}

function worker(budget, weight, limit, traits) {
  const engine = {
    done: 0,
    weight: () => (engine.done < limit ? weight : 0),
    advance(work) {
      budget.spend(Math.ceil(work));
      engine.done += work;
    },
  };
  return Object.assign(engine, traits);
}

/** The report as it would be if the time ran out after so much work. */
function cutOff(text, work) {
  const verification = verificationFor(taskOf(parse(text)), { lemmas: false });
  const { budget } = verification.job;
  runEngine(verification, budget, () => budget.work > work);
  return verification.report(new LimitError('time', 'the time limit of 1 s ran out; raise --timeout'));
}

test('engines get work in proportion to their weights, and an endless one stops with the last other', (t) => {
  const budget = new Budget();
  const [main, side] = [worker(budget, 1, 1e8), worker(budget, 1 / 16, Infinity, { isEndless: true })];
  runEngine(together(budget, [main, together(budget, [])].concat(side)), budget);
  t.true(main.done > 14 * side.done && main.done < 18 * side.done);
});

test('a delayed engine starts early only if the others have ended', (t) => {
  const budget = new Budget();
  const first = worker(budget, 1, 1e5);
  const late = worker(budget, 1, 1, { delay: 1e6, advance: () => (late.done = first.done) });
  runEngine(together(budget, [first, late]), budget);
  t.true(late.done >= 1e5 && late.done < 1e6);
});

test('an engine that spends nothing is still stopped by the time limit', (t) => {
  const budget = new Budget({ timeout: 0.05 });
  t.is(runEngine(together(budget, [{ weight: () => 1, advance() {} }]), budget).limit, 'time');
});

test('a model that is inexact from its first state gives invariants', (t) => {
  t.deepEqual(invariants(parse('init { y := a + b; } assert(y == b + a);')).everywhere, ['y == a + b']);
});

test('a step with very many ways does not starve the model that never reaches it', (t) => {
  const wide = `assume(${lines(23, (i) => `p${i}(c) <->`)} true);`;
  const text = `x := f(a); y := f(b); assume(x != y); if (a == b) { ${wide} } assert(a != b); ltl ends: F (terminated || blocked);`;
  const verification = verificationFor(taskOf(parse(text)), {});
  t.deepEqual(verdictsOf(verification.run().properties), { assertions: 'holds', ends: 'holds' });
  t.true(verification.job.budget.work < 3 * WORK_PER_SECOND);
});

test('a slow formula does not hide a counterexample to a later one', (t) => {
  const premises = lines(16, (i) => `G (@l${i} -> F @l${(i + 5) % 16}) &&`);
  const text = `while (true) { ${lines(16, (i) => `if (*) l${i}: skip;`)} }
    ltl slow: ${premises} F @l0 -> G F @l11; ltl wrong: G !@l3;`;
  t.deepEqual(verdictsOf(cutOff(text, WORK_PER_SECOND / 100).properties), { slow: 'unknown', wrong: 'fails' });
});

test('a check that was put off is taken up again', (t) => {
  const budget = new Budget();
  t.is(
    budget.within(10_000, () => budget.spend(20_000) ?? 'done'),
    undefined,
  );
  t.is(
    budget.within(80_000, () => budget.spend(20_000) ?? 'done'),
    'done',
  );
  const formula = (first) => `${lines(12, (i) => `G (@l${i} -> F @l${(i + 5) % 12}) &&`)} F @l${first} -> G F @l11`;
  const text = `while (true) { ${lines(12, (i) => `if (*) l${i}: skip;`)} } ltl one: ${formula(0)}; ltl two: ${formula(1)};`;
  t.deepEqual(verdictsOf(check(parse(text)).properties), { one: 'holds', two: 'holds' });
});

test('at a limit the reason says how far the search got', (t) => {
  const text = `${switches(40).replace(/(ctl|ltl) .*/g, '')} ltl safe: G (s0 == ON || s0 == OFF);`;
  const { model, properties } = cutOff(text, WORK_PER_SECOND / 50);
  t.regex(properties[0].reason, /ran out after [\d,]+ states; no run of up to \d+ steps breaks it; raise --timeout$/);
  t.true(properties[0].reason.includes(model.states.toLocaleString('en')));
});

test('a counter is blamed only if it keeps growing, and then more time or states is no advice', (t) => {
  const counting = (guard) => `init { up, down := 0, 5; ${lines(24, (i) => `s${i} := 0;`)} }
    rule Up { await(${guard}); up, down := up + 1, down - 1; }
    ${lines(24, (i) => `rule S${i} { s${i} := 1 - s${i}; }`)}
    ltl sum: G F (up + down == 5);`;
  const { model, properties } = cutOff(counting('down > 0'), WORK_PER_SECOND / 2);
  t.notRegex(properties[0].reason, /counter/);
  t.true(model.states > 1000 && model.rung.numbers === undefined);
  const [{ reason }] = check(parse('init { x := 0; } while (true) x := x + 2; ltl even: G x % 2 == 0;'), {
    maxStates: 5000,
  }).properties;
  t.regex(reason, /keeps growing/);
  t.notRegex(reason, /--max-states/);
});

test('equiv tells a difference at once, and soon gives up on the ending', (t) => {
  const sources = [
    'local k; k := 0; while (k < n) { last := k; k := k + 1; } k := 0; while (k < n) { copy[k] := last; k := k + 1; }',
    'local k; k := 0; while (k < n) { last := k; copy[k] := last; k := k + 1; }',
  ].map((text, i) => new Source(`side${i}`, text));
  const equivalence = equivalenceOf(sources, {});
  const { budget } = equivalence.job;
  const told = [];
  const { properties } = equivalence.run(({ name, trace }) =>
    told.push([name, trace.endings.old, budget.work < WORK_PER_SECOND]),
  );
  t.deepEqual(told, [['same_result', 'terminated', true]]);
  t.is(properties[1].verdict, 'unknown');
  t.true(budget.work < 8 * WORK_PER_SECOND);
});
