/** Inputs on which one stage would take far longer than any test may. */
import { lines } from './run.js';

export const ENDLESS_INIT = `init { assume(${lines(60, (i) => `(a${i} == b${i} || c${i} == d${i}) &&`)} x != x); } skip;`;

/** Loops that never meet. The model has `(steps + 1) ** count` states, and `count` edges from each. */
export const loops = (count, steps) =>
  lines(count, (i) => `process P${i} { while (true) { ${`x${i} := f(x${i}); `.repeat(steps)} } }`);
