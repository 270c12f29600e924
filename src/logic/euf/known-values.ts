import { literal, variableTerm } from '../../language/program/conditions.js';
import type { Term, Vocabulary } from '../../language/program/ir.js';
import { cached } from '../../support/collections.js';
import {
  CONSTANT,
  FALSE_CLASS,
  familiesDiffer,
  LITERAL,
  MAX_FAMILIES,
  TRUE_CLASS,
  type CongruenceGraph,
} from './congruence-graph.js';

const FALSE_CODE = 1;
const TRUE_CODE = 2;
const MAX_CODE = 0xffff;

/** Short codes for the truth values, the constants and the first numbers that turn up. 0 is no code. */
export class KnownValues {
  /** By code. NaN for what is no number. */
  readonly numbers = [NaN, NaN, NaN];
  /** By variable. */
  readonly constantCodes = new Map<number, number>();
  private readonly constants = [-1, -1, -1];
  private readonly families = [0, LITERAL, LITERAL];
  private readonly numberCodes = new Map<number, number>();

  constructor({ distinct }: Vocabulary) {
    distinct.forEach((constants, declaration) => {
      for (const constant of constants) {
        const code = cached(this.constantCodes, constant, () => this.add(NaN, constant, CONSTANT));
        if (code > 0 && declaration < MAX_FAMILIES) this.families[code] |= 1 << declaration;
      }
    });
  }

  ofLiteral(value: number | boolean): number {
    if (typeof value === 'boolean') return value ? TRUE_CODE : FALSE_CODE;
    const code = this.numberCodes.get(value) ?? this.add(value, -1, LITERAL);
    if (code > 0 && code === this.numbers.length - 1) this.numberCodes.set(value, code);
    return code;
  }

  /** Of two different codes. Only a graph can tell whether constants of different declarations are equal. */
  areApart(a: number, b: number): boolean {
    return familiesDiffer(this.families[a], this.families[b]);
  }

  classOf(code: number, graph: CongruenceGraph): number {
    if (code <= TRUE_CODE) return code === TRUE_CODE ? TRUE_CLASS : FALSE_CLASS;
    return this.constants[code] >= 0 ? graph.classOf[this.constants[code]] : graph.classOfNumber(this.numbers[code]);
  }

  termOf(code: number): Term {
    if (this.constants[code] >= 0) return variableTerm(this.constants[code]);
    return literal(code <= TRUE_CODE ? code === TRUE_CODE : this.numbers[code]);
  }

  ofClass(c: number, graph: CongruenceGraph): number {
    if (graph.families[c] === LITERAL) return this.ofLiteral(graph.numberIn(c) ?? c === TRUE_CLASS);
    if (graph.isKnown(c)) {
      for (const [constant, code] of this.constantCodes) if (graph.classOf[constant] === c) return code;
    }
    return 0;
  }

  private add(number: number, constant: number, family: number): number {
    if (this.numbers.length > MAX_CODE) return 0;
    this.constants.push(constant);
    this.families.push(family);
    return this.numbers.push(number) - 1;
  }
}
