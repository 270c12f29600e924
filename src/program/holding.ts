/** Which variables a state holds on to. The value of any other one may be forgotten. */
import { BitSet } from '../support/bit-set.js';
import type { Budget } from '../support/budget.js';
import { cached, range } from '../support/collections.js';
import { forEachVariable } from './conditions.js';
import type { Action, Atom, Choice, Condition, Frame, Location, Program, Term } from './ir.js';

const MAX_LIVENESS_BITS = 2 ** 31;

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
      const keepsAll = (to: number): boolean => at[from] === at[to] || at[from].isSubsetOf(at[to].union(always));
      if (!targetsOf(location.body).every(keepsAll)) this.releasing.add(from);
    });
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
  return new Holding(
    program,
    always,
    liveVariables(locations, () => budget.spend(16 + (variables.length >> 5))),
  );
}

/** The locations that a step may go to. */
function targetsOf(actions: readonly Action[]): number[] {
  return actions.flatMap((action) => {
    if (action.kind === 'branch') return targetsOf([...action.arms.flatMap((arm) => arm.body), ...action.otherwise]);
    return action.kind === 'goto' ? [action.target] : [];
  });
}

function liveVariables(locations: readonly Location[], onVisit: () => void): BitSet[] {
  const nothing = new BitSet();
  const live = locations.map(() => nothing);
  const sources = locations.map((): number[] => []);
  locations.forEach(({ body }, from) => targetsOf(body).forEach((to) => sources[to].push(from)));

  function liveBefore(actions: readonly Action[], after: BitSet): BitSet {
    return actions.reduceRight((later, action) => {
      if (action.kind === 'goto') return live[action.target];
      if (action.kind === 'assign') return updated(later, action.targets, action.values);
      if (action.kind !== 'branch') return updated(later, [], [action.condition]);
      return action.arms.reduce(
        (others, arm) => updated(others.union(liveBefore(arm.body, later)), [], [arm.test]),
        liveBefore(action.otherwise, later),
      );
    }, after);
  }

  // A set is walked in order of insertion, and sees what is added meanwhile: it is the work list.
  const pending = new Set(range(locations.length));
  for (const location of pending) {
    onVisit();
    pending.delete(location);
    const before = liveBefore(locations[location].body, nothing);
    if (before.isSubsetOf(live[location])) continue;
    live[location] = before;
    for (const source of sources[location]) pending.add(source);
  }
  return live;
}

function updated(live: BitSet, written: readonly number[], read: readonly (Term | Choice | Condition)[]): BitSet {
  const result = live.union(new BitSet());
  for (const variable of written) result.delete(variable);
  for (const node of read) forEachVariable(node, (variable) => result.add(variable));
  return result;
}
