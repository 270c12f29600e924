/** What to tell the user beside the verdicts. */
import type { Forgotten, PropertyResult, Trace } from '../../evidence/results.js';
import { liveBefore, liveVariables } from '../../language/analysis/liveness.js';
import type { Action } from '../../language/program/ir.js';
import { actionsIn, stepsOf, variablesAt, writtenBy } from '../../language/program/walk.js';
import { warningAt, type Warning } from '../../language/syntax/diagnostic.js';
import type { Span } from '../../language/syntax/source.js';
import type { LimitError } from '../../support/budget.js';
import type { Output } from './pair.js';
import { SAME_RESULT } from './questions.js';
import { assigns, SIDE_NAMES, type Side } from './sides.js';

interface Findings {
  /** Absent where the results are not compared. */
  readonly outputs?: readonly Output[];
  readonly difference?: Trace;
  readonly differs: boolean;
  readonly neverEnds: boolean;
}

export function warningsFor(sides: readonly Side[], { outputs, difference, differs, neverEnds }: Findings): Warning[] {
  const start = { source: sides[0].program.source, start: 0, end: 0 };
  const emptily = (kind: Warning['kind'], cause: string): Warning =>
    warningAt(start, kind, `${cause}, so ${SAME_RESULT} says nothing`);
  const differing = (difference?.outputs ?? []).map(({ name }) => name.replace(/\[.*/, ''));
  const oneSided = (side: Side, name: string): Warning =>
    warningAt(
      firstAssignment(side, name) ?? start,
      'one-sided-output',
      `only this program sets '${name}'; if it is a temporary, write 'local ${name};' at the top level`,
    );
  return [
    ...sides.flatMap(({ warnings }) => warnings),
    ...(differs ? sides.flatMap(unsetLocals) : []),
    ...(outputs && neverEnds ? [emptily('no-common-end', 'no data lets both programs terminate')] : []),
    ...(outputs?.length === 0 ? [emptily('no-output', 'neither program sets an output')] : []),
    ...sides.flatMap((side, i) =>
      differing.filter((name) => !assigns(sides[1 - i], name)).map((name) => oneSided(side, name)),
    ),
  ];
}

/** Each call draws such a local anew, so even a program and its copy can differ. */
function unsetLocals({ program: { locations, variables } }: Side): Warning[] {
  const live = liveVariables(locations, () => undefined);
  const warnings = new Map<number, Warning>();
  for (const { body } of locations) {
    liveBefore(body, live, ({ isEntry, targets, values, span }, later) => {
      const unset = isEntry ? targets.filter((_, i) => values[i].kind === 'choice').flatMap(variablesAt) : [];
      for (const local of unset.filter((each) => later.has(each))) {
        const message = `this call may read its local '${variables[local].name}' before it is set, and then gets any value`;
        if (span) warnings.set(local, warningAt(span, 'unset-local', message));
      }
    });
  }
  return [...warnings.values()];
}

function firstAssignment({ program }: Side, name: string): Span | undefined {
  const isTo = (action: Action): boolean => writtenBy([action]).some((each) => program.variables[each].name === name);
  return stepsOf(program)
    .flatMap(({ body }) => actionsIn(body))
    .flatMap((action) => (action.kind === 'assign' && action.span && isTo(action) ? [action.span] : []))
    .sort((a, b) => a.start - b.start)
    .at(0);
}

export function outOfStep(
  result: PropertyResult,
  losses: readonly Forgotten[],
  { limit, message }: LimitError,
  sides: readonly Side[],
): PropertyResult {
  const forgotten = losses.find(({ kind }) => kind !== 'counter' && kind !== 'arithmetic') ?? losses.at(0);
  if (!forgotten) return result;
  const places = SIDE_NAMES.map((name, side) => {
    const line = forgotten.positions?.find(({ process }) => process === name)?.line;
    const file = sides[side].program.source.name;
    return line === undefined ? `the end of ${file}` : `${file}:${line}`;
  });
  const { kind, term } = forgotten;
  const advice = limit === 'states' && !message.includes('counter') ? message : 'compare them in smaller changes';
  const cause =
    kind === 'counter' || kind === 'arithmetic'
      ? `they may compute ${term} in different ways, and little is known of arithmetic`
      : `${kind === 'write' ? `a write to ${term}` : term} was forgotten there, and is needed later; ${advice}`;
  return { ...result, forgotten, reason: `the two fell out of step at ${places.join(' and ')}: ${cause}` };
}
