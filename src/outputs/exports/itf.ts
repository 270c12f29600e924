/** A trace in the Informal Trace Format of Apalache and Quint. */
import type { PropertyResult, TraceStep } from '../../evidence/results.js';
import { historiesOf, type History } from '../../evidence/traces/history.js';
import type { Budget } from '../../support/budget.js';
import { cached, groupBy, last, present, range } from '../../support/collections.js';

/** A value that the run never looks at. Quint cannot evaluate the format's own `#unserializable`. */
const ANY = '?';
/** The name that Quint gives to what was done to reach a state. */
const ACTION = 'mbt::actionTaken';

type Expression =
  string | boolean | { '#bigint': string } | { '#tup': Expression[] } | { '#map': [Expression, Expression][] };

export function toItf({ name, verdict, formula, trace }: PropertyResult, source: string, budget: Budget): string {
  const { steps, loopStart, loopsOnFresh } = present(trace);
  const histories = historiesOf(present(trace));
  const variables = groupBy(histories, ({ variable }) => variable);
  const writes = groupBy(
    histories.flatMap((history) => history.values.map(([index, value]) => ({ history, index, value }))),
    ({ index }) => index,
  );
  const current = new Map<History, Expression>();
  const valueOf = (place: History): Expression => current.get(place) ?? ANY;
  const keys = new Map<History, Expression>();
  const entryOf = (cell: History): [Expression, Expression] => [cached(keys, cell, () => keyOf(cell)), valueOf(cell)];
  const loops = loopStart !== null && !loopsOnFresh && histories.every((history) => isBack(history, loopStart));
  const isOpen = loopStart !== null && !loops;
  const states = range(steps.length + Number(isOpen)).map((index): string => {
    budget.spend(16 * (1 + histories.length));
    for (const { history, value } of writes.get(index) ?? []) current.set(history, encoded(value));
    const values = [...variables].map(([variable, places]): [string, Expression] => [
      variable,
      places[0].name === variable ? valueOf(places[0]) : { '#map': places.map(entryOf) },
    ]);
    const action = index === 0 ? 'init' : actionOf(steps[index - 1]);
    return JSON.stringify({ '#meta': { index }, [ACTION]: action, ...Object.fromEntries(values) });
  });
  const sequel = isOpen ? ` The steps from state ${loopStart} on repeat for ever, with other values.` : '';
  const head = JSON.stringify({
    '#meta': {
      format: 'ITF',
      source,
      status: verdict === 'fails' ? 'violation' : 'ok',
      description: `${name} ${verdict}: ${formula}.${sequel} A string that starts with ? is an unknown value.`,
    },
    vars: [ACTION, ...variables.keys()],
    ...(loops && { loop: loopStart }),
  });
  // Joining copies the text, and so does writing it.
  budget.reserve(2 * states.reduce((length, state) => length + state.length, 0));
  return `${head.slice(0, -1)},\n"states":[\n${states.join(',\n')}\n]}\n`;
}

/** Whether a place ends a round of the loop as it began it. Without a value there, it is written before it is read. */
function isBack({ values }: History, loopStart: number): boolean {
  const first = values.findLast(([steps]) => steps <= loopStart);
  return first === undefined || first[1] === last(values)[1];
}

function actionOf({ process: owner, line, status }: TraceStep): string {
  if (status !== 'running') return status;
  return `${owner === undefined ? '' : `${owner}, `}line ${line ?? ''}`;
}

function keyOf({ name, variable }: History): Expression {
  const keys = name
    .slice(variable.length + 1, -1)
    .split(', ')
    .map(encoded);
  return keys.length === 1 ? keys[0] : { '#tup': keys };
}

function encoded(value: string): Expression {
  if (value === 'true' || value === 'false') return value === 'true';
  return /^-?\d+$/.test(value) ? { '#bigint': value } : value;
}
