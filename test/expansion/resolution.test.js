import test from 'ava';
import { InputError, parse } from '../../dist/index.js';
import { expand } from '../../dist/language/expansion/expand.js';
import { resolve } from '../../dist/language/resolution/resolve.js';
import { parseFile } from '../../dist/language/syntax/parse.js';
import { Source } from '../../dist/language/syntax/source.js';
import { Budget } from '../../dist/support/budget.js';
import { verdicts } from '../helpers/run.js';

const resolved = (text) => resolve(parseFile(new Source('program', text)), [], {}, new Budget());

test('a resolved program keeps its families and quantifiers, and knows what each name stands for', (t) => {
  const program = resolved(`const N = 2; const Ids = 1..N; define isFree(k) = !busy[k];
    rule Take(i in Ids) { local v; await(forall j in Ids: isFree(j)); busy[i], v := ok(v) && true, N; }`);
  const [{ binders, body }] = program.items;
  const [, { condition }, { targets, values }] = body.statements;
  t.like(binders[0].set, { kind: 'const-name', name: { text: 'Ids' } });
  t.is(condition.body.operand.keys[0].by, condition.binders[0]);
  t.is(targets[0].keys[0].by, binders[0]);
  t.deepEqual([targets[0].name.isLocal, targets[1].name.isLocal, values[1].kind], [undefined, true, 'const-name']);
  t.deepEqual([[...program.roles.maps.keys()], [...program.roles.relations]], [['busy'], ['ok']]);
});

test('one resolved program expands at any size', (t) => {
  const program = resolved('const N = 2; process P(i in 1..N) { skip; }');
  const consts = new Map([['N', { ...program.consts.get('N'), value: 3 }]]);
  const { items } = expand({ ...program, consts }, new Budget());
  t.deepEqual(
    items.map(({ name }) => name.text),
    ['P(1)', 'P(2)', 'P(3)'],
  );
});

test('a mistake counts only where expansion gets to it', (t) => {
  const program = (size) =>
    `const N = ${size}; const S = 1..3; x := N > 0 ? S : 0; for (i in 1..N) i := 1; assert(x == 0);`;
  t.deepEqual(verdicts(program(0)), { assertions: 'holds' });
  t.throws(() => parse(program(1)), { instanceOf: InputError, message: /'S' is a set, not a value/ });
});
