/** Reads two programs so that they agree on what their names mean, and finds their outputs. */
import { prepare } from '../../language/analysis/prepare.js';
import { expand } from '../../language/expansion/expand.js';
import { compile } from '../../language/program/compile.js';
import type { Program } from '../../language/program/ir.js';
import type { Overrides } from '../../language/resolution/definitions.js';
import { resolve } from '../../language/resolution/resolve.js';
import { rolesOf } from '../../language/resolution/roles.js';
import { isSpecItem, type Item } from '../../language/syntax/ast.js';
import { errorAt, type Warning } from '../../language/syntax/diagnostic.js';
import { parseFile } from '../../language/syntax/parse.js';
import { Source } from '../../language/syntax/source.js';
import { answersOfInit } from '../../models/abstraction/init.js';
import type { Budget } from '../../support/budget.js';
import { suggestion } from '../../support/wording.js';
import { requireComparable } from './comparable.js';

export const SIDE_NAMES = ['old', 'new'] as const;

export interface Side {
  readonly program: Program;
  /** The names of its top-level `local`s. */
  readonly temporaries: ReadonlySet<string>;
  readonly warnings: readonly Warning[];
}

/** Their properties are left aside. A `const` that is overridden need only be in one of them. */
export function readSides(sources: readonly Source[], overrides: Overrides, budget: Budget): Side[] {
  const files = sources.map((source) => parseFile(source, budget).filter((item) => !isSpecItem(item)));
  const declares = (items: readonly Item[], name: string): boolean =>
    items.some((item) => item.kind === 'const' && item.name.text === name);
  const resolved = files.map((items) => {
    const own = Object.entries(overrides).filter(([name]) => declares(items, name) || !declares(files.flat(), name));
    return resolve(items, [], Object.fromEntries(own), budget);
  });
  const roles = rolesOf(resolved.flatMap(({ items }) => items));
  const expanded = resolved.map((each) => expand({ ...each, roles }, budget));
  requireComparable(
    expanded.flatMap(({ items }) => items),
    roles,
  );
  return expanded.map((each, i) => {
    const task = compile(sources[i], each, {});
    if (task.program.init) answersOfInit(prepare(task, budget).program, budget);
    const locals = each.items.flatMap((item) => (item.kind === 'local' ? item.names : []));
    // A program that is there to be compared need not read what it writes, and may use what the other declares.
    const warnings = task.warnings.filter(({ kind }) => kind !== 'likely-typo');
    return { program: task.program, temporaries: new Set(locals.map(({ text }) => text)), warnings };
  });
}

export function assigns({ program }: Side, name: string): boolean {
  return program.variables.some((variable) => variable.name === name && variable.kind === 'shared');
}

/** Those that are `wanted`, or else each shared variable and map that a side assigns and does not call local. */
export function outputsOf(sides: readonly Side[], wanted: readonly string[]): string[] {
  const namesIn = ({ program }: Side): string[] =>
    program.variables.filter(({ kind }) => kind !== 'local').map(({ name }) => name);
  const names = sides.flatMap(namesIn);
  for (const name of wanted.filter((each) => !names.includes(each))) {
    const span = { source: new Source('--on', name), start: 0, end: name.length };
    throw errorAt(span, `neither program has a shared variable or map '${name}'${suggestion(name, names)}`);
  }
  const assigned = sides.flatMap((side) =>
    namesIn(side).filter((name) => assigns(side, name) && !side.temporaries.has(name)),
  );
  return [...new Set(wanted.length > 0 ? wanted : assigned)];
}
