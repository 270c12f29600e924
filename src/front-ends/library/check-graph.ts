import { expand } from '../../language/expansion/expand.js';
import { selected } from '../../language/program/selection.js';
import { resolve } from '../../language/resolution/resolve.js';
import type { Logic } from '../../language/syntax/ast.js';
import { byUniqueName, errorAt } from '../../language/syntax/diagnostic.js';
import { tidyText } from '../../language/syntax/scanner.js';
import {
  Checker,
  HAS_FAIR_RUN,
  NO_FAIR_RUN,
  type Decision,
  type Question,
  type Verdict,
} from '../../logic/temporal/checker.js';
import { PackedGraph, type LabelledGraph, type NamedQuestion } from '../../logic/temporal/graph-input.js';
import { asLimit, Budget, type Limits } from '../../support/budget.js';
import { specSources, type Specification } from './problem.js';
import { parseSpecs } from './reading.js';

export interface GraphResult {
  readonly name: string;
  readonly logic: Logic;
  readonly formula: string;
  readonly verdict: Verdict;
  /** A counterexample or a witness, as names of nodes. */
  readonly path?: { readonly nodes: readonly string[]; readonly loopStart: number | null };
  readonly reason?: string;
}

/** Checks the properties that are stored in a labelled graph, and those in `specification`. */
export function checkGraph(
  graph: LabelledGraph,
  specification: Specification = {},
  limits: Limits = {},
): GraphResult[] {
  const packed = new PackedGraph(graph);
  const budget = new Budget(limits);
  const parsed = parseSpecs(specSources(specification), specification, budget);
  const { specs: items } = expand(resolve([], parsed, specification.defines ?? {}, budget), budget);
  const fairness = [...packed.fairness];
  for (const item of items) {
    if (item.kind === 'fair-processes') {
      throw errorAt(item.span, "a graph has no processes; use 'fair' with one of its atoms");
    }
    if (item.kind === 'fair') for (const constraint of packed.constraintsOf(item.formula)) fairness.push(constraint);
  }
  const written = byUniqueName(
    items.filter((item) => item.kind === 'property'),
    (item) => item.name,
    'property',
  );
  const added = [...written].map(([name, { logic, formula }]): NamedQuestion => {
    return { name, logic, text: tidyText(formula.span), formula: packed.resolve(formula, logic), isBuiltIn: false };
  });

  const checker = new Checker(packed.kripke(), fairness, budget);
  const decide = (question: Question): Pick<Decision, 'verdict' | 'path'> & { reason: string } => {
    try {
      return { ...checker.decide(question), reason: 'the graph is inexact, and its certain part does not settle this' };
    } catch (error) {
      return { verdict: 'unknown', reason: asLimit(error).message };
    }
  };
  const fairRun = fairness.some(({ isScheduling }) => !isScheduling) ? decide(HAS_FAIR_RUN) : undefined;
  const questions = [...packed.properties, ...added];
  const wanted = selected(
    questions.map(({ name }) => name),
    specification,
  );
  return questions
    .filter(({ name }) => wanted.has(name))
    .map((question): GraphResult => {
      const head = { name: question.name, logic: question.logic, formula: question.text };
      if (fairRun && fairRun.verdict !== 'holds' && !question.isBuiltIn) {
        return { ...head, verdict: 'unknown', reason: fairRun.verdict === 'fails' ? NO_FAIR_RUN : fairRun.reason };
      }
      const { verdict, path, reason } = decide(question);
      if (verdict === 'unknown') return { ...head, verdict, reason };
      const nodes = path?.states.map((state) => packed.nodes[state]);
      return { ...head, verdict, ...(nodes && { path: { nodes, loopStart: path?.loopStart ?? null } }) };
    });
}
