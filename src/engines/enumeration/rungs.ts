/** Which precisions a refinement tries, and in what order. */
import type { Rung } from '../../evidence/results.js';
import type { Program } from '../../language/program/ir.js';
import { forEachEvaluated, stepsOf } from '../../language/program/walk.js';
import type { Exploration } from './exploration.js';

/** A sequence of rungs with more and more ghosts. Maps and counters each have a way to forget that helps or harms. */
export interface Track {
  /** The others fold a write as soon as all maps have it, and widen a counter from its first step. */
  readonly keepsWrites: boolean;
  /** Reads a counter as an unknown function that grows. */
  readonly widens: boolean;
}

export function tracksOf(program: Program): Track[] {
  const hasOperators = program.symbols.some(({ role }) => role === 'operator');
  return [
    { keepsWrites: false, widens: false },
    ...(program.hasMaps ? [{ keepsWrites: true, widens: false }] : []),
    ...(hasOperators ? [false, true].map((keepsWrites) => ({ keepsWrites, widens: true })) : []),
  ];
}

/** With `only`, there is no rung for the other kind of variables. */
export function nextRung(
  track: Track,
  below: readonly Exploration[],
  maxGhosts: number,
  only?: Rung['variables'],
): Rung | undefined {
  const previous = below.at(-1)?.rung;
  const withTrack = (rung: Rung): Rung => ({
    ...rung,
    ...(track.keepsWrites && { writes: Math.max(2, rung.ghosts) }),
    ...(track.widens && { numbers: track.keepsWrites ? 2 * rung.ghosts : 0 }),
  });
  if (!previous && track.keepsWrites) {
    return withTrack({ index: 3, variables: only ?? 'live', ghosts: Math.min(2, maxGhosts) });
  }
  if (!previous && only !== 'all') return withTrack({ index: 0, variables: 'live', ghosts: 0 });
  if (!previous || (previous.index === 0 && only !== 'live')) {
    return withTrack({ index: 1, variables: 'all', ghosts: 0 });
  }
  if (previous.ghosts >= maxGhosts) return undefined;
  // Where all variables are too many, ghosts on top of the live ones may still do.
  const areAllFew = below.some(({ rung, ending }) => rung.index === 1 && ending === 'complete');
  const variables = only ?? (previous.ghosts > 0 ? previous.variables : areAllFew ? 'all' : 'live');
  return withTrack({
    index: Math.max(2, previous.index + 1),
    variables,
    ghosts: Math.min(Math.max(1, 2 * previous.ghosts), maxGhosts),
  });
}

export function largestNumberIn(program: Program): number {
  let largest = 0;
  for (const { body } of program.sorts.withKnown.size === 0 ? [] : stepsOf(program)) {
    forEachEvaluated(
      body,
      (node) => (largest = Math.max(largest, node.kind === 'literal' ? Math.abs(Number(node.value)) : 0)),
    );
  }
  return largest;
}
