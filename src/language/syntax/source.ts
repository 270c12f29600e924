/** A text, and the name that messages call it by. */
export class Source {
  private static count = 0;
  readonly id = Source.count++;
  readonly text: string;
  private readonly lineStarts = [0];

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.text = text.replace(/^\ufeff/, '').replace(/\r\n?|[\u0085\u2028\u2029]/g, '\n');
    for (let end = this.text.indexOf('\n'); end >= 0; end = this.text.indexOf('\n', end + 1)) {
      this.lineStarts.push(end + 1);
    }
  }

  /** Lines count from 1. */
  lineAt(offset: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  /** Columns count code points, from 1. */
  columnAt(offset: number): number {
    return Array.from(this.text.slice(this.lineStarts[this.lineAt(offset) - 1], offset)).length + 1;
  }

  lineText(line: number): string {
    const end = line < this.lineStarts.length ? this.lineStarts[line] - 1 : this.text.length;
    return this.text.slice(this.lineStarts[line - 1], end);
  }
}

export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly via?: Origin;
}

/** One step of the expansion that made a copy of some text. */
export interface Origin {
  readonly kind: 'member' | 'binder' | 'define';
  /** `P(2)`, `i = 2`, or the name of the define. Before expansion, a member or a binder has none. */
  readonly text: string;
  /** Where the step was taken. Its own `via` is the step before. */
  readonly span: Span;
}

/** The steps that led to a span, outermost first. */
export function originsOf(span: Span): Origin[] {
  const origins: Origin[] = [];
  for (let origin = span.via; origin; origin = origin.span.via) origins.push(origin);
  return origins.reverse();
}

/** The same for all copies of one piece of text. */
export function placeOf({ source, start, end }: Span): string {
  return `${source.id} ${start} ${end}`;
}

export function spanning(from: Span, to: Span): Span {
  return { source: from.source, start: from.start, end: to.end };
}

export function lineOf(span: Span): number {
  return span.source.lineAt(span.start);
}

/** The values of the `for`s and quantifiers around a span: `i = 1, j = 2`. */
export function membersOf(span: Span): string {
  return originsOf(span)
    .flatMap(({ kind, text }) => (kind === 'binder' ? [text] : []))
    .join(', ');
}
