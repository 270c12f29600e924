import yargs, { type Argv } from 'yargs';
import {
  COMMANDS,
  DEFINES,
  GENERAL_OPTIONS,
  limitOptions,
  type Command,
  type CommandName,
  type Options,
} from './command-table.js';

const USAGE = `cupcheck COMMAND PROGRAM [options]

A model checker for programs over unknown values and unknown functions.
'cupcheck COMMAND --help' lists a command's options.`;

const EPILOGUE = `PROGRAM may be - for standard input.
Exit codes: 0 all hold, 1 one fails, 2 bad input, 3 unknown or a limit.`;

/** The help on one command, or on all. */
export function helpText(name: CommandName | undefined): string {
  const layout = yargs().scriptName('cupcheck').locale('en').help(false).version(false).epilogue(EPILOGUE);
  if (name === undefined) {
    for (const [each, { summary, examples }] of Object.entries<Command>(COMMANDS)) {
      layout.command(each, summary).example(...examples[0]);
    }
    list(layout.usage(USAGE), 'Options:', GENERAL_OPTIONS);
  } else {
    const command: Command = COMMANDS[name];
    layout.usage(`cupcheck ${name} ${command.operands}\n\n${command.summary}.`).example(command.examples);
    list(layout, 'Options:', { ...command.options, ...DEFINES, ...GENERAL_OPTIONS });
    list(layout, 'Limits:', limitOptions(command));
  }
  let text = '';
  layout.showHelp((help) => (text = help));
  return `${text}\n`;
}

function list(layout: Argv, heading: string, options: Options): void {
  for (const [name, { describe, short }] of Object.entries(options)) {
    layout.option(name, { describe, alias: short, group: heading });
  }
}
