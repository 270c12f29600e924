import { withCommas } from '../../support/wording.js';
import type { Name } from './ast.js';
import { MAX_EXPANDED_NODES, MAX_NESTING } from './input-limits.js';
import { originsOf, type Span } from './source.js';

/** A message about a place in the input. Lines and columns count from 1. */
export interface Diagnostic {
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The text of that line. */
  readonly sourceLine: string;
}

/** The input is wrong. `notes` point to other places that matter, such as an earlier declaration. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly diagnostic: Diagnostic,
    readonly notes: readonly Diagnostic[] = [],
  ) {
    super(`${diagnostic.file}:${diagnostic.line}:${diagnostic.column}: ${diagnostic.message}`);
  }
}

/** Something legal that is probably not what was meant. */
export interface Warning extends Diagnostic {
  readonly kind:
    | 'empty-spec'
    | 'new-symbol'
    | 'likely-typo'
    | 'lost-assignment'
    | 'hand-made-map'
    | 'grouping'
    | 'no-common-end'
    | 'no-output'
    | 'unset-local'
    | 'one-sided-output'
    | 'undecided-comparison'
    | 'unreached-label'
    | 'unreached-assertion'
    | 'unfair-violation'
    | 'implied-by-fairness'
    | 'unreached-premise';
}

function diagnosticAt({ source, start }: Span, message: string): Diagnostic {
  const line = source.lineAt(start);
  return { message, file: source.name, line, column: source.columnAt(start), sourceLine: source.lineText(line) };
}

const MAX_ORIGINS = 6;

/** An error in expanded text also names the members and defines that it came through. */
export function errorAt(span: Span, message: string, note?: { span: Span; message: string }): InputError {
  const origins = originsOf(span)
    .filter(({ text }) => text !== '')
    .slice(-MAX_ORIGINS);
  const phrases = origins.map(
    ({ kind, text }) => ({ member: `in ${text}`, binder: `with ${text}`, define: `through '${text}'` })[kind],
  );
  const uses = origins.filter(({ kind }) => kind === 'define').reverse();
  return new InputError(diagnosticAt(span, phrases.length > 0 ? `${message} (${phrases.join(', ')})` : message), [
    ...(note ? [diagnosticAt(note.span, note.message)] : []),
    ...uses.map((use) => diagnosticAt(use.span, `'${use.text}' is used here`)),
  ]);
}

export function tooDeep(span: Span): InputError {
  return errorAt(span, `once expanded, this is nested too deeply; the limit is ${withCommas(MAX_NESTING)} levels`);
}

export function tooLarge(span: Span): InputError {
  return errorAt(
    span,
    `once expanded, the program is over the limit of ${withCommas(MAX_EXPANDED_NODES)} words and symbols`,
  );
}

export function warningAt(span: Span, kind: Warning['kind'], message: string): Warning {
  return { kind, ...diagnosticAt(span, message) };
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
