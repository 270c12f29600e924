// The same problems, written directly for other tools.
import { repeat } from './families.js';

export function switchesInPromela(n) {
  const toggle = (i) => `if :: true -> if :: s${i} == 1 -> s${i} = 0 :: else -> s${i} = 1 fi :: true fi;`;
  return `bit ${repeat(n, (i) => `s${i}`, ', ')};
    active proctype main() { do :: true -> ${repeat(n, toggle)} round: skip od }
    ltl goes_on { [] <> main@round }\n`;
}

/** Location 0 is the loop's test. Switch i has the four from 4i + 1 on, and `round` comes last. */
export function switchesInSmv(n) {
  const round = 4 * n + 1;
  const moves = (i) => {
    const at = 4 * i + 1;
    return `pc = ${at} : {${at + 1}, ${at + 4}}; pc = ${at + 1} : s${i} ? ${at + 2} : ${at + 3}; pc in {${at + 2}, ${at + 3}} : ${at + 4};`;
  };
  const assign = (i) =>
    `init(s${i}) := FALSE; next(s${i}) := case pc = ${4 * i + 3} : FALSE; pc = ${4 * i + 4} : TRUE; TRUE : s${i}; esac;`;
  return `MODULE main
    VAR pc : 0..${round}; ${repeat(n, (i) => `s${i} : boolean;`)}
    ASSIGN init(pc) := 0; next(pc) := case pc = 0 : 1; ${repeat(n, moves)} TRUE : 0; esac;
    ${repeat(n, assign)}
    CTLSPEC AG EF (${repeat(n, (i) => `!s${i}`, ' & ')})
    LTLSPEC G F pc = ${round}\n`;
}

/** The paper's example over a few values. An entry of a function's table is picked when it is first needed. */
export function lockstepInPromela(values) {
  return `#define UNSET 255
    byte n[${values}] = UNSET, f[${values * values}] = UNSET;
    byte x, y, t, a, b, c, d;
    inline pick(v) { if ${repeat(values, (i) => `:: v = ${i}`, ' ')} fi }
    inline apply(v, entry) { atomic { if :: entry == UNSET -> pick(entry) :: else fi; v = entry } }
    active proctype main() {
      atomic { pick(t); pick(a); pick(b); pick(c); pick(d) };
      x = t; y = t;
      do :: c != d -> apply(x, n[x]); apply(y, n[y]); apply(c, n[c]) :: else -> break od;
      apply(x, f[a * ${values} + x]); apply(y, f[b * ${values} + y]);
      assert(a != b || x == y)
    }\n`;
}

/** The paper's example as Horn clauses. Its functions are arrays, since Horn solvers have no uninterpreted functions. */
export const LOCKSTEP_AS_HORN_CLAUSES = `(set-logic HORN)
  (declare-fun loop ((Array Int Int) Int Int Int Int) Bool)
  (assert (forall ((n (Array Int Int)) (t Int) (c Int) (d Int)) (loop n t t c d)))
  (assert (forall ((n (Array Int Int)) (x Int) (y Int) (c Int) (d Int))
    (=> (and (loop n x y c d) (distinct c d)) (loop n (select n x) (select n y) (select n c) d))))
  (assert (forall ((n (Array Int Int)) (f (Array Int (Array Int Int))) (x Int) (y Int) (c Int) (d Int) (a Int) (b Int))
    (=> (and (loop n x y c d) (= c d) (= a b) (distinct (select (select f a) x) (select (select f b) y))) false)))
  (check-sat)\n`;
