/** Packs a labelled graphlib graph, whether cupcheck built it or the user did. */
import { operandsOf, type Connective, type Expression, type Logic } from '../../language/syntax/ast.js';
import { errorAt } from '../../language/syntax/diagnostic.js';
import { fairnessConditions } from '../../language/syntax/fairness.js';
import { parseFormula } from '../../language/syntax/parse.js';
import { Source } from '../../language/syntax/source.js';
import { skeletonOf, substitute, type Temporal } from '../../language/syntax/temporal.js';
import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { cached, present } from '../../support/collections.js';
import { IntList } from '../../support/int-list.js';
import type { Kripke, Labelling } from '../../support/kripke.js';
import { suggestion } from '../../support/wording.js';
import type { Question } from './checker.js';
import { fieldsOf, labelOf, listOf, textOf, type Fields } from './graph-fields.js';
import { CONNECTIVES, not } from './labellings.js';
import type { Constraint } from './reading.js';

/** The methods of a graphlib `Graph` that the checker uses, so that any release of graphlib will do. */
export interface LabelledGraph {
  isDirected(): boolean;
  graph(): unknown;
  nodes(): string[];
  node(name: string): unknown;
  edges(): { v: string; w: string; name?: string }[];
  edge(edge: { v: string; w: string; name?: string }): unknown;
}

export interface NamedQuestion extends Question {
  readonly name: string;
  readonly text: string;
}

/** A graph as the checker reads it, with the properties and fairness that are stored in it. */
export class PackedGraph {
  /** The node of each state; the initial one is first. */
  readonly nodes: string[];
  readonly properties: NamedQuestion[];
  readonly fairness: Constraint[];
  readonly atomNames: string[] = [];
  private readonly atomNumbers = new Map<string, number>();
  private readonly labellings: Labelling[] = [];
  private readonly edges: Pick<Kripke, 'firstEdge' | 'targets' | 'uncertainEdges'>;

  constructor(graph: LabelledGraph, budget?: Budget) {
    const { schema = 1, initial, atoms, properties, fairness } = fieldsOf(graph.graph());
    if (schema !== 1 && schema !== 2) {
      throw new TypeError(`the graph has schema ${JSON.stringify(schema)}; this release reads schemas 1 and 2`);
    }
    if (!graph.isDirected()) throw new TypeError('the graph must be directed');
    const all = graph.nodes();
    if (typeof initial !== 'string' && typeof initial !== 'number') {
      throw new TypeError("the graph needs an initial node: graph.setGraph({ initial: 'name' })");
    }
    if (!all.includes(String(initial))) throw new TypeError(`the initial node '${initial}' is not in the graph`);
    this.nodes = [String(initial), ...all.filter((node) => node !== String(initial))];
    for (const { name } of listOf(atoms, "the graph's atoms").map(fieldsOf)) {
      this.declare(textOf(name, "an atom's name"));
    }
    this.label(graph, budget);
    this.edges = packEdges(graph, this.nodes, budget);
    this.properties = listOf(properties, "the graph's properties").map((stored) =>
      this.storedProperty(fieldsOf(stored)),
    );
    this.fairness = listOf(fairness, "the graph's fairness").map((stored) => {
      const { atom, premise, scheduling } = fieldsOf(stored);
      const plain = { atom: this.storedAtom(atom, 'atom'), isScheduling: scheduling === true };
      if (premise === undefined) return plain;
      if (schema === 1) throw new TypeError('a graph whose fairness has a premise must have schema 2');
      return { ...plain, premise: this.storedAtom(premise, 'premise') };
    });
  }

  kripke(): Kripke {
    return { size: this.nodes.length, explored: this.nodes.length, atoms: [...this.labellings], ...this.edges };
  }

  /** A formula whose atoms are the names in the nodes' labels, with or without `@`. */
  resolve(formula: Expression, logic: Logic): Temporal {
    return substitute(skeletonOf(formula, logic), (atom): Temporal => ({
      kind: 'atom',
      atom: this.numberOf(this.evaluate(atom)),
    }));
  }

  /** The constraints of a `fair` line. */
  constraintsOf(formula: Expression): Constraint[] {
    return fairnessConditions(skeletonOf(formula, 'ltl'), formula.span).map(({ premise, goal }) => ({
      atom: this.numberOf(this.join(goal)),
      ...(premise && { premise: this.numberOf(this.join(premise)) }),
      isScheduling: false,
    }));
  }

