import { Graph } from '@dagrejs/graphlib';
import test from 'ava';
import { switches } from '../../bench/families.js';
import { planLayout } from '../../dist/outputs/exports/layout.js';
import { build, exportGraph, LimitError, parse } from '../../dist/index.js';
import { cupcheck, readText } from '../helpers/run.js';
import { loops } from '../helpers/slow.js';

/** A chain of 500 states with 1,000 long edges back. */
function tangle() {
  const model = build(parse('skip;'));
  const graph = new Graph().setGraph(model.graph());
  for (let i = 0; i < 500; i++) graph.setNode(String(i), model.node('0'));
  for (let i = 0; i < 500; i++) {
    for (const target of [(i + 1) % 500, i >> 1, i >> 3]) graph.setEdge(`${i}`, `${target}`, model.edge('0', '1'));
  }
  return graph;
}

const statesIn = (svg) => svg.match(/<g id="s\d+"/g).length;
const edgesIn = (svg) =>
  [...svg.matchAll(/<g id="e\d+_\d+" class="edge">\s*<title>s(\d+)&#45;&gt;s(\d+)/g)].map(([, v, w]) => `${v} ${w}`);

for (const [title, graph, routes, isHasty] of [
  ['a small model', build(parse(readText('examples/lockstep.upl'))), ['down'], false],
  ['three interleaved loops', build(parse(loops(3, 3))), ['down', 'up'], false],
  ['the alternating bit', build(parse(readText('examples/alternating-bit.upl'))), ['down', 'up'], true],
  ['one long loop', build(parse(`while (true) { ${'if (*) skip; '.repeat(240)} }`)), ['connector', 'down'], true],
  ['a tangle of the largest size', tangle(), ['connector', 'down'], true],
]) {
  test.serial(`${title} gets a layout that Graphviz can afford, with every state and edge`, async (t) => {
    const layout = planLayout(graph);
    t.deepEqual([...new Set(graph.edges().map(({ v, w }) => layout.routeOf(v, w)))].sort(), routes);
    t.is(layout.settings.includes('mclimit=0.1'), isHasty);
    const { text } = await exportGraph(graph, 'svg');
    t.is(statesIn(text), graph.nodeCount());
    t.deepEqual(
      edgesIn(text).sort(),
      graph
        .edges()
        .map(({ v, w }) => `${v} ${w}`)
        .sort(),
    );
  });
}

test.serial('DOT has the edges of the model, however SVG would route them', async (t) => {
  const graph = tangle();
  const { text } = await exportGraph(graph, 'dot');
  t.deepEqual(
    text.match(/s\d+ -> \w+/g),
    graph.edges().map(({ v, w }) => `s${v} -> s${w}`),
  );
});

test.serial('the time limit stops a layout, and the next one is not harmed', async (t) => {
  const error = await t.throwsAsync(exportGraph(tangle(), 'svg', { timeout: 0.05 }), { instanceOf: LimitError });
  t.is(error.limit, 'time');
  t.is(statesIn((await exportGraph(build(parse('skip;')), 'svg')).text), 2);
});

test.serial('with a trace, a larger graph is drawn around the run, or around the start if there is none', async (t) => {
  const graph = build(parse(`${switches(7)} ltl off: G s6 == OFF; ltl fine: true;`));
  const run = await exportGraph(graph, 'svg', { trace: 'off' });
  t.true(statesIn(run.text) < 60);
  t.regex(run.text, /states around the run[^]*stroke="#c4271c"/);
  const start = await exportGraph(graph, 'svg', { trace: 'fine' });
  t.regex(start.warnings.join(), /nothing is highlighted.*40 states around the start/);
});

test.serial('--trace draws the run of a model that is too large to build', (t) => {
  const input = `${switches(40)} ltl off: G s3 == OFF;`;
  const draw = (name) => cupcheck(['export', '-', '--format=svg', '--max-states=2000', '--trace', name], { input });
  const { code, stdout } = draw('off');
  t.is(code, 0);
  t.regex(stdout, /states around the run[^]*stroke="#c4271c"/);
  t.like(draw('goes_on'), { code: 3, stdout: '' });
});
