import test from 'ava';
import { readTask } from '../../dist/front-ends/library/reading.js';
import { pointwise, valueAt, withValue } from '../../dist/language/analysis/tables.js';
import { Source } from '../../dist/language/syntax/source.js';
import { Budget } from '../../dist/support/budget.js';
import { range } from '../../dist/support/collections.js';
import { forAll } from '../helpers/random.js';
import { lines } from '../helpers/run.js';
import { rolled } from '../oracle/dice.js';

const each = (statement) => (count) => lines(count, (i) => statement.replaceAll('#', i));
const writes = each('m[#] := #;');

for (const [shape, textOf] of Object.entries({
  'a row of writes': writes,
  'writes to a filled map': (count) => `m[*] := 0; ${writes(count)}`,
  'writes in a loop': (count) => `m[*] := 0; while (*) { ${writes(count)} }`,
  'writes that may be skipped': (count) => `m[*] := 0; ${each('if (*) m[#] := #;')(count)}`,
  'writes in a process': (count) => `m[*] := 0; process P { ${writes(count)} } process Q { m[0] := 1; }`,
  'a rule for each cell': (count) => `init { m[*] := 0; } ${each('rule R# { m[#] := 1; }')(count)}`,
  'plain variables': (count) => `m[0] := 0; ${each('x# := #;')(count)}`,
})) {
  test(`reading takes work that is about linear in ${shape}`, (t) => {
    const [small, large] = [100, 400].map((count) => {
      const budget = new Budget();
      const { program } = readTask(new Source('program', textOf(count)), [], {}, budget);
      t.false(program.hasMaps);
      return budget.work;
    });
    t.true(large < 6 * small, `${small}, then ${large}`);
  });
}

test('tables agree with plain arrays, and a join that adds nothing gives the first table itself', (t) => {
  const indexes = range(40);
  const body = (dice) => {
    const join = pointwise(Math.max, new Budget());
    const made = [0, 2].map((value) => ({ table: { value }, plain: indexes.map(() => value) }));
    while (made.length < 60) {
      const [a, b, index, value] = [dice.pick(made), dice.pick(made), dice.between(0, 30), dice.between(0, 5)];
      const joined = { table: join(a.table, b.table), plain: a.plain.map((own, i) => Math.max(own, b.plain[i])) };
      t.is(joined.table === a.table, String(joined.plain) === String(a.plain));
      made.push(joined, { table: withValue(a.table, index, value), plain: a.plain.with(index, value) });
    }
    for (const { table, plain } of made) t.is(String(indexes.map((index) => valueAt(table, index))), String(plain));
  };
  forAll(
    rolled((dice) => dice),
    20,
    body,
  );
});
