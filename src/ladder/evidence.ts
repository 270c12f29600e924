/**
 * Evidence from whole path conditions. A replay builds a small model of its own, which forgets nothing along the run,
 * and the usual checker judges that. So no verdict rests on a second idea of what a counterexample is.
 */
import { Model } from '../abstraction/model.js';
import { movesAlong, replay } from '../abstraction/moves.js';
import type { Precision } from '../abstraction/state-space.js';
import type { Decision } from '../checker/checker.js';
import type { Budget } from '../support/budget.js';
import { last } from '../support/collections.js';
import type { Path } from '../support/kripke.js';

/** A decision, and the model whose states its paths speak of. */
export interface Evidence {
  readonly decision: Decision;
  readonly model: Model;
  /** Set where a shorter real run than the decision's could not be ruled out. */
  readonly mayBeShorter?: boolean;
}

/** Beside the run itself, for formulas that also look sideways. */
const EXTRA_STATES = 256;
/** A loop may need this many rounds more than there are ghosts before a state repeats. */
const EXTRA_ROUNDS = 3;
/** Keeping every value makes a replay quadratic, so a very long one keeps only the shallowest. That is still sound. */
const MAX_REPLAYED_VALUES = 2_000_000;
const SEARCH_SIZES = [256, 2048, 16_384];

/** Looks for a real run where a decision has none, and for a shorter one where it may not have the shortest. */
export function bestEvidence(given: Evidence, decide: (model: Model) => Decision, budget: Budget): Evidence {
  const { suspects } = given.decision;
  let best = given;
  const consider = (model: Model): boolean => {
    const decision = decide(model);
    if (decision.path === undefined) return false;
    if (![decision.verdict, 'unknown'].includes(best.decision.verdict)) {
      throw new Error('a replay contradicts its model');
    }
    if (lengthOf(decision.path) < lengthOf(best.decision.path)) best = { decision, model };
    return true;
  };
  for (const suspect of suspects) {
    const model = replayed(given.model, suspect, budget);
    if (model && consider(model)) break;
  }
  const { verdict, path } = best.decision;
  const mayBeShorter = path?.loopStart === undefined && suspects.some((suspect) => lengthOf(suspect) < lengthOf(path));
  if (verdict === 'unknown' || !mayBeShorter) return best;
  const search = forReplay(given.model, { states: Infinity, ghosts: Infinity }, budget);
  for (const size of SEARCH_SIZES) {
    search.explore(size);
    if (consider(search)) return best;
  }
  return { ...best, mayBeShorter: true };
}

function lengthOf(path: Path | undefined): number {
  return path?.states.length ?? Infinity;
}

/** A model that follows the suspect, or nothing if the suspect is spurious. */
function replayed(model: Model, suspect: Path, budget: Budget): Model | undefined {
  const moves = movesAlong(model.space, suspect);
  const ghosts = Math.max(model.space.precision.ghosts, Math.floor(MAX_REPLAYED_VALUES / suspect.states.length));
  const extent = { states: Infinity, ghosts };
  const result = forReplay(model, extent, budget);
  const { space } = result;
  let states = replay(space, moves);
  if (states === undefined) return undefined;
  // A loop that computes never repeats a whole path condition, so from here on it forgets as the model did.
  extent.states = space.size;
  const loop = suspect.loopStart === undefined ? [] : moves.slice(suspect.loopStart);
  for (let round = 0; states && loop.length > 0 && round < space.precision.ghosts + EXTRA_ROUNDS; round++) {
    const known = space.size;
    states = replay(space, loop, last(states));
    if (space.size === known) break;
  }
  result.explore(space.size + EXTRA_STATES);
  return result;
}

function forReplay(model: Model, extent: Precision['replay'], budget: Budget): Model {
  return new Model(model.program, model.atoms, { ...model.space.precision, replay: extent }, budget);
}
