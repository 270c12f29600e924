/** Small sets of known values, and what a variable or a map may hold. None of them is ever changed. */
import type { Literal, VariableTerm, Vocabulary } from '../program/ir.js';
import type { Table } from './tables.js';

/** A constant is the number of its variable, as a string. */
export type Known = number | boolean | string;

/** `ANY` includes values that are not known. */
export type Values = ReadonlySet<Known> | typeof ANY;
export const ANY = 'any';
export const NONE: ReadonlySet<Known> = new Set();

const MAX_VALUES = 128;

/** The values of each cell, by the number of its keys. A variable has one cell. */
export type Contents = Table<Values>;

export const UNKNOWN: Contents = { value: ANY };

export function valuesOf(members: Iterable<Known>): Values {
  const set = new Set(members);
  return set.size > MAX_VALUES ? ANY : set;
}

/** `a` itself, if `b` adds nothing to it. */
export function union(a: Values, b: Values): Values {
  if (a === b || a === ANY) return a;
  if (b === ANY) return b;
  if (includes(a, b)) return a;
  return includes(b, a) ? b : valuesOf([...a, ...b]);
}

function includes(a: ReadonlySet<Known>, b: ReadonlySet<Known>): boolean {
  for (const member of b) if (!a.has(member)) return false;
  return true;
}

export function termOf(known: Known): Literal | VariableTerm {
  return typeof known === 'string' ? { kind: 'variable', variable: Number(known) } : { kind: 'literal', value: known };
}

export function knownOf(term: Literal | VariableTerm): Known {
  return term.kind === 'literal' ? term.value : String(term.variable);
}

export function cellKey(keys: readonly Known[]): string {
  return JSON.stringify(keys);
}

/** Of two different known values. Constants are known to differ only within a declaration. */
export function areApart(a: Known, b: Known, { distinct }: Vocabulary): boolean {
  if (typeof a !== 'string' || typeof b !== 'string') return true;
  return distinct.some((constants) => constants.includes(Number(a)) && constants.includes(Number(b)));
}
