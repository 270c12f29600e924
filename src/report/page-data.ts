/** What the HTML report's script is given. */
import type { Path } from '../support/kripke.js';
import type { Trace } from '../explanation/results.js';

export interface PageProperty {
  readonly heading: string;
  /** The reason for `unknown`, how the trace ends, or why there is none. */
  readonly note: string;
  readonly trace?: Trace;
  readonly tables: readonly string[];
  /** The state of each step, in the picture. */
  readonly path?: Path;
}

export interface PageData {
  readonly properties: readonly PageProperty[];
  /** The property to show first. */
  readonly first: number;
}
