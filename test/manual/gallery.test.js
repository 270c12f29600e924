import test from 'ava';
import { check } from '../../dist/index.js';
import { examples } from '../helpers/run.js';

/** The properties that fail. Every other one holds. */
const FAILING = {
  'alternating-bit-broken': ['right_payload', 'no_duplicate'],
  'cache-broken': ['transparent'],
  'code-motion-broken': ['same_result'],
  'common-subexpression-broken': ['same_result'],
  'compare-and-swap-broken': ['linearizable'],
  'list-search-broken': ['right_node'],
  'lockstep-broken': ['never_ends', 'in_step', 'congruent'],
  'peterson-broken': ['exclusive'],
  'pipeline-broken': ['flushes_to_isa'],
  'software-pipelining-broken': ['same_result'],
};

const reports = new Map(examples().map(({ name, problem }) => [name, check(problem)]));

for (const [name, { properties, warnings }] of reports) {
  test(`${name} has its verdicts, and no warning`, (t) => {
    const notProved = properties.filter(({ verdict }) => verdict !== 'holds');
    t.deepEqual(
      notProved.map((property) => `${property.name} ${property.verdict}`),
      (FAILING[name] ?? []).map((failing) => `${failing} fails`),
    );
    t.true(properties.length > 1);
    t.deepEqual(warnings, []);
  });
}

const stepsOf = (name) => reports.get(name).properties.find(({ verdict }) => verdict === 'fails').trace.steps;

test('in the lost update, both processes read the cell before either writes it', (t) => {
  const accesses = stepsOf('compare-and-swap-broken').filter(({ statement }) => statement?.includes('cell'));
  t.deepEqual(
    accesses.map(({ statement }) => statement.split(' ')[0]),
    ['old', 'old', 'cell,', 'cell,'],
  );
  t.not(accesses[0].process, accesses[1].process);
});

test('the broken lock ends with both processes in the critical section', (t) => {
  t.deepEqual(
    stepsOf('peterson-broken')
      .at(-1)
      .positions.map(({ labels }) => labels),
    [['critical'], ['critical']],
  );
});

test('the hazard takes two instructions', (t) => {
  t.is(stepsOf('pipeline-broken').filter(({ statement }) => statement.startsWith('assume')).length, 2);
});
