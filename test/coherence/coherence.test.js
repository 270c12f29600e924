import test from 'ava';
import { coherence, parse } from '../../dist/index.js';
import { readText } from '../helpers/run.js';

const beyond = (name) => readText(`test/cases/beyond/${name}.upl`);

test('a violation of coherence has its rule, line and term', (t) => {
  t.like(coherence(parse(beyond('two-behind'))).violation, { rule: 'memoizing', line: 7, term: 'n(x)' });
  t.like(coherence(parse(beyond('not-garbage'))).violation, { rule: 'early-assume', line: 6, term: 'f(a)' });
});
