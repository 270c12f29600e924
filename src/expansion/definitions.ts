/** The `const` and `define` declarations of a program and its specs. */
import { cached, last } from '../support/collections.js';
import { clipped, suggestion } from '../support/wording.js';
import { isDefinition, partsOf } from '../syntax/ast.js';
import type { Binder, Definition, Expression, Item, Listing } from '../syntax/ast.js';
import { byUniqueName, errorAt } from '../syntax/diagnostic.js';
import { parseConstant } from '../syntax/parse.js';
import { Source, type Span } from '../syntax/source.js';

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

interface Use {
  readonly text: string;
  readonly span: Span;
}

function refuseCycles(definitions: ReadonlyMap<string, Definition>): void {
  const finished = new Map<string, boolean>();
  const stack: { name: string; pending: Use[] }[] = [];
  const enter = (name: string, definition: Definition): boolean => {
    const isConst = definition.kind === 'const';
    const hidden = isConst ? [] : definition.parameters.map(({ text }) => text);
    stack.push({ name, pending: freeNames(isConst ? definition.value : definition.body, hidden).reverse() });
    return false;
  };
  for (const [root, definition] of definitions) {
    cached(finished, root, () => enter(root, definition));
    while (stack.length > 0) {
      const use = last(stack).pending.pop();
      const used = use && definitions.get(use.text);
      if (use === undefined) finished.set(stack.splice(-1)[0].name, true);
      else if (used && finished.get(use.text) === false) {
        const names = stack.map(({ name }) => name);
        const cycle = [...names.slice(names.indexOf(use.text)), use.text].join(' -> ');
        throw errorAt(use.span, `a ${used.kind} cannot use itself: ${clipped(cycle, 500)}`);
      } else if (used) cached(finished, use.text, () => enter(use.text, used));
    }
  }
}

function freeNames(node: Expression | Listing, hidden: readonly string[], found: Use[] = []): Use[] {
  const visit = (parts: readonly (Expression | Listing)[], inner = hidden): Use[] => {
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
