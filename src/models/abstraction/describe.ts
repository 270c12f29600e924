/** States and moves in the program's own terms. */
import type { Condition, Program, Vocabulary } from '../../language/program/ir.js';
import { printCondition } from '../../language/program/print.js';
import { variablesIn } from '../../language/program/walk.js';
import { END_ATOMS, type EndAtom } from '../../language/syntax/ast.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf } from '../../language/syntax/source.js';
import { factsOf } from '../../logic/euf/facts.js';
import { YES } from '../../logic/euf/feasibility.js';
import { cached, present } from '../../support/collections.js';
import type { Move } from './moves.js';
import type { StateFormulas } from './state-formulas.js';
import type { StateSpace } from './state-space.js';

/** Where one thread of control stands. */
export interface Position {
  /** Absent for the top-level statements. */
  readonly process?: string;
  readonly line: number;
  readonly statement: string;
  readonly labels: readonly string[];
}

export type Status = 'running' | EndAtom;

export class Describer {
  private readonly positions = new Map<number, Position>();

  constructor(private readonly program: Program) {}

  position(location: number): Position {
    return cached(this.positions, location, () => {
      const { thread, span, labels } = this.program.locations[location];
      const owner = thread > 0 ? { process: this.program.threads[thread].name } : {};
      return { ...owner, line: lineOf(present(span)), statement: tidyText(present(span)), labels };
    });
  }

  /** Of the running threads; in a failed state, of the statement that failed. */
  positionsOf(space: StateSpace, state: number): Position[] {
    if (space.hasFailed(state)) {
      return [{ ...this.position(space.locationOf(state, space.moverOf(state))), labels: [] }];
    }
    return this.program.threads.flatMap((_, thread) =>
      space.isRunning(state, thread) ? [this.position(space.locationOf(state, thread))] : [],
    );
  }
}

/** From its text alone, so that it can be told of a stored graph or trace too. */
export function isRule({
  statement,
  process: owner,
}: {
  readonly statement: string | null;
  readonly process?: string;
}): boolean {
  return owner !== undefined && statement?.startsWith(`rule ${owner.replace(/\(.*/, '')}`) === true;
}

export function statusOf(formulas: StateFormulas, state: number): Status {
  return END_ATOMS.find((atom) => formulas.end(atom, state) === YES) ?? 'running';
}

export function factsAt(space: StateSpace, state: number): string[] {
  const { program } = space;
  const facts = factsOf(space.graphOf(state), program, 'brief').filter((fact) => !hasWitness(fact, program));
  return [...new Set(facts.map((fact) => printCondition(fact, program)))];
}

/** Whether a fact speaks of a value that has no term. */
export function hasWitness(fact: Condition, { variables }: Vocabulary): boolean {
  return variablesIn(fact).some((variable) => variable >= variables.length);
}

/** The way a move went: `true` or `false` for each test, and `waits` or `fails` for an await or assertion that did. */
export function branchOf({ tests }: Pick<Move, 'tests'>): string | undefined {
  const words = tests.flatMap(({ kind, result }) => {
    if (kind === 'branch') return [String(result)];
    return result ? [] : [kind === 'await' ? 'waits' : 'fails'];
  });
  return words.length > 0 ? words.join(', ') : undefined;
}
