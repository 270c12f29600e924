import { renderError } from '../report/diagnostics.js';
import { asLimit } from '../support/budget.js';
import { InputError } from '../syntax/diagnostic.js';
import { readArguments } from './arguments.js';
import { complain, EXIT, runCommand } from './commands.js';
import { paintFor } from './terminal.js';
import { UsageError } from './usage-error.js';

async function main(): Promise<number> {
  try {
    const invocation = readArguments(process.argv.slice(2));
    if (typeof invocation !== 'string') return await runCommand(invocation);
    process.stdout.write(invocation);
    return EXIT.yes;
  } catch (error) {
    if (error instanceof InputError) process.stderr.write(renderError(error, paintFor(process.stderr)));
    else complain('error', error instanceof UsageError ? error.message : asLimit(error).message);
    return error instanceof InputError || error instanceof UsageError ? EXIT.badInput : EXIT.unknown;
  }
}

// A reader that stops early, such as `head`, is no fault. Any other failure to write must not pass for a result.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  complain('error', `cannot write the output: ${error.message}`);
  process.exit(EXIT.badInput);
});
process.stderr.on('error', () => undefined);

main().then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    complain(
      'error',
      `a fault in cupcheck itself, so there is no verdict; please report it with the input: ${String(error)}`,
    );
    process.exitCode = EXIT.unknown;
  },
);
