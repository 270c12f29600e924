import { extname, resolve } from 'node:path';
import { canonicalName } from '../../language/syntax/scanner.js';
import type { AnySizes } from '../../models/symbolic/sizes.js';
import type { Limits } from '../../support/budget.js';
import { listed, suggestion } from '../../support/wording.js';
import { FORMATS, type Format } from '../library/export-graph.js';
import { COMMANDS, isCommand, optionsOf, type CommandName } from './command-table.js';
import { GivenArguments } from './given-arguments.js';
import { helpText } from './help.js';
import { UsageError } from './usage-error.js';

/** Set by the build. */
declare const CUPCHECK_VERSION: string;

export interface Invocation {
  readonly command: CommandName;
  /** The program or programs, and then the specs. */
  readonly files: readonly string[];
  readonly on: readonly string[];
  readonly ctl: readonly string[];
  readonly ltl: readonly string[];
  readonly only: readonly string[];
  readonly skip: readonly string[];
  readonly defines: Readonly<Record<string, string>>;
  readonly limits: Limits;
  readonly any: AnySizes;
  readonly reduce: boolean;
  readonly lemmas: boolean;
  readonly verbose: boolean;
  readonly json: boolean;
  readonly smt2: boolean;
  readonly strict: boolean;
  readonly minimize: boolean;
  readonly html?: string;
  readonly itf?: string;
  readonly output?: string;
  readonly format?: Format;
  readonly trace?: string;
}

const ENDINGS = new Map<string, Format>([
  ...FORMATS.map((format): [string, Format] => [`.${format}`, format]),
  ['.gv', 'dot'],
  ['.pml', 'promela'],
]);

/** What to do, or the text to print for `--help` and `--version`. */
export function readArguments(args: readonly string[]): Invocation | string {
  // An option may stand before the command, so those of all commands are needed to tell values from operands.
  const everyOption = Object.values(COMMANDS).flatMap((command) => Object.entries(optionsOf(command)));
  const given = new GivenArguments(args, Object.fromEntries(everyOption));
  const [name, ...files] = [given.operands.at(0), ...given.operands.slice(1)];
  if (name === 'help' || given.flag('help')) return helpText(given.operands.find(isCommand));
  if (given.flag('version')) return `${CUPCHECK_VERSION}\n`;
  const command = commandNamed(name);
  given.requireOnly(optionsOf(COMMANDS[command]), command);
  const { operands, programs, takesSpecs } = COMMANDS[command];
  if (files.length < programs) {
    throw new UsageError(`name ${programs > 1 ? 'two programs' : 'a program'}: cupcheck ${command} ${operands}`);
  }
  if (files.length > programs && !takesSpecs) {
    throw new UsageError(`'${command}' takes ${programs > 1 ? 'two programs' : 'one program'} and no spec`);
  }
  return requireConsistent({
    command,
    files,
    on: given.values('on'),
    ctl: given.values('ctl'),
    ltl: given.values('ltl'),
    only: given.values('only'),
    skip: given.values('skip'),
    defines: Object.fromEntries(given.values('define').map(definitionIn)),
    any: Object.fromEntries(given.values('any').map(leastSizeIn)),
    lemmas: !given.flag('no-lemmas'),
    reduce: !given.flag('no-reduce'),
    verbose: given.flag('verbose'),
    limits: {
      maxStates: given.number('max-states', 'a whole number from 1', (n) => Number.isInteger(n) && n >= 1),
      maxGhosts: given.number('max-ghosts', 'a whole number from 0', (n) => Number.isInteger(n) && n >= 0),
      timeout: given.number('timeout', 'a positive number of seconds', (n) => n > 0),
      maxMemory: given.number('max-memory', 'a positive number of megabytes', (n) => n > 0),
    },
    json: given.flag('json'),
    smt2: given.flag('smt2'),
    strict: given.flag('strict'),
    minimize: given.flag('minimize'),
    html: given.value('html'),
    itf: given.value('itf'),
    output: given.value('output'),
    format: command === 'export' ? formatOf(given.value('format'), given.value('output')) : undefined,
    trace: given.values('trace').map(canonicalName).at(-1),
  });
}

function requireConsistent(invocation: Invocation): Invocation {
  const { files, json, smt2, strict, html, itf, format, trace } = invocation;
  if (files.filter((path) => path === '-').length > 1) {
    throw new UsageError('standard input can be read only once');
  }
  const twice = Object.keys(invocation.any).find((name) => Object.hasOwn(invocation.defines, name));
  if (twice !== undefined) {
    throw new UsageError(`choose either --any ${twice} or -D ${twice}=…; '--any ${twice}=3' starts from 3`);
  }
  if (!invocation.lemmas && Object.keys(invocation.any).length > 0) {
    throw new UsageError('--any needs lemmas, so it does not go with --no-lemmas');
  }
  if (smt2 && json) throw new UsageError('choose either --smt2 or --json');
  if (strict && !smt2) throw new UsageError('--strict goes with --smt2');
  if (html === '-' || itf === '-') throw new UsageError(`--${html === '-' ? 'html' : 'itf'} takes the name of a file`);
  if (html !== undefined && itf !== undefined && resolve(html) === resolve(itf)) {
    throw new UsageError('--html and --itf name the same file');
  }
  if (trace !== undefined && format !== 'dot' && format !== 'svg') {
    throw new UsageError('--trace goes with the formats dot and svg');
  }
  return invocation;
}

function definitionIn(text: string): [string, string] {
  const sign = text.indexOf('=');
  if (sign < 1) throw new UsageError(`-D takes NAME=VALUE, not '${text}'`);
  return [canonicalName(text.slice(0, sign).trim()), text.slice(sign + 1)];
}

function leastSizeIn(text: string): [string, number] {
  const [, name, least = '1'] = (/^([^=]+)(?:=\s*(\d{1,4}))?$/.exec(text) ?? []) as (string | undefined)[];
  if (name === undefined) {
    throw new UsageError(`--any takes a const, as in 'N', or one with its least value, as in 'N=3', and not '${text}'`);
  }
  return [name.trim(), Number(least)];
}

function commandNamed(name: string | undefined): CommandName {
  const names = Object.keys(COMMANDS);
  if (name === undefined) throw new UsageError(`name a command: ${listed(names, 'or')}; see 'cupcheck --help'`);
  if (isCommand(name)) return name;
  throw new UsageError(
    `there is no command '${name}'${name.includes('.') ? `; did you mean 'check ${name}'?` : suggestion(name, names)}`,
  );
}

function formatOf(name: string | undefined, output: string | undefined): Format {
  const format = name === undefined ? ENDINGS.get(extname(output ?? '').toLowerCase()) : ENDINGS.get(`.${name}`);
  if (format !== undefined) return format;
  const choices = listed(FORMATS, 'or');
  throw new UsageError(
    name === undefined
      ? `${output === undefined ? '' : `'${output}' implies no format; `}choose a --format: ${choices}`
      : `there is no format '${name}'; choose ${choices}`,
  );
}
