import { extname } from 'node:path';
import yargs, { type Argv, type Options } from 'yargs';
import { FORMATS, type Format } from '../export/formats.js';
import { DEFAULT_MAX_GHOSTS, DEFAULT_MAX_STATES, type Limits } from '../support/budget.js';
import { listed, suggestion, withCommas } from '../support/wording.js';
import { DEFAULT_MAX_GRAPH_STATES } from '../library/build.js';
import { DEFAULT_MAX_INVARIANT_STATES } from '../invariants/invariants.js';
import { UsageError } from './usage-error.js';

/** Set by the build. */
declare const CUPCHECK_VERSION: string;

export interface Invocation {
  readonly command: keyof typeof COMMANDS;
  readonly program: string;
  readonly specs: readonly string[];
  readonly ctl: readonly string[];
  readonly ltl: readonly string[];
  readonly limits: Limits;
  readonly json: boolean;
  readonly smt2: boolean;
  readonly minimize: boolean;
  readonly html?: string;
  readonly output?: string;
  readonly format?: Format;
  readonly trace?: string;
}

interface Command {
  readonly operands: string;
  readonly summary: string;
  readonly maxStates: number;
  readonly options: Record<string, Options>;
  readonly examples: [string, string][];
}

const valued = (describe: string): Options => ({ type: 'string', requiresArg: true, describe });
const flag = (describe: string): Options => ({ type: 'boolean', describe });

const FORMULAS = {
  ctl: valued('Add a CTL formula; may be repeated'),
  ltl: valued('Add an LTL formula; may be repeated'),
};
const JSON_OUTPUT = { json: flag('Print one JSON object') };

const COMMANDS = {
  check: {
    operands: 'PROGRAM [SPEC...]',
    summary: 'Decide assertions and CTL and LTL properties',
    maxStates: DEFAULT_MAX_STATES,
    options: { ...FORMULAS, ...JSON_OUTPUT, html: valued('Also write a page on which to explore the results') },
    examples: [
      ['cupcheck check lock.upl lock.spec', 'Check a program against a spec'],
      ["cupcheck check lock.upl --ltl 'F @done'", 'Check one formula'],
      ['cupcheck check lock.upl --html out.html', 'Step through the traces in a browser'],
    ],
  },
  export: {
    operands: 'PROGRAM [SPEC...]',
    summary: 'Write the model for Graphviz, SPIN or NuSMV',
    maxStates: DEFAULT_MAX_GRAPH_STATES,
    options: {
      ...FORMULAS,
      format: valued(`One of ${FORMATS.join(', ')}`),
      output: { ...valued('Write to this file, whose ending implies the format'), alias: 'o' },
      minimize: flag('Merge the states that no property can tell apart'),
      trace: valued("In DOT and SVG, highlight this property's trace"),
    },
    examples: [
      ['cupcheck export lock.upl -o lock.svg', 'Draw the model'],
      ['cupcheck export a.upl a.spec -o a.pml', 'Get a second opinion from SPIN'],
    ],
  },
  coherence: {
    operands: 'PROGRAM',
    summary: 'Decide whether a program is coherent',
    maxStates: DEFAULT_MAX_STATES,
    options: JSON_OUTPUT,
    examples: [['cupcheck coherence lock.upl', 'Find a step that needs a lost value']],
  },
  invariants: {
    operands: 'PROGRAM',
    summary: 'Say what holds at each line',
    maxStates: DEFAULT_MAX_INVARIANT_STATES,
    options: { smt2: flag('Print a certificate for an SMT solver'), ...JSON_OUTPUT },
    examples: [['cupcheck invariants a.upl --smt2', 'Print a proof for z3 to confirm']],
  },
} satisfies Record<string, Command>;

const ENDINGS = new Map<string, Format>([
  ...FORMATS.map((format): [string, Format] => [`.${format}`, format]),
  ['.gv', 'dot'],
  ['.pml', 'promela'],
]);

const USAGE = `cupcheck COMMAND PROGRAM [options]

A model checker for programs over unknown values and unknown functions.
'cupcheck COMMAND --help' lists a command's options.`;

const EPILOGUE = `PROGRAM may be - for standard input.
Exit codes: 0 all hold, 1 one fails, 2 bad input, 3 unknown or a limit.`;

