import yargs from 'yargs';
import { nearest } from '../../support/wording.js';
import type { Options } from './command-table.js';
import { UsageError } from './usage-error.js';

/** A lone dash and a negative number are values. */
const OPTION = /^(?:--([^=]+)(?:=|$)|-([^\d.-])=?)([^]*)$/;

/** The words of a command line, sorted into operands and options. */
export class GivenArguments {
  readonly operands: string[];
  /** As they were typed, known or not. */
  private readonly names: string[] = [];
  private readonly parsed: Readonly<Record<string, unknown>>;
  private complaint: string | undefined;

  constructor(args: readonly string[], options: Options) {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    const words = [
      ...withValuesAttached(args.slice(0, end), options).flatMap((word) => this.screened(word, options)),
      ...args.slice(end),
    ];
    const parser = yargs().help(false).version(false).locale('en').parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    });
    for (const [name, { type }] of Object.entries(options)) {
      parser.option(name, { type, requiresArg: type === 'string' });
    }
    const parsed = parser.fail((message) => (this.complaint ??= message.replace(/^N/, 'n'))).parseSync(words);
    this.operands = parsed._.map(String);
    this.parsed = parsed;
  }

  /** Refuses any other option, a missing value, and a value for a flag. */
  requireOnly(options: Options, command: string): void {
    const stranger = this.names.find((name) => !Object.hasOwn(options, name));
    if (stranger !== undefined) {
      const guess = nearest(stranger, Object.keys(options));
      throw new UsageError(
        `unknown argument: ${stranger}; ${guess ? `did you mean --${guess}?` : `see 'cupcheck ${command} --help'`}`,
      );
    }
    if (this.complaint !== undefined) throw new UsageError(this.complaint);
  }

  flag(name: string): boolean {
    return this.parsed[name] === true;
  }

  /** Of an option that may be repeated. */
  values(name: string): string[] {
    return [this.parsed[name] ?? []].flat().map(String);
  }

  /** The last one counts. */
  value(name: string): string | undefined {
    return this.values(name).at(-1);
  }

  number(name: string, wanted: string, isValid: (n: number) => boolean): number | undefined {
    const text = this.value(name);
    if (text === undefined) return undefined;
    if (text.trim() === '' || !isValid(Number(text))) throw new UsageError(`--${name} takes ${wanted}, not '${text}'`);
    return Number(text);
  }

  /**
   * The word with its option spelt in full. yargs would read `-ofoo` as four options, take any value of a flag for
   * `false`, and use an unknown name as the key of an object.
   */
  private screened(word: string, options: Options): string[] {
    const option = optionIn(word, options);
    if (!option) return [word];
    const { name, value, hasValue } = option;
    this.names.push(name);
    if (!Object.hasOwn(options, name)) return [];
    if (hasValue && options[name].type === 'boolean' && value !== 'true' && value !== 'false') {
      this.complaint ??= `--${name} takes no value, but was given '${value}'`;
    }
    return hasValue && value === '' ? [`--${name}`, ''] : [hasValue ? `--${name}=${value}` : `--${name}`];
  }
}

function optionIn(word: string, options: Options): { name: string; value: string; hasValue: boolean } | undefined {
  const match = OPTION.exec(word) as [string, string | undefined, string | undefined, string] | null;
  if (!match) return undefined;
  const [, long, letter, value] = match;
  const typed = long ?? letter ?? '';
  const name = Object.keys(options).find((each) => options[each].short === typed) ?? typed;
  return { name, value, hasValue: value !== '' || word.endsWith('=') };
}

/** yargs would take a value such as `-x < 0` for options. What does look like one stays one: the value was forgotten. */
function withValuesAttached(words: readonly string[], options: Options): string[] {
  const isKnown = (word: string): boolean => Object.hasOwn(options, optionIn(word, options)?.name ?? '');
  const attached: string[] = [];
  for (const word of words) {
    const last = optionIn(attached.at(-1) ?? '', options);
    const isDue = last && !last.hasValue && Object.hasOwn(options, last.name) && options[last.name].type === 'string';
    const isValue = /^-[^-]/.test(word) && (!isKnown(word) || /[\s<>]|[!=]=/.test(word));
    if (isDue && isValue) attached[attached.length - 1] = `--${last.name}=${word}`;
    else attached.push(word);
  }
  return attached;
}
