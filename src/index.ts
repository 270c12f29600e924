/** cupcheck as a library. docs/library.md describes it. */
export { parse } from './library/problem.js';
export { check, coherence, invariants } from './library/analyses.js';
export { equiv } from './library/equiv.js';
export { certificate } from './export/certificate.js';
export { build } from './library/build.js';
export { minimize } from './library/minimize.js';
export { checkGraph } from './library/check-graph.js';
export { exportGraph } from './export/formats.js';
export { InputError } from './syntax/diagnostic.js';
export { LimitError } from './support/budget.js';

export type { Input, Problem, Specification } from './library/problem.js';
export type { EquivOptions } from './library/equiv.js';
export type { Limits } from './support/budget.js';
export type { Diagnostic, Warning } from './syntax/diagnostic.js';
export type { CoherenceReport, InvariantReport, PropertyResult, Report, Trace } from './explanation/results.js';
export type { ModelGraph } from './abstraction/model-graph.js';
export type { GraphResult } from './library/check-graph.js';
export type { Exported } from './export/text.js';
export type { Format } from './export/formats.js';
