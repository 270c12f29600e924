/** From texts to a task, through the stages that need no search. */
import { lostAssignments } from '../../language/analysis/lost-assignments.js';
import { prepare } from '../../language/analysis/prepare.js';
import { expand } from '../../language/expansion/expand.js';
import { compile } from '../../language/program/compile.js';
import type { Task } from '../../language/program/ir.js';
import type { Selection } from '../../language/program/selection.js';
import type { Overrides } from '../../language/resolution/definitions.js';
import { resolve } from '../../language/resolution/resolve.js';
import { isDefinition, isRoutine, isSpecItem, type Item, type SpecItem } from '../../language/syntax/ast.js';
import { errorAt, warningAt } from '../../language/syntax/diagnostic.js';
import { unclearGroupings } from '../../language/syntax/grouping.js';
import { parseFile, parseFormula, parseSpec } from '../../language/syntax/parse.js';
import { Source } from '../../language/syntax/source.js';
import type { Budget } from '../../support/budget.js';

export interface ReadingOptions extends Selection {
  /** Lone formulas. They are named `ctl1`, `ltl1` and so on. */
  readonly ctl?: readonly string[];
  readonly ltl?: readonly string[];
  /** New values for the program's `const`s, as with `-D`. */
  readonly defines?: Overrides;
}

export function readTask(source: Source, specs: readonly Source[], options: ReadingOptions, budget: Budget): Task {
  const items = parseFile(source, budget);
  const holdsNoProgram = items.every((item) => isSpecItem(item) || isDefinition(item));
  if (holdsNoProgram && items.length > 0 && specs.length === 0 && source.name.endsWith('.spec')) {
    throw errorAt(items[0].span, `this is a spec; name the program first: PROGRAM.upl ${source.name}`);
  }
  const specItems = parseSpecs(
    specs,
    options,
    budget,
    holdsNoProgram ? `; the program comes first, then ${source.name}` : '',
  );
  const resolved = resolve(items, specItems, options.defines ?? {}, budget);
  const expanded = expand(resolved, budget);
  const task = { ...compile(source, expanded, options), origin: { resolved, selection: options } };
  const used = new Set(specItems.map(({ span }) => span.source));
  const emptySpecs = specs
    .filter((spec) => !used.has(spec))
    .map((spec) => warningAt({ source: spec, start: 0, end: 0 }, 'empty-spec', 'this spec holds no property'));
  const lost = lostAssignments(task.program, expanded.items.filter(isRoutine), budget);
  return prepare(
    { ...task, warnings: [...emptySpecs, ...unclearGroupings([...items, ...specItems]), ...lost, ...task.warnings] },
    budget,
  );
}

/** `advice` ends the message about a spec that holds a piece of program. */
export function parseSpecs(specs: readonly Source[], options: ReadingOptions, budget: Budget, advice = ''): Item[] {
  const requireSpecItem = (item: Item): Item => {
    if (isSpecItem(item) || isDefinition(item)) return item;
    throw errorAt(
      item.span,
      `this is part of a program, but a spec holds only 'ctl', 'ltl', 'fair', 'const' and 'define' lines${advice}`,
    );
  };
  const lone = (['ctl', 'ltl'] as const).flatMap((logic) =>
    (options[logic] ?? []).map((text, i): SpecItem => {
      const formula = parseFormula(new Source(`--${logic}`, text));
      const { span } = formula;
      return { kind: 'property', logic, name: { text: `${logic}${i + 1}`, span }, formula, span };
    }),
  );
  return [...specs.flatMap((spec) => parseSpec(spec, budget)).map(requireSpecItem), ...lone];
}
