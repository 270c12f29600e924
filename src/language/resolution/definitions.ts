/** The `const` and `define` declarations of a program and its specs. */
import { present } from '../../support/collections.js';
import { inOrderOfUse } from '../../support/dependencies.js';
import { clipped, suggestion } from '../../support/wording.js';
import {
  isDefinition,
  partsOf,
  partsOfSet,
  type Binder,
  type Definition,
  type Expression,
  type Item,
  type Listing,
  type Name,
} from '../syntax/ast.js';
import { byUniqueName, errorAt } from '../syntax/diagnostic.js';
import { parseConstant } from '../syntax/parse.js';
import { canonicalName } from '../syntax/scanner.js';
import { Source } from '../syntax/source.js';

/** New values for constants, by name. A string is read as the program's own text would be. */
export type Overrides = Readonly<Record<string, string | number | boolean>>;

/** By name, each after those that it uses. */
export function definitionsOf(items: readonly Item[], overrides: Overrides): Map<string, Definition> {
  const definitions = byUniqueName(items.filter(isDefinition), ({ name }) => name, 'const or define');
  for (const [given, text] of Object.entries(overrides)) {
    const name = canonicalName(given);
    const definition = definitions.get(name);
    if (definition?.kind !== 'const') {
      const constants = [...definitions.values()].filter(({ kind }) => kind === 'const').map((each) => each.name.text);
      const span = { source: new Source('-D', `${name}=${String(text)}`), start: 0, end: name.length };
      throw errorAt(span, `the program has no const '${name}'${suggestion(name, constants)}`);
    }
    definitions.set(name, { ...definition, value: parseConstant(new Source(`-D ${name}`, String(text))) });
  }
  for (const definition of definitions.values()) {
    if (definition.kind === 'define') byUniqueName(definition.parameters, (name) => name, 'parameter');
  }
  return new Map(withoutCycles(definitions).map((name) => [name, present(definitions.get(name))]));
}

function withoutCycles(definitions: ReadonlyMap<string, Definition>): string[] {
  const usesOf = (name: string): Name[] => {
    const definition = present(definitions.get(name));
    const hidden = definition.kind === 'const' ? [] : definition.parameters.map(({ text }) => text);
    const names = freeNames(definition.kind === 'const' ? definition.value : definition.body, hidden);
    return names.filter(({ text }) => definitions.has(text));
  };
  return inOrderOfUse(definitions.keys(), usesOf, ({ text, span }, cycle) => {
    const { kind } = present(definitions.get(text));
    throw errorAt(span, `a ${kind} cannot use itself: ${clipped(cycle.join(' -> '), 500)}`);
  });
}

function freeNames(node: Expression | Listing, hidden: readonly string[], found: Name[] = []): Name[] {
  const visit = (parts: readonly (Expression | Listing)[], inner = hidden): Name[] => {
    for (const part of parts) freeNames(part, inner, found);
    return found;
  };
  if (node.kind === 'enumeration' || node.kind === 'range') return visit(partsOfSet(node));
  if ('binders' in node) {
    const bind = (outer: readonly string[], { name, set }: Binder): string[] => {
      if (set.kind !== 'choice') visit([set], outer);
      return [...outer, name.text];
    };
    return visit([node.body], node.binders.reduce(bind, hidden));
  }
  if ('name' in node && node.kind !== 'private' && !hidden.includes(node.name.text)) found.push(node.name);
  return visit([
    ...partsOf(node),
    ...('set' in node ? [node.set] : []),
    ...(('process' in node && node.process?.args) || []),
  ]);
}

/** The least size of a define's text once those that it uses are put in. A few lines can make that astronomical. */
export function leastSizes(definitions: ReadonlyMap<string, Definition>): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const [name, definition] of definitions) {
    if (definition.kind !== 'define') continue;
    const sizeOf = (node: Expression): number => {
      if (node.kind === 'conditional') {
        return sizeOf(node.test) + Math.min(sizeOf(node.whenTrue), sizeOf(node.whenFalse));
      }
      if ('binders' in node || 'set' in node) return 1;
      const text = node.kind === 'word' || node.kind === 'application' ? node.name.text : '';
      const used = definition.parameters.some((parameter) => parameter.text === text) ? undefined : sizes.get(text);
      return used ?? partsOf(node).reduce((sum, part) => sum + sizeOf(part), 1);
    };
    sizes.set(name, sizeOf(definition.body));
  }
  return sizes;
}
