// Written against the first release, in which results had fewer fields and `minimize` had no limits.
import { build, certificate, check, checkGraph, coherence, exportGraph, invariants, minimize, parse } from 'cupcheck';
import { InputError, LimitError } from 'cupcheck';
import type { CoherenceReport, Diagnostic, Exported, Format, GraphResult, Input, InvariantReport } from 'cupcheck';
import type { Limits, ModelGraph, Problem, PropertyResult, Report, Specification, Trace, Warning } from 'cupcheck';

const input: Input = { name: 'a', content: 'x := y;' };
const specification: Specification = { specs: ['ltl a: G !terminated;'], ctl: [], ltl: [] };
const limits: Limits = { maxStates: 10, onProgress: ({ states, rung }) => states + rung };
const problem: Problem = parse(input, specification);
const warnings: readonly Warning[] = problem.warnings;
const report: Report = check(problem, limits);
const result: PropertyResult = report.properties[0];
const trace: Trace | undefined = result.trace;
const coherent: CoherenceReport = coherence(problem, limits);
const found: InvariantReport = invariants(problem, limits);
const script: Exported = certificate(problem, limits);
const graph: ModelGraph = minimize(build(problem, { ...limits, exact: true }));
const schema: 1 = graph.graph().schema;
const results: GraphResult[] = checkGraph(graph, {}, limits);
const format: Format = 'dot';
await exportGraph(graph, format, { trace: 'a', fileName: 'x' });

const rung = { index: 0, variables: 'live', ghosts: 0 } as const;
const empty: Trace = { steps: [], loopStart: null };
const own: Trace = {
  steps: [{ line: 1, statement: 'skip', facts: [], status: 'running' }],
  loopStart: null,
  concrete: { variables: {}, functions: {}, relations: {}, init: { choices: [], assigned: {} }, steps: [] },
};
export const stubs: [Report, CoherenceReport, InvariantReport] = [
  {
    schema,
    model: { states: 1, transitions: 1, exact: true, complete: true, rung },
    properties: [{ ...result, trace: own }],
    warnings,
  },
  { schema, coherent: false, violation: { rule: 'memoizing', line: 1, term: 'f(x)', trace: empty } },
  { schema, exact: true, rung, statements: [{ line: 1, column: 1, statement: 'skip', formula: 'true' }], end: 'true' },
];
export interface Titled extends Trace {
  title: string;
}

const problems = ['assert(x == y);', 'assert(x == x);'].map((text) => parse(text));
const graphs: ModelGraph[] = problems.map((each) => build(each)).map(minimize);
let diagnostic: Diagnostic | undefined;
try {
  parse('?');
} catch (error) {
  if (error instanceof LimitError) throw new Error(error.limit, { cause: error });
  if (error instanceof InputError) diagnostic = error.diagnostic;
}
console.log(
  trace?.steps.length,
  coherent.coherent,
  found.end,
  script.warnings.length,
  results[0].verdict,
  graphs.length,
  diagnostic?.line,
);
