import type { Budget } from '../support/budget.js';
import { isSpecItem } from '../syntax/ast.js';
import type { Item, Logic, SpecItem } from '../syntax/ast.js';
import { errorAt, warningAt } from '../syntax/diagnostic.js';
import { parseFile, parseFormula, parseSpec } from '../syntax/parse.js';
import { Source } from '../syntax/source.js';
import { checkCalls } from './calls.js';
import { lowerControlFlow } from './control-flow.js';
import type { Program, Task } from './ir.js';
import { NameTable } from './names.js';
import { outlineOf } from './outline.js';
import { PropertyResolver } from './properties.js';
import { likelyTypos, missingCalls } from './typos.js';
import { validate } from './validate.js';

/** Lone formulas, which are named `ctl1`, `ltl1` and so on. */
export type Formulas = Readonly<Partial<Record<Logic, readonly string[]>>>;

export function compile(source: Source, specs: readonly Source[], formulas: Formulas, budget?: Budget): Task {
  const items = parseFile(source, budget);
  const holdsNoProgram = items.every(isSpecItem);
  if (holdsNoProgram && items.length > 0 && specs.length === 0 && source.name.endsWith('.spec')) {
    throw errorAt(items[0].span, `this is a spec; name the program first: PROGRAM.upl ${source.name}`);
  }
  const order = holdsNoProgram ? `; the program comes first, then ${source.name}` : '';
  const specItems = [...items.filter(isSpecItem), ...parseSpecs(specs, formulas, order, budget)];
  const names = new NameTable();
  const outline = outlineOf(items);
  const survey = validate(items, outline, names);
  checkCalls(outline);
  const program: Program = {
    source,
    ...lowerControlFlow(outline, names, survey.assertions),
    variables: names.variables,
    symbols: names.symbols,
    distinct: outline.distinct.map((constants) => constants.map((name) => names.sharedVariable(name))),
    assertions: survey.assertions.map((statement) => statement.span),
    hasAwait: survey.hasAwait,
    labels: survey.labels,
  };
  const resolver = new PropertyResolver(program, names);
  const task = resolver.resolve(specItems);
  const used = new Set(specItems.map(({ span }) => span.source));
  const emptySpecs = specs
    .filter((spec) => !used.has(spec))
    .map((spec) => warningAt({ source: spec, start: 0, end: 0 }, 'empty-spec', 'this spec holds no property'));
  return {
    ...task,
    warnings: [
      ...emptySpecs,
      ...missingCalls(outline.procedures.keys(), names),
      ...likelyTypos(survey, names, resolver.mentioned),
      ...task.warnings,
    ],
  };
}

/** `advice` ends the message about a spec that holds a piece of program. */
export function parseSpecs(specs: readonly Source[], formulas: Formulas, advice = '', budget?: Budget): SpecItem[] {
  const requireSpecItem = (item: Item): SpecItem => {
    if (isSpecItem(item)) return item;
    throw errorAt(item.span, `this is part of a program, but a spec holds only 'ctl', 'ltl' and 'fair' lines${advice}`);
  };
  const lone = (['ctl', 'ltl'] as const).flatMap((logic) =>
    (formulas[logic] ?? []).map((text, i): SpecItem => {
      const formula = parseFormula(new Source(`--${logic}`, text));
      const { span } = formula;
      return { kind: 'property', logic, name: { text: `${logic}${i + 1}`, span }, formula, span };
    }),
  );
  return [...specs.flatMap((spec) => parseSpec(spec, budget)).map(requireSpecItem), ...lone];
}
