import test from 'ava';
import { InputError, parse } from '../../dist/index.js';
import { verdicts } from '../helpers/run.js';

const PROGRAM = `init { n[*], x := 0, 0; }
procedure bump(i) { n[i] := n[i] + 1; }
process P(i in 1..2) {
  n[i] := 1; n[i] := 2;
  for (j in 1..2) n[i] := n[i] + 1;
  if (n[i] == 4) call bump(i);
}
process Q { line4: x := 1; x := 2; } process R { skip; }
`;

for (const [where, formula] of [
  ['the leftmost step of a line', '@P(1).line4 <-> n[1] == 0'],
  ['the step at a column', '@P(2).line4_14 <-> n[2] == 1'],
  ['any member of a family', '@P.line4 <-> n[1] == 0 || n[2] == 0'],
  ['any process', '@line4_14 <-> n[1] == 1 || n[2] == 1'],
  ["every copy that a 'for' makes", '@P(1).line5 <-> n[1] in {2, 3}'],
  ['a test, and then its branch', '@P(1).line6_3 || @P(1).line6_18 || @P(1).line2 <-> n[1] == 4'],
  ['a label of that name, where there is one', '(@line4 <-> x == 0) && (@Q.line4 <-> x == 0)'],
  ['the step behind a label', '@line8_20 <-> x == 0'],
]) {
  test(`a position means ${where}`, (t) => {
    t.deepEqual(verdicts(`${PROGRAM} ltl p: G (${formula});`), { p: 'holds' });
  });
}

for (const [atom, message] of [
  ['@line1', /no step of the program starts on line 1\b/],
  ['@line99', /no step of the program starts on line 99/],
  ['@P.line4_4', /no step of the program starts on line 4 at column 4/],
  ['@R.line8', /the first step that starts on line 8 is no step of process 'R'/],
  ['@line4_', /has no label 'line4_'/],
]) {
  test(`${atom} is refused`, (t) => {
    t.throws(() => parse(`${PROGRAM} ltl p: F ${atom};`), { instanceOf: InputError, message });
  });
}
