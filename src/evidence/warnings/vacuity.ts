/** Warnings that need the model: proofs that may mean nothing, and comparisons that may not mean what they seem to. */
import { not } from '../../language/program/conditions.js';
import type { Task } from '../../language/program/ir.js';
import { warningAt, type Warning } from '../../language/syntax/diagnostic.js';
import { NO } from '../../logic/euf/feasibility.js';
import type { Model } from '../../models/abstraction/model.js';
import type { Budget } from '../../support/budget.js';
import { clipped } from '../../support/wording.js';
import { idlePremises, searchOf, type Proof } from './premises.js';

export interface Findings {
  /** A model with all the atoms. */
  readonly compared?: Model;
  /** A finished one: what it does not reach, the program does not reach either. */
  readonly complete?: Model;
  readonly proofs: readonly Proof[];
}

export function modelWarnings(task: Task, { compared, complete, proofs }: Findings, budget: Budget): Warning[] {
  const assertions = task.program.assertions
    .filter((_, assertion) => complete && !complete.assertionsReached.has(assertion))
    .map((span) => warningAt(span, 'unreached-assertion', 'this assertion is never reached, so it proves nothing'));
  return [
    ...(compared ? undecidedComparisons(compared, task, budget) : []),
    ...(complete ? unreachedLabels(complete, budget) : []),
    ...assertions,
    ...idlePremises(proofs, task, budget),
  ];
}

function undecidedComparisons(model: Model, task: Task, budget: Budget): Warning[] {
  const someState = searchOf(model, budget);
  const warnings = task.negatedAtoms.flatMap(({ atom, span }) => {
    const { condition } = task.atoms[atom];
    const opposite = model.formulas.compile(not(condition));
    if (!someState((state) => model.truthOf(atom, state) === NO && opposite(state) === NO)) return [];
    const text = clipped(task.atoms[atom].text.replace(/ \(with .*\)$/, ''), 60);
    const message = `'${text}' is undecided in some reachable state, and counts as false there; write must(${text}) to say so, or may(${text}) to count it as true`;
    return [warningAt(span, 'undecided-comparison', message)];
  });
  return [
    ...new Map(warnings.map((warning) => [`${warning.file} ${warning.line} ${warning.column}`, warning])).values(),
  ];
}

function unreachedLabels(model: Model, budget: Budget): Warning[] {
  const { space, program } = model;
  const unreached = new Map(program.labels);
  const threads = [...new Set(program.locations.filter(({ labels }) => labels.length > 0).map(({ thread }) => thread))];
  for (let state = 0; state < model.explored && unreached.size > 0; state++) {
    budget.spend();
    for (const thread of threads) {
      if (!space.isRunning(state, thread)) continue;
      for (const label of program.locations[space.locationOf(state, thread)].labels) unreached.delete(label);
    }
  }
  return [...unreached].map(([label, span]) =>
    warningAt(span, 'unreached-label', `the label '${label}' is never reached`),
  );
}
