// What the tests on random programs share.
import { parse } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { expand } from './expand.js';
import { printProgram } from './print.js';

/** Gives `body` each program as the executor runs it, and as cupcheck has read it. */
export function forAllPrograms(arbitrary, runs, body) {
  const withBoth = (tree) => {
    const program = expand(tree);
    body(program, parse(program.text));
  };
  forAll(arbitrary, runs, withBoth, printProgram);
}

/** Counts by name. A name that was never counted has 0. */
export const newTally = () => new Proxy({}, { get: (counts, name) => counts[name] ?? 0 });
