import test from 'ava';
import { check, parse } from '../../dist/index.js';

for (const [text, expected] of [
  ['y := x; if (x != y) never: skip;', ['unreached-label']],
  ['y := x; if (x != y) assert(false);', ['unreached-assertion']],
  ['y := x; assert(x != y -> false);', ['unreached-premise']],
  ['init { y := x; } ltl p: G (x != y -> false);', ['unreached-premise']],
  ['y := x; l: skip; ltl p: G (@l -> (x != y -> false));', ['unreached-premise']],
  ['skip; ltl p: G (failed -> F false);', ['unreached-premise']],
  ['skip; ltl p: F failed -> F false;', ['unreached-premise']],
  ['y := x; ltl p: G (x != y -> f(x) == f(x));', ['new-symbol']],
  ['if (a == b) skip; ltl p: G (a == b -> F terminated);', ['undecided-comparison']],
  ['if (a == b) skip; ctl p: !EF a == b;', ['undecided-comparison']],
  ['if (a == b) skip; ltl p: G (must(a == b) -> F terminated);', []],
  ['init { a := b; } ltl p: G (a == b -> F terminated);', []],
  ['count := f(count); x := cuont;', ['likely-typo']],
  ['procedure p(a) { return a; } x := p(y);', ['likely-typo']],
  ['if (*) l: assume(false); fair !blocked; ltl p: G (@l -> failed);', ['unreached-premise']],
  ['x := a; y := b; ctl p: AG (a == b -> may(a != b -> x == y));', []],
  ['old1 := a; x := old2; y := b;', []],
]) {
  test(`${text} warns of ${expected.join() || 'nothing'}`, (t) => {
    t.deepEqual(
      check(parse(text)).warnings.map(({ kind }) => kind),
      expected,
    );
  });
}
