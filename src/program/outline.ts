import { isSpecItem } from '../syntax/ast.js';
import type { Block, Item, Name, Routine, Statement } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_PROCESSES } from '../syntax/input-limits.js';
import type { Span } from '../syntax/source.js';
import { byUniqueName } from './names.js';

/** The parts of a program's file, sorted by kind. */
export interface Outline {
  readonly main: readonly Statement[];
  readonly distinct: readonly (readonly Name[])[];
  readonly init?: { readonly span: Span; readonly body: Block };
  readonly processes: readonly Routine[];
  readonly procedures: ReadonlyMap<string, Routine>;
}

export function outlineOf(items: readonly Item[]): Outline {
  const inits = items.filter((item) => item.kind === 'init');
  if (inits.length > 1) {
    throw errorAt(inits[1].span, "a program has only one 'init'; join the two", {
      span: inits[0].span,
      message: 'the first one is here',
    });
  }
  const routines = (kind: Routine['kind']): Map<string, Routine> => {
    const ofKind = items.filter((item): item is Routine => item.kind === kind);
    return byUniqueName(ofKind, (routine) => routine.name, kind);
  };
  const processes = [...routines('process').values()];
  if (processes.length > MAX_PROCESSES) {
    throw errorAt(processes[MAX_PROCESSES].span, `there are too many processes; the limit is ${MAX_PROCESSES}`);
  }
  return {
    main: items.filter(isStatement),
    distinct: items.filter((item) => item.kind === 'distinct').map((item) => item.names),
    init: inits.at(0),
    processes,
    procedures: routines('procedure'),
  };
}

export function isStatement(item: Item): item is Statement {
  return !isSpecItem(item) && !['distinct', 'init', 'process', 'procedure'].includes(item.kind);
}

/** The parameters, and then the locals. */
export function privateNamesOf(routine: Routine): Name[] {
  const locals = routine.body.statements.flatMap((statement) => (statement.kind === 'local' ? statement.names : []));
  return [...routine.parameters, ...locals];
}

/** The statements with plain blocks opened up. */
export function flattened(statement: Statement): Statement[] {
  return statement.kind === 'block' ? statement.statements.flatMap(flattened) : [statement];
}
