/** Finds a finished model to read invariants from. */
import type { CheckOptions } from '../../engines/all.js';
import { Enumeration } from '../../engines/enumeration/enumeration.js';
import { RandomRuns } from '../../engines/random-runs/random-runs.js';
import { Job } from '../../engines/scheduling/job.js';
import { runEngine } from '../../engines/scheduling/scheduler.js';
import { Verification } from '../../engines/scheduling/verification.js';
import type { Rung } from '../../evidence/results.js';
import { ASSERTIONS, propertyOf } from '../../language/program/built-ins.js';
import type { Atom, Task } from '../../language/program/ir.js';
import { Model } from '../../models/abstraction/model.js';
import { invisibleSteps } from '../../models/reduction/invisible-steps.js';
import { methodsOf, plannerFor, type Method, type Planner } from '../../models/reduction/plan.js';
import { BitSet } from '../../support/bit-set.js';
import { asLimit, Budget, limitOf, withinSize, WORK_PER_SECOND } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { BestModel, unprovedIn } from './best-model.js';
import { inferLemmas, type LemmaInference } from './lemmas.js';

/** To get back the states that invisible steps have left out is worth this many times the work of a quick proof. */
const SHARPENING_FACTOR = 5;
const QUICK_PROOF = WORK_PER_SECOND / 2;
const PROOF_BESIDE_LEMMAS = 2 * WORK_PER_SECOND;
const LEAST_SHARPENING = WORK_PER_SECOND / 8;

/** A finished model. With what its method has left out, its states hold at the start and after every step. */
export interface Inference {
  readonly model: Model;
  readonly rung: Rung;
  readonly method: Method;
  readonly budget: Budget;
}

/** Where invariants come from. There is at least one of the two. */
export interface Sources {
  readonly lemmas?: LemmaInference;
  readonly inference?: Inference;
}

/**
 * Hands `use` the lemmas that prove the task, and a model with all variables if a good one is found at once, since that
 * says the most. Otherwise it gets the model with which `check` proves the assertions, if that is quick or there are no
 * lemmas, and with neither the one that proves the most assertions.
 */
export function withSources<Result>(
  given: Task,
  options: CheckOptions,
  use: (sources: Sources) => Result,
  invisibleIn = invisibleSteps,
): Result {
  const budget = new Budget(options);
  const atoms: Atom[] = [];
  const properties = [propertyOf(ASSERTIONS, (atom) => atoms.push(atom) - 1)];
  const task = { ...given, atoms, properties, fairness: [], fallback: undefined };
  const best = new BestModel(task, budget.limits);
  const planner = plannerFor(options, invisibleIn);
  try {
    const lemmas = inferLemmas(given, { ...options, ...budget.limits });
    if (lemmas?.any) return use({ lemmas });
    const found =
      best.atOnce() ??
      (lemmas ? quickProofOf(task, planner, budget) : (proofOf(task, planner, budget) ?? best.atLength(planner)));
    return use({ lemmas, inference: found && { model: found.model, rung: found.rung, method: found.method, budget } });
  } catch (error) {
    throw asLimit(error);
  }
}

function quickProofOf(task: Task, planner: Planner, budget: Budget): Inference | undefined {
  let inference: Inference | undefined;
  limitOf(() => (inference = budget.within(PROOF_BESIDE_LEMMAS, () => proofOf(task, planner, budget))));
  return inference;
}

function proofOf(task: Task, planner: Planner, budget: Budget): Inference | undefined {
  const job = new Job(task, budget, { unshown: [ASSERTIONS.name] });
  const enumeration = new Enumeration(job, { planner });
  const limit = runEngine(new Verification(job, [enumeration, new RandomRuns(job)]), budget);
  if (limit) throw limit;
  const { proof } = enumeration.notes.on(job.goalNamed(ASSERTIONS.name));
  if (!proof) return undefined;
  const { model, rung, method, work } = proof;
  const inference = { model, rung, method, budget };
  return work > QUICK_PROOF ? inference : sharpened(inference, Math.max(LEAST_SHARPENING, SHARPENING_FACTOR * work));
}

/** The same model without invisible steps, if that is quickly had. It says more, and is easier for a solver. */
function sharpened(inference: Inference, work: number): Inference {
  const { model: coarse, method: own, budget } = inference;
  if (own.invisible.isEmpty()) return inference;
  const methods = methodsOf({ ...own, invisible: new BitSet() }, true, budget);
  const method = present(methods.find(({ covers }) => covers === own.covers));
  const options = { reducer: method.reducer, keepsEdges: false };
  const model = new Model(coarse.program, [], coarse.space.precision, budget, options);
  const end = budget.work + work;
  withinSize(() => model.explore(budget.maxStates, undefined, () => budget.work > end));
  return model.isComplete && unprovedIn(model) === 0 ? { ...inference, model, method } : inference;
}
