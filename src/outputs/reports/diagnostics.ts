import type { Diagnostic, InputError } from '../../language/syntax/diagnostic.js';
import { widthOf, type Paint } from './terminal-text.js';

const COLOURS = { error: 'red', warning: 'yellow', note: 'faint' } as const;
/** Of a very long line, this many characters on each side of the caret are shown. */
const CONTEXT = 100;

export function renderDiagnostic(diagnostic: Diagnostic, severity: keyof typeof COLOURS, paint: Paint): string {
  const { file, line, column, message, sourceLine } = diagnostic;
  const heading = `${paint('bold', `${file}:${line}:${column}:`)} ${paint(COLOURS[severity], `${severity}:`)} ${message}`;
  // A control character in the user's file must not reach the terminal.
  // eslint-disable-next-line no-control-regex
  const characters = Array.from(sourceLine.replace(/[\0-\x08\x0a-\x1f\x7f-\x9f]/g, '\ufffd'));
  const start = Math.max(0, column - 1 - CONTEXT);
  const before = (start > 0 ? '…' : '') + characters.slice(start, column - 1).join('');
  const after =
    characters.slice(column - 1, column + CONTEXT).join('') + (characters.length > column + CONTEXT ? '…' : '');
  // Tabs stay tabs, so that the caret lines up at any tab width.
  const indent = before.replace(/[^\t]+/g, (run) => ' '.repeat(widthOf(run)));
  return `${heading}\n${before}${after}\n${indent}${paint(COLOURS[severity], '^')}\n`;
}

export function renderError({ diagnostic, notes }: InputError, paint: Paint): string {
  return (
    renderDiagnostic(diagnostic, 'error', paint) + notes.map((note) => renderDiagnostic(note, 'note', paint)).join('')
  );
}
