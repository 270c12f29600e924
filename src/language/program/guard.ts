import type { Action, Check, Location } from './ir.js';

/** What decides whether a step can be taken at all: a check, after the calls that lead to it have been entered. */
export interface Guard extends Check {
  readonly entries: readonly Action[];
}

export function guardOf({ body }: Pick<Location, 'body'>, entries: readonly Action[] = []): Guard | undefined {
  const first = body.at(0);
  if (first?.kind === 'call') return guardOf({ body: first.body.slice(1) }, [...entries, first.body[0]]);
  return first?.kind === 'assume' || first?.kind === 'await' ? { ...first, entries } : undefined;
}
