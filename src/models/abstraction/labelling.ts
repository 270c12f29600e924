import { NO, UNDETERMINED, YES, type Truth } from '../../logic/euf/feasibility.js';
import { BitSet } from '../../support/bit-set.js';
import type { Labelling } from '../../support/kripke.js';

export function emptyLabelling(): Labelling {
  return { sure: new BitSet(), refuted: new BitSet() };
}

export function label(labelling: Labelling, state: number, truth: Truth): void {
  if (truth === YES) labelling.sure.add(state);
  else if (truth === NO) labelling.refuted.add(state);
}

export function truthIn(labelling: Labelling, state: number): Truth {
  return labelling.sure.has(state) ? YES : labelling.refuted.has(state) ? NO : UNDETERMINED;
}
