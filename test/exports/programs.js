import { parse } from '../../dist/index.js';
import { lines } from '../helpers/run.js';

export const AWKWARD = parse({
  name: 'a "*/ <b> &amp; \\N\n--/ é\\',
  content: `linux := next(NULL); 变量': état := len(in); assert(T == T); // */ \\
    ltl état: G (@变量' -> linux == next(NULL)); ltl _ue9tat: G état == linux; ltl a': X @变量'; ltl a_prime: F failed;`,
});

export const labelledLoop = (count) => `while (true) { ${lines(count, (i) => `if (*) l${i}: skip;`)} }`;
