/** A trace in the Informal Trace Format of Apalache and Quint. */
import type { PropertyResult, TraceStep } from '../../evidence/results.js';
import { historiesOf, type History } from '../../evidence/traces/history.js';
import { groupBy, present } from '../../support/collections.js';

/** A value that the run never looks at. Quint cannot evaluate the format's own `#unserializable`. */
const ANY = '?';
/** The name that Quint gives to what was done to reach a state. */
const ACTION = 'mbt::actionTaken';

type Expression =
  string | boolean | { '#bigint': string } | { '#tup': Expression[] } | { '#map': [Expression, Expression][] };

export function toItf({ name, verdict, formula, trace }: PropertyResult, source: string): string {
  const { steps, loopStart } = present(trace);
  const histories = historiesOf(present(trace));
  const variables = groupBy(histories, ({ variable }) => variable);
  const writes = groupBy(
    histories.flatMap((history) => history.values.map(([index, value]) => ({ history, index, value }))),
    ({ index }) => index,
  );
  const current = new Map<History, string>();
  const valueOf = (place: History): Expression => encoded(current.get(place) ?? ANY);
  const states = steps.map((_, index): string => {
    for (const { history, value } of writes.get(index) ?? []) current.set(history, value);
    const values = [...variables].map(([variable, places]): [string, Expression] => [
      variable,
      places[0].name === variable ? valueOf(places[0]) : { '#map': places.map((cell) => [keyOf(cell), valueOf(cell)]) },
    ]);
    const action = index === 0 ? 'init' : actionOf(steps[index - 1]);
    return JSON.stringify({ '#meta': { index }, [ACTION]: action, ...Object.fromEntries(values) });
  });
  const head = JSON.stringify({
    '#meta': {
      format: 'ITF',
      source,
      status: verdict === 'fails' ? 'violation' : 'ok',
      description: `${name} ${verdict}: ${formula}. A string that starts with ? is an unknown value.`,
    },
    vars: [ACTION, ...variables.keys()],
    ...(loopStart !== null && { loop: loopStart }),
  });
  return `${head.slice(0, -1)},\n"states":[\n${states.join(',\n')}\n]}\n`;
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
