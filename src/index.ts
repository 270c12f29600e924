/** cupcheck as a library. docs/library.md describes it. */
export { parse } from './front-ends/library/problem.js';
export { certificate, check, coherence, invariants } from './front-ends/library/analyses.js';
export { equiv } from './front-ends/library/equiv.js';
export { build } from './front-ends/library/build.js';
export { minimize } from './front-ends/library/minimize.js';
export { checkGraph } from './front-ends/library/check-graph.js';
export { exportGraph } from './front-ends/library/export-graph.js';
export { InputError } from './language/syntax/diagnostic.js';
export { LimitError } from './support/budget.js';

export type { Input, Problem, Specification } from './front-ends/library/problem.js';
export type { EquivOptions } from './front-ends/library/equiv.js';
export type { Limits } from './support/budget.js';
export type { Diagnostic, Warning } from './language/syntax/diagnostic.js';
export type {
  CoherenceReport,
  InvariantReport,
  ModelGraph,
  PropertyResult,
  Report,
  Trace,
} from './front-ends/library/lenient.js';
export type { GraphResult } from './front-ends/library/check-graph.js';
export type { Exported } from './outputs/text.js';
export type { Format } from './front-ends/library/export-graph.js';
