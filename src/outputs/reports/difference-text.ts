/** How two programs differ: one input, the two runs, and how they end. */
import type { Outcome, Trace } from '../../evidence/results.js';
import { runsOf } from '../../support/collections.js';
import { describeCaveats, describeEndings } from './phrases.js';
import { wrapped } from './terminal-text.js';
import { describeComputed, startOf } from './trace-rows.js';
import { noted, renderSteps, type Style } from './trace-text.js';

export function renderDifference(trace: Trace, style: Style): string[] {
  const { steps, loopStart, outputs = [] } = trace;
  const taken = steps.filter(({ process: side, status }) => side !== undefined && status === 'running');
  const runs = runsOf(taken, (a, b) => a.process === b.process).flatMap((run) => {
    const [first] = run;
    const start = steps.indexOf(first);
    const own = run.map((step) => ({ ...step, process: undefined }));
    const next = steps.at(start + run.length);
    const loops = loopStart !== null && loopStart >= start && next === undefined;
    const part = {
      ...trace,
      steps: next ? [...own, { ...next, line: null, positions: [] }] : own,
      loopStart: loops ? loopStart - start : null,
    };
    const title = `The ${first.process ?? ''} program, ${style.paint('bold', first.file ?? '')}:`;
    return [...wrapped('  ', title, '    '), ...renderSteps(withoutPrefix(part, `${first.process ?? ''}.`), style)];
  });
  return [
    ...noted('Both start with', startOf(trace, style.isVerbose), style),
    ...runs,
    ...[describeEndings(trace) ?? [], describeCaveats(trace)].flat().flatMap((text) => wrapped('  ', text, '    ')),
    ...outputs.flatMap((output) => [
      ...wrapped('  ', `They differ in ${style.paint('bold', output.name)}:`, '    '),
      ...(['old', 'new'] as const).flatMap((side) => {
        const result = output[side];
        return wrapped(
          `    ${side}: `,
          result.term === result.value ? result.value : describeComputed(result),
          '      ',
        );
      }),
    ]),
  ];
}

/** Within its own run, a side's variables are called as its text calls them. */
function withoutPrefix(trace: Trace, prefix: string): Trace {
  const ownName = new RegExp(`(?<![\\p{L}\\p{N}_.])${prefix.replace('.', '\\.')}`, 'gu');
  const own = (text: string): string => text.replace(ownName, '');
  const outcomeOf = <Part extends Partial<Outcome>>(part: Part): Part => ({
    ...part,
    changes: part.changes?.map((change) => ({ ...change, name: own(change.name) })),
    tested: part.tested?.map(own),
  });
  const steps = trace.steps.map((step) => ({
    ...outcomeOf(step),
    facts: step.facts.map(own),
    ran: step.ran?.map(outcomeOf),
  }));
  return { ...trace, steps };
}
