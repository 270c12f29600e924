import { basename } from 'node:path';
import type { ModelGraph } from '../abstraction/model-graph.js';
import type { Report } from '../explanation/results.js';
import { certificate } from '../export/certificate.js';
import { exportGraph, exportPicture } from '../export/formats.js';
import { toItf } from '../export/itf.js';
import { requireDrawable } from '../export/svg.js';
import type { Exported } from '../export/text.js';
import { Verification } from '../ladder/verification.js';
import { coherence, invariants, verificationOf } from '../library/analyses.js';
import { build } from '../library/build.js';
import { minimize } from '../library/minimize.js';
import { compileProblem, taskOf, validateInit, type Input, type Problem } from '../library/problem.js';
import { renderDiagnostic } from '../report/diagnostics.js';
import { renderPage } from '../report/html.js';
import { renderCoherence, renderInvariants, renderReport } from '../report/summary.js';
import type { Style } from '../report/trace-text.js';
import { asLimit, Budget, during, LimitError, type Limits } from '../support/budget.js';
import { present } from '../support/collections.js';
import { runStoppable } from '../support/host.js';
import { suggestion } from '../support/wording.js';
import type { Warning } from '../syntax/diagnostic.js';
import type { Invocation } from './arguments.js';
import { readInput, statInput } from './input.js';
import { Output } from './output.js';
import { complain, paintFor, type ProgressLine } from './terminal.js';
import { UsageError } from './usage-error.js';

export const EXIT = { yes: 0, no: 1, badInput: 2, unknown: 3 } as const;

/** Runs a command, and returns its exit code. Every stage draws on `budget`, or on one made from its `limits`. */
export async function runCommand(invocation: Invocation, budget: Budget, progress: ProgressLine): Promise<number> {
  const { command, program, specs, ctl, ltl, only, skip, defines, html, itf, output } = invocation;
  const paths = [program, ...specs];
  const inputs: Input[] = [];
  for (const path of paths) inputs.push(await readInput(path, budget));
  const file = new Output(html ?? output ?? '-', paths.map(statInput));
  const traceFile = itf === undefined ? undefined : new Output(itf, paths.map(statInput));
  const problem = compileProblem(inputs[0], { specs: inputs.slice(1), ctl, ltl, only, skip, defines }, budget);
  const run = new Run(invocation, problem, file, traceFile, budget, progress);
  const limit = limitOf(() => validateInit(problem, budget));
  run.warn(problem.warnings);
  if (limit === undefined) return run[command]();
  if (command === 'check') return run.check(limit);
  throw limit;
}

function limitOf(work: () => void): LimitError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return asLimit(error);
  }
}

class Run {
  private readonly limits: Limits;

  constructor(
    private readonly invocation: Invocation,
    private readonly problem: Problem,
    /** What `-o` or `--html` names. */
    private readonly file: Output,
    private readonly traceFile: Output | undefined,
    private readonly budget: Budget,
    private readonly progress: ProgressLine,
  ) {
    this.limits = budget.limits;
  }

  /** After an `earlierLimit` nothing is searched, and every property is unknown. */
  async check(earlierLimit?: LimitError): Promise<number> {
    const { problem } = this;
    const wantsPage = this.invocation.html !== undefined;
    const verification = new Verification(
      taskOf(problem),
      { ...this.limits, reduce: this.invocation.reduce },
      wantsPage,
    );
    const report = earlierLimit ? verification.report(earlierLimit.message) : this.verify(verification);
    this.warn(report.warnings.slice(problem.warnings.length));
    await this.print(report, renderReport);
    if (wantsPage) await this.deliver(await renderPage(problem, report, verification.pictures, this.budget.overtime()));
    if (this.traceFile) await this.writeTrace(report, this.traceFile);
    const verdicts = report.properties.map(({ verdict }) => verdict);
    if (verdicts.includes('fails')) return EXIT.no;
    return earlierLimit || verdicts.includes('unknown') ? EXIT.unknown : EXIT.yes;
  }

  async export(): Promise<number> {
    const { trace } = this.invocation;
    const names = taskOf(this.problem).properties.map(({ name }) => name);
    if (trace !== undefined && !names.includes(trace)) {
      throw new UsageError(`there is no property '${trace}'${suggestion(trace, names)}`);
    }
    await this.deliver(await this.exportModel().catch((error: unknown) => this.exportRunInstead(asLimit(error))));
    return EXIT.yes;
  }

  async coherence(): Promise<number> {
    const report = this.budget.enforce(() => coherence(this.problem, this.limits));
    await this.print(report, renderCoherence);
    return report.coherent ? EXIT.yes : EXIT.no;
  }

  async invariants(): Promise<number> {
    if (this.invocation.smt2) return this.certify();
    await this.print(
      this.budget.enforce(() => invariants(this.problem, this.limits)),
      renderInvariants,
    );
    return EXIT.yes;
  }

