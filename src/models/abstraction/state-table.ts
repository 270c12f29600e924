import { WordTable } from '../../support/word-table.js';
import { DATA, LOCATIONS, MOVER_SHIFT, TAG } from './rows.js';

/** The indices may have this many entries for each state, and this many in all to begin with. */
const ENTRIES_PER_STATE = 8;
const FREE_ENTRIES = 2 ** 20;

interface Index {
  /** By the id of the data: a state plus one, or zero. */
  states: Int32Array;
  /** Once it may not grow, it never does, so a row is always looked for in the same place. */
  isFinal: boolean;
}

/**
 * Numbers rows. With one thread of control, most locations meet most data, and an array for each location is quicker than
 * hashing: a search waits mostly on memory. What would make those arrays sparse is hashed after all.
 */
export class StateTable extends WordTable {
  private readonly indices: (Index | undefined)[];
  private entries = 0;

  constructor(width: number, locations: number) {
    super(width);
    this.indices = new Array<Index | undefined>(width === LOCATIONS + 1 ? locations << MOVER_SHIFT : 0).fill(undefined);
  }

  override intern(row: Int32Array, length: number): number {
    if (this.indices.length === 0 || row[TAG] >>> MOVER_SHIFT !== 0) return super.intern(row, length);
    const index = (this.indices[(row[LOCATIONS] << MOVER_SHIFT) | row[TAG]] ??= {
      states: new Int32Array(0),
      isFinal: false,
    });
    const data = row[DATA];
    if (data >= index.states.length && !this.extends(index, data)) return super.intern(row, length);
    if (index.states[data] === 0) {
      this.append(row, length);
      index.states[data] = this.size;
    }
    return index.states[data] - 1;
  }

  private extends(index: Index, data: number): boolean {
    const length = 2 * (data + 1);
    const entries = this.entries + length - index.states.length;
    index.isFinal ||= entries > FREE_ENTRIES + ENTRIES_PER_STATE * this.size;
    if (index.isFinal) return false;
    const states = new Int32Array(length);
    states.set(index.states);
    [index.states, this.entries] = [states, entries];
    return true;
  }
}
