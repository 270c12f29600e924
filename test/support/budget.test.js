import test from 'ava';
import { Budget } from '../../dist/support/budget.js';
import { Meter } from '../../dist/support/meter.js';

test('work is the total of all that was spent, even past a limit', (t) => {
  const budget = new Budget({ timeout: 1, meter: new Meter(performance.now() - 2000) });
  budget.spend();
  budget.spend(10);
  t.is(budget.work, 11);
  t.throws(() => budget.spend(100_000), { message: /time limit/ });
  budget.spend(5);
  t.is(budget.work, 100_016);
});

test('a budget made from the limits of another is on the same clock', (t) => {
  const first = new Budget({ timeout: 60, meter: new Meter(performance.now() - 61_000) });
  t.throws(() => new Budget(first.limits).poll(), { message: /time limit of 60 s/ });
  t.notThrows(() => first.overtime().poll());
});

test('enforce stops work that never spends, also from within another enforce', (t) => {
  const endless = () => {
    for (;;);
  };
  const [short, long] = [new Budget({ timeout: 0.01 }), new Budget({ timeout: 1000 })];
  t.throws(() => short.enforce(() => long.enforce(endless)), { message: /time limit of 0.01 s/ });
  t.throws(() => long.enforce(() => short.enforce(endless)), { message: /time limit of 0.01 s/ });
  t.is(
    long.enforce(() => 7),
    7,
  );
});
