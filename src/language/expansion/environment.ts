import type { Expression, Name } from '../syntax/ast.js';
import type { Origin, Span } from '../syntax/source.js';

/** What a binder or the parameter of a define stands for. An argument is expanded anew at each use. */
export type Meaning =
  | { readonly kind: 'binder'; readonly value: Expression }
  | { readonly kind: 'argument'; readonly value: Expression; readonly environment: Environment };

/** The names in scope at one place, and how expansion got there. It is never changed, only extended. */
export class Environment {
  constructor(
    private readonly outer?: Environment,
    readonly via?: Origin,
    private readonly meanings: ReadonlyMap<string, Meaning> = new Map(),
  ) {}

  extended(origin: Origin, meanings: Iterable<[string, Meaning]> = []): Environment {
    return new Environment(this, { ...origin, span: this.copyOf(origin.span) }, new Map(meanings));
  }

  /** A define sees the binders around its use, but not the parameters of the define that uses it. */
  lookUp(name: string, isPastDefine = false): (Meaning & { readonly isPastDefine: boolean }) | undefined {
    const meaning = this.meanings.get(name);
    if (meaning && !(isPastDefine && meaning.kind === 'argument')) return { ...meaning, isPastDefine };
    return this.outer?.lookUp(name, isPastDefine || this.via?.kind === 'define');
  }

  copyOf(span: Span): Span {
    return this.via ? { source: span.source, start: span.start, end: span.end, via: this.via } : span;
  }

  nameOf({ text, span }: Name): Name {
    return { text, span: this.copyOf(span) };
  }
}
