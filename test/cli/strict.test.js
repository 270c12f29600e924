import test from 'ava';
import { switches } from '../../bench/families.js';
import { cupcheck, run } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';

const PROVED = 'y := x; while (*) { x := f(x); y := f(y); } assert(x == y);';
const walk = (counter) => `x := h; ${counter} := z; while (x != nil) { x := next(x); ${counter} := s(${counter}); }`;
const UNDECIDED = `${walk('i')} ${walk('j')} assert(i == j);`;
const certify = (input, ...args) => cupcheck(['invariants', '-', '--smt2', ...args], { input });

for (const [code, title, program] of [
  [0, 'every assertion is certified', PROVED],
  [0, 'there is no assertion, whatever other property fails', 'skip; ltl never: false;'],
  [1, 'one assertion of two fails', `${PROVED} assert(x == z);`],
  [3, 'a true assertion is undecided', UNDECIDED],
  [3, 'an assertion is undecided, and only another property fails', `${UNDECIDED} ltl never: false;`],
]) {
  test(`--strict exits ${code} where ${title}, and prints the same script`, (t) => {
    const lenient = certify(program);
    t.is(lenient.code, 0);
    t.like(certify(program, '--strict'), { code, stdout: lenient.stdout });
  });
}

test('--strict tells a failure from a limit where the model is too large for a certificate', (t) => {
  const outcome = (assertion) => certify(`assert(${assertion}); ${switches(12)}`, '--strict', '--max-states=100');
  t.like(outcome('a == b'), { code: 1, stdout: '' });
  t.like(outcome('a == a'), { code: 3, stdout: '' });
});

test('the script says how to run cvc5', (t) => {
  t.regex(certify(PROVED).stdout, /^; .*cvc5 --incremental/m);
});

if (run('cvc5', ['--version']).code === 0) {
  testWith(['cvc5'], 'cvc5 confirms the script when run that way', (t) => {
    t.regex(run('cvc5', ['--incremental', '--lang=smt2'], { input: certify(PROVED).stdout }).stdout, /^(unsat\n)+$/);
  });
}
