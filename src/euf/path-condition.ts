import { cached, present } from '../support/collections.js';
import type { Application, Vocabulary } from '../program/ir.js';
import type { Machine } from './interpreter.js';

/** What one step drew and wrote, as terms of the path condition. */
export interface Effects {
  /** For each `*` in order: a term where it is a value, a Boolean where it is a test. */
  readonly choices: (number | boolean)[];
  readonly assigned: Map<number, number>;
}

export interface AppliedTerm {
  readonly term: number;
  readonly symbol: number;
  readonly args: readonly number[];
}

export const TRUE_TERM = 1;
const FALSE_TERM = 0;

/**
 * The whole path condition of one run, with nothing forgotten. Terms are numbers. It shares no reasoning with the
 * congruence graph, so solving it checks a trace as well as giving it values.
 */
export class PathCondition implements Machine {
  /** The first value of each variable that was read before it was written. */
  readonly start = new Map<number, number>();
  readonly applied: AppliedTerm[] = [];
  private readonly current = new Map<number, number>();
  private readonly equalities: [number, number][] = [];
  private readonly distinctGroups: number[][] = [[FALSE_TERM, TRUE_TERM]];
  private termCount = 2;
  private answers: Iterator<boolean, undefined> = [].values();
  private effects: Effects = { choices: [], assigned: new Map() };

  constructor({ distinct }: Vocabulary) {
    for (const constants of distinct) this.distinctGroups.push(constants.map((constant) => this.read(constant)));
  }

  /** Runs `code` on this machine, which gives `answers` to its questions. */
  follow(answers: readonly boolean[], code: (machine: Machine) => unknown): Effects {
    this.answers = answers.values();
    this.effects = { choices: [], assigned: new Map() };
    code(this);
    return this.effects;
  }

  read(variable: number): number {
    return cached(this.current, variable, () => cached(this.start, variable, () => this.termCount++));
  }

  write(variable: number, value: number): void {
    this.current.set(variable, value);
    this.effects.assigned.set(variable, value);
  }

  unknownValue(): number {
    this.effects.choices.push(this.termCount);
    return this.termCount++;
  }

  apply({ symbol }: Pick<Application, 'symbol'>, args: number[]): number {
    this.applied.push({ term: this.termCount, symbol, args });
    return this.termCount++;
  }

  areEqual(left: number, right: number): boolean {
    const answer = this.ask();
    (answer ? this.equalities : this.distinctGroups).push([left, right]);
    return answer;
  }

  areRelated(symbol: number, args: number[]): boolean {
    const answer = this.ask();
    this.equalities.push([this.apply({ symbol }, args), answer ? TRUE_TERM : FALSE_TERM]);
    return answer;
  }

  choose(): boolean {
    const answer = this.ask();
    this.effects.choices.push(answer);
    return answer;
  }

  ask(): boolean {
    return present(this.answers.next().value);
  }

  tested(): void {
    // The answers already determine every test.
  }

  /** A representative for each term, equal only where the path condition forces it; nothing if it is contradictory. */
  solve(): ((term: number) => number) | undefined {
    const parent = Int32Array.from({ length: this.termCount }, (_, term) => term);
    const find = (term: number): number => {
      let root = term;
      while (parent[root] !== root) root = parent[root] = parent[parent[root]];
      return root;
    };
    const uses = Array.from(parent, (): AppliedTerm[] => []);
    const signatures = new Map<string, number>();
    const pending = [...this.equalities];
    const register = ({ term, symbol, args }: AppliedTerm): void => {
      const twin = cached(signatures, `${symbol} ${args.map(find).join()}`, () => term);
      if (twin !== term) pending.push([twin, term]);
    };
    for (const application of this.applied) {
      for (const arg of application.args) uses[arg].push(application);
      register(application);
    }
    for (let pair = pending.pop(); pair; pair = pending.pop()) {
      const [smaller, larger] = pair.map(find).sort((a, b) => uses[a].length - uses[b].length);
      if (smaller === larger) continue;
      parent[smaller] = larger;
      for (const application of uses[smaller].splice(0)) {
        uses[larger].push(application);
        register(application);
      }
    }
    return this.distinctGroups.every((group) => new Set(group.map(find)).size === group.length) ? find : undefined;
  }
}
