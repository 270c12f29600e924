import { last } from './collections.js';

/**
 * The names, each after those that it uses. `refuse` is given the use that closes a cycle, and the names along that. A
 * long chain of uses does not deepen the stack.
 */
export function inOrderOfUse<Use extends { readonly text: string }>(
  names: Iterable<string>,
  usesOf: (name: string) => readonly Use[],
  refuse: (use: Use, cycle: string[]) => never,
): string[] {
  const [entered, finished] = [new Set<string>(), new Set<string>()];
  const stack: { name: string; pending: Use[] }[] = [];
  const enter = (name: string): void => {
    if (entered.has(name)) return;
    entered.add(name);
    stack.push({ name, pending: usesOf(name).toReversed() });
  };
  for (const root of names) {
    enter(root);
    while (stack.length > 0) {
      const use = last(stack).pending.pop();
      if (use === undefined) finished.add(stack.splice(-1)[0].name);
      else if (!entered.has(use.text) || finished.has(use.text)) enter(use.text);
      else {
        const open = stack.map(({ name }) => name);
        refuse(use, [...open.slice(open.indexOf(use.text)), use.text]);
      }
    }
  }
  return [...finished];
}
