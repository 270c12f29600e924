import type { Expanded } from '../expansion/expand.js';
import type { Source } from '../syntax/source.js';
import { checkCalls } from './calls.js';
import { lowerControlFlow } from './control-flow.js';
import type { Program, Sorts, Task } from './ir.js';
import { NameTable } from './names.js';
import { outlineOf } from './outline.js';
import { PropertyResolver } from './properties.js';
import type { Selection } from './selection.js';
import { handMadeMaps, likelyTypos, missingCalls, unsetNew, unusedCommutative } from './typos.js';
import { validate } from './validate.js';

/** Until the next stage has inferred them. */
const NO_SORTS: Sorts = {
  ofVariables: [],
  ofSymbols: [],
  ofLeaves: new Map(),
  withFresh: new Set(),
  withKnown: new Set(),
};

/** Numbers the names of an expanded program and its properties, and makes its control flow explicit. */
export function compile(source: Source, { items, specs, roles }: Expanded, selection: Selection): Task {
  const names = new NameTable(roles);
  const outline = outlineOf(items);
  const survey = validate(items, outline, names);
  checkCalls(outline);
  const program: Program = {
    source,
    ...lowerControlFlow(outline, names, [...survey.assertions.keys()]),
    variables: names.variables,
    symbols: names.symbols,
    distinct: outline.distinct.map((constants) => constants.map((name) => names.sharedVariable(name))),
    sorts: NO_SORTS,
    arrays: [],
    hasOrder: false,
    hasMaps: names.symbols.some(({ role }) => role === 'select'),
    assertions: [...survey.assertions.values()],
    hasAwait: survey.hasAwait,
    labels: survey.labels,
  };
  const resolver = new PropertyResolver(program, names);
  const task = resolver.resolve(specs, selection);
  return {
    ...task,
    program: { ...program, hasOrder: names.hasOrder },
    warnings: [
      ...missingCalls(outline.procedures.keys(), names),
      ...likelyTypos(survey, names, resolver.scope.mentioned),
      ...unsetNew(survey, names),
      ...unusedCommutative(names),
      ...handMadeMaps(names),
      ...task.warnings,
    ],
  };
}
