import { suggestion } from '../../support/wording.js';
import { errorAt } from '../syntax/diagnostic.js';
import { canonicalName } from '../syntax/scanner.js';
import { Source } from '../syntax/source.js';

/** Which properties to check, by name. Built-in ones count too. */
export interface Selection {
  /** Without it, all. */
  readonly only?: readonly string[];
  readonly skip?: readonly string[];
}

/** As `names` would have it. Those of a graph need not have come through the scanner. */
export function spelt(name: string, names: readonly string[]): string {
  return names.includes(name) ? name : canonicalName(name);
}

/** Those of `names` that are wanted. A name that is not among them is an error, and so is leaving none. */
export function selected(names: readonly string[], selection: Selection): Set<string> {
  const [only, skip] = [selection.only, selection.skip].map((given = []) => given.map((name) => spelt(name, names)));
  const refusal = (option: string, name: string, message: string): Error =>
    errorAt({ source: new Source(`--${option}`, name), start: 0, end: name.length }, message);
  for (const [option, given] of Object.entries({ only, skip })) {
    const stranger = given.find((name) => !names.includes(name));
    if (stranger !== undefined) {
      throw refusal(option, stranger, `there is no property '${stranger}'${suggestion(stranger, names)}`);
    }
  }
  const wanted = (only.length > 0 ? only : names).filter((name) => !skip.includes(name));
  if (wanted.length === 0 && skip.length > 0) throw refusal('skip', skip[0], 'this leaves no property to check');
  return new Set(wanted);
}
