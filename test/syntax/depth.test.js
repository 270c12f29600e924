// Whatever is accepted goes through every stage, and whatever is too deep or too large is refused where it stands.
import test from 'ava';
import { InputError, parse } from '../../dist/index.js';
import { Budget } from '../../dist/support/budget.js';
import { compileProblem } from '../../dist/front-ends/library/problem.js';
import { cupcheck, lines, verdicts } from '../helpers/run.js';

const nested = (open, inner, close, depth) => `${open.repeat(depth)}${inner}${close.repeat(depth)}`;
const twice = (open, close, depth) => `define d(v) = ${nested(open, 'v', close, depth)};`;
const calls = (count, depth) =>
  `${lines(count, (i) => `procedure p${i}() { ${'if (a == a) '.repeat(depth)} ${i > 0 ? `call p${i - 1}();` : 'assert(a == a);'} }`)}
  atomic { call p${count - 1}(); }`;

const DEEP = {
  functions: (depth) => `${twice('f(', ')', depth / 2)} x := d(d(a)); assert(x == a);`,
  cells: (depth) => `${twice('m[', ']', depth / 2)} x := d(d(a)); assert(x == x);`,
  negations: (depth) => `${twice('!', '', depth / 2)} assert(d(d(a == a)));`,
  choices: (depth) => `${twice('a != a ? b : ', '', depth / 4)} x := d(d(d(d(a)))); assert(x == a);`,
  quantifiers: (depth) => `${twice('forall i in 1..1: ', '', depth / 2)} assert(d(d(a == a)));`,
  formulas: (depth) => `${twice('X ', '', depth / 2)} skip; ltl p: d(d(terminated));`,
  defines: (depth) => `define d0 = a; ${lines(depth, (i) => `define d${i + 1} = d${i};`)} assert(d${depth} == a);`,
  statements: (depth) =>
    `${twice('f(', ')', depth / 2)} atomic { ${'if (a == a) '.repeat(depth / 2)} assert(d(a) == b); }`,
  calls: (depth) => calls(20, Math.floor(depth / 20) - 1),
};

for (const [name, program] of Object.entries(DEEP)) {
  test(`${name} that nest almost to the limit are checked and certified, and deeper ones are refused`, (t) => {
    for (const command of [['check'], ['invariants', '--smt2']]) {
      const { code, stderr } = cupcheck([...command, '-'], { input: program(1180) });
      t.true(code <= 1, stderr.slice(0, 300));
    }
    t.throws(() => parse(program(1800)), { instanceOf: InputError, message: /^program:\d+:\d+: .*nested too deeply/ });
  });
}

test('long chains of consts and of binders do not nest', (t) => {
  const consts = `const S0 = 1..2; ${lines(2000, (i) => `const S${i + 1} = S${i};`)}`;
  t.deepEqual(verdicts(`${consts} x := S2000; assert(x <= 2);`), { assertions: 'holds' });
  const binders = Array.from({ length: 3000 }, (_, i) => `i${i} in 1..1`).join(', ');
  t.deepEqual(verdicts(`assert(forall ${binders}: i0 == i2999); for (${binders}) assert(i7 == 1);`), {
    assertions: 'holds',
  });
});

test('defines that double are refused without being expanded', (t) => {
  for (const [head, use] of [
    ['', ''],
    ['(v)', '(g(v))'],
  ]) {
    const defines = lines(60, (i) => `define d${i + 1}${head} = f(d${i}${use}, d${i}${use});`);
    const budget = new Budget();
    const text = `define d0${head} = a; ${defines} x := d60${head};`;
    t.throws(() => compileProblem(text, {}, budget), {
      instanceOf: InputError,
      message: /over the limit of 2,000,000/,
    });
    t.true(budget.work < 100_000);
  }
});