  warn(warnings: readonly Warning[]): void {
    this.progress.clear();
    for (const warning of warnings) {
      process.stderr.write(renderDiagnostic(warning, 'warning', paintFor(process.stderr)));
    }
  }

  /** Ctrl-C, and a stage that overruns the time limit, leave what is decided so far. */
  private verify(verification: Verification): Report {
    const milliseconds = this.budget.overtime().millisecondsToCutOff;
    const outcome = runStoppable(() => verification.run(), { milliseconds, onInterrupt: true });
    if ('result' in outcome) return outcome.result;
    return verification.report(
      outcome.stoppedBy === 'time' ? this.budget.outOfTime().message : 'the check was interrupted',
    );
  }

  /** A counterexample comes before a witness. */
  private async writeTrace({ properties, endReachable }: Report, file: Output): Promise<void> {
    const shown = [...properties, ...(endReachable ? [endReachable] : [])].filter(({ trace }) => trace);
    const result = shown.find(({ verdict }) => verdict === 'fails') ?? shown.at(0);
    if (result) await file.write(toItf(result, taskOf(this.problem).program.source.name), this.closingBudget());
    else complain('warning', 'there is no trace, so --itf writes nothing');
  }

  private async exportModel(): Promise<Exported> {
    const { output = '-', format, trace } = this.invocation;
    const graph = this.graph();
    const fileName = output === '-' ? undefined : basename(output);
    const { text, warnings } = await exportGraph(graph, present(format), { ...this.limits, trace, fileName });
    const marked = graph.graph().exact
      ? []
      : ['no exact model was found within the limits; the inexact parts are marked'];
    return { text, warnings: [...marked, ...warnings] };
  }

  private graph(): ModelGraph {
    const { format, minimize: wantsQuotient } = this.invocation;
    const exact = format === 'promela' || format === 'smv';
    const admit = format === 'svg' && !wantsQuotient ? requireDrawable : undefined;
    const graph = this.budget.enforce(() => build(this.problem, { ...this.limits, exact, admit }));
    return wantsQuotient ? minimize(graph, this.limits) : graph;
  }

  /** The picture of a run needs no whole model. */
  private exportRunInstead(limit: LimitError): Promise<Exported> {
    const { format, trace, minimize: wantsQuotient } = this.invocation;
    const isTooLarge = limit.limit === 'size' || limit.limit === 'states';
    if (format !== 'svg' || trace === undefined || wantsQuotient || !isTooLarge) throw limit;
    const verification = verificationOf(this.problem, trace, this.limits, true);
    const [result] = this.budget.enforce(() => verification.run()).properties;
    const [picture] = verification.pictures;
    if (picture && result.verdict !== 'unknown') return exportPicture(picture, result, this.budget);
    throw new LimitError(
      limit.limit,
      `the model is too large to draw whole, and '${trace}' is unknown: ${result.reason ?? ''}`,
    );
  }

  private async certify(): Promise<number> {
    const { strict } = this.invocation;
    try {
      const script = this.budget.enforce(() => certificate(this.problem, this.limits));
      await this.deliver(script);
      if (!strict || script.provesAll) return EXIT.yes;
    } catch (error) {
      const limit = asLimit(error);
      if (!strict || limit.limit === 'time' || taskOf(this.problem).program.assertions.length === 0) throw limit;
      this.progress.clear();
      complain('error', limit.message);
    }
    // The certificate's model may only suspect a failure. It takes a real run to say that there is one.
    const [{ verdict }] = this.verify(verificationOf(this.problem, 'assertions', this.limits)).properties;
    this.progress.clear();
    complain(
      'error',
      verdict === 'fails'
        ? "an assertion fails; 'cupcheck check' shows the run"
        : 'not every assertion is certified, and none was found to fail',
    );
    return verdict === 'fails' ? EXIT.no : EXIT.unknown;
  }

  private async deliver({ text, warnings }: Exported): Promise<void> {
    this.progress.clear();
    for (const warning of warnings) complain('warning', warning);
    await this.file.write(text, this.closingBudget());
  }

  private async print<Result>(result: Result, render: (result: Result, style: Style) => string): Promise<void> {
    this.progress.clear();
    const budget = this.closingBudget();
    const text = during('writing the output', budget, () =>
      this.invocation.json
        ? `${JSON.stringify(result, null, 2)}\n`
        : render(result, { paint: paintFor(process.stdout), isVerbose: this.invocation.verbose }),
    );
    await new Output('-').write(text, budget);
  }

  /** A result that was finished at the last moment is still worth the time to write it. */
  private closingBudget(): Budget {
    const budget = new Budget(this.limits);
    budget.grantGrace();
    return budget;
  }
}
