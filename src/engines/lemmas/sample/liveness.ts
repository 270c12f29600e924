import { applicationsIn, casesOf, numberIn, type Node, type Term, type TermSymbol } from '../../../logic/smt/nodes.js';
import type { SymbolicSystem } from '../../../models/symbolic/translation.js';
import { present } from '../../../support/collections.js';

/** A local, and the points of its thread at which its value may still matter. */
export interface Liveness {
  readonly local: TermSymbol;
  readonly counter: TermSymbol;
  readonly points: ReadonlySet<number>;
}

/** Of the locals that no property names. What holds of a dead one is an accident, and makes a poor lemma. */
export function livenessOf({ signature, steps, properties }: SymbolicSystem): Liveness[] {
  const readIn = (nodes: readonly Node[]): TermSymbol[] => applicationsIn(nodes).map(({ symbol }) => symbol);
  const named = new Set(
    readIn([...properties.values()].flatMap((each) => ('invariant' in each ? (each.invariant ?? []) : []))),
  );
  return [...signature.roles].flatMap(([counter, role]) => {
    if (role.kind !== 'counter') return [];
    const isLocal = (symbol: TermSymbol): boolean => {
      const own = signature.roles.get(symbol);
      return own?.kind === 'local' && own.family === role.family;
    };
    const live = new Map([...signature.roles.keys()].filter(isLocal).map((local) => [local, new Set<number>()]));
    const own = steps.flatMap(({ point, mover, guard, failure, updates }) => {
      if (point === undefined || mover?.family !== role.family) return [];
      const after = (symbol: TermSymbol): Term => signature.read(updates, symbol, mover?.members ?? []);
      const always = readIn([
        guard,
        failure,
        ...[...updates].flatMap(([symbol, content]) => (isLocal(symbol) ? [] : [content])),
      ]);
      const sources = new Map([...live.keys()].map((local) => [local, readIn([after(local)])]));
      return [{ point, always, sources, targets: casesOf(after(counter)).map((target) => numberIn(target) ?? point) }];
    });
    const count = (): number => [...live.values()].reduce((sum, { size }) => sum + size, 0);
    for (let before = -1; before < count();) {
      before = count();
      for (const { point, always, sources, targets } of own) {
        const needed = [...live].flatMap(([local, points]) =>
          targets.some((target) => points.has(target)) ? present(sources.get(local)) : [],
        );
        for (const symbol of [...always, ...needed]) live.get(symbol)?.add(point);
      }
    }
    // Before the processes start, their locals have the values that they will start with.
    const waits = role.family !== undefined && steps.some(({ mover }) => !mover);
    return [...live]
      .filter(([local]) => !named.has(local))
      .map(([local, points]) => ({ local, counter, points: waits ? points.add(0) : points }));
  });
}
