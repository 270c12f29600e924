import test from 'ava';
import { StateTable } from '../../dist/models/abstraction/state-table.js';

test('a row keeps its number, whether it is indexed or hashed', (t) => {
  const table = new StateTable(3, 50);
  // Dense data at first, then data so far apart that the indices stop growing, and tags with a mover.
  const rows = Array.from({ length: 30_000 }, (_, i) =>
    Int32Array.of(i < 20_000 ? i >> 4 : 37 * i, i % 5 === 0 ? 8 : 0, i % 16),
  );
  const numbers = rows.map((_, i) => i);
  for (let round = 0; round < 2; round++) {
    t.deepEqual(
      rows.map((row) => table.intern(row, 3)),
      numbers,
    );
  }
});
