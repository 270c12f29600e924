import type { VerdictListener, Verification } from '../../engines/scheduling/verification.js';
import { resultsIn, type PropertyResult, type Report } from '../../evidence/results.js';
import type { Warning } from '../../language/syntax/diagnostic.js';
import { toItf } from '../../outputs/exports/itf.js';
import { renderDiagnostic } from '../../outputs/reports/diagnostics.js';
import { renderEarlyResults, renderReport } from '../../outputs/reports/summary.js';
import type { Style } from '../../outputs/reports/trace-text.js';
import type { Exported } from '../../outputs/text.js';
import { asLimit, Budget, during, LimitError } from '../../support/budget.js';
import { runStoppable } from '../../support/host.js';
import type { Invocation } from './arguments.js';
import { statInput } from './input.js';
import { Output } from './output.js';
import { complain, isTerminal, paintFor, type ProgressLine } from './terminal.js';

export const EXIT = { yes: 0, no: 1, badInput: 2, unknown: 3 } as const;

/** Where the results of a command go. Making one checks that no output would overwrite an input. */
export class Results {
  /** What `-o` or `--html` names. */
  private readonly file: Output;
  private readonly traceFile: Output | undefined;
  /** The properties whose results are on the terminal already. */
  private readonly shown = new Set<string>();

  constructor(
    private readonly invocation: Invocation,
    private readonly budget: Budget,
    private readonly progress: ProgressLine,
  ) {
    const { files, html, itf, output } = invocation;
    this.file = new Output(html ?? output ?? '-', files.map(statInput));
    this.traceFile = itf === undefined ? undefined : new Output(itf, files.map(statInput));
  }

  /** On a terminal, each verdict appears while the others are still being sought. */
  of(verification: Verification): Report {
    if (this.invocation.json || !isTerminal(process.stdout)) return this.quietlyOf(verification);
    const decided: PropertyResult[] = [];
    const properties = verification.job.properties.filter(({ isShown }) => isShown);
    const names = properties.map(({ question }) => question.name);
    this.progress.beforeUpdate = (): void => {
      if (decided.length === 0 || this.shown.size + decided.length === names.length) return;
      this.progress.clear();
      for (const { name } of decided) this.shown.add(name);
      process.stdout.write(renderEarlyResults(decided.splice(0), names, this.style));
    };
    const report = this.quietlyOf(verification, (result) => decided.push(result));
    this.progress.beforeUpdate = undefined;
    return report;
  }

  /** Ctrl-C, and a stage that overruns the time limit, leave what is decided so far. */
  quietlyOf(verification: Verification, listener?: VerdictListener): Report {
    const milliseconds = this.budget.overtime().millisecondsToCutOff;
    const outcome = runStoppable(() => verification.run(listener), { milliseconds, onInterrupt: true });
    if ('result' in outcome) return outcome.result;
    const isLate = outcome.stoppedBy === 'time';
    return verification.report(isLate ? this.budget.outOfTime() : new LimitError('time', 'the check was interrupted'));
  }

  /** In every form that was asked for. Returns the exit code. */
  async publish(report: Report, name: string, page: (budget: Budget) => Promise<Exported>): Promise<number> {
    await this.print(report, (_, style) => renderReport(report, style, this.shown));
    if (this.invocation.html !== undefined) await this.deliver(await page(this.budget.overtime()));
    if (this.traceFile) await this.writeTrace(report, name, this.traceFile);
    const verdicts = report.properties.map(({ verdict }) => verdict);
    return verdicts.includes('fails') ? EXIT.no : verdicts.includes('unknown') ? EXIT.unknown : EXIT.yes;
  }

  warn(warnings: readonly Warning[]): void {
    this.progress.clear();
    for (const warning of warnings) {
      process.stderr.write(renderDiagnostic(warning, 'warning', paintFor(process.stderr)));
    }
  }

  complain(message: string): void {
    this.progress.clear();
    complain('error', message);
  }

  async deliver({ text, warnings }: Exported): Promise<void> {
    this.progress.clear();
    for (const warning of warnings) complain('warning', warning);
    await this.file.write(text, this.closingBudget());
  }

  async print<Result>(result: Result, render: (result: Result, style: Style) => string): Promise<void> {
    this.progress.clear();
    const { json } = this.invocation;
    const budget = this.closingBudget();
    const text = during('writing the output', budget, () =>
      json ? `${JSON.stringify(result, null, 2)}\n` : render(result, this.style),
    );
    await new Output('-').write(text, budget);
  }

  private get style(): Style {
    return { paint: paintFor(process.stdout), isVerbose: this.invocation.verbose };
  }

  /** A counterexample comes before a witness. A limit costs the file, but not the exit code of the verdicts. */
  private async writeTrace(report: Report, name: string, file: Output): Promise<void> {
    const shown = resultsIn(report).filter(({ trace }) => trace);
    const result = shown.find(({ verdict }) => verdict === 'fails') ?? shown.at(0);
    if (!result) {
      complain('warning', 'there is no trace, so --itf writes nothing');
      return;
    }
    const budget = this.budget.overtime();
    try {
      await file.write(
        budget.enforce(() => toItf(result, name, budget)),
        this.closingBudget(),
      );
    } catch (error) {
      complain('warning', `--itf is not written: ${asLimit(error).message}`);
    }
  }

  /** A result that was finished at the last moment is still worth the time to write it. */
  private closingBudget(): Budget {
    const budget = new Budget(this.budget.limits);
    budget.grantGrace();
    return budget;
  }
}
