import { cached, present } from '../../support/collections.js';
import { counted } from '../../support/wording.js';
import type { Roles } from '../resolution/roles.js';
import type { AnyValue, ArithmeticOperator, Name } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_ARITY } from '../syntax/input-limits.js';
import type { Span } from '../syntax/source.js';
import type { FunctionSymbol, Variable } from './ir.js';

type Role = 'variable' | 'map' | 'function' | 'relation';

interface FirstUse {
  readonly role: Role;
  readonly arity: number;
  readonly span: Span;
}

/** The variables, maps, functions and relations of a program. Each name has one role and one arity. */
export class NameTable {
  readonly variables: Variable[] = [];
  readonly symbols: FunctionSymbol[] = [];
  /** Shared variables, maps and constants. */
  readonly shared = new Map<string, number>();
  hasOrder = false;
  private readonly firstUses = new Map<string, FirstUse>();
  private readonly symbolNumbers = new Map<string, number>();

  constructor(readonly roles: Roles) {}

  /** Where the name is first applied, if it is a function or a relation. */
  firstApplication(name: string): Span | undefined {
    const use = this.firstUses.get(name);
    return use?.role === 'function' || use?.role === 'relation' ? use.span : undefined;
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

  symbol(name: Name, arity: number): number {
    const { relations, commutative } = this.roles;
    const role = relations.has(name.text) ? 'relation' : 'function';
    const isCommutative = commutative.has(name.text);
    if (isCommutative && arity !== 2) {
      throw errorAt(name.span, `'${name.text}' is commutative, so it takes 2 arguments, not ${arity}`);
    }
    this.use(name, role, arity);
    return this.symbolNumber(name.text, { name: name.text, role, arity, isCommutative });
  }

  /** A function without arguments. No step applies it, so no state knows anything of it: unlike a variable, it may equal a fresh value. */
  anyValue({ name: { text }, id }: AnyValue): number {
    const key = `* ${id}`;
    return (
      this.symbolNumbers.get(key) ??
      this.symbolNumber(key, { name: text, role: 'function', arity: 0, isCommutative: false })
    );
  }

  operator(name: ArithmeticOperator, arity: number): number {
    // `x < x + 1` is a fact about the order.
    this.hasOrder = true;
    return this.symbolNumber(`${name} ${arity}`, { name, role: 'operator', arity, isCommutative: '+*'.includes(name) });
  }

  sharedVariable(name: Name, kind: 'input' | 'constant' = 'input'): number {
    const map = this.roles.maps.get(name.text);
    if (map) {
      throw errorAt(
        name.span,
        `'${name.text}' is a map, and cannot be used as one value; name a cell, as in '${name.text}[k]'`,
        {
          span: map.span,
          message: 'it is a map because of this',
        },
      );
    }
    this.use(name, 'variable');
    return cached(this.shared, name.text, () => this.variables.push({ name: name.text, kind }) - 1);
  }

  /** Without `keys`, the map is used as a whole. */
  map(name: Name, keys?: number): number {
    const { leader, arity, span } = present(this.roles.maps.get(name.text));
    if ((keys ?? arity) !== arity) {
      throw errorAt(name.span, `'${name.text}' has ${counted(keys ?? 0, 'key')} here, but elsewhere ${arity}`, {
        span,
        message: `there ${arity === 1 ? 'is' : 'are'} ${counted(arity, 'key')} here`,
      });
    }
    this.use(name, 'map', arity);
    return cached(this.shared, name.text, () => this.newMap(name.text, leader, arity));
  }

  /** A map like `original` that no name reaches. */
  spareMap(original: number): number {
    const like = this.variables[original];
    return this.variables.push({ ...like, name: `${like.name}.${this.variables.length}`, kind: 'local' }) - 1;
  }

  markAssigned(variable: number): void {
    this.variables[variable] = { ...this.variables[variable], kind: 'shared' };
  }

  private newMap(name: string, leader: string, keys: number): number {
    const [select] = (['select', 'store', 'fill'] as const).map((role) => {
      const arity = { select: keys + 1, store: keys + 2, fill: 1 }[role];
      return this.symbolNumber(`${role} ${leader}`, { name: leader, role, arity, isCommutative: false });
    });
    return this.variables.push({ name, kind: 'input', select }) - 1;
  }

  private symbolNumber(key: string, symbol: FunctionSymbol): number {
    return cached(this.symbolNumbers, key, () => this.symbols.push(symbol) - 1);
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
  return role === 'variable' || role === 'map' ? `a ${role}` : `a ${role} of ${counted(arity, 'argument')}`;
}
