import { literal, variableTerm } from '../../language/program/conditions.js';
import type { Term, Vocabulary } from '../../language/program/ir.js';
import { cached, last, present } from '../../support/collections.js';
import {
  changesBase,
  FALSE_CLASS,
  FIRST_DATA_CLASS,
  isLost,
  TRUE_CLASS,
  type CongruenceGraph,
} from './congruence-graph.js';
import { aliasesIn } from './theories/map-folding.js';
import type { Entry } from './theory.js';

/** A ghost's term can double in size with each level. Past this size it is treated as having none. */
const MAX_TERM_SIZE = 200;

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
    for (const c of [FALSE_CLASS, TRUE_CLASS]) this.terms.set(c, { term: literal(c === TRUE_CLASS), size: 1 });
    graph.numberClasses.forEach((c, i) => this.terms.set(c, { term: literal(graph.numbers[i]), size: 1 }));
    const bound = namingVariables(graph);
    const steadiestFirst = bound.sort((a, b) => steadiness(b, vocabulary) - steadiness(a, vocabulary));
    for (const variable of [...preferred, ...steadiestFirst]) {
      cached(this.terms, graph.classOf[variable], () => ({ term: variableTerm(variable), size: 1 }));
    }
    for (let named = 0; named < this.terms.size;) {
      named = this.terms.size;
      this.nameCells(graph);
      for (const entry of graph.entries) {
        if (entry.result < FIRST_DATA_CLASS || this.terms.has(entry.result)) continue;
        const size = entry.args.reduce((sum, arg) => sum + (this.terms.get(arg)?.size ?? Infinity), 1);
        if (size <= MAX_TERM_SIZE) {
          this.terms.set(entry.result, { term: this.application(entry), size, definition: entry });
        }
      }
    }
  }

  has(c: number): boolean {
    return this.terms.has(c);
  }

  termOf(c: number): Term {
    return this.terms.get(c)?.term ?? variableTerm(this.vocabulary.variables.length + c);
  }

  application({ symbol, args }: Entry): Term & { kind: 'application' } {
    return { kind: 'application', symbol, args: args.map((arg) => this.termOf(arg)) };
  }

  cell(map: number, keys: readonly number[]): Term {
    const symbol = present(this.vocabulary.variables[map].select);
    return { kind: 'application', symbol, args: [variableTerm(map), ...keys.map((key) => this.termOf(key))] };
  }

  /** Whether the entry only says what its result is called. */
  defines(entry: Entry): boolean {
    return this.terms.get(entry.result)?.definition === entry;
  }

  /** A value in a map is named by its cell, where no later write can hide it. */
  private nameCells(graph: CongruenceGraph): void {
    for (const log of graph.logs) {
      const { map, writes } = log;
      const aliases = aliasesIn(log, graph);
      const reads = graph.entries.filter((entry) => entry.args[0] === graph.classOf[map] && !isLost(entry));
      const history = [...reads.map(({ args, result }) => [...args.slice(1), result]), ...writes];
      history.forEach((access, i) => {
        const keys = access.slice(0, -1);
        const isVisible = aliases(keys, i + 1 - reads.length).length === 0;
        if (isVisible && keys.every((key) => this.has(key))) {
          cached(this.terms, last(access), () => ({ term: this.cell(map, keys), size: 2 }));
        }
      });
    }
  }
}

/** The variables whose class is their value. That of a map with a log is only its base. */
export function namingVariables({ boundVariables, logs }: CongruenceGraph): number[] {
  const changed = new Set(logs.filter(changesBase).map(({ map }) => map));
  return [...boundVariables].filter((variable) => !changed.has(variable));
}

export function steadiness(variable: number, { variables }: Vocabulary): number {
  const kind = variables.at(variable)?.kind;
  return kind === 'constant' ? 2 : kind === 'input' ? 1 : 0;
}
