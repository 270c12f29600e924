import { jobFor, type CheckOptions } from '../../engines/all.js';
import { Cubes, type Cube } from '../../engines/lemmas/cube.js';
import { isAboutEachState, LemmaEngine } from '../../engines/lemmas/lemmas.js';
import { printLemma } from '../../engines/lemmas/printer.js';
import { Prover } from '../../engines/lemmas/prover.js';
import { Recheck } from '../../engines/lemmas/recheck.js';
import { Job } from '../../engines/scheduling/job.js';
import { runEngine } from '../../engines/scheduling/scheduler.js';
import type { LemmaReport } from '../../evidence/results.js';
import { ASSERTIONS, NO_DEADLOCK } from '../../language/program/built-ins.js';
import type { Task } from '../../language/program/ir.js';
import { nodesIn } from '../../logic/smt/nodes.js';
import type { AnySizes } from '../../models/symbolic/sizes.js';
import type { Safety } from '../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { range } from '../../support/collections.js';

/** One set of lemmas that proves as many of a task's invariants as the search can. */
export interface LemmaInference {
  readonly system: SymbolicSystem;
  /** Inductive together. None follows from the others. */
  readonly lemmas: readonly Cube[];
  readonly proved: readonly Safety[];
  /** The others, with the reasons. */
  readonly unproved: readonly { readonly name: string; readonly reason: string }[];
  readonly any?: AnySizes;
}

/**
 * Nothing if there is no lemma to show, or if an assertion is not proved: a model may still do. For any size there is no
 * such way out, so it throws a LimitError if nothing is proved.
 */
export function inferLemmas(given: Task, options: CheckOptions): LemmaInference | undefined {
  const {
    task,
    budget,
    options: { any },
  } = jobFor(given, options);
  const properties = task.properties.filter(
    ({ name, formula }) => isAboutEachState(formula) && (any !== undefined || name !== NO_DEADLOCK.name),
  );
  if (!task.origin || (!any && (options.lemmas === false || properties.length === 0))) return undefined;
  if (properties.length === 0) {
    throw new LimitError(
      'size',
      "there is nothing to prove; lemmas are sought for assertions and for properties 'G p'",
    );
  }
  const job = new Job({ ...task, properties, fairness: [], fallback: undefined }, budget, { any });
  const engine = new LemmaEngine(job, task.origin.resolved);
  const cutOff = runEngine(engine, budget);
  if (cutOff) throw cutOff;
  const proofs = job.properties.flatMap((goal) => engine.proofs.get(goal) ?? []);
  const unproved = job.properties.flatMap((goal) =>
    goal.isOpen ? [{ name: goal.question.name, reason: engine.shortfall(goal)?.reason ?? 'it is no invariant' }] : [],
  );
  if (any && proofs.length === 0) {
    throw new LimitError(
      'size',
      `${unproved[0].name} is not proved: ${unproved[0].reason}; 'cupcheck check' says more`,
    );
  }
  const lemmas = [...new Set(proofs.flatMap((proof) => proof.lemmas))];
  if (!any && (lemmas.length === 0 || unproved.some(({ name }) => name === ASSERTIONS.name))) return undefined;
  const [{ system }] = proofs;
  const proved = proofs.map(({ safety }) => safety);
  const fewer = withoutImplied(lemmas, system, budget);
  const recheck = new Recheck(system, budget);
  return {
    system,
    lemmas: proved.every((safety) => recheck.proves(fewer, safety)) ? fewer : lemmas,
    proved,
    unproved,
    any,
  };
}

/** The longest are the first to go. */
function withoutImplied(lemmas: readonly Cube[], system: SymbolicSystem, budget: Budget): readonly Cube[] {
  const prover = new Prover(system, new Cubes(system), budget);
  return lemmas
    .toSorted((a, b) => nodesIn([b.formula]).size - nodesIn([a.formula]).size)
    .reduce((kept, lemma) => {
      const others = kept.filter((each) => each !== lemma);
      return prover.rulesOut(lemma.formula, others, lemma.variables) ? others : kept;
    }, lemmas);
}

/** Each has a name that no property of the program has. The plainest come first, and that a thread is always somewhere goes without saying. */
export function describeLemmas({ system, lemmas, proved, unproved, any }: LemmaInference): LemmaReport {
  const taken = new Set(
    system.signature.program.specs.flatMap((item) => (item.kind === 'property' ? [item.name.text] : [])),
  );
  const names = range(lemmas.length + taken.size)
    .map((i) => `lemma${i + 1}`)
    .filter((name) => !taken.has(name));
  const printed = lemmas
    .map((lemma) => ({ ...printLemma(lemma, system), rank: lemma.variables.length }))
    .filter(({ formula }) => !/(^|: )true$/.test(formula))
    .sort(
      (a, b) => Number(b.isProperty) - Number(a.isProperty) || a.rank - b.rank || a.formula.length - b.formula.length,
    );
  // They say nothing of the state halfway through a step in which an assertion has failed.
  const mayFail = [system.start, ...system.steps].some(({ failure }) => failure !== system.terms.false);
  const premise = mayFail && proved.every(({ name }) => name !== ASSERTIONS.name) ? '!failed -> ' : '';
  return {
    lemmas: printed.map(({ formula, isProperty }, i) => ({ name: names[i], formula: premise + formula, isProperty })),
    proves: proved.map(({ name }) => name),
    unproved,
    ...(any && { any }),
  };
}
