import type { Binding, InductionStep } from '../../evidence/results.js';
import { wrapped } from './terminal-text.js';
import { noted, renderStep, type Style } from './trace-text.js';

const LEMMAS_SHOWN = 6;

/** A counterexample to induction, told as a trace is. */
export function renderInductionStep(step: InductionStep, style: Style): string[] {
  const what =
    step.line === undefined ? 'This state is a deadlock, and keeps' : 'One step breaks it, from a state that keeps';
  const state = step.state.map((each) => `${each.name} ${isPosition(each) ? '' : '= '}${each.value}`);
  return [
    ...sentence(`${what} the lemmas so far. That state may be unreachable:`),
    ...noted('Start with', state, style),
    ...noted('where', step.facts, style, '    '),
    ...renderOutcome(step, style),
    ...renderLemmas(step.lemmas, style),
    ...sentence("If no run has that state, say why in a further property 'G …', which is then tried as a lemma."),
  ];
}

function renderOutcome(step: InductionStep, style: Style): string[] {
  const { line, statement = null, falsePart } = step;
  if (line === undefined) return [];
  const changes = step.changes.filter((change) => !isPosition(change));
  return [
    ...renderStep({ ...step, line, statement, changes, facts: [], labels: [], status: 'running' }, style),
    ...sentence(falsePart === undefined ? 'An assertion fails.' : `False at the end: ${falsePart}`),
  ];
}

function renderLemmas(lemmas: readonly string[], { paint, isVerbose }: Style): string[] {
  const shown = isVerbose ? lemmas : lemmas.slice(0, LEMMAS_SHOWN);
  if (shown.length === 0) return [];
  const rest = shown.length < lemmas.length ? ` (--verbose has all ${lemmas.length})` : '';
  return [
    `  ${paint('faint', `Proved so far${rest}:`)}`,
    ...shown.flatMap((lemma) => wrapped('    ', lemma, '      ')),
  ];
}

function isPosition({ value }: Binding): boolean {
  return value.startsWith('at ');
}

function sentence(text: string): string[] {
  return wrapped('  ', text, '    ');
}
