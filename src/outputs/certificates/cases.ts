/** The states of a model as SMT-LIB formulas. */
import { Collector, forEachState } from '../../analyses/invariants/collector.js';
import { ALWAYS, Diagrams, NEVER, type Cases } from '../../analyses/invariants/diagrams.js';
import { FactTable } from '../../analyses/invariants/fact-table.js';
import { areFew, listOf } from '../../analyses/invariants/formulas.js';
import type { Inference } from '../../analyses/invariants/inference.js';
import { Orbits } from '../../analyses/invariants/orbits.js';
import { Simplifier } from '../../analyses/invariants/simplify.js';
import { allOf } from '../../language/program/conditions.js';
import type { Condition, Program } from '../../language/program/ir.js';
import { variablesIn } from '../../language/program/walk.js';
import { factsOf } from '../../logic/euf/facts.js';
import { hasWitness } from '../../models/abstraction/describe.js';
import { cached, groupBy, range } from '../../support/collections.js';
import type { SmtEncoder } from './encoding.js';
import { historyOf } from './history.js';
import { nary } from './vocabulary.js';

export class SmtCases {
  private readonly program: Program;
  private readonly table: FactTable;
  private readonly diagrams: Diagrams;
  private readonly simplifier: Simplifier;
  /** By that of the top-level statements. */
  private readonly byLocation: ReadonlyMap<number, Cases>;
  private readonly ofLocations = new Map<number, number>();
  private readonly texts = new Map<number, string>();

  constructor(
    private readonly inference: Inference,
    private readonly encoder: SmtEncoder,
  ) {
    const { withHistory } = encoder.vocabulary;
    this.program = inference.model.program;
    this.table = new FactTable(this.program, withHistory);
    this.diagrams = new Diagrams(this.table, inference.budget);
    this.simplifier = new Simplifier(withHistory, inference.budget);
    this.byLocation = this.collected();
  }

  areFew(): boolean {
    return [...this.byLocation.values()].every((cases) => areFew(cases, this.diagrams));
  }

  /** In a program without processes. */
  at(location: number): string {
    const { program, table, diagrams } = this;
    const cases = this.byLocation.get(location) ?? NEVER;
    if (!areFew(cases, diagrams)) return this.diagramOf(cases);
    const list = listOf(cases, diagrams, table);
    const isQuantified = (facts: readonly Condition[]): boolean => facts.some((fact) => hasWitness(fact, program));
    const plain = this.simplifier.disjunction(list.filter((facts) => !isQuantified(facts)));
    return nary(
      'or',
      [plain, ...list.filter(isQuantified).map(allOf)].map((part) => this.textOf(part)),
    );
  }

  /** Members are exchanged only once the processes have started. */
  whole(): string {
    const { program, table, diagrams } = this;
    const { method, budget } = this.inference;
    const orbits = new Orbits(method.groups, table, budget);
    const all = [...this.byLocation].reduce((others, [location, cases]) => {
      const own = location === program.threads[0].end ? orbits.closed(cases, diagrams) : cases;
      return diagrams.joined(this.standingAt(location), own, others);
    }, NEVER);
    return this.diagramOf(all);
  }

  private standingAt(location: number): number {
    return cached(this.ofLocations, location, () =>
      this.table.numberOf({ kind: 'at', locations: new Set([location]) }),
    );
  }

  private collected(): ReadonlyMap<number, Cases> {
    const { program, table } = this;
    const { model, budget } = this.inference;
    const { data, stepper } = model.space;
    const collector = new Collector(data, table, this.diagrams);
    const slots = range(data.stored.length);
    const processes = range(program.threads.length).filter((thread) => thread > 0 && !program.threads[thread].isRule);
    const ofGraphs = new Map<number, number[]>();
    forEachState(model, (row) => {
      budget.spend(4 + slots.length + processes.length);
      collector.addSlots(slots);
      for (const thread of processes) collector.addFact(this.standingAt(stepper.layout.locationOf(row, thread)));
      for (const fact of cached(ofGraphs, data.graphId, () => this.factsOfGraph())) collector.addFact(fact);
      collector.finishCase(stepper.layout.locationOf(row, 0));
    });
    return collector.finish();
  }

  /** Those about values without a term count as one fact, since one quantifier must cover them all. */
  private factsOfGraph(): number[] {
    const { program, table } = this;
    const graph = this.inference.model.space.data.open();
    const facts = [...factsOf(graph, program, 'full'), ...historyOf(graph, this.encoder.vocabulary)];
    this.inference.budget.spend(16 + facts.length);
    const quantified = facts.filter((fact) => hasWitness(fact, program));
    const plain = facts.filter((fact) => !quantified.includes(fact));
    return [...plain, ...(quantified.length > 0 ? [allOf(quantified)] : [])].map((fact) => table.numberOf(fact));
  }

  /** Each node is named by a `let`. Those of one height share theirs, so the nesting stays shallow. */
  private diagramOf(cases: Cases): string {
    const nodes: { name: string; height: number; text: string }[] = [];
    const [never, always] = [NEVER, ALWAYS].map((end) => ({ name: String(end === ALWAYS), height: 0 }));
    const root = this.diagrams.fold(cases, never, always, (fact, withFact, without) => {
      const own = cached(this.texts, fact, () => this.textOf(this.table.facts[fact]));
      const text = nary('or', [nary('and', [own, withFact.name]), without.name]);
      const node = { name: `case${nodes.length}`, height: 1 + Math.max(withFact.height, without.height), text };
      nodes.push(node);
      return node;
    });
    const levels = [...groupBy(nodes, ({ height }) => height)].sort(([a], [b]) => a - b);
    const lets = levels.map(
      ([, level]) => `\n  (let (${level.map(({ name, text }) => `(${name} ${text})`).join(' ')})`,
    );
    return `${lets.join('')} ${root.name}${')'.repeat(lets.length)}`;
  }

  private textOf(condition: Condition): string {
    const { vocabulary, expressions } = this.encoder;
    if (condition.kind === 'at') return vocabulary.standingAt(Math.min(...condition.locations));
    const witnesses = new Set(variablesIn(condition).filter((variable) => variable >= this.program.variables.length));
    return vocabulary.forSome([...witnesses], expressions.condition(condition));
  }
}
