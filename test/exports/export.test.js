import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from '@dagrejs/graphlib';
import test from 'ava';
import fc from 'fast-check';
import { switches } from '../../bench/families.js';
import { build, check, checkGraph, exportGraph, LimitError, minimize, parse } from '../../dist/index.js';
import { toPromela } from '../../dist/outputs/exports/promela.js';
import { toSmv } from '../../dist/outputs/exports/smv.js';
import { Budget } from '../../dist/support/budget.js';
import { conditionsOver, op } from '../temporal/graphs.js';
import { examples, lines, readText, run, scratch, verdictsOf } from '../helpers/run.js';
import { NUSMV, testWith } from '../helpers/tools.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { programs, temporal } from '../oracle/generate.js';
import { printFormula, printProgram } from '../oracle/print.js';

const { CUPCHECK_SEED = 1, CUPCHECK_RUNS = 30 } = process.env;
const LIMITS = { maxStates: 2000, maxGhosts: 4 };
const TWO_COUNTERS = parse(readText('test/cases/beyond/two-counters.upl'));

const AWKWARD = parse({
  name: 'a "*/ <b> &amp; \\N\n--/ é\\',
  content: `linux := next(NULL); 变量': état := len(in); assert(T == T); // */ \\
    ltl état: G (@变量' -> linux == next(NULL)); ltl _ue9tat: G état == linux; ltl a': X @变量'; ltl a_prime: F failed;`,
});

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

test("an export makes room for its atoms, and leaves out a claim that SPIN's parser cannot hold", (t) => {
  const strong = lines(14, (i) => `fair G F @l${i} -> G F @l${i + 1};`);
  const graph = build(parse(`${labelledLoop(15)} assert(true); ${strong} ltl wide: G F @l0;`));
  const atoms = Array.from({ length: 9000 }, (_, i) => ({ name: `ap${i}`, formula: 'true' }));
  graph.setGraph({ ...graph.graph(), atoms });
  const { text, warnings } = toPromela(graph, 'model.pml');
  t.is(text.match(/gcc .*-DVECTORSZ=(\d+)/)[1], '2149');
  t.deepEqual(listedIn(text), ['assertions']);
  t.regex(warnings.join(), /^'wide' is left out: its never claim has more choices in one state/);
});

testWith(['spin', 'gcc'], 'SPIN checks properties with very long names', async (t) => {
  const name = 'n'.repeat(20_000);
  const graph = build(
    parse(`skip; ltl ${name}a: G !terminated; ltl ${name}b: X terminated; ltl ${'é'.repeat(200)}: F failed;`),
  );
  t.deepEqual(Object.values(await spinVerdicts(graph, scratch(t))), ['fails', 'holds', 'fails']);
});

const labelledLoop = (count) => `while (true) { ${lines(count, (i) => `if (*) l${i}: skip;`)} }`;

testWith(['spin', 'gcc'], 'many fairness premises make a short claim', async (t) => {
  const premises = lines(12, (i) => `G F @l${i} &&`);
  const graph = build(
    parse(`${labelledLoop(12)} ltl ends: ${premises} true -> G F terminated; ltl last: ${premises} true -> G F @l11;`),
  );
  t.true(toPromela(graph, 'model.pml').text.length < 20_000);
  t.deepEqual(await spinVerdicts(graph, scratch(t)), { ends: 'fails', last: 'holds' });
});

const listedIn = (text) => [...text.matchAll(/^(?: \*|--) {3}p_(\w+):/gm)].map(([, name]) => name);

test('the head of an export lists only the properties that are in it', (t) => {
  const strong = lines(20, (i) => `fair G F @l${i} -> G F @l${i + 1};`);
  const graph = build(
    parse(
      `${labelledLoop(21)} assert(true); ${strong} ltl often: G F @l0; ctl again: AG EF @l0; ctl safe: AG !failed;`,
    ),
  );
  const [promela, smv] = [toPromela(graph, 'model.pml'), toSmv(graph, 'model.smv')];
  t.deepEqual(listedIn(promela.text), ['assertions']);
  t.regex(promela.warnings.join(), /'often' is left out: its never claim is over the limit.*leaves out 'again'/);
  t.deepEqual(listedIn(smv.text), ['assertions', 'often', 'safe']);
  t.deepEqual(smv.warnings, ["NuSMV ignores strong fairness when it checks CTL, so the export leaves out 'again'"]);
  t.is(smv.text.match(/^COMPASSION /gm).length, 20);
});

test('running out of time or memory ends an export, wherever it happens', (t) => {
  const graph = build(parse(`${labelledLoop(2)} fair G F @l0 -> G F @l1; ltl next: G (@l0 -> X X @l1);`));
  for (const write of [toPromela, toSmv]) {
    let calls = 0;
    write(graph, 'model', Object.assign(new Budget(), { spend: () => calls++ }));
    t.true(calls > 0);
    for (let allowed = 0; allowed < calls; allowed++) {
      let left = allowed;
      const limit = allowed % 2 === 0 ? 'time' : 'memory';
      const spend = () => {
        if (left-- === 0) throw new LimitError(limit, 'ran out');
      };
      t.is(t.throws(() => write(graph, 'model', Object.assign(new Budget(), { spend }))).limit, limit);
    }
  }
});

test('a premise needs schema 2, which a reader that would overlook it refuses', (t) => {
  const infoOf = (line) => build(parse(`${labelledLoop(2)} ${line}`)).graph();
  t.like(infoOf('fair F G @l0 -> G F @l1;'), { schema: 1, fairness: [{ atom: 'ap0', premise: undefined }] });
  const graph = build(parse(`${labelledLoop(2)} fair G F @l0 -> G F @l1;`));
  t.like(graph.graph(), { schema: 2, fairness: [{ atom: 'ap1', premise: 'ap0', scheduling: false }] });
  t.throws(() => checkGraph(graph.setGraph({ ...graph.graph(), schema: 1 })), { message: /must have schema 2/ });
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
