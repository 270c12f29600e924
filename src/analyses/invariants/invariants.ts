/** The paper's main theorem made usable: what holds at each statement, as a formula. */
import type { CheckOptions } from '../../engines/all.js';
import { FIRST_RUNG } from '../../engines/scheduling/job.js';
import type { InvariantReport, LemmaReport } from '../../evidence/results.js';
import { conjunctsOf } from '../../language/program/conditions.js';
import type { Condition, Frame, Program, Task } from '../../language/program/ir.js';
import { printCondition, type Names } from '../../language/program/print.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf, type Span } from '../../language/syntax/source.js';
import { cached, groupBy, present } from '../../support/collections.js';
import { NO_FACT, type Cases } from './diagrams.js';
import { areFew, listOf, treeOf } from './formulas.js';
import { withSources, type Inference } from './inference.js';
import { describeLemmas } from './lemmas.js';
import { Simplifier } from './simplify.js';
import { summaryOf, type Summary } from './summary.js';
import { Views } from './views.js';

const MAX_FACT_LENGTH = 80;
const MAX_GUARDED_FACTS = 6;
/** In characters. All formulas together must fit in one string, as JSON. */
const MAX_FORMULA_LENGTH = 16_000_000;
const MAX_TOTAL_LENGTH = 128_000_000;

interface Description {
  readonly formula: string;
  readonly facts: readonly string[];
  readonly abridged?: true;
}

export function inferInvariants(task: Task, options: CheckOptions): InvariantReport {
  return withSources(task, options, ({ lemmas, inference }) => {
    const described = lemmas && describeLemmas(lemmas);
    return { ...(inference ? reportOf(inference) : reportFromLemmas(present(described), task.program)), ...described };
  });
}

/** Without a model, what holds at each statement is what holds everywhere. */
function reportFromLemmas({ lemmas }: LemmaReport, program: Program): InvariantReport {
  const everywhere = lemmas.flatMap(({ formula, isProperty }) => (isProperty ? [formula] : []));
  const formula = everywhere.map((each) => `(${each})`).join(' && ') || 'true';
  const statements = statementsIn(program).map(([{ span }]) => ({ ...headOf(span), formula, facts: [] }));
  return {
    schema: 1,
    exact: false,
    rung: FIRST_RUNG,
    reductions: [],
    everywhere,
    statements,
    end: formula,
    endFacts: [],
  };
}

/** In the order of the text. A statement of a procedure or a family has many locations. */
function statementsIn({ locations }: Program): { span: Span; location: number }[][] {
  const steps = locations.flatMap(({ span }, location) => (span ? [{ span, location }] : []));
  return [...groupBy(steps, ({ span }) => span.start)].sort(([a], [b]) => a - b).map(([, copies]) => copies);
}

function headOf(span: Span): { line: number; column: number; statement: string } {
  return { line: lineOf(span), column: span.source.columnAt(span.start), statement: tidyText(span) };
}

export function reportOf(inference: Inference): InvariantReport {
  const { model, method, rung } = inference;
  const { locations, threads } = model.program;
  const views = new Views(inference);
  const statements = statementsIn(model.program);
  const wording = new Wording(views, inference, Math.min(MAX_FORMULA_LENGTH, MAX_TOTAL_LENGTH / statements.length));
  let ofRules: Description | undefined;
  const described = statements.map((copies) => {
    // Its invariant speaks of the variables of the first.
    const [{ span, location }] = copies;
    const { frame, thread } = locations[location];
    const description = threads[thread].isRule
      ? (ofRules ??= wording.describe(views.atRules()))
      : wording.describe(views.at(copies.map((copy) => copy.location)), frame);
    return { ...headOf(span), ...description };
  });
  const ending = wording.describe(views.atEnd());
  const reached = [...described, ending].filter(({ formula }) => formula !== 'false');
  const everywhere = (reached.at(0)?.facts ?? []).filter((fact) => reached.every(({ facts }) => facts.includes(fact)));
  const own = ({ facts }: Description): string[] => facts.filter((fact) => !everywhere.includes(fact));
  return {
    schema: 1,
    exact: model.isExact && method.invisible.isEmpty(),
    rung,
    reductions: method.reductions,
    everywhere,
    statements: described.map((statement) => ({ ...statement, facts: own(statement) })),
    end: ending.formula,
    endFacts: own(ending),
    ...(ending.abridged && { endAbridged: true }),
  };
}

class Wording {
  private readonly simplifier: Simplifier;

  constructor(
    private readonly views: Views,
    private readonly inference: Inference,
    private readonly maxLength: number,
  ) {
    this.simplifier = new Simplifier(inference.model.program, inference.budget);
  }

  describe(cases: Cases, frame?: Frame): Description {
    const { diagrams, table } = this.views;
    const names = this.namesIn(frame);
    const textOf = (fact: Condition): string => printCondition(fact, names);
    const summarise = (): Summary => summaryOf(cases, diagrams, table, this.inference.model.program, names);
    const factsOf = (stated: readonly string[], { common, ranges, guarded }: Summary): string[] => {
      const plain = new Set([...stated, ...common.map((fact) => textOf(table.facts[fact]))]);
      const firsts = [...groupBy(guarded, ({ fact }) => fact).values()].map(([first]) => first);
      const news = firsts.filter(({ fact }) => !plain.has(textOf(table.facts[fact]))).map(({ text }) => text);
      const shortest = news.filter(isShort).sort((a, b) => a.length - b.length);
      return [...[...plain].filter(isShort), ...ranges, ...shortest.slice(0, MAX_GUARDED_FACTS)];
    };
    if (!areFew(cases, diagrams)) {
      const summary = summarise();
      return { ...this.longFormula(cases, summary, names), facts: factsOf([], summary) };
    }
    const formula = this.simplifier.disjunction(listOf(cases, diagrams, table));
    const stated = conjunctsOf(formula).map(textOf);
    return { formula: textOf(formula), facts: stated.every(isShort) ? stated : factsOf(stated, summarise()) };
  }

  /** What is common comes first. Where the rest is too long to spell out, the summary stands for it. */
  private longFormula(cases: Cases, { common, ranges, guarded }: Summary, names: Names): Omit<Description, 'facts'> {
    const { diagrams, table } = this.views;
    const texts = new Map<number, string>();
    const textOf = (fact: number): string =>
      cached(texts, fact, () => {
        const text = printCondition(table.facts[fact], names);
        return 'operands' in table.facts[fact] ? `(${text})` : text;
      });
    const isCommon = new Set(common);
    const rest = treeOf(
      diagrams.mapped(cases, (fact) => (isCommon.has(fact) ? NO_FACT : fact)),
      diagrams,
      textOf,
      this.maxLength,
    );
    const parts = rest === undefined ? [...ranges, ...guarded.map(({ text }) => `(${text})`)] : [`(${rest})`];
    const formula = [...common.map(textOf), ...parts].reduce((all, part) => (all ? `${all} && ${part}` : part), '');
    return { formula: formula || 'true', ...(rest === undefined && { abridged: true }) };
  }

  private namesIn(frame: Frame | undefined): Names {
    const { program } = this.inference.model;
    if (!frame || frame.locals.size === 0) return program;
    const variables: { name: string }[] = [...program.variables];
    for (const [name, variable] of frame.locals) variables[variable] = { name };
    return { variables, symbols: program.symbols };
  }
}

function isShort(text: string): boolean {
  return text.length <= MAX_FACT_LENGTH;
}
