// Written against the second release, whose clients read the new fields without a test for them.
import { build, certificate, check, coherence, equiv, exportGraph, invariants, minimize, parse } from 'cupcheck';
import type { CoherenceReport, EquivOptions, InvariantReport, ModelGraph, Report, Trace } from 'cupcheck';

const problem = parse(
  'const N = 1; x := N; l: assert(x == 1);',
  { defines: { N: 2 }, only: ['assertions'] },
  { maxStates: 9 },
);
const report: Report = check(problem, { reduce: false });
const reductions: readonly string[] = report.model.reductions;
const describe = ({ start, computed, irrelevant, falseParts, steps, concrete }: Trace): string =>
  [
    start.length + computed.length + irrelevant.length,
    falseParts[0].formula,
    steps[1].labels[0],
    concrete?.order.length,
  ].join();
const termsOf = (found: CoherenceReport): number => (found.coherent ? 0 : found.violation.trace.computed.length);
const found: InvariantReport = invariants(problem);
const facts: string[] = [...found.everywhere, ...found.endFacts, ...found.statements[0].facts, ...found.reductions];
const precise: { start: readonly { name: string }[] } | undefined = check(problem).properties[0].trace;
const provesAll: boolean = certificate(problem).provesAll;

const fair = minimize(build(parse('a: skip; b: skip; fair G F @a -> G F @b;')), { maxStates: 9 });
const graph: ModelGraph = fair;
await exportGraph(graph, 'json', { maxStates: 9 });
const options: EquivOptions = { on: ['x'], skip: ['same_ending'] };
const { properties }: Report = equiv('x := a;', 'x := b;', options);

console.log(
  report.properties.map(({ trace }) => trace && describe(trace))[0],
  reductions.length + termsOf(coherence(problem)) + facts.length + Number(precise?.start.length),
  provesAll,
  fair.graph().schema === 2,
  graph.graph().fairness[0].premise,
  properties[0].trace?.outputs?.[0].name,
);
