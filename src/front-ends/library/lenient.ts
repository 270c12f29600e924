/** The names under which clients know the results. A client's own values may lack the fields that the JSON has gained. */
import type { Graph } from '@dagrejs/graphlib';
import type * as Precise from '../../evidence/results.js';
import type { ModelEdge, ModelInfo, ModelState } from '../../models/abstraction/model-graph.js';

/**
 * `Whole`, where the fields `Gained` may be left out, and yet are read without `undefined`. An optional field cannot do
 * both, but an index signature can; the pattern keeps it to that field.
 */
type Lenient<Whole, Gained extends keyof Whole & string> = Omit<Whole, Gained> & {
  readonly [Field in Gained as `${Field}${string}`]: Whole[Field];
};

type With<Whole, Parts> = Omit<Whole, keyof Parts> & Readonly<Parts>;

export type Trace = Lenient<
  With<
    Precise.Trace,
    {
      steps: readonly Lenient<Precise.TraceStep, 'labels'>[];
      concrete?: Lenient<Precise.ConcreteRun, 'maps' | 'order' | 'names'>;
    }
  >,
  'start' | 'computed' | 'irrelevant' | 'falseParts'
>;

export type PropertyResult = With<Precise.PropertyResult, { trace?: Trace }>;

export type Report = With<
  Precise.Report,
  {
    model: Lenient<Precise.ModelSummary, 'reductions'>;
    properties: readonly PropertyResult[];
    endReachable?: PropertyResult;
  }
>;

export type CoherenceReport =
  | Extract<Precise.CoherenceReport, { coherent: true }>
  | With<
      Extract<Precise.CoherenceReport, { coherent: false }>,
      { violation: With<Precise.Violation, { trace: Trace }> }
    >;

export type InvariantReport = Lenient<
  With<
    Precise.InvariantReport,
    { statements: readonly Lenient<Precise.InvariantReport['statements'][number], 'facts'>[] }
  >,
  'reductions' | 'everywhere' | 'endFacts'
>;

/** Without strong fairness, the schema is 1. Write `ModelGraph<1 | 2>` for any graph. */
export type ModelGraph<Schema extends 1 | 2 = 1> = Graph<With<ModelInfo, { schema: Schema }>, ModelState, ModelEdge>;

/** Its `graph()` has either schema, since the first overload counts, and it still passes for a plain `ModelGraph`. */
export type BuiltGraph = ModelGraph<1 | 2> & ModelGraph;
