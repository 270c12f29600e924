import { parseArgs } from 'node:util';
import { nearest } from '../support/wording.js';
import type { Options } from './command-table.js';
import { UsageError } from './usage-error.js';

interface GivenOption {
  readonly name: string;
  /** As it was typed, with its dashes. */
  readonly spelling: string;
  value: string | undefined;
}

const TRUTH_VALUES = ['true', 'false'];
/** A lone dash and a negative number are values. */
const LOOKS_LIKE_OPTION = /^-[^\d.]/;

/** The words of a command line, sorted into operands and options. Names are never used as keys of an object. */
export class GivenArguments {
  readonly operands: string[] = [];
  private readonly given: GivenOption[] = [];

  constructor(args: readonly string[], options: Options) {
    const { tokens } = parseArgs({ args: [...args], options, strict: false, tokens: true });
    let openFlag: GivenOption | undefined;
    for (const token of tokens) {
      if (token.kind === 'positional') {
        if (openFlag && TRUTH_VALUES.includes(token.value)) openFlag.value = token.value;
        else this.operands.push(token.value);
      }
      openFlag = undefined;
      if (token.kind !== 'option') continue;
      const { name, rawName: spelling, value, inlineValue } = token;
      const option = { name, spelling, value };
      if (!inlineValue && LOOKS_LIKE_OPTION.test(value ?? '')) option.value = undefined;
      // `-o=FILE` means `-o FILE`.
      if (inlineValue && !spelling.startsWith('--')) option.value = value.replace(/^=/, '');
      if (value === undefined) openFlag = option;
      this.given.push(option);
    }
  }

  /** Refuses any other option, a missing value, and a value for a flag. */
  requireOnly(options: Options, command: string): void {
    for (const { name, spelling, value } of this.given) {
      if (!Object.hasOwn(options, name)) {
        const guess = nearest(name, Object.keys(options));
        const advice = guess ? `did you mean --${guess}?` : `see 'cupcheck ${command} --help'`;
        throw new UsageError(`unknown argument: ${name}; ${advice}`);
      }
      if (options[name].type === 'string') {
        if (value === undefined) throw new UsageError(`not enough arguments following: ${name}`);
      } else if (value !== undefined && !TRUTH_VALUES.includes(value)) {
        throw new UsageError(`${spelling} takes no value, but was given '${value}'`);
      }
    }
  }

  flag(name: string): boolean {
    const option = this.given.findLast((each) => each.name === name);
    return option !== undefined && option.value !== 'false';
  }

  /** Of an option that may be repeated. */
  values(name: string): string[] {
    return this.given.flatMap((option) => (option.name === name ? (option.value ?? []) : []));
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
}
