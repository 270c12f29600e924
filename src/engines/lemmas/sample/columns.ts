import { freeVariablesIn, type Applied, type Formula } from '../../../logic/smt/nodes.js';
import type { Budget } from '../../../support/budget.js';
import { cached } from '../../../support/collections.js';
import { restrictionIn } from '../restriction.js';
import type { Compiler } from './compiler.js';
import { DEAD, type Instance } from './instance.js';
import type { Simulator } from './simulator.js';

/** Which of the states in one word of the sample, among those that are `asked`, make a formula true. */
type Evaluation = (word: number, asked: number) => number;

/** In which states a formula is true, for some values of its variables. A word has the bits of 32 states. */
export class Column {
  private bits = new Int32Array(0);
  private known = new Int32Array(0);

  constructor(private readonly evaluate: Evaluation) {}

  /** Keeps those of the `states` in these `words` that make it true, and returns how many words still have some. */
  narrow(words: Int32Array, states: Int32Array, count: number): number {
    if (words[count - 1] >= this.bits.length) {
      [this.bits, this.known] = [this.bits, this.known].map((each) => enlarged(each, words[count - 1] + 1));
    }
    const { bits, known } = this;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const word = words[i];
      const asked = states[i] & ~known[word];
      if (asked !== 0) {
        bits[word] |= this.evaluate(word, asked);
        known[word] |= asked;
      }
      states[kept] = states[i] & bits[word];
      if (states[kept] !== 0) words[kept++] = word;
    }
    return kept;
  }
}

function enlarged(words: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length + (length >> 1));
  larger.set(words);
  return larger;
}

/** Makes columns. Each literal is evaluated in a state once, when that is first needed, whatever its variables are called. */
export class Columns {
  private readonly generic: Applied[] = [];
  private readonly shapes = new Map<Formula, { variables: readonly Applied[]; shape: Formula }>();
  private readonly known = new Map<Formula, Map<string, Column>>();

  constructor(
    private readonly instance: Instance,
    private readonly compiler: Compiler,
    private readonly simulator: Simulator,
    private readonly budget: Budget,
  ) {}

  variablesOf(formula: Formula): readonly Applied[] {
    return this.shapeOf(formula).variables;
  }

  of(formula: Formula, all: readonly Applied[], assignment: readonly number[]): Column {
    const { variables, shape } = this.shapeOf(formula);
    const own = variables.map((variable) => assignment[all.indexOf(variable)]);
    this.budget.spend();
    return cached(
      cached(this.known, shape, () => new Map<string, Column>()),
      own.join(),
      () => new Column(this.comparisonOf(shape, own) ?? this.evaluationOf(shape, own)),
    );
  }

  private shapeOf(formula: Formula): { variables: readonly Applied[]; shape: Formula } {
    const { terms } = this.instance.system;
    return cached(this.shapes, formula, () => {
      const variables = freeVariablesIn([formula]);
      while (this.generic.length < variables.length) this.generic.push(terms.variable('generic'));
      return { variables, shape: terms.substitute(formula, variables, this.generic) };
    });
  }

  private evaluationOf(shape: Formula, values: readonly number[]): Evaluation {
    const { compiler, simulator, budget } = this;
    const [cost, test] = [compiler.costOf(shape), compiler.test(shape)];
    const slots = values.map((_, i) => compiler.slotOf(this.generic[i]));
    return (word, asked) => {
      for (let i = 0; i < slots.length; i++) compiler.values[slots[i]] = values[i];
      let [bits, count] = [0, 0];
      for (let rest = asked; rest !== 0; rest &= rest - 1, count++) {
        simulator.focus(32 * word + 31 - Math.clz32(rest & -rest));
        if (test() && !compiler.hasMissed) bits |= rest & -rest;
      }
      budget.spend(1 + ((count * cost) >> 5));
      return bits;
    };
  }

  /** Most formulas only ask whether a cell has one of some values, which needs no evaluator. */
  private comparisonOf(shape: Formula, values: readonly number[]): Evaluation | undefined {
    const { instance, budget } = this;
    const restriction = restrictionIn(shape);
    const table = restriction && instance.tables.get(restriction.term.symbol);
    if (!table) return undefined;
    const keys = restriction.term.args.map((key) =>
      key.kind === 'value' ? instance.codeOf(key) : values.find((_, i) => this.generic[i] === key),
    );
    const place = keys.every((key) => key !== undefined) ? instance.placeOf(table, keys) : -1;
    if (place < 0) return undefined;
    const [{ rows }, { width }, { isAmong }] = [this.simulator, instance, restriction];
    const codes = restriction.values.map((value) => instance.codeOf(value));
    return (word, asked) => {
      budget.spend();
      const { words } = rows;
      let bits = 0;
      for (let rest = asked; rest !== 0; rest &= rest - 1) {
        const value = words[(32 * word + 31 - Math.clz32(rest & -rest)) * width + place];
        if (codes.includes(value) === isAmong || value === DEAD) bits |= rest & -rest;
      }
      return bits;
    };
  }
}
