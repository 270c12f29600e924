/** The program's own statements in SMT-LIB. Nothing here knows of the abstraction. */
import type { Action, Choice, Condition, Program, Term } from '../program/ir.js';
import { identifiers } from './text.js';

/** The variables that have been written, with their new values. */
export type Updates = ReadonlyMap<number, string>;

/** A point within a step: when control gets there, and what it has written by then. */
export interface Flow {
  readonly condition: string;
  readonly updates: Updates;
}

export interface EncodedStep {
  readonly exits: (Flow & { readonly target: number })[];
  readonly failures: { readonly assertion: number; readonly condition: string }[];
  /** The end of the actions, which only `init` reaches. */
  readonly end: Flow;
}

export function nary(operator: 'and' | 'or', operands: readonly string[]): string {
  const neutral = String(operator === 'and');
  const rest = operands.filter((operand) => operand !== neutral);
  return rest.length === 0 ? neutral : rest.length === 1 ? rest[0] : `(${operator} ${rest.join(' ')})`;
}

const OPERATORS = { implies: '=>', iff: '=' };

export class SmtEncoder {
  /** The constants and abbreviations that the encoded steps use. */
  readonly definitions: string[] = [];
  private readonly variables: string[];
  private readonly symbols: string[];

  constructor(private readonly program: Program) {
    this.variables = identifiers(
      'v_',
      program.variables.map(({ name }) => name),
    );
    this.symbols = identifiers(
      'f_',
      program.symbols.map(({ name }) => name),
    );
  }

  declarations(): string[] {
    const { symbols, distinct } = this.program;
    return [
      '(declare-sort Value 0)',
      ...symbols.map(({ arity, role }, symbol) => {
        const domain = new Array<string>(arity).fill('Value').join(' ');
        return `(declare-fun ${this.symbols[symbol]} (${domain}) ${role === 'relation' ? 'Bool' : 'Value'})`;
      }),
      ...this.variables.map((name) => `(declare-const ${name} Value)`),
      ...distinct
        .filter((constants) => constants.length > 1)
        .map((constants) => `(assert (distinct ${constants.map((constant) => this.variable(constant)).join(' ')}))`),
    ];
  }

  /** A number past the program's variables is a witness. */
  variable(variable: number, updates?: Updates): string {
    return updates?.get(variable) ?? this.variables.at(variable) ?? `w${variable - this.variables.length}`;
  }

  condition(condition: Condition, updates?: Updates): string {
    switch (condition.kind) {
      case 'choice':
        return this.unknown('Bool');
      case 'comparison':
        return `(${condition.equal ? '=' : 'distinct'} ${this.term(condition.left, updates)} ${this.term(condition.right, updates)})`;
      case 'relation':
        return this.term({ ...condition, kind: 'application' }, updates);
      case 'not':
        return `(not ${this.condition(condition.operand, updates)})`;
      case 'and':
      case 'or':
        return nary(
          condition.kind,
          condition.operands.map((operand) => this.condition(operand, updates)),
        );
      case 'implies':
      case 'iff':
        return `(${OPERATORS[condition.kind]} ${condition.operands.map((operand) => this.condition(operand, updates)).join(' ')})`;
      default:
        throw new Error(`a program has no condition of kind '${condition.kind}'`);
    }
  }

  /** An await that does not pass changes no variable and no location, so it needs no exit. */
  step(actions: readonly Action[]): EncodedStep {
    const exits: EncodedStep['exits'] = [];
    const failures: EncodedStep['failures'] = [];
    const given = ({ condition, updates }: Flow, test: string): Flow => ({
      condition: this.abbreviate('Bool', nary('and', [condition, test])),
      updates,
    });

    const after = (flow: Flow, action: Action): Flow => {
      const { condition, updates } = flow;
      switch (action.kind) {
        case 'goto':
          exits.push({ ...flow, target: action.target });
          return { condition: 'false', updates };
        case 'assign': {
          const values = action.targets.map(
            (target, i) => [target, this.abbreviate('Value', this.term(action.values[i], updates))] as const,
          );
          return { condition, updates: new Map([...updates, ...values]) };
        }
        case 'branch': {
          const ends: Flow[] = [];
          let rest = flow;
          for (const arm of action.arms) {
            const test = this.condition(arm.test, updates);
            ends.push(arm.body.reduce(after, given(rest, test)));
            rest = given(rest, `(not ${test})`);
          }
          return ends.reduceRight((others, end) => this.join(end, others), action.otherwise.reduce(after, rest));
        }
        default: {
          const test = this.condition(action.condition, updates);
          if (action.kind === 'assert') {
            failures.push({ assertion: action.assertion, condition: given(flow, `(not ${test})`).condition });
          }
          return given(flow, test);
        }
      }
    };

    return { end: actions.reduce(after, { condition: 'true', updates: new Map() }), exits, failures };
  }

  /** Where two branches meet. At most one of them was taken. */
  private join(a: Flow, b: Flow): Flow {
    if (a.condition === 'false' || b.condition === 'false') return a.condition === 'false' ? b : a;
    const updates = [...new Set([...a.updates.keys(), ...b.updates.keys()])].map((variable) => {
      const [ifA, ifB] = [this.variable(variable, a.updates), this.variable(variable, b.updates)];
      return [variable, ifA === ifB ? ifA : this.abbreviate('Value', `(ite ${a.condition} ${ifA} ${ifB})`)] as const;
    });
    return { condition: this.abbreviate('Bool', nary('or', [a.condition, b.condition])), updates: new Map(updates) };
  }

  private term(term: Term | Choice, updates?: Updates): string {
    if (term.kind === 'choice') return this.unknown('Value');
    if (term.kind === 'variable') return this.variable(term.variable, updates);
    return `(${this.symbols[term.symbol]} ${term.args.map((arg) => this.term(arg, updates)).join(' ')})`;
  }

  private unknown(sort: 'Bool' | 'Value'): string {
    const name = `any${this.definitions.length}`;
    this.definitions.push(`(declare-const ${name} ${sort})`);
    return name;
  }

  /** Short expressions stay in place, where they can be read. Naming long ones keeps a large step linear in size. */
  private abbreviate(sort: 'Bool' | 'Value', expression: string): string {
    if (expression.length <= 80) return expression;
    const name = `part${this.definitions.length}`;
    this.definitions.push(`(define-fun ${name} () ${sort} ${expression})`);
    return name;
  }
}
