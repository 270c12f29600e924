import { basename } from 'node:path';
import { certificate } from '../export/certificate.js';
import type { Exported } from '../export/text.js';
import { exportGraph, requireDrawable } from '../export/formats.js';
import { renderDiagnostic } from '../report/diagnostics.js';
import { renderPage } from '../report/html.js';
import { renderCoherence, renderInvariants, renderReport } from '../report/summary.js';
import type { Limits } from '../support/budget.js';
import { present } from '../support/collections.js';
import { suggestion } from '../support/wording.js';
import type { Warning } from '../syntax/diagnostic.js';
import { build } from '../library/build.js';
import { coherence, invariants } from '../library/analyses.js';
import { minimize } from '../library/minimize.js';
import { parse, taskOf, type Input, type Problem } from '../library/problem.js';
import { Verification } from '../ladder/verification.js';
import type { Invocation } from './arguments.js';
import { checkOutput, readInput, writeOutput } from './files.js';
import { defaultMaxMemory } from './memory.js';
import { paintFor, ProgressLine, unlessInterrupted } from './terminal.js';
import { UsageError } from './usage-error.js';

export const EXIT = { yes: 0, no: 1, badInput: 2, unknown: 3 } as const;

/** Runs a command, and returns its exit code. */
export async function runCommand(invocation: Invocation): Promise<number> {
  const paths = [invocation.program, ...invocation.specs];
  if (paths.filter((path) => path === '-').length > 1) throw new UsageError('standard input can be read only once');
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(await readInput(path));
  const problem = parse(inputs[0], { specs: inputs.slice(1), ctl: invocation.ctl, ltl: invocation.ltl });
  for (const path of [invocation.html, invocation.output]) {
    if (path !== undefined && path !== '-') checkOutput(path, paths);
  }
  const run = new Run(invocation, problem);
  try {
    return await run[invocation.command]();
  } finally {
    run.progress.clear();
  }
}

class Run {
  readonly progress = new ProgressLine();
  private readonly limits: Limits;

  constructor(
    private readonly invocation: Invocation,
    private readonly problem: Problem,
  ) {
    const { limits } = invocation;
    this.limits = { ...limits, maxMemory: limits.maxMemory ?? defaultMaxMemory(), onProgress: this.progress.update };
    this.warn(problem.warnings);
  }

  async check(): Promise<number> {
    const { problem, limits } = this;
    const { html } = this.invocation;
    if (html === '-') throw new UsageError('--html takes the name of a file');
    const verification = new Verification(taskOf(problem), limits, html !== undefined);
    const report = unlessInterrupted(() => verification.run()) ?? verification.report('the check was interrupted');
    this.warn(report.warnings.slice(problem.warnings.length));
    this.print(report, renderReport);
    if (html !== undefined) writeOutput(html, await renderPage(problem, report, verification.pictures, limits));
    const verdicts = report.properties.map(({ verdict }) => verdict);
    return verdicts.includes('fails') ? EXIT.no : verdicts.includes('unknown') ? EXIT.unknown : EXIT.yes;
  }

  async export(): Promise<number> {
    const { output = '-', trace } = this.invocation;
    const format = present(this.invocation.format);
    if (trace !== undefined) {
      if (format !== 'dot' && format !== 'svg') throw new UsageError('--trace goes with the formats dot and svg');
      const names = taskOf(this.problem).properties.map(({ name }) => name);
      if (!names.includes(trace)) throw new UsageError(`there is no property '${trace}'${suggestion(trace, names)}`);
    }
    const graph = build(this.problem, {
      ...this.limits,
      exact: format === 'promela' || format === 'smv',
      admit: format === 'svg' && !this.invocation.minimize ? requireDrawable : undefined,
    });
    this.progress.clear();
    const fileName = output === '-' ? undefined : basename(output);
    const { text, warnings } = await exportGraph(this.invocation.minimize ? minimize(graph) : graph, format, {
      trace,
      fileName,
    });
    const marked = graph.graph().exact
      ? []
      : ['no exact model was found within the limits; the inexact parts are marked'];
    this.deliver({ text, warnings: [...marked, ...warnings] }, output);
    return EXIT.yes;
  }

  coherence(): number {
    const report = coherence(this.problem, this.limits);
    this.print(report, renderCoherence);
    return report.coherent ? EXIT.yes : EXIT.no;
  }

  invariants(): number {
    if (this.invocation.smt2) this.deliver(certificate(this.problem, this.limits), '-');
    else this.print(invariants(this.problem, this.limits), renderInvariants);
    return EXIT.yes;
  }

  private deliver({ text, warnings }: Exported, output: string): void {
    this.progress.clear();
    for (const warning of warnings) complain('warning', warning);
    if (output === '-') process.stdout.write(text);
    else writeOutput(output, text);
  }

  private print<Result>(result: Result, render: (result: Result, paint: ReturnType<typeof paintFor>) => string): void {
    this.progress.clear();
    process.stdout.write(
      this.invocation.json ? `${JSON.stringify(result, null, 2)}\n` : render(result, paintFor(process.stdout)),
    );
  }

  private warn(warnings: readonly Warning[]): void {
    this.progress.clear();
    for (const warning of warnings) {
      process.stderr.write(renderDiagnostic(warning, 'warning', paintFor(process.stderr)));
    }
  }
}

/** A message that has no place in the input. */
export function complain(severity: 'error' | 'warning', message: string): void {
  process.stderr.write(
    `cupcheck: ${paintFor(process.stderr)(severity === 'error' ? 'red' : 'yellow', `${severity}:`)} ${message}\n`,
  );
}
