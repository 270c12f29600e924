import test from 'ava';
import { check, parse } from '../../dist/index.js';
import { cupcheck, verdicts } from '../helpers/run.js';

const CLEAN = `// café, œuvre
cœur := f(a);
if (cœur != b && !p(a)) {
  done: skip;
}
ltl p: [] (@done -> <> cœur == b || false);
`;
const reportOf = (content) => check(parse({ name: 'a.upl', content }));
const utf16 = (text) => Buffer.from(text, 'utf16le');
const replaced = (pairs) => Object.entries(pairs).reduce((text, [from, to]) => text.replaceAll(from, to), CLEAN);

for (const [form, content] of Object.entries({
  'UTF-8 with a byte-order mark': Buffer.from(`\ufeff${CLEAN}`),
  'UTF-16LE': utf16(`\ufeff${CLEAN}`),
  'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16 without a mark': utf16(CLEAN),
  'Windows-1252': Buffer.from(replaced({ œ: '\x9c' }), 'latin1'),
  CRLF: replaced({ '\n': '\r\n' }),
  CR: replaced({ '\n': '\r' }),
  tabs: replaced({ ' ': '\t' }),
  'no-break spaces': replaced({ ' ': '\u00a0' }),
  'no final newline': CLEAN.trimEnd(),
  "a paper's symbols": replaced({
    ':=': '≔',
    '!=': '≉',
    '==': '≈',
    '&&': '∧',
    '||': '∨',
    '!': '¬',
    '->': '⇒',
    '[]': '□',
    '<>': '◇',
    false: '⊥',
  }),
})) {
  test(`a file with ${form} gives the report of a clean one`, (t) => {
    t.deepEqual(reportOf(content).properties, reportOf(CLEAN).properties);
    t.is(reportOf(content).properties[0].verdict, 'fails');
  });
}

test('composed and decomposed letters are one name', (t) => {
  t.deepEqual(verdicts('é := a; assert(e\u0301 == a);'), { assertions: 'holds' });
});

test('a binary file is refused as one', (t) => {
  t.throws(() => reportOf(Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\0\0', 'latin1')), {
    message: /^a.upl:1:1: .*binary/,
  });
});

test("JavaScript's special names are ordinary ones", (t) => {
  const { properties } = check(
    parse(`process toString { valueOf: __proto__ := constructor(hasOwnProperty); }
      ltl __proto__: G (@toString.valueOf || __proto__ == hasOwnProperty);`),
  );
  const { concrete } = JSON.parse(JSON.stringify(properties[0].trace));
  t.deepEqual(Object.entries(concrete.steps[0].assigned), [['__proto__', 1]]);
  t.deepEqual(Object.entries(concrete.functions), [['constructor', [{ args: [0], result: 1 }]]]);
});

test('the caret stands under the right character after tabs, wide, combining and astral characters', (t) => {
  const { stderr } = cupcheck(['check', '-'], { input: '\t变量, e\u0301, 𝑥 := $;' });
  const [heading, , caret] = stderr.split('\n');
  t.regex(heading, /^<stdin>:1:15: error: /);
  t.is(caret, `\t${' '.repeat(14)}^`);
});
