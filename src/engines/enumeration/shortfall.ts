/** Why the models left something open, how far they got, and what to try. */
import type { Forgotten } from '../../evidence/results.js';
import { printTerm } from '../../language/program/print.js';
import { lineOf } from '../../language/syntax/source.js';
import { invariantOf } from '../../language/syntax/temporal.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { counted, withCommas } from '../../support/wording.js';
import type { Shortfall } from '../scheduling/engine.js';
import type { Goal } from '../scheduling/goal.js';
import type { Exploration } from './exploration.js';
import { chiefLoss, describeForgotten } from './forgotten.js';
import type { GoalNotes } from './notes.js';
import type { Refinement } from './refinement.js';

const ADVICE: Record<NonNullable<Forgotten['kind']> | 'term', string> = {
  term: 'raise --max-ghosts, or keep the value in a variable',
  loop: "no number of ghosts will do; to compare two loops, put each in a file of its own and use 'cupcheck equiv'",
  write:
    'raise --max-ghosts, which keeps more writes too; or state the property for one key in a variable, and compare each written key with it',
  counter: "bound it with 'await' or '%', or use 'fresh()' if its values only have to differ",
  arithmetic: 'give the operands numbers to start from, or state what the proof needs of the result with an assume',
};

/** A counter that has passed this, and the program's own numbers several times over, is taken to have no bound. */
const RUNAWAY = { size: 256, factor: 4 };

/** `cutOff` is the limit that ended the whole job, if one did. */
export function shortfallOf(
  goal: Goal,
  notes: GoalNotes,
  refinements: readonly Refinement[],
  budget: Budget,
  cutOff?: LimitError,
): Shortfall {
  if (notes.refusal) return { reason: notes.refusal.message };
  const unfinished = unfinishedIn(refinements, notes);
  const bounded = unfinished.filter((each) => !runawayIn(each, refinements));
  const isGrowing = refinements.some(({ hasGrowingCounter }) => hasGrowingCounter);
  // What a coarse model has lost is not the cause while one that has lost nothing only needs more room.
  const forgotten = bounded.some(({ model, use }) => use === 'proof' && model.hasLostNothing && !isGrowing)
    ? undefined
    : chiefLoss(notes.losses.filter(({ kind }) => kind !== 'counter' || isGrowing || bounded.length === 0));
  const lead = forgotten ? `${describeForgotten(forgotten)}; ` : '';
  const obstacle = obstacleOf(unfinished, refinements, budget, forgotten);
  const furthest = furthestOf(unfinished);
  if (!cutOff) {
    const depth = obstacle.limit === 'states' ? describeDepth(goal, unfinished) : undefined;
    return { reason: `${lead}${depth ? `${depth}, but ` : ''}${obstacle.message}`, ...(forgotten && { forgotten }) };
  }
  const [cause, ...advice] = cutOff.message.split('; ');
  const extent = furthest ? ` after ${counted(furthest.model.explored, 'state')}` : '';
  const canGoOn = (bounded.length > 0 || !(furthest ?? forgotten)) && forgotten?.kind !== 'loop';
  const parts = [cause + extent, describeDepth(goal, unfinished) ?? [], canGoOn ? advice : obstacle.message];
  return { reason: lead + parts.flat().join('; '), ...(forgotten && { forgotten }) };
}

/** Those that have found nothing against a goal, and have not explored or checked all. */
export function unfinishedIn(refinements: readonly Refinement[], notes?: GoalNotes): Exploration[] {
  return refinements
    .flatMap(({ explorations }) => explorations)
    .filter((each) => (notes ? !notes.failures.has(each) : each.use === 'proof'))
    .filter((each) => each.ending !== 'complete' || each.weight() > 0);
}

export function furthestOf(explorations: readonly Exploration[]): Exploration | undefined {
  return explorations.toSorted((a, b) => b.model.explored - a.model.explored).at(0);
}

/** What kept refinements that ran to their end from finishing a model that would do. */
export function obstacleOf(
  unfinished: readonly Exploration[],
  refinements: readonly Refinement[],
  { maxGhosts }: Budget,
  loss?: Forgotten,
): LimitError {
  const lowest = unfinished
    .toSorted((a, b) => a.rung.index - b.rung.index || b.model.explored - a.model.explored)
    .at(0);
  const limit = lowest?.ending instanceof LimitError ? lowest.ending : undefined;
  const runaway = lowest && runawayIn(lowest, refinements);
  if (limit && (limit.limit === 'size' || (lowest?.rung.index === 0 && !runaway))) return limit;
  if (loss?.kind === 'counter' || loss?.kind === 'loop') return new LimitError('states', ADVICE[loss.kind]);
  if (runaway) return new LimitError('states', `${runaway}; ${ADVICE.counter}`);
  if (lowest) {
    const { rung, model } = lowest;
    const name = `rung ${rung.index}${rung.ghosts > 0 ? `, with ${counted(rung.ghosts, 'ghost')},` : ''}`;
    const advice = `${limit ? 'raise' : 'set'} --max-states to finish it`;
    return new LimitError(
      'states',
      `${name} may be enough, but was cut short at ${counted(model.explored, 'state')}; ${advice}`,
    );
  }
  if (loss?.kind === 'arithmetic') return new LimitError('ghosts', ADVICE.arithmetic);
  const ghosts = `${counted(maxGhosts, 'ghost')} ${maxGhosts === 1 ? 'was' : 'were'}`;
  return new LimitError('ghosts', `${ghosts} not enough; ${ADVICE[loss?.kind ?? 'term']}`);
}

/** Describes the counter that keeps a model from ever being finished, if there is one. */
function runawayIn(exploration: Exploration, refinements: readonly Refinement[]): string | undefined {
  const { model, rung } = exploration;
  const { term, size } = model.space.machine.growth;
  if (!term?.span || rung.numbers !== undefined || size <= RUNAWAY.size) return undefined;
  if (!refinements[0].outgrows(exploration, RUNAWAY.factor)) return undefined;
  return `the counter ${printTerm(term, model.program)} at line ${lineOf(term.span)} has reached ${withCommas(size)} and keeps growing`;
}

/** A search that goes breadth first has seen all runs that end nearer than its first unexplored state. */
function describeDepth({ formula }: Goal, unfinished: readonly Exploration[]): string | undefined {
  const atom = invariantOf(formula);
  const depths = unfinished.flatMap(({ model, method }) => {
    const isClear = atom !== undefined && model.firstExceptions[atom] === undefined && !method.covers;
    return isClear && model.explored < model.space.size ? [model.space.pathTo(model.explored).states.length - 2] : [];
  });
  const depth = Math.max(0, ...depths);
  return depth > 0 ? `no run of up to ${counted(depth, 'step')} breaks it` : undefined;
}
