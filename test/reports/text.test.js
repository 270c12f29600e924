import test from 'ava';
import { check, parse } from '../../dist/index.js';
import { renderReport } from '../../dist/outputs/reports/summary.js';
import { coloured, plain, widthOf } from '../../dist/outputs/reports/terminal-text.js';
import { examples, lines, readText } from '../helpers/run.js';

const render = (report, isVerbose = false, paint = plain) => renderReport(report, { paint, isVerbose });
/** Without the spaces that align it. */
const told = (text, isVerbose) =>
  render(check(parse(text)), isVerbose)
    .replace(/ +/g, ' ')
    .replace(/^ /gm, '');
const has = (t, text, ...parts) => parts.forEach((part) => t.true(text.includes(part), `no '${part}' in\n${text}`));
const lacks = (t, text, part) => t.false(text.includes(part), `'${part}' in\n${text}`);

test('a rule shows each statement that ran, with what it wrote', (t) => {
  const text = told(`init { cell[*], done := 0, false; }
procedure put(k, v) { cell[k] := v; }
rule Put(i in 1..3) { await(i == 2);
  call put(i, 7); done := true; }
ltl zero: G forall i in 1..3: cell[i] == 0;`);
  has(
    t,
    text,
    `Start with cell[*] = 0, done = false
1 line 3 rule Put(2)
line 3 await(i == 2)
line 4 call put(i, 7) ⇒ k = 2, v = 7
line 2 cell[k] := v ⇒ cell[2] = 7
line 4 done := true
False at the end for i = 2: cell[i] == 0
with cell[2] = 7
`,
  );
});

test('a write shows even where it leaves the old value, and a process does not name its own locals', (t) => {
  const text = told('process P(i in 1..2) { local x; x := 1; x := {1}; assert(x == 2); }');
  t.regex(text, /P\(\d\) x := \{1\} ⇒ x = 1\n/);
  t.regex(text, /with P\(\d\)\.x = 1\n/);
});

test('only a map whose cells all have the value is written with a star', (t) => {
  const text = told('init { for (i in 1..3) m[i] := 0; } k := {1, 4}; x := m[k]; assert(k == 4);');
  has(t, text, 'm[1] = 0, m[2] = 0, m[3] = 0');
});

test('values that play no part are left out, unless all is asked for', (t) => {
  const program = 'junk := g(z); x := f(a); assert(x == a);';
  has(t, told(program), 'junk := g(z)\n', 'x = ?f1 = f(?a0)', '--verbose has them');
  lacks(t, told(program), '?z0');
  has(t, told(program, true), 'z = ?z0', 'junk = ?g1 = g(?z0)', '+ x == f(a)');
  lacks(t, told(program, true), '--verbose');
});

test('tests are spelt out only where the statement and its branch leave them open', (t) => {
  const text = told(`define near(v) = v == b;
    assume(a != b); if (!near(a)) x := a == c ? 1 : 2; assume(x == 1); assert(false);`);
  has(t, text, 'assume(a != b)\n', '→ true given a != b\n', 'x = 1 given a == c\n');
});

test('properties with one run share it, and each has its own ending', (t) => {
  const text = told('init { x := 0; } x := 1; ltl one: G x == 0; ltl two: G (x < 1);');
  has(
    t,
    text,
    'one and two fail; a counterexample:',
    'For one:\nFalse at the end: x == 0',
    'For two:\nFalse at the end: x < 1',
  );
  t.is(text.split('x := 1').length, 2);
});

test('a loop is marked, and says which round its values are from', (t) => {
  const text = told('while (true) { x := f(x); y := x; } ltl ends: F terminated;');
  t.regex(text, /┌▶ .*\n(│.*\n)*└─ .*\nThe marked steps repeat for ever\. Their values are those of the first round\./);
  lacks(t, text, 'while (true)');
});

test('long names are broken and not cut off, in colour too', (t) => {
  const name = 'long'.repeat(70);
  const report = check(parse(`process ${name}P { ${name} := f(a); assert(${name} == a); } ltl ${name}L: G !failed;`));
  for (const paint of [plain, coloured]) {
    t.deepEqual(
      render(report, true, paint)
        .split('\n')
        .filter((line) => widthOf(line) > 120),
      [],
    );
  }
  has(t, render(report).replace(/\s/g, ''), `${name}:=f(a)⇒${name}=?f1=f(?a0)`);
});

test('a line never breaks between a name and its value', (t) => {
  const names = lines(40, (i) => `v${i}`).split('\n');
  const text = render(check(parse(`assert(${names.map((name) => `${name} == 1`).join(' || ')});`)));
  t.notRegex(text, / =\n|\n *= /);
  has(t, text, 'v39 = ?v39_0');
});

const ENDINGS = {
  'families/german': /ackData\[\d\] = \?latest1[^]*ackData\[\d\] = None[^]*memory = \?memory0, latest = \?latest1/,
  'families/paxos': /False at the end for b = \d, c = \d: chosen\(b\)[^]*value\[\d\] = \?value\d/,
  'memories/pipeline': /given .*memDst == b[^]*wbValue == wbExpected\n.*\n +where .*alu\(.*\n +and .*load\(\?alu\d\)/,
  'memories/tagged-stack': /below := next\[seen\] +⇒ below = [12][^]*→ fails\n.*\n {2}False at the end: /,
};

for (const [name, ending] of Object.entries(ENDINGS)) {
  test(`the trace of ${name} shows the fault, within 120 columns`, (t) => {
    const report = check(parse(readText(`test/cases/${name}-broken.upl`)));
    t.regex(render(report), ending);
    t.notRegex(render(report) + render(report, true), /.{121}|…/);
  });
}

test('the traces of the gallery fit 120 columns', (t) => {
  for (const { name, problem } of examples().filter((example) => example.name.endsWith('-broken'))) {
    const report = check(problem);
    t.notRegex(render(report) + render(report, true), /.{121}|…/, name);
  }
});
