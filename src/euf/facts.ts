/** Reads a congruence graph as formulas over the program's variables. */
import { allOf, anyOf, implies, not, variableTerm } from '../program/conditions.js';
import type { Condition, Term, Vocabulary } from '../program/ir.js';
import { cached, groupBy } from '../support/collections.js';
import { FIRST_DATA_CLASS, isLost, TRUE_CLASS, type CongruenceGraph, type Entry } from './congruence-graph.js';

/** A ghost's term can double in size with each level. Past this size it is treated as having none. */
const MAX_TERM_SIZE = 200;
/** In a brief listing, a larger context is compared with its first member only. */
const MAX_BRIEF_CONTEXT = 8;

/**
 * A term for each class. A class without one is a *witness*: the variable `vocabulary.variables.length + class`,
 * to be read as existentially quantified.
 */
export class ClassNames {
  private readonly terms = new Map<number, { term: Term; size: number; definition?: Entry }>();

  /** A class is named by one of the `preferred` variables if it can be, or else by one that never changes. */
  constructor(
    graph: CongruenceGraph,
    private readonly vocabulary: Vocabulary,
    preferred: readonly number[] = [],
  ) {
    const bound = [...graph.bound.subarray(0, graph.boundCount)];
    const steadiestFirst = bound.sort((a, b) => steadiness(b, vocabulary) - steadiness(a, vocabulary));
    for (const variable of [...preferred, ...steadiestFirst]) {
      cached(this.terms, graph.classOf[variable], () => ({ term: variableTerm(variable), size: 1 }));
    }
    for (let named = 0; named < this.terms.size;) {
      named = this.terms.size;
      for (const entry of graph.entries) {
        if (entry.result < FIRST_DATA_CLASS || this.terms.has(entry.result)) continue;
        const size = entry.args.reduce((sum, arg) => sum + (this.terms.get(arg)?.size ?? Infinity), 1);
        if (size <= MAX_TERM_SIZE) {
          this.terms.set(entry.result, { term: this.application(entry), size, definition: entry });
        }
      }
    }
  }

  termOf(c: number): Term {
    return this.terms.get(c)?.term ?? variableTerm(this.vocabulary.variables.length + c);
  }

  application({ symbol, args }: Entry): Term & { kind: 'application' } {
    return { kind: 'application', symbol, args: args.map((arg) => this.termOf(arg)) };
  }

  /** Whether the entry only says what its result is called. */
  defines(entry: Entry): boolean {
    return this.terms.get(entry.result)?.definition === entry;
  }
}

/**
 * The conjuncts that a canonical graph stands for, less what `distinct` declares. Frozen classes are eliminated by the
 * cover: `x = f(a, w)` and `y = f(b, w)` become `a == b -> x == y`.
 */
export function factsOf(graph: CongruenceGraph, vocabulary: Vocabulary, extent: 'brief' | 'full'): Condition[] {
  const names = new ClassNames(graph, vocabulary);
  const compare = (a: number, b: number, equal: boolean): Condition => {
    return comparison(names.termOf(a), names.termOf(b), equal, vocabulary);
  };
  const facts: Condition[] = [];
  const reachable = new Set(graph.entries.map((entry) => entry.result));
  for (const variable of graph.bound.subarray(0, graph.boundCount)) {
    reachable.add(graph.classOf[variable]);
    const [own, name] = [variableTerm(variable), names.termOf(graph.classOf[variable])];
    if (name.kind !== 'variable' || name.variable === variable) continue;
    facts.push(comparison(name, own, true, vocabulary));
  }
  const pairs = graph.disequalities;
  for (let i = 0; i < pairs.length; i += 2) facts.push(compare(pairs[i], pairs[i + 1], false));

  const fromCongruence = (a: Entry, b: Entry): Condition[] => {
    if (a.result === b.result) return [];
    const premises = a.args.flatMap((arg, i) => (arg === b.args[i] ? [] : [compare(arg, b.args[i], true)]));
    if (a.result < FIRST_DATA_CLASS) return [anyOf(premises.map(not))];
    return [implies(allOf(premises), compare(a.result, b.result, true))];
  };
  const entries = graph.entries.filter((entry) => !isLost(entry) && !names.defines(entry));
  for (const [frozen, members] of groupBy(entries, (entry) => entry.args.find((arg) => !reachable.has(arg)))) {
    members.forEach((entry, i) => {
      if (frozen === undefined) return void facts.push(entryFact(entry, names));
      const earlier = members.slice(0, extent === 'brief' && members.length > MAX_BRIEF_CONTEXT ? Math.min(i, 1) : i);
      for (const other of earlier) facts.push(...fromCongruence(other, entry));
    });
  }
  return facts;
}

function entryFact(entry: Entry, names: ClassNames): Condition {
  const term = names.application(entry);
  if (entry.result >= FIRST_DATA_CLASS) {
    return { kind: 'comparison', equal: true, left: names.termOf(entry.result), right: term };
  }
  const relation: Condition = { ...term, kind: 'relation' };
  return entry.result === TRUE_CLASS ? relation : not(relation);
}

/** The steadier side goes on the right, as a person would write it, and a fact reads the same in every state. */
function comparison(a: Term, b: Term, equal: boolean, vocabulary: Vocabulary): Condition {
  const [left, right] = [a, b].sort((x, y) => {
    if (x.kind !== 'variable' || y.kind !== 'variable') {
      return Number(y.kind === 'variable') - Number(x.kind === 'variable');
    }
    return steadiness(x.variable, vocabulary) - steadiness(y.variable, vocabulary) || x.variable - y.variable;
  });
  return { kind: 'comparison', equal, left, right };
}

function steadiness(variable: number, { variables }: Vocabulary): number {
  const kind = variables.at(variable)?.kind;
  return kind === 'constant' ? 2 : kind === 'input' ? 1 : 0;
}
