import { Graph } from '@dagrejs/graphlib';
import test from 'ava';
import { checkGraph, minimize } from '../../dist/index.js';
import { lines, verdictsOf } from '../helpers/run.js';
import { graphOf } from './graphs.js';

test('a ring of 100,000 nodes needs no stack', (t) => {
  const size = 100_000;
  const ring = graphOf(
    Array.from({ length: size }, (_, i) => ({ atoms: i === size - 1 ? ['p'] : [], next: [(i + 1) % size] })),
  );
  const results = checkGraph(ring, { specs: ['fair p;'], ctl: ['AG AF p', 'EG !q'], ltl: ['F G !p'] });
  t.deepEqual(verdictsOf(results), { ctl1: 'holds', ctl2: 'holds', ltl1: 'fails' });
  t.is(results[2].path.nodes.length, size);
});

test('forty fairness premises make a small automaton', (t) => {
  const graph = new Graph().setGraph({ initial: '0' });
  for (let i = 0; i <= 40; i++) {
    graph
      .setNode(`${i}`, [`a${i}`])
      .setEdge('0', `${i}`)
      .setEdge(`${i}`, '0');
  }
  const premises = lines(40, (i) => `G F a${i} &&`);
  t.deepEqual(verdictsOf(checkGraph(graph, { ltl: [`${premises} true -> G F a40`, `${premises} true -> G F a39`] })), {
    ltl1: 'fails',
    ltl2: 'holds',
  });
});

test("a user's graph may label nodes with a name or a list, and a dead end repeats", (t) => {
  const graph = new Graph().setGraph({ initial: 'off' }).setNode('on', 'lit').setNode('off', []).setEdge('off', 'on');
  t.deepEqual(checkGraph(graph, { ltl: ['G !@lit', 'F G lit'] }), [
    {
      name: 'ltl1',
      logic: 'ltl',
      formula: 'G !@lit',
      verdict: 'fails',
      path: { nodes: ['off', 'on'], loopStart: null },
    },
    { name: 'ltl2', logic: 'ltl', formula: 'F G lit', verdict: 'holds' },
  ]);
  t.throws(() => checkGraph(graph, { ltl: ['G lid'] }), { message: /did you mean 'lit'/ });
  t.throws(() => minimize(graph), { instanceOf: TypeError, message: /from build/ });
  t.throws(() => checkGraph(graph.setNode('on', { lit: true })), { message: /label of node 'on'/ });
  t.throws(() => checkGraph(new Graph().setNode('a')), { instanceOf: TypeError, message: /initial node/ });
  t.throws(() => checkGraph(graph.setGraph({ schema: 3 })), { message: /schema 3/ });
});
