import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from '@dagrejs/graphlib';
import test from 'ava';
import fc from 'fast-check';
import { switches } from '../../bench/families.js';
import { build, check, checkGraph, exportGraph, LimitError, minimize, parse } from '../../dist/index.js';
import { examples, lines, readText, run, scratch, verdictsOf } from '../helpers/run.js';
import { NUSMV, testWith } from '../helpers/tools.js';
import { programs } from '../oracle/generate.js';
import { printProgram } from '../oracle/print.js';

const { CUPCHECK_SEED = 1, CUPCHECK_RUNS = 30 } = process.env;
const LIMITS = { maxStates: 2000, maxGhosts: 4 };
const TWO_COUNTERS = parse(readText('test/cases/beyond/two-counters.upl'));

const AWKWARD = parse({
  name: 'a "*/ <b> &amp; \\N\n--/ é\\',
  content: `linux := next(NULL); 变量': état := len(in); assert(T == T); // */ \\
    ltl état: G (@变量' -> linux == next(NULL)); ltl _ue9tat: G état == linux; ltl a': X @变量'; ltl a_prime: F failed;`,
});

/** The examples, and random programs that have an exact model, each with cupcheck's verdicts. */
const SUBJECTS = [
  ...examples(),
  ...fc
    .sample(fc.oneof(programs(), programs({ concurrent: true })), {
      seed: Number(CUPCHECK_SEED),
      numRuns: Number(CUPCHECK_RUNS),
      unbiased: true,
    })
    .map((program) => ({ name: printProgram(program), problem: parse(printProgram(program)) })),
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

for (const [tools, verdictsBy, isExported] of [
  [['spin', 'gcc'], spinVerdicts, ({ logic, formula }) => logic === 'ltl' || /^AG ap\d+$/.test(formula)],
  [[NUSMV], nusmvVerdicts, () => true],
]) {
  testWith(tools, `${tools[0]} gives our verdicts on the examples and on random programs`, async (t) => {
    const cwd = scratch(t);
    let agreed = 0;
    for (const { name, graph, expected } of SUBJECTS) {
      // Without a fair run the other tools call everything true, as the export warns.
      const exported = graph
        .graph()
        .properties.filter(isExported)
        .map((property) => [property.name, expected[property.name].replace('unknown', 'holds')]);
      t.deepEqual(await verdictsBy(graph, cwd), Object.fromEntries(exported), name);
      agreed += exported.filter(([property]) => expected[property] !== 'unknown').length;
    }
    t.log(`${agreed} verdicts agree, on ${SUBJECTS.length} models`);
    t.true(agreed > 80);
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
  t.regex(run('sh', ['-c', text.match(/spin -a .*/)[0]], { cwd }).stdout, /errors: 1/);
  t.regex(run('./pan', ['-a', '-n', '-N', 'p_q253'], { cwd }).stdout, /depth reached [1-9]\d*, errors: 0/);
});

test('JSON reads back into a graph with the same verdicts, minimized or not', async (t) => {
  for (const { name, whole, expected } of SUBJECTS) {
    for (const graph of [whole, minimize(whole)]) {
      const stored = JSON.parse((await exportGraph(graph, 'json')).text);
      t.deepEqual(stored, { schema: 1, ...JSON.parse(JSON.stringify(json.write(graph))) });
      t.deepEqual(verdictsOf(checkGraph(json.read(stored))), expected, name);
    }
  }
});

test('a stored graph of schema 1 keeps its verdicts', (t) => {
  const graph = json.read(JSON.parse(readText('test/stored/schema-1.json')));
  t.deepEqual(verdictsOf(checkGraph(graph)), { no_deadlock: 'holds', exclusive: 'fails', no_starvation: 'holds' });
});

test('minimizing keeps only what the atoms can tell apart', (t) => {
  const graph = minimize(
    build(
      parse(
        `${switches(5)
          .replace(/ctl .*/, '')
          .replace('G F @round', 'G !failed')}`,
      ),
    ),
  );
  t.deepEqual([graph.nodeCount(), graph.edgeCount(), graph.node('0').merged], [1, 1, 544]);
});

test('each node and edge has a label of its own, which a user may write into', (t) => {
  const whole = build(parse(switches(2)));
  const labels = [whole, minimize(whole)].flatMap((graph) => [
    ...graph.nodes().map((node) => graph.node(node)),
    ...graph.edges().map((edge) => graph.edge(edge)),
  ]);
  t.is(new Set(labels).size, labels.length);
});

test('an inexact model is marked in DOT and JSON, and refused as Promela and SMV', async (t) => {
  const graph = build(TWO_COUNTERS);
  t.regex((await exportGraph(graph, 'dot')).text, /inexact.*dashed/);
  const stored = json.read(JSON.parse((await exportGraph(minimize(graph), 'json')).text));
  t.deepEqual([stored.graph().exact, checkGraph(stored)[0].verdict], [false, 'unknown']);
  for (const format of ['promela', 'smv']) await t.throwsAsync(exportGraph(graph, format), { instanceOf: LimitError });
  t.throws(() => build(TWO_COUNTERS, { exact: true }), { message: /no exact model: n\(x\) was forgotten at line \d+/ });
});

test('an export warns of what the other tool will get wrong or never see', async (t) => {
  const { warnings } = await exportGraph(build(parse('fair false; ctl branching: EF true;')), 'promela');
  t.regex(warnings[0], /no fair run/);
  t.regex(warnings[1], /leaves out 'branching'/);
});

test("a trace's states and edges are highlighted, and no others", async (t) => {
  const { text } = await exportGraph(build(parse('if (*) { skip; } else { assert(a == b); }')), 'dot', {
    trace: 'assertions',
  });
  const marked = text.split('\n').filter((line) => line.includes('penwidth'));
  t.deepEqual(
    marked.map((line) => line.match(/id="(\w+)"/)[1]),
    ['s0', 's2', 's4', 'e0_2', 'e2_4'],
  );
  t.regex(marked[2], /failed/);
});

test('SVG keeps awkward names as text, and is refused for a large model', async (t) => {
  const { text } = await exportGraph(build(AWKWARD), 'svg');
  t.true(text.includes('a &quot;*/ &lt;b&gt; &amp;amp; \\N &#45;&#45;/ é\\') && text.includes('@变量&#39;'));
  await t.throwsAsync(exportGraph(build(parse(switches(6))), 'svg'), { instanceOf: LimitError, message: /--minimize/ });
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
