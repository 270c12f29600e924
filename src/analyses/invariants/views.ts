/** What each statement sees of the states: the shared variables and its own locals. */
import { loopsAmong, reachedFrom } from '../../language/analysis/loops.js';
import { variableTerm } from '../../language/program/conditions.js';
import type { Frame, Location, Program } from '../../language/program/ir.js';
import { targetsOf, variablesIn, withParts, writtenBy, type Node } from '../../language/program/walk.js';
import { Data } from '../../logic/euf/data.js';
import { factsOf } from '../../logic/euf/facts.js';
import { hasWitness } from '../../models/abstraction/describe.js';
import { BitSet } from '../../support/bit-set.js';
import { cached, present, range } from '../../support/collections.js';
import { Collector, forEachState } from './collector.js';
import { Diagrams, NEVER, NO_FACT, type Cases } from './diagrams.js';
import { FactTable } from './fact-table.js';
import type { Inference } from './inference.js';
import { Orbits } from './orbits.js';

/** The heading of the states in which nothing runs. */
const END = -1;

/** The variables that can be named somewhere, and the facts about them in each graph. */
interface Scope {
  readonly has: (variable: number) => boolean;
  readonly slots: readonly number[];
  readonly facts: Map<number, readonly number[]>;
}

export class Views {
  readonly table: FactTable;
  readonly diagrams: Diagrams;
  private readonly program: Program;
  private readonly invisible: BitSet;
  private readonly orbits: Orbits;
  private readonly scratch: Data;
  private readonly scopes = new Map<string, Scope>();
  /** The shared variables that a process sets unseen, with that process. Others never see the values in between. */
  private readonly unseen = new Map<number, number>();
  /** All rules stand ready in the same states, so the first speaks for them all. */
  private readonly firstRule: number;
  private readonly byLocation: Map<number, Cases>;

  constructor(private readonly inference: Inference) {
    const { model, method, budget } = inference;
    const program = (this.program = model.program);
    const { locations, variables, threads } = program;
    this.table = new FactTable(program);
    this.diagrams = new Diagrams(this.table, budget);
    this.invisible = method.invisible;
    this.orbits = new Orbits(method.groups, this.table, budget, (each) => variables[each].kind === 'local');
    this.scratch = new Data(program);
    this.firstRule = threads.findIndex(({ isRule }) => isRule);
    this.invisible.forEach((location) => {
      const { body, thread } = locations[location];
      if (thread > 0) for (const variable of writtenBy(body)) this.unseen.set(variable, thread);
    });
    this.byLocation = new Map(this.collected());
    this.leadBack();
  }

  atEnd(): Cases {
    return this.orbits.closed(this.byLocation.get(END) ?? NEVER, this.diagrams);
  }

  atRules(): Cases {
    return this.at([this.program.threads[this.firstRule].entry]);
  }

  /** The states in which some copy of a statement is about to run, with the locals of each as those of the first. */
  at(copies: readonly number[]): Cases {
    const { diagrams, program } = this;
    const { locations } = program;
    const all = copies.reduce((others, copy) => {
      const own = this.moved(this.byLocation.get(copy) ?? NEVER, locations[copy].frame, locations[copies[0]].frame);
      return diagrams.either(others, own);
    }, NEVER);
    return copies.some((copy) => locations[copy].thread > 0) ? this.orbits.closed(all, diagrams) : all;
  }

