/** A trace in the Informal Trace Format of Apalache and Quint. */
import type { Binding, PropertyResult } from '../explanation/results.js';
import { groupBy, present } from '../support/collections.js';

/** A value that the run never looks at. */
const ANY = { '#unserializable': 'any' };
/** The name that Quint gives to what was done to reach a state. */
const ACTION = 'mbt::actionTaken';

export function toItf({ name, verdict, formula, trace }: PropertyResult, source: string): string {
  const { steps, start, loopStart } = present(trace);
  const places = new Set([...start, ...steps.flatMap(({ changes }) => changes ?? [])].map((binding) => binding.name));
  const variables = groupBy(places, (place) => place.replace(/\[.*/, ''));
  const values = new Map<string, string>();
  const apply = (bindings: readonly Binding[] = []): void =>
    bindings.forEach((binding) => values.set(binding.name, binding.value));
  const valueOf = (variable: string, cells: readonly string[]): unknown => {
    if (cells[0] === variable) return encoded(values.get(variable));
    const keyOf = (cell: string): unknown => {
      const keys = cell
        .slice(variable.length + 1, -1)
        .split(', ')
        .map(encoded);
      return keys.length === 1 ? keys[0] : { '#tup': keys };
    };
    return { '#map': cells.filter((cell) => values.has(cell)).map((cell) => [keyOf(cell), encoded(values.get(cell))]) };
  };
  const states = steps.map((_, index) => {
    const step = index > 0 ? steps[index - 1] : undefined;
    apply(step ? step.changes : start);
    const action = step
      ? [step.process, step.line === null ? step.status : `line ${step.line}`].filter((part) => part).join(', ')
      : 'init';
    return Object.fromEntries([
      ['#meta', { index }],
      [ACTION, action],
      ...[...variables].map(([variable, cells]) => [variable, valueOf(variable, cells)]),
    ]) as object;
  });
  const meta = {
    format: 'ITF',
    source,
    description: `${name} ${verdict}: ${formula}. A string that starts with ? is an unknown value.`,
  };
  const head = JSON.stringify({
    '#meta': meta,
    vars: [ACTION, ...variables.keys()],
    ...(loopStart !== null && { loop: loopStart }),
  });
  return `${head.slice(0, -1)},\n"states":[\n${states.map((state) => JSON.stringify(state)).join(',\n')}\n]}\n`;
}

function encoded(value: string | undefined): unknown {
  if (value === undefined) return ANY;
  return /^-?\d/.test(value) ? { '#bigint': value } : value === 'true' || value === 'false' ? value === 'true' : value;
}
