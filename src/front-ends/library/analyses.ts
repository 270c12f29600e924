/** The analyses of a program, as the library offers them. */
import { decideCoherence } from '../../analyses/coherence/coherence.js';
import { withSources } from '../../analyses/invariants/inference.js';
import { inferInvariants } from '../../analyses/invariants/invariants.js';
import { verificationFor, type CheckOptions } from '../../engines/all.js';
import { Verification } from '../../engines/scheduling/verification.js';
import type { CoherenceReport, InvariantReport, Report } from '../../evidence/results.js';
import { invisibleStepsWithoutLoops } from '../../models/reduction/invisible-steps.js';
import { certificateOf } from '../../outputs/certificates/certificate.js';
import { lemmaCertificateOf } from '../../outputs/certificates/lemma-certificate.js';
import type { Exported } from '../../outputs/text.js';
import type { Limits } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { taskOf, type Problem } from './problem.js';

/** Decides every property of a problem. */
export function check(problem: Problem, options: CheckOptions = {}): Report {
  return verificationFor(taskOf(problem), options).run();
}

/** A verification of the named property alone. */
export function verificationOf(
  problem: Problem,
  name: string,
  limits: CheckOptions,
  wantsPictures = false,
): Verification {
  const task = taskOf(problem);
  const properties = task.properties.filter((property) => property.name === name);
  return verificationFor({ ...task, properties }, limits, { wantsPictures });
}

/** Whether the program is coherent, with a shortest violating run if not. Throws a LimitError at a limit. */
export function coherence(problem: Problem, limits: Limits = {}): CoherenceReport {
  return decideCoherence(taskOf(problem).program, limits);
}

/** What holds before each statement and at the end. Throws a LimitError if no model is finished within the limits. */
export function invariants(problem: Problem, options: CheckOptions = {}): InvariantReport {
  return inferInvariants(taskOf(problem), options);
}

/** A script in which every `(check-sat)` must answer `unsat`. Throws a LimitError as `invariants` does. */
export function certificate(problem: Problem, options: CheckOptions = {}): Exported & { provesAll: boolean } {
  // Its invariant follows invisible steps to their end, and a loop of them may have none.
  return withSources(
    taskOf(problem),
    options,
    ({ lemmas, inference }) => {
      // A model that is had at once needs no quantifiers, but is only about the assertions.
      const isByLemmas = lemmas && (!inference || lemmas.proved.some(({ invariant }) => invariant));
      return isByLemmas
        ? lemmaCertificateOf(lemmas, taskOf(problem).program.source.name)
        : certificateOf(present(inference));
    },
    invisibleStepsWithoutLoops,
  );
}
