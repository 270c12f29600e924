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
  ['if (*) l: assume(false); fair !blocked; ltl p: G (@l -> failed);', ['unfair-violation', 'unreached-premise']],
  ['if (*) { bad: skip; assume(false); } while (true) skip; fair !blocked; ctl p: AG !@bad;', ['unfair-violation']],
  ['if (*) assume(false); while (true) ok: skip; fair !blocked; ltl p: G F @ok;', []],
  ['while (true) if (*) served: skip; fair @served; ltl p: G F @served;', ['implied-by-fairness']],
  ['init { s := 0; } while (true) s := 1 - s; ltl p: G (s != 2 || F s == 0);', ['unreached-premise']],
  ['init { s := 0; } while (true) s := 1 - s; ltl p: G !(s == 2 && G s == 0);', ['unreached-premise']],
  ['init { s := 0; } while (true) s := 1 - s; ltl p: s == 2 ~> s == 0;', ['unreached-premise']],
  ['init { s := 0; } while (true) s := 1 - s; ltl p: G (s != 1 || F s == 0);', []],
  ['assume(valid(m)); ltl p: G(Fvalid(m));', ['new-symbol']],
  ['a: skip; b: skip; c: skip; ltl p: @a U @b U @c;', ['grouping']],
  ['a: skip; b: skip; c: skip; ltl p: @a U (@b U @c);', []],
  ['procedure take(l) { await(!l); l := true; } call take(lock);', ['lost-assignment']],
  ['procedure twice(v) { v := f(v); return f(v); } x := call twice(a);', []],
  ['procedure cas(v) { return v == top; } if (cas(a)) skip;', ['likely-typo']],
  ['node := new; next[node] := head;', ['likely-typo']],
  ['mem := write(mem, a, v); x := read(mem, a);', ['hand-made-map']],
  ['mem := store(mem, a, v); x := select(mem, a);', ['hand-made-map']],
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