/** What to do, or the text to print for `--help` and `--version`. */
export function readArguments(args: readonly string[]): Invocation | string {
  let printed = '';
  const parsed = parserFor(args.find((arg) => Object.hasOwn(COMMANDS, arg))).parseSync(args, {}, (error, _, output) => {
    if (error) {
      throw new UsageError(`${error.message.replace(/^./, (first) => first.toLowerCase())}; see 'cupcheck --help'`);
    }
    printed = output;
  });
  // Numbers are read as strings, for better messages, so yargs's notes on types would mislead.
  if (printed !== '') return `${printed.replace(/\s+\[(string|boolean)\]$/gm, '')}\n`;
  const values = (name: string): string[] => [parsed[name] ?? []].flat().map(String);
  const value = (name: string): string | undefined => values(name).at(-1);
  const operands = parsed._.map(String);
  if (operands.at(0) === 'help') return readArguments([...operands.slice(1), '--help']);
  const command = commandNamed(operands.at(0));
  const [program, specs] = [operands.at(1), operands.slice(2)];
  if (program === undefined) throw new UsageError(`name a program: cupcheck ${command} ${COMMANDS[command].operands}`);
  if (specs.length > 0 && !COMMANDS[command].operands.includes('SPEC')) {
    throw new UsageError(`'${command}' takes one program and no spec`);
  }
  if (parsed.smt2 && parsed.json) throw new UsageError('choose either --smt2 or --json');
  return {
    command,
    program,
    specs,
    ctl: values('ctl'),
    ltl: values('ltl'),
    limits: {
      maxStates: numberOf('max-states', value, 'a whole number from 1', (n) => Number.isInteger(n) && n >= 1),
      maxGhosts: numberOf('max-ghosts', value, 'a whole number from 0', (n) => Number.isInteger(n) && n >= 0),
      timeout: numberOf('timeout', value, 'a positive number of seconds', (n) => n > 0),
      maxMemory: numberOf('max-memory', value, 'a positive number of megabytes', (n) => n > 0),
    },
    json: parsed.json === true,
    smt2: parsed.smt2 === true,
    minimize: parsed.minimize === true,
    html: value('html'),
    output: value('output'),
    format: command === 'export' ? formatOf(value('format'), value('output')) : undefined,
    trace: value('trace'),
  };
}

/**
 * Each command has a parser of its own. yargs's dispatch would lay out the help text on every run, and its declared
 * operands would lose a lone `-`.
 */
function parserFor(name: string | undefined): Argv {
  const parser = yargs()
    .scriptName('cupcheck')
    .locale('en')
    .version(CUPCHECK_VERSION)
    .alias('help', 'h')
    .strictOptions()
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .epilogue(EPILOGUE);
  const commands = new Map(Object.entries<Command>(COMMANDS));
  const command = commands.get(name ?? '');
  if (command === undefined) {
    for (const [each, { summary, examples }] of commands) parser.command(each, summary).example(...examples[0]);
    return parser.usage(USAGE);
  }
  const limits = {
    'max-states': valued(`Most states of a model (default ${withCommas(command.maxStates)})`),
    'max-ghosts': valued(`Most values kept beyond the variables (default ${DEFAULT_MAX_GHOSTS})`),
    timeout: valued('Most seconds (default: no limit)'),
    'max-memory': valued('Most megabytes (default: half of what is there)'),
  };
  return parser
    .usage(`cupcheck ${name ?? ''} ${command.operands}\n\n${command.summary}.`)
    .options({ ...command.options, ...limits })
    .group([...Object.keys(command.options), 'help', 'version'], 'Options:')
    .group(Object.keys(limits), 'Limits:')
    .example(command.examples);
}

function commandNamed(name: string | undefined): Invocation['command'] {
  const names = Object.keys(COMMANDS);
  if (name === undefined) throw new UsageError(`name a command: ${listed(names, 'or')}; see 'cupcheck --help'`);
  if (names.includes(name)) return name as Invocation['command'];
  throw new UsageError(
    `there is no command '${name}'${name.includes('.') ? `; did you mean 'check ${name}'?` : suggestion(name, names)}`,
  );
}

function numberOf(
  option: string,
  value: (name: string) => string | undefined,
  wanted: string,
  isValid: (n: number) => boolean,
): number | undefined {
  const text = value(option);
  if (text === undefined) return undefined;
  if (text.trim() === '' || !isValid(Number(text))) throw new UsageError(`--${option} takes ${wanted}, not '${text}'`);
  return Number(text);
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
