/** The properties that nobody has to write. */
import type { EndAtom } from '../syntax/ast.js';
import type { Temporal } from '../syntax/temporal.js';
import { not } from './conditions.js';
import type { Atom, Condition, Program, Property } from './ir.js';

/** That an end is never reached (`AG`), or that it can be (`EF`). */
export interface BuiltIn {
  readonly name: string;
  readonly operator: 'AG' | 'EF';
  readonly end: EndAtom;
}

export const ASSERTIONS: BuiltIn = { name: 'assertions', operator: 'AG', end: 'failed' };
export const NO_DEADLOCK: BuiltIn = { name: 'no_deadlock', operator: 'AG', end: 'deadlock' };
/** Asked where there is no other. */
export const END_REACHABLE: BuiltIn = { name: 'end_reachable', operator: 'EF', end: 'terminated' };

export function builtInsOf({ assertions, hasAwait }: Program): BuiltIn[] {
  return [...(assertions.length > 0 ? [ASSERTIONS] : []), ...(hasAwait ? [NO_DEADLOCK] : [])];
}

export function propertyOf({ name, operator, end }: BuiltIn, numberOf: (atom: Atom) => number): Property {
  const isNever = operator === 'AG';
  const text = isNever ? `!${end}` : end;
  const reached: Condition = { kind: 'end', atom: end };
  const operands: Temporal[] = [
    { kind: 'atom', atom: numberOf({ text, condition: isNever ? not(reached) : reached }) },
  ];
  const formula: Temporal = isNever
    ? { kind: 'G', quantifier: 'A', operands }
    : { kind: 'F', quantifier: 'E', operands };
  return { name, logic: 'ctl', text: `${operator} ${text}`, formula, isBuiltIn: true };
}
