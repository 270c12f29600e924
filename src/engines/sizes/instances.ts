/** The program at each of the sizes that `any` leaves open. */
import type { Defines } from '../../evidence/results.js';
import { prepare } from '../../language/analysis/prepare.js';
import { expand } from '../../language/expansion/expand.js';
import { ASSERTIONS, builtInsOf, NO_DEADLOCK, propertyOf } from '../../language/program/built-ins.js';
import { compile } from '../../language/program/compile.js';
import type { Task } from '../../language/program/ir.js';
import type { ResolvedProgram } from '../../language/resolution/resolve.js';
import { statementsOf, type Expression, type Listing } from '../../language/syntax/ast.js';
import { errorAt } from '../../language/syntax/diagnostic.js';
import { MAX_SET_MEMBERS } from '../../language/syntax/input-limits.js';
import { Source } from '../../language/syntax/source.js';
import { answersOfInit } from '../../models/abstraction/init.js';
import type { AnySizes } from '../../models/symbolic/sizes.js';
import type { Budget } from '../../support/budget.js';
import { present, range } from '../../support/collections.js';
import { suggestion, withCommas } from '../../support/wording.js';

/** The task with a check of `any`, and with the built-in properties that only another size has. */
export function taskForAnySize(task: Task, any: AnySizes): Task {
  const { resolved, selection } = present(task.origin);
  const numbers = [...resolved.consts].filter(([, value]) => !isSet(value, resolved)).map(([name]) => name);
  for (const [name, least] of Object.entries(any)) {
    if (!Number.isInteger(least) || least < 0 || least > MAX_SET_MEMBERS) {
      throw new RangeError(
        `the least value of ${name} must be a whole number from 0 to ${withCommas(MAX_SET_MEMBERS)}`,
      );
    }
    if (numbers.includes(name)) continue;
    const span = { source: new Source('--any', name), start: 0, end: name.length };
    throw errorAt(span, `the program has no const '${name}' that is a number${suggestion(name, numbers)}`);
  }
  const kinds = new Set<string>(resolved.items.flatMap(statementsOf).map(({ kind }) => kind));
  const atoms = [...task.atoms];
  const missing = [...(kinds.has('assert') ? [ASSERTIONS] : []), ...(kinds.has('await') ? [NO_DEADLOCK] : [])]
    .filter((builtIn) => !builtInsOf(task.program).includes(builtIn) && !selection.only?.length)
    .filter(({ name }) => !resolved.specs.some((item) => item.kind === 'property' && item.name.text === name))
    .map((builtIn) => propertyOf(builtIn, (atom) => atoms.push(atom) - 1));
  return missing.length > 0
    ? { ...task, atoms, properties: [...missing, ...task.properties], fallback: undefined }
    : task;
}

function isSet(value: Expression | Listing, resolved: ResolvedProgram): boolean {
  if (value.kind === 'const-name') return isSet(present(resolved.consts.get(value.name.text)), resolved);
  return value.kind === 'range' || value.kind === 'enumeration';
}

/** Smallest first. */
export function* sizesFrom(any: AnySizes): Generator<Defines, never, void> {
  const names = Object.keys(any);
  for (let excess = 0; ; excess++) {
    for (const parts of splitsOf(excess, names.length)) {
      yield Object.fromEntries(names.map((name, i) => [name, any[name] + parts[i]]));
    }
  }
}

function splitsOf(total: number, count: number): number[][] {
  if (count === 1) return [[total]];
  return range(total + 1).flatMap((first) => splitsOf(total - first, count - 1).map((rest) => [first, ...rest]));
}

/** With those of the named properties that it has. Throws an InputError if the program is not well-formed at that size. */
export function instanceOf(task: Task, defines: Defines, names: readonly string[], budget: Budget): Task {
  const { resolved } = present(task.origin);
  const consts = new Map(resolved.consts);
  for (const [name, value] of Object.entries(defines)) {
    consts.set(name, { kind: 'literal', value, span: present(consts.get(name)).span });
  }
  const specs = resolved.specs.filter((item) => item.kind !== 'property' || names.includes(item.name.text));
  const instance = prepare(compile(task.program.source, expand({ ...resolved, consts, specs }, budget), {}), budget);
  answersOfInit(instance.program, budget);
  const properties = instance.properties.filter(({ name }) => names.includes(name));
  return { ...instance, properties, fallback: task.fallback && instance.fallback };
}
