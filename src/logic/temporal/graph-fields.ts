/** Reads the labels of a graph, which may be anything. */

export type Fields = Partial<Record<string, unknown>>;

/** A label of any other shape is refused: read as having no atoms, it would give a wrong verdict. */
export function labelOf(value: unknown, node: string): Fields {
  if (value === undefined || value === null) return {};
  if (typeof value === 'string') return { atoms: [value] };
  if (Array.isArray(value) || value instanceof Set) return { atoms: [...(value as Iterable<unknown>)] };
  if ('atoms' in fieldsOf(value)) return fieldsOf(value);
  throw new TypeError(`the label of node '${node}' must be a name, a list of names, or { atoms: [...] }`);
}

export function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? value : {};
}

export function listOf(value: unknown, what: string): unknown[] {
  if (value === undefined || Array.isArray(value)) return (value ?? []) as unknown[];
  throw new TypeError(`${what} must be an array`);
}

export function textOf(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new TypeError(`${what} must be a string`);
}
