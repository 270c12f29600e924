import { readdirSync } from 'node:fs';
import test from 'ava';
import { check, coherence, parse } from '../../dist/index.js';
import { readText, ROOT, verdictsOf } from '../helpers/run.js';

function casesIn(file) {
  const text = readText(`test/cases/${file}`);
  if (file.endsWith('.jsonl')) {
    return text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  }
  const expectations = [
    ...text.matchAll(/^(?:[cl]tl (\w+):.*)?\/\/ expect (?:(assertions|no_deadlock) )?((?:holds|fails|unknown)\S*)/gm),
  ];
  return [
    {
      name: file,
      source: text,
      any: /^\/\/ with --any N\b/m.test(text) ? { N: 1 } : undefined,
      skip: text.match(/^\/\/ with .*--skip (\w+)/m)?.slice(1),
      verdicts: Object.fromEntries(
        expectations.map(([, property, builtIn, verdict]) => [property ?? builtIn, verdict]),
      ),
      coherence: text.match(/^\/\/ expect ((?:in)?coherent|memoizing|early-assume)$/m)?.[1],
    },
  ];
}

const FILES = readdirSync(`${ROOT}/test/cases`, { recursive: true }).filter((name) => /\.(upl|jsonl)$/.test(name));

/** The generated programs, and those with a large model. */
export const LONG = FILES.filter((file) =>
  /\.jsonl$|^scale|german|paxos|pipeline|tagged-stack|moesi|everyone-agrees/.test(file),
);
export const QUICK = FILES.filter((file) => !LONG.includes(file));

export function testCase(file) {
  test(`${file} has its expected verdicts`, (t) => {
    for (const expected of casesIn(file)) {
      const { source, any, skip } = expected;
      const found = verdictsOf(check(parse(source, { skip }), { any }).properties);
      const unexpected = Object.keys(found).filter((name) => !(name in expected.verdicts) && name !== 'no_deadlock');
      t.deepEqual(unexpected, [], expected.name);
      for (const [name, allowed] of Object.entries(expected.verdicts)) {
        t.true(allowed.split('|').includes(found[name]), `${expected.name}: ${name}`);
      }
      if (!expected.coherence) continue;
      const { violation } = coherence(parse(expected.source));
      t.true((violation ? ['incoherent', violation.rule] : ['coherent']).includes(expected.coherence), expected.name);
    }
  });
}
