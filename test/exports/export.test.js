import { json } from '@dagrejs/graphlib';
import test from 'ava';
import { switches } from '../../bench/families.js';
import { build, checkGraph, exportGraph, LimitError, minimize, parse } from '../../dist/index.js';
import { toPromela } from '../../dist/outputs/exports/promela.js';
import { toSmv } from '../../dist/outputs/exports/smv.js';
import { Budget } from '../../dist/support/budget.js';
import { lines, readText, verdictsOf } from '../helpers/run.js';
import { AWKWARD, labelledLoop } from './programs.js';

const TWO_COUNTERS = parse(readText('test/cases/beyond/two-counters.upl'));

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
