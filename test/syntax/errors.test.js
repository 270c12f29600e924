import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { check, InputError, parse } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { lines, readText, ROOT } from '../helpers/run.js';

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
  ['x := ^1;', /no numbers/],
  ['x := x ^+ y;', /no arithmetic/],
  ['x := x ^* y;', /no arithmetic/],
  ['if (a ^< b) skip;', /use a relation/],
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
  ['x := a^[i];', /no arrays/],
  ['x := p^.next;', /no fields/],
  ['while (*) ^continue;', /under an 'if'/],
  ['process P^() { }', /no parameters/],
  ['process P { local t ^:= a; }', /only declares/],
  ['fair ^process;', /'fair processes'/],
  ['ltl p: F ^P@l;', /'@P.label'/],
  ['ltl p: F @^3;', /takes a label/],
  ['assume(p(a)); ltl q: ^GF(p(a));', /'G F'/],
  ['x := ^init;', /reserved word/],
  ['x := ^true;', /condition, not a value/],
  ['if (^a) skip;', /value, not a condition/],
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
  ['x := f(a); assume(^f(a));', /as a relation/],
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
  ['ltl p: ^GF (a == b);', /'G F'/],
  ['ltl p: G ^R(a, b);', /cannot name a relation/],
  ['fair ^G true;', /without temporal operators/],
  ['ltl p: true; ctl ^p: true;', /already a property/],
  ['assert(true); ltl ^assertions: true;', /built-in/],
  ['count := a; ltl p: G ^cuont == a;', /did you mean 'count'/],
  ['x := a; ltl p: G ^x;', /value, not a condition/],
  ['done: skip; ltl p: F @^don;', /did you mean '@done'/],
  ['done: skip; ltl p: F ^done;', /did you mean '@done'/],
  ['process Left { l: skip; } ltl p: F @^Lft.l;', /did you mean 'Left'/],
  ['process P { l: skip; } process Q { skip; } ltl p: F @Q.^l;', /'Q' has no label/],
  ['process P { local t; t := a; } ltl p: G ^t == a;', /is local/],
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

test('a mutated example gives a result or a located error', (t) => {
  const read = (folder) =>
    readdirSync(`${ROOT}/${folder}`).map((name) => readText(`${folder}/${name}`).replace(/\/\/.*/g, ''));
  const specOf = (name) => readText(`specs/${name}.spec`);
  const whole = ['lockstep', 'cache', 'peterson', 'list-search'].map(
    (name) => readText(`examples/${name}.upl`) + specOf(name),
  );
  const samples = [...read('examples'), ...whole, ...whole].map((text) => text.match(/\w+|\s+|[:=!]=|./gu));
  const piece = fc.oneof(
    fc.constantFrom(...new Set(samples.flat())),
    fc.constantFrom('/*', '[', 'A', 'U', 'must', '__proto__', 'local'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1, 1, 2, 5, 1000), fc.array(piece, { maxLength: 2 }));
  const mutants = fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([pieces, edits]) =>
      edits
        .reduce((text, [at, removed, added]) => text.toSpliced(at % (text.length + 1), removed, ...added), pieces)
        .join(''),
    );
  const seen = { results: 0, errors: 0 };
  forAll(mutants, 2000, (text) => {
    try {
      check(parse(text), { maxStates: 200, maxGhosts: 1 });
      seen.results++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { line, column, sourceLine, message } = error.diagnostic;
      assert.ok(
        line >= 1 && column >= 1 && column <= [...sourceLine].length + 1 && !/undefined|expected ,/.test(message),
        message,
      );
      seen.errors++;
    }
  });
  t.log(JSON.stringify(seen));
  t.true(seen.results > 0 && seen.errors > 0);
});
