import type { Span } from './source.js';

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
    | 'undecided-comparison'
    | 'unreached-label'
    | 'unreached-assertion'
    | 'unreached-premise';
}

function diagnosticAt({ source, start }: Span, message: string): Diagnostic {
  const line = source.lineAt(start);
  return { message, file: source.name, line, column: source.columnAt(start), sourceLine: source.lineText(line) };
}

export function errorAt(span: Span, message: string, note?: { span: Span; message: string }): InputError {
  return new InputError(diagnosticAt(span, message), note ? [diagnosticAt(note.span, note.message)] : []);
}

export function warningAt(span: Span, kind: Warning['kind'], message: string): Warning {
  return { kind, ...diagnosticAt(span, message) };
}
