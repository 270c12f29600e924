/** The connectives, on atoms that are known only in part. */
import type { Labelling } from '../../support/kripke.js';

export function not({ sure, refuted }: Labelling): Labelling {
  return { sure: refuted, refuted: sure };
}

function and(a: Labelling, b: Labelling): Labelling {
  return { sure: a.sure.intersection(b.sure), refuted: a.refuted.union(b.refuted) };
}

function implies(a: Labelling, b: Labelling): Labelling {
  return not(and(a, not(b)));
}

export const CONNECTIVES = {
  and,
  implies,
  or: (a: Labelling, b: Labelling): Labelling => implies(not(a), b),
  iff: (a: Labelling, b: Labelling): Labelling => and(implies(a, b), implies(b, a)),
};
