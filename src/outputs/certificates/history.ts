/** The facts of a state that only `fresh()` cares about. */
import { variableTerm } from '../../language/program/conditions.js';
import type { Condition } from '../../language/program/ir.js';
import { ClassNames } from '../../logic/euf/class-names.js';
import { UNBOUND, type CongruenceGraph } from '../../logic/euf/congruence-graph.js';
import { present } from '../../support/collections.js';
import type { SmtVocabulary } from './vocabulary.js';

/** Which of a graph's values have been met, where a later `fresh()` must differ from them, and which are fresh. */
export function historyOf(graph: CongruenceGraph, { program, met, drawn, untouched }: SmtVocabulary): Condition[] {
  const { sorts, variables } = program;
  if (sorts.withFresh.size === 0) return [];
  const names = new ClassNames(graph, program);
  const places = [
    ...graph.entries.map(({ symbol, args, result }) => ({ symbol, c: result, place: args.length })),
    ...graph.logs.flatMap(({ map, fill, writes }) => {
      const symbol = present(variables[map].select);
      const cells = writes.flatMap((write) => write.map((c, i) => ({ symbol, c, place: i + 1 })));
      return fill === UNBOUND ? cells : [...cells, { symbol, c: fill, place: program.symbols[symbol].arity }];
    }),
  ];
  const held = new Set(Array.from(graph.boundVariables, (variable) => graph.classOf[variable]));
  const ghosts = places.filter(
    ({ symbol, c, place }) =>
      c >= 0 && !held.has(c) && !graph.isKnown(c) && sorts.withFresh.has(sorts.ofSymbols[symbol][place]),
  );
  const fact = (symbol: number, c: number): Condition => ({ kind: 'relation', symbol, args: [names.termOf(c)] });
  // Once writes are folded away, this is all that is left of a fill.
  const fills = graph.logs.flatMap(({ map, fill, foldedAt }): Condition[] => {
    const keySorts = sorts.ofSymbols[present(variables[map].select)].slice(1, -1);
    const matters = fill !== UNBOUND && foldedAt > 0 && keySorts.length === 1 && sorts.withFresh.has(keySorts[0]);
    return matters ? [{ kind: 'relation', symbol: untouched, args: [variableTerm(map), names.termOf(fill)] }] : [];
  });
  return [
    ...fills,
    ...[...new Set(ghosts.map(({ c }) => c))].map((c) => fact(met, c)),
    ...graph.freshClasses.map((c) => fact(drawn, c)),
  ];
}
