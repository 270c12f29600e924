import { cached, present } from '../support/collections.js';
import { counted } from '../support/wording.js';
import type { Name } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_ARITY } from '../syntax/input-limits.js';
import type { Span } from '../syntax/source.js';
import type { FunctionSymbol, Variable } from './ir.js';

type Role = 'variable' | FunctionSymbol['role'];

interface FirstUse {
  readonly role: Role;
  readonly arity: number;
  readonly span: Span;
}

/** The variables, functions and relations of a program. Each name has one role and one arity. */
export class NameTable {
  readonly variables: Variable[] = [];
  readonly symbols: FunctionSymbol[] = [];
  /** Shared variables and constants. */
  readonly shared = new Map<string, number>();
  private readonly firstUses = new Map<string, FirstUse>();
  private readonly symbolNumbers = new Map<string, number>();

  /** Where the name is first used as a function, if it is one. */
  firstApplication(name: string): Span | undefined {
    const use = this.firstUses.get(name);
    return use?.role === 'function' ? use.span : undefined;
  }

  has(name: string): boolean {
    return this.firstUses.has(name);
  }

  /** Records a use of a name, and refuses one that contradicts the first. */
  use({ text, span }: Name, role: Role, arity = 0): void {
    if (arity > MAX_ARITY) throw errorAt(span, `'${text}' has ${arity} arguments; the limit is ${MAX_ARITY}`);
    const first = cached(this.firstUses, text, () => ({ role, arity, span }));
    if (first.role === role && first.arity === arity) return;
    const [now, before] = [describe({ role, arity, span }), describe(first)];
    throw errorAt(span, `'${text}' is used here as ${now}, but elsewhere as ${before}`, {
      span: first.span,
      message: `'${text}' is ${before} here`,
    });
  }

  symbol(name: Name, role: FunctionSymbol['role'], arity: number): number {
    this.use(name, role, arity);
    return cached(this.symbolNumbers, name.text, () => this.symbols.push({ name: name.text, role, arity }) - 1);
  }

  sharedVariable(name: Name, kind: 'input' | 'constant' = 'input'): number {
    this.use(name, 'variable');
    return cached(this.shared, name.text, () => this.variables.push({ name: name.text, kind }) - 1);
  }

  assignedVariable(name: Name): void {
    this.requireNoConstant(name, 'assigned to');
    this.variables[this.sharedVariable(name)] = { name: name.text, kind: 'shared' };
  }

  /** Refuses to let `name` be given a value, if it is a constant. */
  requireNoConstant({ text, span }: Name, attempt: string): void {
    const variable = this.shared.get(text);
    if (variable === undefined || this.variables[variable].kind !== 'constant') return;
    throw errorAt(span, `'${text}' is a constant, and cannot be ${attempt}`, {
      span: present(this.firstUses.get(text)).span,
      message: `'${text}' is declared distinct here`,
    });
  }
}

function describe({ role, arity }: FirstUse): string {
  return role === 'variable' ? 'a variable' : `a ${role} of ${counted(arity, 'argument')}`;
}

/** Indexes things by name, and refuses two of one name. */
export function byUniqueName<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => Name,
  noun: string,
): Map<string, Item> {
  const found = new Map<string, Item>();
  for (const item of items) {
    const { text, span } = nameOf(item);
    const earlier = found.get(text);
    if (earlier !== undefined) {
      throw errorAt(span, `there is already a ${noun} named '${text}'`, {
        span: nameOf(earlier).span,
        message: 'the first one is here',
      });
    }
    found.set(text, item);
  }
  return found;
}
