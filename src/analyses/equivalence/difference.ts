/** Tells a run of the pair as one input and two runs. */
import type { Binding, DifferentOutput, FalsePart, Trace, TraceStep } from '../../evidence/results.js';
import { traceOf } from '../../evidence/traces/trace.js';
import type { Program } from '../../language/program/ir.js';
import type { Run } from '../../models/abstraction/moves.js';
import { NO_THREAD } from '../../models/abstraction/rows.js';
import type { Precision } from '../../models/abstraction/stepper.js';
import type { Budget } from '../../support/budget.js';
import type { Output } from './pair.js';
import { endingName, equalityOf } from './questions.js';
import { SIDE_NAMES } from './sides.js';

export interface Difference {
  readonly program: Program;
  readonly precision: Precision;
  readonly run: Run;
  /** Those that may differ. */
  readonly outputs: readonly Output[];
  readonly files: readonly string[];
}

export function differenceOf({ program, precision, run, outputs, files }: Difference, budget: Budget): Trace {
  const atoms = outputs.map((output) => ({ condition: equalityOf(output, program), isClaimed: true }));
  const { falseParts, ...trace } = traceOf(program, precision, oneAfterTheOther(run), { atoms }, budget);
  const isOwn = ({ name }: Binding): boolean =>
    SIDE_NAMES.some((side, i) => name.startsWith(`${side}.`) || name === endingName(i));
  const steps = trace.steps.map((step): TraceStep => ({
    ...asWritten(step),
    ...(step.ran && { ran: step.ran.map(asWritten) }),
    ...(step.process !== undefined && { file: files[Number(step.process !== SIDE_NAMES[0])] }),
    facts: step.facts.filter((fact) => !SIDE_NAMES.some((_, side) => fact.includes(endingName(side)))),
  }));
  const looping = trace.loopStart === null ? undefined : steps[trace.loopStart].process;
  const [oldEnding, newEnding] = SIDE_NAMES.map((name) => {
    const hasFailed = steps.some((step) => step.process === name && (step.ran?.at(-1) ?? step).branch === 'fails');
    return looping === name ? 'endless' : hasFailed ? 'failed' : 'terminated';
  });
  return {
    ...trace,
    steps,
    start: trace.start.filter((binding) => !isOwn(binding)),
    falseParts: [],
    outputs: falseParts.map(outputOf),
    endings: { old: oldEnding, new: newEnding },
  };
}

/** The pair has a branch in the place of each check. */
function asWritten<Part extends Pick<TraceStep, 'statement' | 'branch'>>(part: Part): Part {
  const keyword = /^(assert|assume|await)\b/.exec(part.statement ?? '')?.[1];
  if (keyword === undefined) return part;
  return { ...part, branch: part.branch === 'true' ? undefined : keyword === 'await' ? 'waits' : 'fails' };
}

/** The sides share nothing that changes, so each move means the same in any order. A side that loops comes last. */
function oneAfterTheOther({ moves, loopStart }: Run): Run {
  const loop = moves.slice(loopStart ?? moves.length).filter(({ thread }) => thread !== NO_THREAD);
  const last = loop.at(0)?.thread ?? 2;
  const before = moves
    .slice(0, loopStart)
    .filter(({ thread }) => thread !== NO_THREAD)
    .sort((a, b) => Number(a.thread === last) - Number(b.thread === last));
  return { moves: [...before, ...loop], loopStart: loop.length > 0 ? before.length : undefined };
}

function outputOf({ values, terms }: FalsePart): DifferentOutput {
  const [first, second] = values.map(({ value }) => ({
    value,
    term: terms.find((each) => each.value === value)?.term ?? value,
  }));
  return { name: values[0].name.replace(/^old\./, ''), old: first, new: second };
}
