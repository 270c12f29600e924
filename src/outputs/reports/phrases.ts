/** Sentences that the text and the HTML report share. */
import {
  describeRange,
  resultsIn,
  type FalsePart,
  type PropertyResult,
  type Report,
  type Rung,
  type Trace,
  type TraceStep,
} from '../../evidence/results.js';
import type { Verdict } from '../../logic/temporal/checker.js';
import { last } from '../../support/collections.js';
import { counted, listed } from '../../support/wording.js';

export function describeRung({ index, variables, ghosts, writes, numbers }: Rung): string {
  const parts = [
    `${variables} variables`,
    ...(ghosts > 0 ? [counted(ghosts, 'ghost')] : []),
    ...(writes === undefined ? [] : [counted(writes, 'write')]),
    ...(numbers === undefined ? [] : ['counters by their order']),
  ];
  return `rung ${index} (${parts.join(', ')})`;
}

export function describeModel({ model }: Report): string {
  const kind = model.exact ? 'exact' : model.complete ? 'inexact' : 'unfinished';
  return `${counted(model.states, 'state')}, ${counted(model.transitions, 'transition')}, ${kind}, on ${describeRung(model.rung)}${describeReductions(model.reductions)}`;
}

/** How the verdicts were reached, in words that need no knowledge of rungs. */
export function describeMethod(report: Report): string {
  const { states, complete, reductions } = report.model;
  const results = resultsIn(report);
  const size = counted(states, 'state');
  const some = (verdict: Verdict): boolean => results.some((result) => result.verdict === verdict);
  if (some('unknown') && report.any) return `Proofs were sought for ${describeRange(report.any)}`;
  if (some('unknown')) return `The search got as far as ${size}`;
  if (results.every(({ verdict, trace }) => verdict === 'fails' && trace)) {
    return `Found in a search of ${size}, and replayed on the program`;
  }
  const byLemmas = results.filter(({ lemmas }) => lemmas !== undefined);
  const model = `${complete ? 'a model' : 'a search'} of ${size}${describeReductions(reductions)}`;
  const counts = byLemmas.map(({ lemmas = 0 }) => lemmas);
  const most = Math.max(...counts);
  const lemmas =
    most === 0
      ? 'the steps alone'
      : `${counts.every((count) => count === most) ? '' : 'up to '}${counted(most, 'lemma')}${counts.length > 1 ? ' each' : ''}`;
  const means = [...(byLemmas.length > 0 ? [lemmas] : []), ...(byLemmas.length < results.length ? [model] : [])];
  return `${some('fails') ? 'Decided' : 'Proved'} for ${describeRange(report.any)}, by ${listed(means, 'and')}`;
}

export function describeReductions(reductions: readonly string[] = []): string {
  return reductions.length > 0 ? `, with ${listed(reductions, 'and')}` : '';
}

/** `3 hold, 1 fails`, or the answer to the paper's question. */
export function describeOutcome({ properties, endReachable }: Report): string {
  if (endReachable) {
    const answers = {
      holds: 'The end is reachable',
      fails: 'The end is not reachable',
      unknown: 'It is unknown whether the end is reachable',
    };
    return answers[endReachable.verdict];
  }
  const tally = (['holds', 'fails', 'unknown'] as const).flatMap((verdict) => {
    const count = properties.filter((property) => property.verdict === verdict).length;
    return count === 0 ? [] : [`${count} ${count === 1 ? verdict : verdict.replace(/s$/, '')}`];
  });
  return tally.join(', ');
}

export function evidenceName({ verdict }: PropertyResult): string {
  return verdict === 'holds' ? 'witness' : 'counterexample';
}

const ENDINGS = { terminated: 'terminates', failed: 'fails an assertion', endless: 'repeats its last steps for ever' };

/** Of a run of two programs. */
export function describeEndings({ endings }: Trace): string | undefined {
  if (!endings) return undefined;
  return endings.old === endings.new
    ? 'Both terminate.'
    : `The old program ${ENDINGS[endings.old]}, but the new one ${ENDINGS[endings.new]}.`;
}

/** What to know about the way a trace ends. */
export function describeEnding(trace: Trace): string | undefined {
  const { steps, loopStart, endings } = trace;
  if (endings) return describeEndings(trace);
  const { status, line } = last(steps);
  switch (status) {
    case 'blocked':
      return `The run ends blocked: an assume cannot hold${last(steps).positions ? '' : ` at line ${line ?? 0}`}. To leave out such runs, add 'fair !blocked;'.`;
    case 'deadlock':
      return 'The run ends in a deadlock: every unfinished process stands at an await that cannot hold.';
    case 'failed':
      return `The assertion at line ${lineOfFailure(steps) ?? 0} fails.`;
    case 'terminated':
      return 'The program has terminated.';
    case 'running':
      return loopStart === null ? undefined : describeLoop(steps.slice(loopStart));
  }
}

/** What qualifies a trace as evidence. */
export function describeCaveats({ caveat, mayBeShorter }: Trace): string[] {
  return [...(caveat ? [caveat] : []), ...(mayBeShorter ? ['There may be a shorter run.'] : [])];
}

export function describeMembers({ members }: FalsePart): { title: string; others: string[] } {
  return {
    title: `False at the end${members.length > 0 ? ` for ${members[0]}` : ''}:`,
    others: members.slice(1).map((each) => `for ${each}`),
  };
}

function lineOfFailure(steps: readonly TraceStep[]): number | null | undefined {
  const step = steps.findLast(({ line }) => line !== null);
  return step?.ran?.at(-1)?.line ?? step?.line;
}

function describeLoop(loop: readonly TraceStep[]): string {
  const mayVary = loop.some(({ changes = [] }) => changes.some(({ value }) => value.startsWith('?')));
  return `The marked steps repeat for ever.${mayVary ? ' Their values are those of the first round.' : ''}${describeIdlers(loop)}`;
}

/** A process that stands at a statement which always has a step is left out only by an unfair scheduler. */
function describeIdlers(loop: readonly TraceStep[]): string {
  const movers = new Set(loop.map((step) => step.process));
  const idle = (loop[0].positions ?? []).filter((position) => !movers.has(position.process));
  if (idle.length === 0) return '';
  const names = listed(
    idle.map((position) => position.process ?? ''),
    'and',
  );
  const isUnfair = idle.some(({ statement }) => !/^(assume|rule)\b|\bawait\b/.test(statement));
  return ` They never move ${names}.${isUnfair ? " To leave out such runs, add 'fair processes;'." : ''}`;
}
