import type * as Ast from '../syntax/ast.js';
import type { Origin, Span } from '../syntax/source.js';

/** What a name stands for. The argument of a define is resolved anew at each use, in the scope that it was written in. */
export type Meaning =
  | { readonly kind: 'binder'; readonly binder: Ast.Binder }
  | { readonly kind: 'argument'; readonly value: Ast.Expression; readonly scope: Scope };

/** The names that are bound at one place, and the way there through members, binders and defines. */
export class Scope {
  constructor(
    private readonly locals: ReadonlySet<string> = new Set(),
    private readonly outer?: Scope,
    readonly via?: Origin,
    private readonly meanings: ReadonlyMap<string, Meaning> = new Map(),
  ) {}

  extended(via: Origin | undefined, meanings: readonly (readonly [string, Meaning])[]): Scope {
    return new Scope(this.locals, this, via, new Map(meanings));
  }

  /** A define sees the binders around its use, but not the parameters of the define that uses it. */
  lookUp(name: string): (Meaning & { readonly isPastDefine: boolean }) | undefined {
    let isPastDefine = false;
    for (let scope = this as Scope | undefined; scope; scope = scope.outer) {
      const meaning = scope.meanings.get(name);
      if (meaning && !(isPastDefine && meaning.kind === 'argument')) return { ...meaning, isPastDefine };
      isPastDefine ||= scope.via?.kind === 'define';
    }
    return undefined;
  }

  copyOf(span: Span): Span {
    return this.via ? { source: span.source, start: span.start, end: span.end, via: this.via } : span;
  }

  nameOf({ text, span }: Ast.Name): Ast.Name {
    return { text, span: this.copyOf(span), ...(this.locals.has(text) && { isLocal: true }) };
  }
}
