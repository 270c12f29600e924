// Protocols, memories and transformations at their natural size.
import { readdirSync, readFileSync } from 'node:fs';
import { cas, switchesInRules } from './families.js';
import { germanInMurphi } from './peers.js';
import { cupcheck, inProject, rumur, runs, saved, secondsFor } from './table.js';

const example = (name) => [inProject(`examples/${name}.upl`), inProject(`specs/${name}.spec`)];
const textOf = (path) => readFileSync(inProject(path), 'utf8');
const expectedOf = (path) => (/expect (\w+ )?fails/.test(textOf(path)) ? 'fails' : 'holds');

function timeOfCase(path, ...options) {
  const file = `test/cases/${path}.upl`;
  return secondsFor(
    expectedOf(file),
    cupcheck([path.replace(/.*\//, ''), ...options].join(' '), [inProject(file), ...options]),
  );
}

/** Prints its rows, and returns its targets. */
export function measureDesigns() {
  const german = cupcheck('german -DN=6 --no-lemmas', [...example('german'), '-DN=6', '--no-lemmas']);
  const peer = rumur('german -DN=6', germanInMurphi(6));
  const paxos = cupcheck('paxos -DB=4', [...example('paxos'), '-DB=4']);
  const swapping = cupcheck('cas 8', [saved('program.upl', cas(8))]);
  const family = timeOfCase('families/counter-family', '-DN=20');
  const [array, plain] = [true, false].map((isArray) =>
    cupcheck(`switches 17 as rules, ${isArray ? 'in an array' : 'in variables'}`, [
      saved('program.upl', switchesInRules(17, isArray)),
      '--no-reduce',
      '--no-lemmas',
    ]),
  );
  const scale = readdirSync(inProject('test/cases/scale')).map((file) =>
    timeOfCase(`scale/${file.replace('.upl', '')}`),
  );
  const memories = (...names) => Math.max(...names.map((name) => timeOfCase(`memories/${name}`)));
  const small = ['write-back-cache', 'flushing', 'seqlock', 'ticket-lock'];
  const pairs = readdirSync(inProject('examples/equiv')).map((name) => {
    const files = ['old', 'new'].map((side) => inProject(`examples/equiv/${name}/${side}.upl`));
    return cupcheck(`equiv ${name}`, files, runs, 'equiv').seconds;
  });
  return [
    ['german -DN=6: time over that of Rumur', secondsFor('holds', german) / peer?.seconds, '≤', 1],
    ['german -DN=6: peak MB', german.megabytes, '≤', 1000],
    ['paxos -DB=4: seconds', secondsFor('holds', paxos), '≤', 30],
    ['cas 8: seconds', secondsFor('holds', swapping), '≤', 10],
    ['counter-family -DN=20: seconds', family, '≤', 10],
    [
      'an array: time over that of variables',
      array.states === plain.states ? array.seconds / plain.seconds : Infinity,
      '≤',
      1.2,
    ],
    ['test/cases/scale: seconds of the slowest', Math.max(...scale), '≤', 10],
    ['pipeline: seconds', memories('pipeline'), '≤', 10],
    ['the other memories: seconds of the slowest', memories(...small), '≤', 2],
    [
      'their broken twins: seconds of the slowest',
      memories(...['pipeline', ...small].map((name) => `${name}-broken`)),
      '≤',
      2,
    ],
    ['tagged-stack-broken: seconds', memories('tagged-stack-broken'), '≤', 10],
    ['equiv: seconds of the slowest', Math.max(...pairs), '≤', 2],
  ];
}
