import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from '@dagrejs/graphlib';
import test from 'ava';
import fc from 'fast-check';
import { switches } from '../../bench/families.js';
import { build, check, checkGraph, exportGraph, LimitError, minimize, parse } from '../../dist/index.js';
import { toPromela } from '../../dist/outputs/exports/promela.js';
import { conditionsOver, op } from '../temporal/graphs.js';
import { examples, lines, run, scratch, verdictsOf } from '../helpers/run.js';
import { NUSMV, testWith } from '../helpers/tools.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { programs, temporal } from '../oracle/generate.js';
import { printFormula, printProgram } from '../oracle/print.js';
import { AWKWARD, labelledLoop } from './programs.js';

const { CUPCHECK_SEED = 1, CUPCHECK_RUNS = 30 } = process.env;
const LIMITS = { maxStates: 2000, maxGhosts: 4 };

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: Number(CUPCHECK_SEED), numRuns, unbiased: true });

/** Loops with choices among labels, under strong and weak fairness: as `fair` lines, and as premises. */
function fairPrograms() {
  const label = fc.constantFrom('a', 'b', 'c', 'd').map((name) => ({ op: '@', label: name }));
  const leaf = fc.oneof(
    label,
    label,
    label.map((x) => op('!', x)),
  );
  const bodies = fc.constantFrom(
    'while (true) { if (*) a: skip; if (*) b: skip; if (*) c: skip; else d: skip; }',
    'while (*) { a: skip; if (*) b: skip; } while (true) { if (*) c: skip; if (*) d: skip; }',
    'while (*) { a: skip; while (*) { b: skip; while (*) c: skip; } } d: skip;',
  );
  const conditions = fc
    .array(conditionsOver(leaf), { minLength: 1, maxLength: 3 })
    .map((all) => all.map(({ written }) => printFormula(written)));
  const formula = (logic, operand = leaf) => temporal(logic, operand, 2).map(printFormula);
  const withFairness = fc.oneof(
    leaf,
    conditionsOver(leaf).map(({ written }) => written),
  );
  return fc
    .tuple(
      bodies,
      conditions,
      conditions,
      formula('ltl'),
      formula('ltl'),
      formula('ltl', withFairness),
      formula('ctl'),
      leaf,
    )
    .map(
      ([body, fair, premises, first, second, third, branching, invariant]) => `${body} fair (${fair.join(') && (')});
      ltl q0: ${first}; ltl q1: (${premises.join(') && (')}) -> (${second}); ltl q2: ${third};
      ctl q3: ${branching}; ctl q4: AG (${printFormula(invariant)});`,
    );
}

/** Strong fairness for each member makes a never claim that takes gcc minutes. */
const weaklyFairFamilies = familyPrograms({ members: 2 }).filter(
  ({ fairProcesses, strong }) => fairProcesses !== 'strong' && strong.length === 0,
);

/** The examples, and random programs that have an exact model, each with cupcheck's verdicts. */
const SUBJECTS = [
  ...examples(),
  ...sample(fairPrograms(), Math.ceil(CUPCHECK_RUNS / 2)).map((text) => ({ name: text, problem: parse(text) })),
  ...[
    ...sample(fc.oneof(programs(), programs({ concurrent: true })), Number(CUPCHECK_RUNS)),
    ...sample(fc.oneof(weaklyFairFamilies, theoryPrograms(THEORIES)), Math.ceil(CUPCHECK_RUNS / 3)),
  ].map((program) => ({ name: printProgram(program), problem: parse(printProgram(program)) })),
].flatMap(({ name, problem }, i) => {
  try {
    const graph = build(problem, { ...LIMITS, exact: true });
    return [
      {
        name,
        whole: graph,
        graph: i % 3 === 0 ? minimize(graph) : graph,
        expected: verdictsOf(check(problem).properties),
      },
    ];
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
});

/** Runs the command at the head of the file, and then pan for each further claim. */
async function spinVerdicts(graph, cwd) {
  const { text } = await exportGraph(graph, 'promela');
  writeFileSync(join(cwd, 'model.pml'), text);
  const command = text.match(/spin -a .*/)[0];
  return Object.fromEntries(
    [...text.matchAll(/^(?:ltl|never) p_(\w+)/gm)].map(([, name], i) => {
      const { stdout, stderr } = run(
        'sh',
        ['-c', i === 0 ? command : command.replace(/.*(\.\/pan .*-N) .*/, `$1 p_${name}`)],
        { cwd },
      );
      assert.ok(/errors: \d/.test(stdout) && !stdout.includes('too small'), stdout + stderr);
      assert.doesNotMatch(stdout + stderr, /overflow/);
      return [name, stdout.includes('errors: 0') ? 'holds' : 'fails'];
    }),
  );
}

async function nusmvVerdicts(graph, cwd) {
  const { text } = await exportGraph(graph, 'smv');
  writeFileSync(join(cwd, 'model.smv'), text);
  const { stdout } = run('sh', ['-c', text.match(/printf .*/)[0].replace('NuSMV', NUSMV)], { cwd });
  return Object.fromEntries(
    [...stdout.matchAll(/ (True|False) .* p_(\w+)\]/g)].map(([, truth, name]) => [
      name,
      truth === 'True' ? 'holds' : 'fails',
    ]),
  );
}

const isLinear = ({ logic, formula }) => logic === 'ltl' || /^AG ap\d+$/.test(formula);
const hasStrongFairness = (graph) => graph.graph().fairness.some(({ premise }) => premise);

