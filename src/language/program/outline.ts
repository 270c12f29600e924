import { isStatement, type Block, type Item, type Name, type Routine, type Statement } from '../syntax/ast.js';
import { byUniqueName, errorAt } from '../syntax/diagnostic.js';
import type { Span } from '../syntax/source.js';

/** The parts of a program's file, sorted by kind. */
export interface Outline {
  readonly main: readonly Statement[];
  readonly distinct: readonly (readonly Name[])[];
  readonly init?: { readonly span: Span; readonly body: Block };
  /** Rules too. */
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
  const routines = (noun: string, ...kinds: Routine['kind'][]): Map<string, Routine> => {
    const ofKind = items.filter((item): item is Routine => (kinds as string[]).includes(item.kind));
    return byUniqueName(ofKind, (routine) => routine.name, noun);
  };
  return {
    main: items.filter(isStatement).filter(({ kind }) => kind !== 'local'),
    distinct: items.filter((item) => item.kind === 'distinct').map((item) => item.names),
    init: inits.at(0),
    processes: [...routines('process or rule', 'process', 'rule').values()],
    procedures: routines('procedure', 'procedure'),
  };
}

/** The statements with plain blocks opened up. */
export function flattened(statement: Statement): Statement[] {
  return statement.kind === 'block' ? statement.statements.flatMap(flattened) : [statement];
}
