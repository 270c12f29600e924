/** The `const` and `define` declarations of a program and its specs. */
import { present } from '../../support/collections.js';
import { inOrderOfUse } from '../../support/dependencies.js';
import { clipped, suggestion } from '../../support/wording.js';
import {
  isDefinition,
  partsOf,
  type Binder,
  type Definition,
  type Expression,
  type Item,
  type Listing,
  type Name,
} from '../syntax/ast.js';
import { byUniqueName, errorAt } from '../syntax/diagnostic.js';
import { parseConstant } from '../syntax/parse.js';
import { Source } from '../syntax/source.js';

/** New values for constants, by name. A string is read as the program's own text would be. */
export type Overrides = Readonly<Record<string, string | number | boolean>>;

export function definitionsOf(items: readonly Item[], overrides: Overrides): Map<string, Definition> {
  const definitions = byUniqueName(items.filter(isDefinition), ({ name }) => name, 'const or define');
  for (const [name, text] of Object.entries(overrides)) {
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
  refuseCycles(definitions);
  return definitions;
}

function refuseCycles(definitions: ReadonlyMap<string, Definition>): void {
  const usesOf = (name: string): Name[] => {
    const definition = present(definitions.get(name));
    const hidden = definition.kind === 'const' ? [] : definition.parameters.map(({ text }) => text);
    const names = freeNames(definition.kind === 'const' ? definition.value : definition.body, hidden);
    return names.filter(({ text }) => definitions.has(text));
  };
  inOrderOfUse(definitions.keys(), usesOf, ({ text, span }, cycle) => {
    const { kind } = present(definitions.get(text));
    throw errorAt(span, `a ${kind} cannot use itself: ${clipped(cycle.join(' -> '), 500)}`);
  });
}

function freeNames(node: Expression | Listing, hidden: readonly string[], found: Name[] = []): Name[] {
  const visit = (parts: readonly (Expression | Listing)[], inner = hidden): Name[] => {
    for (const part of parts) freeNames(part, inner, found);
    return found;
  };
  if (node.kind === 'enumeration') return visit(node.members);
  if (node.kind === 'range') return visit([node.from, node.to]);
  if ('binders' in node) {
    const bind = (outer: readonly string[], { name, set }: Binder): string[] => {
      visit([set], outer);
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
