import test from 'ava';
import { InputError, parse } from '../../dist/index.js';
import { lines } from '../helpers/run.js';

// In each program, ^ marks the place that the error must point to.
for (const [marked, cause] of [
  ['x ^= y;', /assignment is written with ':='/],
  ['if (a ^:= b) skip;', /comparison is written with '=='/],
  ['x := y^\nz := w;', /';' is missing/],
  ['x := y; ltl p: G true^\nltl q: G true;', /';' is missing/],
  ['x := f^(a, b;\ny := z;', /'\(' is never closed/],
  ['while ^(a == b {\n}', /'\(' is never closed/],
  ['while (*) {\n  if (*) ^{\n    skip;\n}\nskip;', /'\{' is never closed/],
  ['process P ^{ skip;\nprocess Q { skip; }', /'\{' is never closed/],
  ['skip; ^/* open\nskip;', /comment is never closed/],
  ['skip; ^}', /no '\{' to close/],
  ['x := ^"a";', /no strings/],
  ['x := y ^$', /unexpected character '\$'/],
  ['^While (*) skip;', /write 'while' for 'While'/],
  ['x := ^Call p();', /write 'call'/],
  ['^whlie (*) skip;', /did you mean 'while'/],
  ['if (a == b ^and c == d) skip;', /write '&&'/],
  ['while (c != d)^;', /no empty statement/],
  ['if (*) skip; skip; ^else skip;', /'else' has no 'if'/],
  ['x := f(^);', /at least one argument/],
  ['work^(x);', /'call work/],
  ['x ^<- y;', /written with ':='/],
  ['while (*) ^continue;', /under an 'if'/],
  ['process P { local t ^:= a; }', /only declares/],
  ['fair ^process;', /'fair processes'/],
  ['ltl p: F @^3;', /takes a label/],
  ['assume(p(a)); ltl q: ^GF(p(a));', /'G F'/],
  ['x := ^init;', /reserved word/],
  ['x :=^', /expected a value, but found the end/],
  ['^x, y := a;', /1 value to 2 variables/],
  ['x, ^x := a, b;', /assigned twice/],
  ['^l: { }', /holds no step/],
  ['^break;', /outside a loop/],
  ['procedure p() { ^break; } while (*) call p();', /outside a loop/],
  ['process P { ^return; }', /outside a procedure/],
  ['process P { skip; ^local t; }', /top of a process/],
  ['procedure p(a) { local ^a; }', /already a local/],
  ['x := f(a); y := ^f(a, b);', /2 arguments, but elsewhere as a function of 1/],
  ['distinct A, B; ^A := B;', /constant/],
  ['distinct A, ^A;', /already a constant/],
  ['init { } ^init { }', /only one 'init'/],
  ['init { ^if (*) skip; }', /only assignments and assumes/],
  ['^init { assume(a == b || c == d); }', /has several/],
  ['^init { assume(a != a); }', /cannot all hold/],
  ['procedure p() { call q(); } procedure q() { ^call p(); }', /recursion.*p -> q -> p/],
  ['procedure p(a) { } call ^p();', /takes 1 argument, but is called with 0/],
  ['procedure work() { } call ^wrok();', /did you mean 'work'/],
  ['procedure p() { if (*) return a; } ^x := call p();', /without returning/],
  ['procedure p() { while (true) { if (*) break; return a; } } ^x := call p();', /without returning/],
  ['procedure p() { return; } ^x := call p();', /without returning/],
  ['process P { } process ^P { }', /already a process/],
  ['atomic { ^while (*) skip; }', /cannot hold a loop/],
  ['atomic { ^l: skip; }', /cannot hold a label/],
  ['atomic { if (*) ^assume(a == b); }', /cannot hold an 'assume'/],
  ['atomic { skip; ^await(a == b); }', /only be the first/],
  ['atomic { if (*) ^await(a == b); }', /only be the first/],
  ['^atomic { }', /empty/],
  ['ltl p: ^AG true;', /CTL operator.*write 'G'/],
  ['ctl p: AG (true ^U false);', /LTL operator.*A\[/],
  ['fair ^G true;', /without temporal operators/],
  ['ltl p: true; ctl ^p: true;', /already a property/],
  ['assert(true); ltl ^assertions: true;', /built-in/],
  ['count := a; ltl p: G ^cuont == a;', /did you mean 'count'/],
  ['done: skip; ltl p: F @^don;', /did you mean '@done'/],
  ['done: skip; ltl p: F ^done;', /did you mean '@done'/],
  ['process Left { l: skip; } ltl p: F @^Lft.l;', /did you mean 'Left'/],
  ['process P { l: skip; } process Q { skip; } ltl p: F @Q.^l;', /'Q' has no label/],
  ['process P { local t; t := a; } ltl p: G ^t == a;', /is local/],
  // The habits of other languages.
  ['process P^[3] { skip; }', /process P\(i in 1\.\.3\)/],
  ['x := ^n.next;', /'next\[n\]'/],
  ['n^.next := x;', /'next\[n\] := …'/],
  ['^either { skip; } or { skip; }', /'if \(\*\) … else …'/],
  ['x^++;', /'x := x \+ 1;'/],
  ['^#define N 3', /'const N = 3;'/],
  ['^enum { A, B };', /'distinct RED, GREEN;'/],
  ['^int x = 0;', /no declaration/],
  ['x := ^if a == b then c else d;', /'condition \? a : b'/],
  ['node := ^new();', /'fresh\(\)'/],
  ['node := ^new Node;', /'fresh\(\)'/],
  ['for (i ^= 0; i < 3; i++) skip;', /'i in 1\.\.N'/],
  ['^forall i in 1..3: x := i;', /'for \(i in 1\.\.N\)/],
  ['m[1]^[2] := a;', /'m\[i, j\]'/],
  ['l: skip; ltl p: F ^P@l;', /'@P\.l'/],
  ['p: skip; ltl f: ^always (eventually (a == b));', /write 'G'/],
  ['p: skip; ltl f: ^F<=3 @p;', /bounded operators/],
  ['p: skip; ltl f: ^X[2] @p;', /bounded operators/],
  ['p: skip; ^FAIRNESS @p;', /'fair p;'/],
  ['p: skip; ltl f: ^GFp;', /'G F @p'/],
  ['p: skip; ^LTLSPEC G F @p', /'ltl name: formula;'/],
  ['p: skip; ltl f: G (@p -> ^O @p);', /past-time/],
  ['p: skip; ctl f: ^E [ F @p ];', /'EF @p'/],
  ['skip;\n^-- note', /comment starts with/],
  ['p: skip; ltl f: @p ^M @p;', /'q U \(p && q\)'/],
  ['fair ^strong;', /'fair strong processes'/],
  ['x := a; fair ^F G x == a;', /'fair' takes/],
  // Expansion.
  ['for (i in 1..^n) skip;', /known before the program runs/],
  ['assert(forall i in ^S: p(i));', /not a set/],
  ['for (i in ^1..1000000000) skip;', /the limit is 65,536/],
  ['define a = b; define b = ^a; x := a;', /a -> b -> a/],
  ['const N = ^x;', /not known before/],
  ['const N = 3; ^N := 4;', /cannot be assigned/],
  ['define bad(v) = ^g(v, 1); rule R(i in 1..2) { y := g(i); z := bad(i); }', /in R\(1\), through 'bad'/],
  ['rule R(i in 1..2) { ^while (*) skip; }', /cannot hold a loop \(in R\(1\)\)/],
  ['process P(i in 1..2) { l: skip; } ltl p: F @^P(3).l;', /from P\(1\) to P\(2\)/],
  ['while (*) for (i in 1..2) ^break;', /cannot leave a 'for'/],
  ['x := ^1..0;', /empty/],
  ['^rule R(i in 1..20000) { skip; }', /too many rules/],
  // Maps and numbers.
  ['m[1] := a; x := ^m[1, 2];', /2 keys here/],
  ['m[1] := a; x := f(^m);', /is a map/],
  ['m[1] := a; n[1] := a; if (^m == n) skip;', /only be proved equal/],
  ['m[1] := a; n[1] := a; ltl p: G !^(m == n);', /only be proved equal/],
  ['if (a < b ^< c) skip;', /do not chain/],
  ['x := ^1.5;', /whole one/],
  ['x := a; ltl p: G ^fresh() != x;', /cannot use 'fresh/],
  ['commutative f; x := ^f(a);', /takes 2 arguments/],
]) {
  test(`${JSON.stringify(marked)} is refused at the mark`, (t) => {
    const before = marked.slice(0, marked.indexOf('^')).split('\n');
    const { diagnostic } = t.throws(() => parse(marked.replace('^', '')), { instanceOf: InputError });
    t.regex(diagnostic.message, cause);
    t.deepEqual([diagnostic.line, diagnostic.column], [before.length, before.at(-1).length + 1]);
  });
}

test('a clash shows both places', (t) => {
  const { diagnostic, notes } = t.throws(() => parse('x := f(a);\nf := a;'));
  t.deepEqual([diagnostic.line, notes[0].line], [2, 1]);
});

test('a formula without its head in a spec, or with it on its own, is called that', (t) => {
  t.throws(() => parse('skip;', { specs: ['fair true;\nG F terminated'] }), {
    message: /^spec:2:1: .*'ltl name: formula;'/,
  });
  t.throws(() => parse('skip;', { ltl: ['ltl p: true'] }), { message: /only the formula/ });
});

test('a spec before its program is called that', (t) => {
  t.throws(() => parse('ltl p: true;', { specs: ['skip;'] }), { message: /^spec:1:1: .*the program comes first/ });
});

for (const [limit, text] of Object.entries({
  '8 MB': ' '.repeat(9 * 2 ** 20),
  'words and symbols': ';'.repeat(2 ** 21),
  'nested too deeply': `assume(${'('.repeat(100_000)}`,
  'too deeply': `assume(${'a == b -> '.repeat(100_000)} true);`,
  'the limit is 256': `x := f(${'a, '.repeat(300)} a);`,
  'too many processes': lines(300, (i) => `process P${i} { }`),
  'procedures expanded': `${lines(60, (i) => `procedure p${i}() { call p${i + 1}(); call p${i + 1}(); }`)} procedure p60() { } call p0();`,
})) {
  test(`input past a limit is refused: ${limit}`, (t) => {
    t.throws(() => parse(text), { instanceOf: InputError, message: new RegExp(limit) });
  });
}
