/** Which variables a state holds on to. The value of any other one may be forgotten. */
import { BitSet } from '../../support/bit-set.js';
import type { Budget } from '../../support/budget.js';
import { cached, range } from '../../support/collections.js';
import type { Atom, Frame, Program } from '../program/ir.js';
import { forEachVariable, targetsOf } from '../program/walk.js';
import { liveVariables } from './liveness.js';

const MAX_LIVENESS_BITS = 2 ** 31;

/** Every model of a program needs the same. */
const liveness = new WeakMap<Program, BitSet[]>();

/** A variable is held if it is in `always`, or in `at[l]` for the location `l` of some thread. */
export class Holding {
  /** The locations whose step may let go of a variable. */
  readonly releasing = new BitSet();

  constructor(
    program: Program,
    readonly always: BitSet,
    readonly at: readonly BitSet[],
  ) {
    program.locations.forEach((location, from) => {
      const keepsAll = (to: number): boolean => at[from] === at[to] || at[from].isSubsetOf(at[to], always);
      if (!targetsOf(location.body).every(keepsAll)) this.releasing.add(from);
    });
  }

  /** The variables that are held anywhere. */
  ever(): BitSet {
    return [...new Set(this.at)].reduce((all, held) => all.union(held), this.always);
  }
}

/** Every variable that is in scope. */
export function holdAll(program: Program): Holding {
  const { variables, locations } = program;
  const inScope = new Map<Frame | undefined, BitSet>([[undefined, new BitSet()]]);
  // A caller's location always precedes its callee's, so its frame is known by then.
  const localsOf = (frame: Frame): BitSet =>
    cached(inScope, frame, () => BitSet.of(frame.locals.values()).union(inScope.get(frame.caller) ?? new BitSet()));
  const shared = BitSet.of(range(variables.length).filter((variable) => variables[variable].kind !== 'local'));
  return new Holding(
    program,
    shared,
    locations.map(({ frame }) => localsOf(frame)),
  );
}

/** The constants, the variables of `atoms`, and each variable that may still be read before it is written. */
export function holdLive(program: Program, atoms: readonly Atom[], budget: Budget): Holding {
  const { variables, locations } = program;
  if (variables.length * locations.length > MAX_LIVENESS_BITS) return holdAll(program);
  const always = BitSet.of(program.distinct.flat());
  for (const { condition } of atoms) forEachVariable(condition, (variable) => always.add(variable));
  const live = liveness.get(program) ?? liveVariables(locations, () => budget.spend(16 + (variables.length >> 5)));
  liveness.set(program, live);
  for (const { isRule, entry } of program.threads) if (isRule) live[entry].forEach((variable) => always.add(variable));
  return new Holding(program, always, live);
}
