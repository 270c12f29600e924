import { InputError } from '../../language/syntax/diagnostic.js';
import { renderError } from '../../outputs/reports/diagnostics.js';
import { asLimit, Budget } from '../../support/budget.js';
import { Meter } from '../../support/meter.js';
import { readArguments } from './arguments.js';
import { runCommand } from './commands.js';
import { defaultMaxMemory } from './memory.js';
import { ignore, Output, send } from './output.js';
import { EXIT } from './results.js';
import { complain, paintFor, ProgressLine } from './terminal.js';
import { UsageError } from './usage-error.js';
import { inTime } from './waiting.js';

const PROCESS_START = 0;

async function main(): Promise<void> {
  const progress = new ProgressLine();
  let budget = new Budget();
  try {
    const invocation = readArguments(process.argv.slice(2));
    if (typeof invocation === 'string') {
      await new Output('-').write(invocation, budget);
      process.exitCode = EXIT.yes;
      return;
    }
    budget = new Budget({
      ...invocation.limits,
      maxMemory: invocation.limits.maxMemory ?? defaultMaxMemory(),
      onProgress: progress.update,
      meter: new Meter(PROCESS_START),
    });
    process.exitCode = await runCommand(invocation, budget, progress);
  } catch (error) {
    progress.clear();
    process.exitCode = explain(error);
  }
  // After a time limit, a pipe that nobody serves may still be open, and would keep the process alive.
  await inTime('writing messages', budget, send(process.stderr, '')).catch(() => undefined);
  process.exit();
}

/** Prints an error, and returns its exit code. */
function explain(error: unknown): number {
  if (error instanceof InputError) process.stderr.write(renderError(error, paintFor(process.stderr)));
  else complain('error', error instanceof UsageError ? error.message : describeFailure(error));
  return error instanceof InputError || error instanceof UsageError ? EXIT.badInput : EXIT.unknown;
}

function describeFailure(error: unknown): string {
  try {
    return asLimit(error).message;
  } catch {
    return `a fault in cupcheck itself, so there is no verdict; please report it with the input: ${String(error)}`;
  }
}

for (const stream of [process.stdout, process.stderr]) stream.on('error', ignore);
// Should the event loop run dry before there is a result, that must not read as success.
process.exitCode = EXIT.unknown;
void main();
