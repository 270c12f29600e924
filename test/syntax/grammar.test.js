import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { check, parse } from '../../dist/index.js';
import { operandsOf } from '../../dist/language/syntax/ast.js';
import { parseFile, parseFormula } from '../../dist/language/syntax/parse.js';
import { Source } from '../../dist/language/syntax/source.js';
import { forAll } from '../helpers/random.js';
import { lines, verdicts } from '../helpers/run.js';
import { programs } from '../oracle/generate.js';
import { printProgram } from '../oracle/print.js';

const file = (text) => parseFile(new Source('test', text));

/** A formula with all its structure in brackets. */
function shapeOf(node) {
  if (node.kind === 'temporal') {
    return `(${node.quantifier ?? ''}${node.operator} ${node.operands.map(shapeOf).join(' ')})`;
  }
  if (node.operand) return `(${node.kind} ${shapeOf(node.operand)})`;
  if (['and', 'or', 'implies', 'iff'].includes(node.kind)) {
    return `(${node.kind} ${shapeOf(node.left)} ${shapeOf(node.right)})`;
  }
  return `<${node.span.source.text.slice(node.span.start, node.span.end)}>`;
}

for (const [text, shape] of [
  ['p && q || r -> s <-> t', '(iff (implies (or (and <p> <q>) <r>) <s>) <t>)'],
  ['p -> q -> r', '(implies <p> (implies <q> <r>))'],
  ['p <-> q <-> r', '(iff <p> (iff <q> <r>))'],
  ['p || q || r', '(or (or <p> <q>) <r>)'],
  ['p U q R r && s', '(and (U <p> (R <q> <r>)) <s>)'],
  ['!a == b U G p', '(U (not <a == b>) (G <p>))'],
  ['A[p -> q U r || s]', '(AU (implies <p> <q>) (or <r> <s>))'],
  ['E(p V q)', '(ER <p> <q>)'],
  ['[]<> p && □◇ q', '(and (G (F <p>)) (G (F <q>)))'],
  ['G F == X', '(G <F == X>)'],
  ['F(p(x))', '(F <(p(x))>)'],
  ['F(p(x)) == must', '<F(p(x)) == must>'],
  ['U == U U failed == A(U)', '(U <U == U> <failed == A(U)>)'],
]) {
  test(`${text} reads as ${shape}`, (t) => t.is(shapeOf(parseFormula(new Source('test', text))), shape));
}

test('else binds to the nearest if', (t) => {
  const [outer] = file('if (*) while (*) if (*) skip else break');
  t.is(outer.otherwise, undefined);
  t.is(outer.arms[0].body.body.otherwise.kind, 'break');
});

test("';' may be left out after '}' and before '}', 'else' and the end, and may be repeated", (t) => {
  const kinds = file(';; if (*) { x := y } ; else skip; ; while (*) { ;skip;; } distinct A; ltl p: true').map(
    ({ kind }) => kind,
  );
  t.deepEqual(kinds, ['if', 'while', 'distinct', 'property']);
});

// The parser throws unless it finds exactly one parse.
test('generated programs have exactly one parse, and a span on every node', (t) => {
  const visit = (node, outer) => {
    if (typeof node !== 'object' || node === null || node instanceof Source) return;
    if (node.kind) {
      assert.ok(node.span.start < node.span.end && node.span.start >= outer.start && node.span.end <= outer.end);
    }
    for (const child of Object.values(node)) visit(child, node.kind ? node.span : outer);
  };
  t.notThrows(() =>
    forAll(programs({ concurrent: true }), 100, (program) =>
      visit(file(printProgram(program)), { start: 0, end: Infinity }),
    ),
  );
});

const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((words) => words.join(' '));
const small = { maxDepth: 4 };

test('formulas without brackets, over names that are also operators, have exactly one parse', (t) => {
  const name = fc.constantFrom('a', 'F', 'G', 'X', 'U', 'R', 'A', 'E', 'AG', 'must', 'failed');
  const { formula } = fc.letrec((rule) => ({
    term: fc.oneof(small, name, joined(name, '(', rule('term'), ')')),
    unary: fc.oneof(
      small,
      joined(rule('term'), '==', rule('term')),
      joined('p (', rule('term'), ')'),
      fc.constantFrom('@F', '@U.U', 'failed', 'true', 'word'),
      joined(fc.constantFrom('!', 'F', 'G', 'AG', '[]'), rule('unary')),
      joined(fc.constantFrom('(', 'must ('), rule('formula'), ')'),
      joined(fc.constantFrom('A (', 'E ('), rule('unary'), '||', rule('unary'), 'U', rule('unary'), ')'),
    ),
    formula: fc.oneof(
      small,
      rule('unary'),
      joined(rule('unary'), fc.constantFrom('U', 'R', '&&', '||', '->', '<->'), rule('formula')),
    ),
  }));
  t.notThrows(() => forAll(formula, 1500, (text) => parseFormula(new Source('test', text))));
});

test('statements without braces have exactly one parse', (t) => {
  const { statement } = fc.letrec((rule) => ({
    statement: fc.oneof(
      { maxDepth: 6 },
      fc.constantFrom('skip;', '{ }', '{ skip };', 'atomic { skip; }'),
      joined(fc.constantFrom('l:', 'while (*)', 'if (*)', 'if (*) then'), rule('statement')),
      joined('if (*)', rule('statement'), 'else', rule('statement')),
    ),
  }));
  t.notThrows(() => forAll(statement, 1500, file));
});

test('length costs no stack: statements, else-if arms, conjuncts and calls by the thousand', (t) => {
  t.deepEqual(verdicts(`y := x; ${lines(15_000, () => 'x := f(x); y := f(y);')} assert(x != y);`), {
    assertions: 'fails',
  });
  t.deepEqual(verdicts(`${lines(5000, () => 'if (*) x := y; else')} skip; ltl ends: F terminated;`), { ends: 'holds' });
  t.deepEqual(verdicts(`x := y; assert(${lines(20_000, () => 'x == y &&')} true);`), { assertions: 'holds' });
  t.deepEqual(
    verdicts(
      `${lines(5000, (i) => `procedure p${i}() { call p${i + 1}(); }`)} procedure p5000() { assert(false); } call p0();`,
    ),
    { assertions: 'fails' },
  );
  t.is(operandsOf(parseFormula(new Source('test', `${'p || '.repeat(20_000)}q`))).length, 20_001);
});

test('nesting just within the limit is checked', (t) => {
  const deep = 990;
  for (const text of [
    `y := ${'f('.repeat(deep)}x${')'.repeat(deep)}; assert(x == x);`,
    `${'if (*) '.repeat(deep)} assert(x == x);`,
    `${'{'.repeat(deep)} assert(${'x == x'}); ${'}'.repeat(deep)}`,
    `atomic { ${'if (x == x) '.repeat(deep)} assert(x == x); }`,
    `assert(${'x == x -> '.repeat(deep)} true);`,
    `assert(${'(x == x && '.repeat(deep)} true ${')'.repeat(deep)});`,
    `skip; ltl p: ${'X '.repeat(deep)} terminated;`,
    `skip; ltl p: ${'true U '.repeat(deep)} terminated;`,
    `skip; ctl p: ${'AF '.repeat(deep)} terminated;`,
    `skip; ctl p: ${'EF '.repeat(deep)} terminated;`,
    `skip; ctl p: ${'must('.repeat(deep)} true ${')'.repeat(deep)};`,
  ]) {
    t.is(check(parse(text)).properties[0].verdict, 'holds', text.slice(0, 30));
  }
});
