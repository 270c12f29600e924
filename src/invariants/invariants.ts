/** The paper's main theorem made usable: what holds at each statement, as a formula. */
import { hasWitness } from '../abstraction/describe.js';
import { DATA } from '../abstraction/rows.js';
import { Data } from '../euf/data.js';
import { factsOf } from '../euf/facts.js';
import type { InvariantReport } from '../explanation/results.js';
import type { Condition, Frame, Task } from '../program/ir.js';
import { printCondition } from '../program/print.js';
import type { Limits } from '../support/budget.js';
import { cached, groupBy, present, range } from '../support/collections.js';
import { tidyText } from '../syntax/scanner.js';
import { lineOf } from '../syntax/source.js';
import { withInference, type Inference } from './inference.js';
import { Simplifier } from './simplify.js';
import { shortFacts } from './summary.js';

export function inferInvariants(task: Task, limits: Limits): InvariantReport {
  return withInference(task, limits, reportOf);
}

function reportOf(inference: Inference): InvariantReport {
  const { model, rows, rung } = inference;
  const { program } = model;
  const { layout } = model.space.stepper;
  const projector = new Projector(inference);
  const steps = program.locations.flatMap(({ span, frame }, location) => (span ? [{ span, frame, location }] : []));
  // A statement of a procedure or a family has many locations. Its invariant speaks of the first one's variables.
  const statements = [...groupBy(steps, ({ span }) => span.start).values()].sort(
    ([a], [b]) => a.span.start - b.span.start,
  );
  const views = new Map<number, View>();
  // All rules stand ready in the same states, so they share one view.
  const ofRules: View = { frame: { locals: new Map() }, graphs: new Set() };
  for (const copies of statements) {
    const { frame, location } = copies[0];
    const view = program.threads[program.locations[location].thread].isRule
      ? ofRules
      : { frame, graphs: new Set<number>() };
    for (const copy of copies) views.set(copy.location, view);
  }
  const end: View = { frame: { locals: new Map() }, graphs: new Set() };
  const firstRule = program.threads.findIndex(({ isRule }) => isRule);
  const threads = range(program.threads.length).filter(
    (thread) => !program.threads[thread].isRule || thread === firstRule,
  );
  for (const row of rows) {
    const running = threads.filter((thread) => layout.isRunning(row, thread));
    for (const location of running.map((thread) => layout.locationOf(row, thread))) {
      projector.add(row, program.locations[location].frame, present(views.get(location)));
    }
    if (running.length === 0) projector.add(row, end.frame, end);
  }
  const described = statements.map(([{ span, location }]) => ({
    line: lineOf(span),
    column: span.source.columnAt(span.start),
    statement: tidyText(span),
    ...projector.describe(present(views.get(location))),
  }));
  const ending = projector.describe(end);
  const reached = [...described, ending].filter(({ formula }) => formula !== 'false');
  const everywhere =
    reached.length === 0 ? [] : reached[0].facts.filter((fact) => reached.every(({ facts }) => facts.includes(fact)));
  const own = ({ facts }: Description): string[] => facts.filter((fact) => !everywhere.includes(fact));
  return {
    schema: 1,
    exact: model.isExact,
    rung,
    everywhere,
    statements: described.map((statement) => ({ ...statement, facts: own(statement) })),
    end: ending.formula,
    endFacts: own(ending),
  };
}

/** The states at one statement, reduced to the variables that can be named there. */
interface View {
  readonly frame: Frame;
  readonly graphs: Set<number>;
  description?: Description;
}

interface Description {
  readonly formula: string;
  readonly facts: string[];
}

class Projector {
  private readonly scratch: Data;
  private readonly simplifier: Simplifier;
  private readonly cubes = new Map<number, Condition[]>();
  /** The graph that some data come to where there are no locals. */
  private readonly shared = new Map<number, number>();

  constructor(private readonly inference: Inference) {
    this.scratch = new Data(inference.model.program);
    this.simplifier = new Simplifier(inference.model.program, inference.budget);
  }

  /** Adds a state in which the statement is about to run in `frame`. */
  add(row: Int32Array, frame: Frame, view: View): void {
    const project = (): number => this.project(row, frame, view.frame);
    view.graphs.add(view.frame.locals.size === 0 ? cached(this.shared, row[DATA], project) : project());
  }

  describe(view: View): Description {
    const { variables, symbols } = this.inference.model.program;
    const renamed: { name: string }[] = view.frame.locals.size > 0 ? [...variables] : [];
    for (const [name, variable] of view.frame.locals) renamed[variable] = { name };
    const names = { variables: renamed.length > 0 ? renamed : variables, symbols };
    if (view.description) return view.description;
    const cubes = [...view.graphs].map((id) => present(this.cubes.get(id)));
    const formula = this.simplifier.disjunction(cubes);
    const facts = shortFacts(formula, cubes, names, (variable) => variables[variable].kind === 'constant');
    return (view.description = { formula: printCondition(formula, names), facts });
  }

  private project(row: Int32Array, frame: Frame, { locals }: Frame): number {
    const { model, budget } = this.inference;
    const { program, space } = model;
    const { scratch } = this;
    space.stepper.focus(row).restore();
    space.data.openWhole();
    const graph = scratch.copyGraph(space.data);
    budget.spend(16 + graph.boundCount);
    for (const [name, variable] of locals) graph.write(variable, graph.read(present(frame.locals.get(name))));
    const own = new Set(locals.values());
    graph.retention = { ...space.data.graph.retention, mode: 'doubted' };
    scratch.forget((variable) => {
      const { kind, name } = program.variables[variable];
      return kind === 'local' ? own.has(variable) : !locals.has(name);
    }, true);
    cached(this.cubes, scratch.graphId, () =>
      factsOf(graph, program, 'full')
        .filter((fact) => !hasWitness(fact, program))
        .map((fact) => this.simplifier.share(fact)),
    );
    return scratch.graphId;
  }
}
