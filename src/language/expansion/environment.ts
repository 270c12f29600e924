import { cached, present } from '../../support/collections.js';
import type * as Ast from '../syntax/ast.js';
import type { Origin, Span } from '../syntax/source.js';

/** The values of the binders around one place, and the members that it belongs to. It is never changed, only extended. */
export class Environment {
  private copies: Map<Origin, Origin> | undefined;

  /** `origin` is the step that made it, for the binder or the family that is named at `source`. */
  constructor(
    private readonly outer?: Environment,
    private readonly step?: { readonly source: Span; readonly origin?: Origin; readonly value?: Ast.Expression },
  ) {}

  extended(kind: 'binder' | 'member', { span }: Ast.Name, text: string, value?: Ast.Expression): Environment {
    return new Environment(this, { source: span, origin: { kind, text, span: this.copyOf(span) }, value });
  }

  /** A binder over `*` makes no copies, so it is no step on the way to one. */
  withAnyValue(value: Ast.AnyValue): Environment {
    const { span } = value.name;
    return new Environment(this, { source: span, origin: this.copyOf(span).via, value });
  }

  valueOf({ name }: Ast.Binder): Ast.Expression {
    return present(this.stepFor(name.span).value);
  }

  /** With the values of the binders on the way there. */
  copyOf(span: Span): Span {
    const { via, source, start, end } = span;
    if (!via || !this.step) return span;
    if (via.kind !== 'define') return { source, start, end, via: this.stepFor(via.span).origin };
    this.copies ??= new Map();
    return { source, start, end, via: cached(this.copies, via, () => ({ ...via, span: this.copyOf(via.span) })) };
  }

  nameOf(name: Ast.Name): Ast.Name {
    return name.span.via ? { ...name, span: this.copyOf(name.span) } : name;
  }

  private stepFor(source: Span): NonNullable<Environment['step']> {
    let { step, outer } = this as Environment;
    while (step?.source !== source) ({ step, outer } = present(outer));
    return step;
  }
}