  private join(formula: Temporal<Expression>): Labelling {
    if (formula.kind === 'atom') return this.evaluate(formula.atom);
    const operands = formula.operands.map((operand) => this.join(operand));
    if (operands.length === 0) return this.constant(formula.kind === 'and');
    return formula.kind === 'not' ? not(operands[0]) : operands.reduce(CONNECTIVES[formula.kind as Connective['kind']]);
  }

  private constant(value: boolean): Labelling {
    const truth = { sure: BitSet.upTo(this.nodes.length), refuted: new BitSet() };
    return value ? truth : not(truth);
  }

  private numberOf(labelling: Labelling): number {
    const known = this.labellings.indexOf(labelling);
    return known >= 0 ? known : this.labellings.push(labelling) - 1;
  }

  private evaluate(formula: Expression): Labelling {
    const named = (name: string): Labelling => {
      const atom = this.atomNumbers.get(name);
      if (atom !== undefined) return this.labellings[atom];
      const advice = suggestion(name, this.atomNames) || "; if it is never true, list it in the graph's atoms";
      throw errorAt(formula.span, `no node of the graph has the atom '${name}'${advice}`);
    };
    switch (formula.kind) {
      case 'word':
        return named(formula.name.text);
      case 'label':
        return named(formula.process ? `${formula.process.name.text}.${formula.label.text}` : formula.label.text);
      case 'end':
        return named(formula.atom);
      case 'literal':
        return this.constant(formula.value === true);
      case 'not':
        return not(this.evaluate(formula.operand));
      case 'and':
      case 'or':
      case 'implies':
      case 'iff':
        return operandsOf(formula)
          .map((operand) => this.evaluate(operand))
          .reduce(CONNECTIVES[formula.kind]);
      default:
        throw errorAt(
          formula.span,
          'a graph has no data; a formula about one of its states joins the names of its atoms',
        );
    }
  }

  private declare(name: string): number {
    return cached(this.atomNumbers, name, () => {
      this.labellings.push({ sure: new BitSet(), refuted: new BitSet() });
      return this.atomNames.push(name) - 1;
    });
  }

  private label(graph: LabelledGraph, budget: Budget | undefined): void {
    const open = new Map<number, BitSet>();
    this.nodes.forEach((node, state) => {
      budget?.spend(8);
      const { atoms, undetermined } = labelOf(graph.node(node), node);
      const numbers = (names: unknown): number[] =>
        listOf(names, `the atoms of node '${node}'`).map((name) =>
          this.declare(textOf(name, `an atom of node '${node}'`)),
        );
      for (const atom of numbers(atoms)) this.labellings[atom].sure.add(state);
      for (const atom of numbers(undetermined)) cached(open, atom, () => new BitSet()).add(state);
    });
    this.labellings.forEach(({ sure }, atom) => {
      this.labellings[atom] = {
        sure,
        refuted: sure.union(open.get(atom) ?? new BitSet()).complement(this.nodes.length),
      };
    });
  }

  private storedAtom(name: unknown, field: string): number {
    const number = this.atomNumbers.get(textOf(name, `a fairness constraint's ${field}`));
    if (number === undefined) throw new TypeError(`the graph's fairness names an unknown atom, ${String(name)}`);
    return number;
  }

  private storedProperty({ name, logic, formula, text, builtIn }: Fields): NamedQuestion {
    if (logic !== 'ctl' && logic !== 'ltl') throw new TypeError("a property's logic must be 'ctl' or 'ltl'");
    const source = new Source(textOf(name, "a property's name"), textOf(formula, "a property's formula"));
    return {
      name: source.name,
      logic,
      text: typeof text === 'string' ? text : source.text,
      formula: this.resolve(parseFormula(source), logic),
      isBuiltIn: builtIn === true,
    };
  }
}

/** A node without an edge repeats for ever. */
function packEdges(graph: LabelledGraph, nodes: readonly string[], budget: Budget | undefined): PackedGraph['edges'] {
  const states = new Map(nodes.map((node, state) => [node, state]));
  const successors = nodes.map((): number[] => []);
  for (const edge of graph.edges()) {
    budget?.spend(8);
    const target = present(states.get(edge.w));
    successors[present(states.get(edge.v))].push(fieldsOf(graph.edge(edge)).uncertain === true ? ~target : target);
  }
  const firstEdge = new Int32Array(nodes.length + 1);
  const targets = new IntList();
  const uncertainEdges = new BitSet();
  successors.forEach((list, state) => {
    for (const target of list.length > 0 ? list : [state]) {
      if (target < 0) uncertainEdges.add(targets.length);
      targets.push(target < 0 ? ~target : target);
    }
    firstEdge[state + 1] = targets.length;
  });
  return { firstEdge, targets: targets.view(), uncertainEdges };
}