  private collected(): ReadonlyMap<number, Cases> {
    const { model, budget } = this.inference;
    const { locations, threads } = this.program;
    const { data, stepper } = model.space;
    const collector = new Collector(data, this.table, this.diagrams);
    const scopes = locations.map((location) => this.scopeAt(location));
    const outside = this.scopeAt(locations[threads[0].end], new Map());
    const add = (heading: number, scope: Scope): void => {
      budget.spend(4 + scope.slots.length);
      collector.addSlots(scope.slots);
      for (const fact of scope.facts.get(data.graphId) ?? this.project(scope)) collector.addFact(fact);
      collector.finishCase(heading);
    };
    const watched = range(threads.length).filter((thread) => !threads[thread].isRule || thread === this.firstRule);
    const afterInvisible = new Set(this.invisible.members().flatMap((location) => targetsOf(locations[location].body)));
    forEachState(model, (row) => {
      const haveStarted = !stepper.layout.isRunning(row, 0);
      let isOver = true;
      for (const thread of haveStarted ? watched : [0]) {
        const [location, isRunning] = [stepper.layout.locationOf(row, thread), stepper.layout.isRunning(row, thread)];
        if (isRunning || afterInvisible.has(location)) add(location, scopes[location]);
        isOver &&= !isRunning;
      }
      if (isOver) add(END, outside);
    });
    return collector.finish();
  }

  /** Invisible steps change only what they write. So all else that holds after them held before. */
  private leadBack(): void {
    const { invisible } = this;
    const { locations } = this.program;
    const { heads, backwards } = loopsAmong(invisible, locations);
    for (const head of heads) {
      const later = reachedFrom(head, invisible, locations);
      this.addFrom(
        head,
        later,
        later.filter((location) => invisible.has(location)),
      );
    }
    for (const location of backwards) this.addFrom(location, targetsOf(locations[location].body), [location]);
  }

  /** Adds to a location the cases of `later` ones, less what `steps` write on the way there. */
  private addFrom(location: number, later: readonly number[], steps: readonly number[]): void {
    const { diagrams, table, byLocation } = this;
    const { locations } = this.program;
    const scope = this.scopeAt(locations[location]);
    const written = new Set(steps.flatMap((step) => writtenBy(locations[step].body)));
    const isKept = (variable: number): boolean => scope.has(variable) && !written.has(variable);
    const after = later.reduce((all, next) => diagrams.either(all, byLocation.get(next) ?? NEVER), NEVER);
    const before = diagrams.mapped(after, (fact) => (variablesIn(table.facts[fact]).every(isKept) ? fact : NO_FACT));
    byLocation.set(location, diagrams.either(before, byLocation.get(location) ?? NEVER));
  }

  private scopeAt({ frame: { locals }, thread }: Location, unseen = this.unseen): Scope {
    const { variables } = this.program;
    const viewer = unseen.size > 0 ? thread : 0;
    const own = new Set(locals.values());
    return cached(this.scopes, `${viewer} ${[...own].join()}`, () => {
      const has = (variable: number): boolean => {
        const { kind, name } = variables[variable];
        if (kind === 'local') return own.has(variable);
        return !locals.has(name) && (viewer === 0 || (unseen.get(variable) ?? viewer) === viewer);
      };
      const { stored } = this.inference.model.space.data;
      return { has, slots: range(stored.length).filter((slot) => has(stored[slot])), facts: new Map() };
    });
  }

  /** The facts of the loaded graph, once it has forgotten what is out of scope. */
  private project({ has, facts }: Scope): readonly number[] {
    const { model, budget } = this.inference;
    const { scratch, program, table } = this;
    const { data, precision } = model.space;
    const graph = scratch.copyGraph(data);
    budget.spend(16 + graph.boundCount);
    graph.retention = { ...precision, mode: 'doubted', stamp: 0 };
    scratch.forget(has, true);
    const named = factsOf(graph, program, 'full').filter((fact) => !hasWitness(fact, program));
    return cached(facts, data.graphId, () => named.map((fact) => table.numberOf(fact)));
  }

  private moved(cases: Cases, from: Frame, to: Frame): Cases {
    const images = new Map([...from.locals].map(([name, variable]) => [variable, present(to.locals.get(name))]));
    if ([...images].every(([variable, image]) => variable === image)) return cases;
    const renamed = <Part extends Node>(part: Part): Part => {
      const node: Node = part;
      return node.kind === 'variable'
        ? (variableTerm(images.get(node.variable) ?? node.variable) as Part)
        : withParts(part, renamed);
    };
    const { table } = this;
    return this.diagrams.mapped(cases, (fact) => table.numberOf(renamed(table.facts[fact])));
  }
}
