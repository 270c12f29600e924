/** The paper's main theorem made usable: what holds at each statement, as a formula. */
import { hasWitness } from '../abstraction/describe.js';
import type { Model } from '../abstraction/model.js';
import { factsOf } from '../euf/facts.js';
import { Forgetter } from '../euf/forget.js';
import { GraphStore } from '../euf/graph-store.js';
import type { Condition, Frame, Task } from '../program/ir.js';
import { printCondition } from '../program/print.js';
import { asLimit, Budget, type Limits } from '../support/budget.js';
import { cached, groupBy, present, range } from '../support/collections.js';
import { tidyText } from '../syntax/scanner.js';
import { lineOf } from '../syntax/source.js';
import { climb, isOutOfRungs, type Outlook } from '../ladder/ladder.js';
import type { InvariantReport, Rung } from '../explanation/results.js';
import { Simplifier } from './simplify.js';

/** Each state's facts go through the JavaScript heap. */
export const DEFAULT_MAX_INVARIANT_STATES = 500_000;

export interface Inference {
  readonly model: Model;
  readonly rung: Rung;
  readonly budget: Budget;
}

export function inferInvariants(task: Task, limits: Limits): InvariantReport {
  return withInference(task, limits, reportOf);
}

/** Hands `use` the lowest exact model from rung 1 on, or else the lowest of those that prove the most assertions. */
export function withInference<Result>(task: Task, limits: Limits, use: (inference: Inference) => Result): Result {
  const budget = new Budget(limits, DEFAULT_MAX_INVARIANT_STATES);
  let best: (Inference & { unproved: number }) | undefined;
  const examine = (model: Model, rung: Rung): Outlook => {
    if (!model.isComplete) return model.space.hasDoubt && best?.unproved === 0 ? 'useless' : 'promising';
    const unproved = task.program.assertions.filter((_, assertion) => model.assertionsFailing.has(assertion)).length;
    if (model.isExact || unproved < (best?.unproved ?? Infinity)) best = { model, rung, budget, unproved };
    return model.isExact ? 'done' : 'doubtful';
  };
  const limit = climb({ ...task, atoms: [], properties: [], fairness: [] }, budget, { examine }, 1);
  if (limit && !(best && isOutOfRungs(limit))) throw limit;
  try {
    return use(present(best));
  } catch (error) {
    throw asLimit(error);
  }
}

function reportOf({ model, rung, budget }: Inference): InvariantReport {
  const { program, space } = model;
  const projector = new Projector(model, budget);
  const steps = program.locations.flatMap(({ span, frame }, location) => (span ? [{ span, frame, location }] : []));
  // A statement of a procedure has a location for each call. Its invariant speaks of the first one's variables.
  const statements = [...groupBy(steps, ({ span }) => span.start).values()].sort(
    ([a], [b]) => a.span.start - b.span.start,
  );
  const views = new Map<number, View>();
  for (const copies of statements) {
    const view = { frame: copies[0].frame, graphs: new Set<number>() };
    for (const { location } of copies) views.set(location, view);
  }
  const end: View = { frame: { locals: new Map() }, graphs: new Set() };
  for (const state of range(model.explored).filter((reached) => !space.hasFailed(reached))) {
    const running = range(program.threads.length).filter((thread) => space.isRunning(state, thread));
    for (const location of running.map((thread) => space.locationOf(state, thread))) {
      projector.add(state, program.locations[location].frame, present(views.get(location)));
    }
    if (running.length === 0) projector.add(state, end.frame, end);
  }
  return {
    schema: 1,
    exact: model.isExact,
    rung,
    statements: statements.map(([{ span, location }]) => ({
      line: lineOf(span),
      column: span.source.columnAt(span.start),
      statement: tidyText(span),
      formula: projector.formulaOf(present(views.get(location))),
    })),
    end: projector.formulaOf(end),
  };
}

/** The states at one statement, reduced to the variables that can be named there. */
interface View {
  readonly frame: Frame;
  readonly graphs: Set<number>;
}

class Projector {
  private readonly store: GraphStore;
  private readonly forgetter: Forgetter;
  private readonly simplifier: Simplifier;
  private readonly cubes = new Map<number, Condition[]>();

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
  ) {
    this.store = new GraphStore(model.program);
    this.forgetter = new Forgetter(model.space.graph);
    this.simplifier = new Simplifier(model.program, budget);
  }

  /** Adds a state in which the statement is about to run in `frame`. */
  add(state: number, frame: Frame, view: View): void {
    const { program, space } = this.model;
    const graph = space.graphOf(state);
    this.budget.spend(16 + graph.boundCount);
    const { locals } = view.frame;
    for (const [name, variable] of locals) graph.write(variable, graph.read(present(frame.locals.get(name))));
    const own = new Set(locals.values());
    const isVisible = (variable: number): boolean => {
      const { kind, name } = program.variables[variable];
      return kind === 'local' ? own.has(variable) : !locals.has(name);
    };
    this.forgetter.forget(isVisible, { ghosts: space.precision.ghosts, mode: 'doubted', stamp: 0 });
    graph.changed = true;
    const id = this.store.save(graph);
    cached(this.cubes, id, () => factsOf(graph, program, 'full').filter((fact) => !hasWitness(fact, program)));
    view.graphs.add(id);
  }

  formulaOf({ frame, graphs }: View): string {
    const { variables, symbols } = this.model.program;
    const formula = this.simplifier.disjunction([...graphs].map((id) => present(this.cubes.get(id))));
    const renamed: { name: string }[] = frame.locals.size > 0 ? [...variables] : [];
    for (const [name, variable] of frame.locals) renamed[variable] = { name };
    return printCondition(formula, { variables: renamed.length > 0 ? renamed : variables, symbols });
  }
}
