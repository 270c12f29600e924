import { basename } from 'node:path';
import { verificationFor, type CheckOptions } from '../../engines/all.js';
import { ASSERTIONS } from '../../language/program/built-ins.js';
import type { ModelGraph } from '../../models/abstraction/model-graph.js';
import { requireDrawable } from '../../outputs/exports/svg.js';
import { renderCoherence } from '../../outputs/reports/coherence-text.js';
import { renderPage } from '../../outputs/reports/html.js';
import { renderInvariants } from '../../outputs/reports/invariants-text.js';
import { pageOf } from '../../outputs/reports/page.js';
import type { Exported } from '../../outputs/text.js';
import { asLimit, Budget, during, LimitError, limitOf } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { suggestion } from '../../support/wording.js';
import { certificate, coherence, invariants, verificationOf } from '../library/analyses.js';
import { build } from '../library/build.js';
import { equivalenceOf } from '../library/equiv.js';
import { exportGraph, exportPicture } from '../library/export-graph.js';
import { minimize } from '../library/minimize.js';
import { compileProblem, sourceOf, taskOf, validateInit, type Input, type Problem } from '../library/problem.js';
import type { Invocation } from './arguments.js';
import { readInput } from './input.js';
import { EXIT, Results } from './results.js';
import type { ProgressLine } from './terminal.js';
import { UsageError } from './usage-error.js';

/** Runs a command, and returns its exit code. Every stage draws on `budget`, or on one made from its `limits`. */
export async function runCommand(invocation: Invocation, budget: Budget, progress: ProgressLine): Promise<number> {
  const { command, files, ctl, ltl, only, skip, defines } = invocation;
  const inputs: Input[] = [];
  for (const path of files) inputs.push(await readInput(path, budget));
  const results = new Results(invocation, budget, progress);
  if (command === 'equiv') return compare(inputs, invocation, results, budget);
  const problem = compileProblem(inputs[0], { specs: inputs.slice(1), ctl, ltl, only, skip, defines }, budget);
  const run = new Run(invocation, problem, results, budget);
  const limit = limitOf(() => validateInit(problem, budget));
  results.warn(problem.warnings);
  if (limit === undefined) return run[command]();
  if (command === 'check') return run.check(limit);
  throw limit;
}

function compare(
  inputs: readonly Input[],
  { on, only, skip, defines }: Invocation,
  results: Results,
  budget: Budget,
): Promise<number> {
  const sources = during('parsing', budget, () => inputs.map((input) => sourceOf(input, 'program')));
  const report = results.of(equivalenceOf(sources, { ...budget.limits, on, only, skip, defines }));
  results.warn(report.warnings);
  return results.publish(report, sources.map(({ name }) => name).join(' and '), (overtime) =>
    pageOf({ sources, report }, overtime),
  );
}

class Run {
  private readonly options: CheckOptions;

  constructor(
    private readonly invocation: Invocation,
    private readonly problem: Problem,
    private readonly results: Results,
    private readonly budget: Budget,
  ) {
    this.options = { ...budget.limits, reduce: invocation.reduce, lemmas: invocation.lemmas, any: invocation.any };
  }

  /** After an `earlierLimit` nothing is searched, and every property is unknown. */
  async check(earlierLimit?: LimitError): Promise<number> {
    const { problem } = this;
    const wantsPictures = this.invocation.html !== undefined;
    const verification = verificationFor(taskOf(problem), this.options, { wantsPictures });
    const report = earlierLimit ? verification.report(earlierLimit) : this.results.of(verification);
    this.results.warn(report.warnings.slice(problem.warnings.length));
    const code = await this.results.publish(report, taskOf(problem).program.source.name, (overtime) =>
      renderPage(taskOf(problem), report, verification.pictures, overtime),
    );
    return earlierLimit ? EXIT.unknown : code;
  }

  async export(): Promise<number> {
    const { trace } = this.invocation;
    const names = taskOf(this.problem).properties.map(({ name }) => name);
    if (trace !== undefined && !names.includes(trace)) {
      throw new UsageError(`there is no property '${trace}'${suggestion(trace, names)}`);
    }
    await this.results.deliver(
      await this.exportModel().catch((error: unknown) => this.exportRunInstead(asLimit(error))),
    );
    return EXIT.yes;
  }

  async coherence(): Promise<number> {
    const report = this.budget.enforce(() => coherence(this.problem, this.options));
    await this.results.print(report, renderCoherence);
    return report.coherent ? EXIT.yes : EXIT.no;
  }

  async invariants(): Promise<number> {
    if (this.invocation.smt2) return this.certify();
    await this.results.print(
      this.budget.enforce(() => invariants(this.problem, this.options)),
      (report, style) => renderInvariants(report, style, taskOf(this.problem).program.threads.length === 1),
    );
    return EXIT.yes;
  }

  private async exportModel(): Promise<Exported> {
    const { output = '-', format, trace } = this.invocation;
    const graph = this.graph();
    const fileName = output === '-' ? undefined : basename(output);
    const { text, warnings } = await exportGraph(graph, present(format), { ...this.options, trace, fileName });
    const marked = graph.graph().exact
      ? []
      : ['no exact model was found within the limits; the inexact parts are marked'];
    return { text, warnings: [...marked, ...warnings] };
  }

  private graph(): ModelGraph {
    const { format, minimize: wantsQuotient } = this.invocation;
    const exact = format === 'promela' || format === 'smv';
    const admit = format === 'svg' && !wantsQuotient ? requireDrawable : undefined;
    const graph = this.budget.enforce(() => build(this.problem, { ...this.options, exact, admit }));
    return wantsQuotient ? minimize(graph, this.options) : graph;
  }

  /** The picture of a run needs no whole model. */
  private exportRunInstead(limit: LimitError): Promise<Exported> {
    const { format, trace, minimize: wantsQuotient } = this.invocation;
    const isTooLarge = limit.limit === 'size' || limit.limit === 'states';
    if (format !== 'svg' || trace === undefined || wantsQuotient || !isTooLarge) throw limit;
    const verification = verificationOf(this.problem, trace, this.options, true);
    const [result] = this.budget.enforce(() => verification.run()).properties;
    const [picture] = verification.pictures;
    if (picture && result.verdict !== 'unknown') return exportPicture(picture, result, this.budget);
    throw new LimitError(
      limit.limit,
      `the model is too large to draw whole, and '${trace}' is unknown: ${result.reason ?? ''}`,
    );
  }

  private async certify(): Promise<number> {
    const { strict, any } = this.invocation;
    const isAny = Object.keys(any).length > 0;
    try {
      const script = this.budget.enforce(() => certificate(this.problem, this.options));
      await this.results.deliver(script);
      if (!strict || script.provesAll) return EXIT.yes;
    } catch (error) {
      const limit = asLimit(error);
      if (!strict || limit.limit === 'time' || (!isAny && taskOf(this.problem).program.assertions.length === 0)) {
        throw limit;
      }
      this.results.complain(limit.message);
    }
    // The certificate's model may only suspect a failure. It takes a real run to say that there is one.
    const verification = isAny
      ? verificationFor(taskOf(this.problem), this.options)
      : verificationOf(this.problem, ASSERTIONS.name, this.options);
    const fails = this.results.quietlyOf(verification).properties.some(({ verdict }) => verdict === 'fails');
    const noun = isAny ? 'property' : 'assertion';
    this.results.complain(
      fails
        ? `${isAny ? 'a' : 'an'} ${noun} fails; 'cupcheck check' shows the run`
        : `not every ${noun} is certified, and none was found to fail`,
    );
    return fails ? EXIT.no : EXIT.unknown;
  }
}