// Compiling a verifier takes seconds, so SPIN gets a quarter of the subjects.
for (const [tools, verdictsBy, isExported, subjects] of [
  [['spin', 'gcc'], spinVerdicts, isLinear, SUBJECTS.filter((_, i) => i % 4 === 1)],
  [[NUSMV], nusmvVerdicts, (property, graph) => isLinear(property) || !hasStrongFairness(graph), SUBJECTS],
]) {
  testWith(tools, `${tools[0]} gives our verdicts on the examples and on random programs`, async (t) => {
    const cwd = scratch(t);
    let agreed = 0;
    for (const { name, graph, expected } of subjects) {
      // Without a fair run the other tools call everything true, as the export warns.
      const exported = graph
        .graph()
        .properties.filter((property) => isExported(property, graph))
        .map((property) => [property.name, expected[property.name].replace('unknown', 'holds')]);
      t.deepEqual(await verdictsBy(graph, cwd), Object.fromEntries(exported), name);
      agreed += exported.filter(([property]) => expected[property] !== 'unknown').length;
    }
    t.log(`${agreed} verdicts agree, on ${subjects.length} models`);
    t.true(agreed > 2 * subjects.length);
  });

  testWith(
    tools,
    `${tools[0]} reads awkward names, many atoms, many fairness constraints and long tables`,
    async (t) => {
      const cwd = scratch(t);
      t.deepEqual(await verdictsBy(build(AWKWARD), cwd), {
        assertions: 'holds',
        _ue9tat_: 'holds',
        _ue9tat: 'fails',
        a_prime_: 'holds',
        a_prime: 'fails',
      });
      const labelled = `while (*) { ${lines(300, (i) => `l${i}: skip;`)} } ${lines(300, (i) => (i < 6 ? `fair @l${i};` : `ctl c${i}: EF @l${i};`))}`;
      t.like(await verdictsBy(build(parse(`${labelled} ltl often: G F @l299; ltl ends: F terminated;`)), cwd), {
        often: 'holds',
        ends: 'fails',
      });
      t.like(await verdictsBy(build(parse(`${switches(8)} ltl never_on: G s7 == OFF;`)), cwd), {
        goes_on: 'holds',
        never_on: 'fails',
      });
    },
  );
}

testWith(['spin', 'gcc'], 'SPIN gets no more claims than it can tell apart', async (t) => {
  const cwd = scratch(t);
  const graph = build(parse(`skip; ltl first: G !terminated; ${lines(256, (i) => `ltl q${i}: F terminated;`)}`));
  const { text, warnings } = await exportGraph(graph, 'promela');
  t.deepEqual(warnings, ["SPIN takes at most 255 properties, so the export leaves out 'q254' and 'q255'"]);
  writeFileSync(join(cwd, 'model.pml'), text);
  const { stdout, stderr } = run('sh', ['-c', text.match(/spin -a .*/)[0]], { cwd });
  t.regex(stdout, /errors: 1/);
  t.notRegex(stderr, /overflow/);
  t.regex(run('./pan', ['-a', '-n', '-N', 'p_q253'], { cwd }).stdout, /depth reached [1-9]\d*, errors: 0/);
});

testWith(['spin', 'gcc'], 'SPIN starts a claim in the right state, however many choices that has', async (t) => {
  const graph = build(
    parse(
      `init { x := 0; } process P(i in 1..6) { await(true); x := 1; } fair strong processes; ltl live: G F x == 0;`,
    ),
  );
  t.deepEqual(await spinVerdicts(graph, scratch(t)), { no_deadlock: 'holds', live: 'fails' });
  const steps = build(parse('init { x := 0; } x := 1; x := 2; ltl one: X x == 1; ltl two: X x == 2;'));
  t.deepEqual(await spinVerdicts(steps, scratch(t)), { one: 'holds', two: 'fails' });
});

testWith(['spin', 'gcc'], 'SPIN checks properties with very long names', async (t) => {
  const name = 'n'.repeat(20_000);
  const graph = build(
    parse(`skip; ltl ${name}a: G !terminated; ltl ${name}b: X terminated; ltl ${'é'.repeat(200)}: F failed;`),
  );
  t.deepEqual(Object.values(await spinVerdicts(graph, scratch(t))), ['fails', 'holds', 'fails']);
});

testWith(['spin', 'gcc'], 'many fairness premises make a short claim', async (t) => {
  const premises = lines(12, (i) => `G F @l${i} &&`);
  const graph = build(
    parse(`${labelledLoop(12)} ltl ends: ${premises} true -> G F terminated; ltl last: ${premises} true -> G F @l11;`),
  );
  t.true(toPromela(graph, 'model.pml').text.length < 20_000);
  t.deepEqual(await spinVerdicts(graph, scratch(t)), { ends: 'fails', last: 'holds' });
});

test('JSON reads back into a graph with the same verdicts, minimized or not', async (t) => {
  for (const { name, whole, expected } of SUBJECTS) {
    for (const graph of [whole, minimize(whole)]) {
      const stored = JSON.parse((await exportGraph(graph, 'json')).text);
      t.deepEqual(stored, {
        schema: hasStrongFairness(graph) ? 2 : 1,
        ...JSON.parse(JSON.stringify(json.write(graph))),
      });
      t.deepEqual(verdictsOf(checkGraph(json.read(stored))), expected, name);
    }
  }
});

testWith(['dot'], 'Graphviz reads the DOT of every example without a complaint', async (t) => {
  for (const graph of [
    build(AWKWARD),
    ...SUBJECTS.map((subject) => subject.graph).filter((each) => each.nodeCount() < 100),
  ]) {
    const { code, stdout, stderr } = run('dot', ['-Tplain'], { input: (await exportGraph(graph, 'dot')).text });
    t.deepEqual([code, stderr, stdout.match(/^node s\d/gm).length], [0, '', graph.nodeCount()]);
  }
});
