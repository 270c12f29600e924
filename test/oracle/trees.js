// Makes the tests' trees. A name is a string and a number is a number. A condition has `op`, and may stand as a value.

export const app = (f, ...args) => ({ f, args });
export const cell = (map, ...keys) => ({ map, keys });
export const everyCell = (map) => ({ map, keys: ['*'] });
export const FRESH = { isFresh: true };
export const conditional = (test, yes, no) => ({ test, yes, no });
export const use = (define, ...args) => ({ define, args });
/** `P(0).mine` in a property. */
export const localOf = (process, member, local) => ({ process, member, local });

/** A set is one of these two, or the name of a const. */
export const listing = (...members) => ({ members });
export const range = (from, to) => ({ from, to });
export const oneOf = (set) => ({ oneOf: set });

export const [TRUE, FALSE] = [{ op: 'true' }, { op: 'false' }];
export const op = (name, ...args) => ({ op: name, args });
export const compare = (name, left, right) => ({ op: name, left, right });
export const related = (f, ...args) => ({ op: 'relation', f, args });
export const holds = (value) => ({ op: 'holds', value });
export const isIn = (value, set) => ({ op: 'in', value, set });
export const sameMaps = (...maps) => ({ op: 'same', maps });
export const quantified = (name, binder, set, body) => ({ op: name, binder, set, args: [body] });
export const at = (label, process, member) => ({ op: '@', label, process, member });
export const modal = (quantifier, name, ...args) => ({ op: name, quantifier, args });

export const assign = (targets, values) => ({ type: 'assign', targets, values });
export const set = (target, value) => assign([target], [value]);
export const assume = (test) => ({ type: 'assume', test });
export const claim = (test) => ({ type: 'assert', test });
export const wait = (test) => ({ type: 'await', test });
export const branch = (test, yes, no = []) => ({ type: 'if', test, yes, no });
export const loop = (test, body) => ({ type: 'while', test, body });
export const each = (binder, members, body) => ({ type: 'for', binder, set: members, body });
export const atomic = (body) => ({ type: 'atomic', body });
export const call = (target, argument) => ({ type: 'call', target, args: [argument] });
export const give = (value) => ({ type: 'return', value });
export const SKIP = { type: 'skip' };

/** Fills in what a program leaves out, and copies it, so that no two statements are one object. */
export function program(parts) {
  const empty = { declarations: [], consts: {}, defines: {}, init: [], main: [], processes: [], procedure: [] };
  return JSON.parse(JSON.stringify({ ...empty, properties: [], fair: [], strong: [], ...parts }));
}
