import { readdirSync } from 'node:fs';
import test from 'ava';
import { check, equiv } from '../../dist/index.js';
import { examples, readText, ROOT, verdictsOf } from '../helpers/run.js';

/** The properties that fail. Every other one holds. */
const FAILING = {
  'alternating-bit-broken': ['right_payload', 'no_duplicate'],
  'cache-broken': ['transparent'],
  'compare-and-swap-broken': ['linearizable'],
  'list-search-broken': ['right_node'],
  'lockstep-broken': ['never_ends', 'in_step', 'congruent'],
  'peterson-broken': ['exclusive'],
  'pipeline-broken': ['matches_isa'],
  'german-broken': ['current'],
  'paxos-broken': ['agreement'],
  'philosophers-broken': ['no_deadlock'],
  'seqlock-broken': ['assertions'],
  'ticket-lock-broken': ['no_deadlock', 'exclusive', 'served'],
  'write-back-cache-broken': ['assertions'],
};

const reports = new Map(examples({ withLarge: true }).map(({ name, problem }) => [name, check(problem)]));

for (const [name, { properties, warnings }] of reports) {
  test(`${name} has its verdicts, and no warning`, (t) => {
    const notProved = properties.filter(({ verdict }) => verdict !== 'holds');
    t.deepEqual(
      notProved.map((property) => `${property.name} ${property.verdict}`),
      (FAILING[name] ?? []).map((failing) => `${failing} fails`),
    );
    t.true(properties.length > 0);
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
  const fetches = stepsOf('pipeline-broken')
    .flatMap(({ ran = [] }) => ran)
    .filter(({ statement }) => statement.startsWith('isa['));
  t.is(fetches.length, 2);
});

for (const name of readdirSync(`${ROOT}/examples/equiv`)) {
  test(`${name} keeps the result, and its twin does not`, (t) => {
    const [old, ...others] = ['old', 'new', 'broken'].map((file) => readText(`examples/equiv/${name}/${file}.upl`));
    const [sound, broken] = others.map((other) => equiv(old, other));
    t.deepEqual(verdictsOf(sound.properties), {
      same_result: 'holds',
      same_ending: name === 'fusion' ? 'unknown' : 'holds',
    });
    t.is(broken.properties[0].verdict, 'fails');
    t.deepEqual([...sound.warnings, ...broken.warnings], []);
  });
}
