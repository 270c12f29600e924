/** cupcheck as a library. docs/library.md describes it. */
export { parse } from './verify/problem.js';
export { check } from './verify/verification.js';
export { coherence } from './verify/coherence.js';
export { invariants } from './verify/invariants.js';
export { certificate } from './export/certificate.js';
export { build } from './verify/build.js';
export { minimize } from './verify/minimize.js';
export { checkGraph } from './verify/check-graph.js';
export { exportGraph } from './export/formats.js';
export { InputError } from './syntax/diagnostic.js';
export { LimitError } from './support/budget.js';

export type { Input, Problem, Specification } from './verify/problem.js';
export type { Limits } from './support/budget.js';
export type { Diagnostic, Warning } from './syntax/diagnostic.js';
export type { CoherenceReport, InvariantReport, PropertyResult, Report, Trace } from './verify/results.js';
export type { ModelGraph } from './abstraction/model-graph.js';
export type { GraphResult } from './verify/check-graph.js';
export type { Exported } from './export/text.js';
export type { Format } from './export/formats.js';
