import type { Program } from '../../language/program/ir.js';
import type { Computed } from '../results.js';
import type { AppliedTerm } from '../values/closure.js';
import type { Valuation } from '../values/valuation.js';

/** How many applications of one term are spelt out. Below that, values have their names. */
const MAX_APPLICATIONS = 8;

/** Writes values as the terms that they were computed as. */
export class Spelling {
  private readonly applications: Map<number, AppliedTerm>;
  private readonly told = new Set<string>();

  constructor(
    private readonly program: Program,
    applied: readonly AppliedTerm[],
    private readonly valuation: Valuation,
  ) {
    const { isNumber } = valuation.solution;
    // A reader can do arithmetic on numbers, but for a division by 0. The `k` of a `forall k in *` is not computed.
    const needsTelling = ({ term, symbol, args }: AppliedTerm): boolean => {
      const { role } = program.symbols[symbol];
      return (role === 'function' && args.length > 0) || (role === 'operator' && ![term, ...args].every(isNumber));
    };
    this.applications = new Map(applied.filter(needsTelling).map((application) => [application.term, application]));
  }

  /** Each application over the names of its arguments, unless an earlier call has given it. */
  news(applied: readonly AppliedTerm[]): Computed[] {
    return applied.flatMap((application) => {
      if (!this.applications.has(application.term)) return [];
      const term = this.shallow(application.term);
      if (this.told.has(term)) return [];
      this.told.add(term);
      return [{ value: this.valuation.nameOf(application.term), term }];
    });
  }

  /** Those of the operands that were computed. Two are spelt out down to where they part. */
  contrast(operands: readonly number[]): Computed[] {
    const [left, right] = operands;
    const texts =
      operands.length === 2 && !this.areEqual(left, right)
        ? this.sideBySide(left, right, { applications: MAX_APPLICATIONS })
        : operands.map((operand) => this.shallow(operand));
    return operands.flatMap((operand, i) => {
      const value = this.valuation.nameOf(operand);
      return texts[i] === value ? [] : [{ value, term: texts[i] }];
    });
  }

  private sideBySide(left: number, right: number, allowance: { applications: number }): string[] {
    const names = [left, right].map((term) => this.valuation.nameOf(term));
    if (this.areEqual(left, right) || allowance.applications-- <= 0) return names;
    const [a, b] = [left, right].map((term) => this.applications.get(term));
    if (a?.args.some((arg) => this.areEqual(arg, right))) return [this.shallow(left), names[1]];
    if (b?.args.some((arg) => this.areEqual(arg, left))) return [names[0], this.shallow(right)];
    if (!a || !b || a.symbol !== b.symbol) return [this.shallow(left), this.shallow(right)];
    const pairs = a.args.map((arg, i) => this.sideBySide(arg, b.args[i], allowance));
    return names.map((_, side) =>
      this.applied(
        a.symbol,
        pairs.map((pair) => pair[side]),
      ),
    );
  }

  private shallow(term: number): string {
    const application = this.applications.get(term);
    if (!application) return this.valuation.nameOf(term);
    return this.applied(
      application.symbol,
      application.args.map((arg) => this.valuation.nameOf(arg)),
    );
  }

  private applied(symbol: number, args: readonly string[]): string {
    const { name, role } = this.program.symbols[symbol];
    if (role !== 'operator') return `${name}(${args.join(', ')})`;
    const operands = args.map((arg) => (/^-| [-+*/%] /.test(arg) ? `(${arg})` : arg));
    return operands.length === 1 ? name + operands[0] : operands.join(` ${name} `);
  }

  private areEqual(a: number, b: number): boolean {
    return this.valuation.solution.find(a) === this.valuation.solution.find(b);
  }
}
