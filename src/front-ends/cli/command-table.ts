/** The commands and their options. Reading the arguments and `--help` both go by this. */
import { DEFAULT_MAX_GHOSTS, DEFAULT_MAX_STATES } from '../../support/budget.js';
import { withCommas } from '../../support/wording.js';
import { DEFAULT_MAX_GRAPH_STATES } from '../library/build.js';
import { FORMATS } from '../library/export-graph.js';

export interface Option {
  readonly type: 'string' | 'boolean';
  readonly describe: string;
  readonly short?: string;
}

export type Options = Readonly<Record<string, Option>>;

export interface Command {
  readonly operands: string;
  /** How many of the first files are programs. Any others are specs. */
  readonly programs: 1 | 2;
  readonly takesSpecs: boolean;
  readonly summary: string;
  readonly maxStates: number;
  readonly options: Options;
  readonly examples: [string, string][];
}

export type CommandName = keyof typeof COMMANDS;

const valued = (describe: string): Option => ({ type: 'string', describe });
const repeated = (describe: string): Option => valued(`${describe}; may be repeated`);
const flag = (describe: string): Option => ({ type: 'boolean', describe });

export const GENERAL_OPTIONS: Options = {
  help: { ...flag('Show help'), short: 'h' },
  version: flag('Show version number'),
};

const FORMULAS = {
  ctl: repeated('Add a CTL formula'),
  ltl: repeated('Add an LTL formula'),
};
const SELECTION = {
  only: repeated('Take only this property'),
  skip: repeated('Leave out this property'),
};
export const DEFINES = { define: { ...repeated('Give a const another value, as in -D N=5'), short: 'D' } };
const SEARCH: Options = {
  any: repeated('Take every value of this const, from 1 or as in N=3'),
  'no-reduce': flag('Use no covering, invisible steps or symmetry'),
  'no-lemmas': flag('Only enumerate states'),
};
const JSON_OUTPUT = { json: flag('Print one JSON object'), verbose: flag('Print every step and every fact') };
const EVIDENCE = {
  ...JSON_OUTPUT,
  html: valued('Also write a page on which to explore the results'),
  itf: valued('Also write the first trace in the Informal Trace Format'),
};

export const COMMANDS = {
  check: {
    operands: 'PROGRAM [SPEC...]',
    programs: 1,
    takesSpecs: true,
    summary: 'Decide assertions and CTL and LTL properties',
    maxStates: DEFAULT_MAX_STATES,
    options: {
      ...FORMULAS,
      ...SELECTION,
      ...EVIDENCE,
      ...SEARCH,
    },
    examples: [
      ['cupcheck check lock.upl lock.spec', 'Check a program against a spec'],
      ["cupcheck check lock.upl --ltl 'F @done'", 'Check one formula'],
      ['cupcheck check lock.upl --any N', 'Check it for any number of processes'],
      ['cupcheck check lock.upl --html out.html', 'Step through the traces in a browser'],
    ],
  },
  equiv: {
    operands: 'OLD NEW',
    programs: 2,
    takesSpecs: false,
    summary: 'Decide whether two programs do the same',
    maxStates: DEFAULT_MAX_STATES,
    options: { on: repeated('Compare only this variable or map'), ...SELECTION, ...EVIDENCE },
    examples: [
      ['cupcheck equiv loop.upl unrolled.upl', 'Prove a transformation'],
      ['cupcheck equiv a.upl b.upl --on sum', 'Compare one output'],
    ],
  },
  export: {
    operands: 'PROGRAM [SPEC...]',
    programs: 1,
    takesSpecs: true,
    summary: 'Write the model for Graphviz, SPIN or NuSMV',
    maxStates: DEFAULT_MAX_GRAPH_STATES,
    options: {
      ...FORMULAS,
      ...SELECTION,
      format: valued(`One of ${FORMATS.join(', ')}`),
      output: { ...valued('Write to this file, whose ending implies the format'), short: 'o' },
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
    programs: 1,
    takesSpecs: false,
    summary: 'Decide whether a program is coherent',
    maxStates: DEFAULT_MAX_STATES,
    options: JSON_OUTPUT,
    examples: [['cupcheck coherence lock.upl', 'Find a step that needs a lost value']],
  },
  invariants: {
    operands: 'PROGRAM [SPEC...]',
    programs: 1,
    takesSpecs: true,
    summary: 'Print the lemmas of a proof, or what holds at each line',
    maxStates: DEFAULT_MAX_STATES,
    options: {
      ...SELECTION,
      smt2: flag('Print a certificate for z3, or for cvc5 --incremental'),
      strict: flag('With --smt2, exit 1 or 3 unless every assertion is certified'),
      ...SEARCH,
      ...JSON_OUTPUT,
    },
    examples: [['cupcheck invariants a.upl --smt2', 'Print a proof for z3 to confirm']],
  },
} satisfies Record<string, Command>;

export function isCommand(name: string | undefined): name is CommandName {
  return name !== undefined && Object.hasOwn(COMMANDS, name);
}

export function limitOptions({ maxStates }: Command): Options {
  return {
    'max-states': valued(`Most states of a model (default ${withCommas(maxStates)})`),
    'max-ghosts': valued(`Most values kept beyond the variables (default ${DEFAULT_MAX_GHOSTS})`),
    timeout: valued('Most seconds for the whole command (default: no limit)'),
    'max-memory': valued('Most megabytes (default: half of what is there)'),
  };
}

export function optionsOf(command: Command): Options {
  return { ...command.options, ...DEFINES, ...limitOptions(command), ...GENERAL_OPTIONS };
}
