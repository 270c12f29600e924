import type { Condition, Program, Vocabulary } from '../../language/program/ir.js';
import { printCondition } from '../../language/program/print.js';
import { forEachVariable, meaningOf } from '../../language/program/walk.js';
import { hasWitness } from '../../models/abstraction/describe.js';
import { familiesOf, type Belonging } from '../../models/reduction/members.js';
import { cached } from '../../support/collections.js';
import type { FactOrder } from './diagrams.js';

/** Numbers the facts of one program, and orders them so that those that depend on each other stand together. */
export class FactTable implements FactOrder {
  readonly facts: Condition[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly ranks: number[] = [];
  private readonly threadBlocks: number[];
  private readonly variableBlocks: number[];

  /** `vocabulary` is the program's, with any further symbols that facts use. */
  constructor(
    private readonly program: Program,
    private readonly vocabulary: Vocabulary = program,
  ) {
    // What is shared comes first, then a block for each member of the largest family, then one for each other process.
    const members = familiesOf(program)
      .sort((a, b) => b.values.length - a.values.length)
      .at(0);
    const blockOf = (belonging: Belonging | undefined, thread = 0): number => {
      if (belonging && belonging.owners.length > 0) return 1 + Math.max(...belonging.owners);
      return thread === 0 ? 0 : (members?.values.length ?? 0) + thread;
    };
    this.threadBlocks = program.threads.map((_, thread) => blockOf(members?.threads[thread], thread));
    this.variableBlocks = program.variables.map(({ thread }, variable) =>
      blockOf(members?.variables[variable], thread),
    );
  }

  numberOf(fact: Condition): number {
    const isPrintable = fact.kind !== 'at' && !hasWitness(fact, this.program);
    return cached(this.numbers, isPrintable ? printCondition(fact, this.vocabulary) : meaningOf(fact), () => {
      this.ranks.push(this.rankOf(fact));
      return this.facts.push(fact) - 1;
    });
  }

  isBefore(a: number, b: number): boolean {
    const { ranks } = this;
    return ranks[a] < ranks[b] || (ranks[a] === ranks[b] && a < b);
  }

  /** Within a block, a location comes first, then what each variable is equal to, and then the rest. */
  private rankOf(fact: Condition): number {
    const { locations, variables } = this.program;
    const width = variables.length + 2;
    if (fact.kind === 'at') return width * this.threadBlocks[locations[Math.min(...fact.locations)].thread];
    let block = 0;
    forEachVariable(fact, (variable) => (block = Math.max(block, this.variableBlocks.at(variable) ?? 0)));
    return width * block + 1 + Math.min(this.subjectOf(fact) ?? Infinity, variables.length);
  }

  /** Of `x == y` or `x == 1`: the variable that is told by the other side. */
  private subjectOf(fact: Condition): number | undefined {
    if (fact.kind !== 'comparison' || !fact.equal || fact.left.kind !== 'variable') return undefined;
    const { left, right } = fact;
    if (right.kind !== 'variable') return right.kind === 'literal' ? left.variable : undefined;
    const [own, other] = [left, right].map(({ variable }) => this.program.variables.at(variable)?.kind);
    return own === other || other === 'local' ? right.variable : left.variable;
  }
}
