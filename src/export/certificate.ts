/** An SMT-LIB script with which any solver can confirm the invariants, without trusting cupcheck. */
import { Describer, hasWitness } from '../abstraction/describe.js';
import { DATA } from '../abstraction/rows.js';
import { ClassNames } from '../euf/class-names.js';
import { UNBOUND, type CongruenceGraph } from '../euf/congruence-graph.js';
import { factsOf } from '../euf/facts.js';
import { withInference, type Inference } from '../invariants/inference.js';
import { Simplifier } from '../invariants/simplify.js';
import { taskOf, type Problem } from '../library/problem.js';
import { allOf, variableTerm } from '../program/conditions.js';
import type { Condition } from '../program/ir.js';
import { forEachVariable } from '../program/walk.js';
import type { Limits } from '../support/budget.js';
import { cached, groupBy, present, range } from '../support/collections.js';
import { clipped } from '../support/wording.js';
import { tidyText } from '../syntax/scanner.js';
import { lineOf } from '../syntax/source.js';
import { diagramOf } from './smt-diagram.js';
import { SmtEncoder, type EncodedStep, type Updates } from './smt-encoding.js';
import { nary } from './smt-vocabulary.js';
import { oneLine, type Exported } from './text.js';

/** A script in which every `(check-sat)` must answer `unsat`. Throws a LimitError as `invariants` does. */
export function certificate(problem: Problem, limits: Limits = {}): Exported & { provesAll: boolean } {
  return withInference(taskOf(problem), limits, (inference) => {
    const { program, assertionsFailing } = inference.model;
    const warnings = program.assertions
      .filter((_, assertion) => assertionsFailing.has(assertion))
      .map((span) => `the assertion at line ${lineOf(span)} is not proved, so the certificate has no check for it`);
    return { text: new Certificate(inference).script(), warnings, provesAll: warnings.length === 0 };
  });
}

const MAX_LISTED_CASES = 300;
const MAX_DIAGRAM_DEPTH = 1000;

/** The invariant of one control point: a location for each thread. */
interface Invariant {
  readonly name: string;
  readonly locations: readonly number[];
  readonly parameters: readonly number[];
  readonly body: string;
}

class Certificate {
  private readonly encoder: SmtEncoder;
  private readonly describer: Describer;
  private readonly simplifier: Simplifier;
  private readonly invariants = new Map<string, Invariant>();
  private readonly steps = new Map<number, EncodedStep>();
  private hasQuantifier = false;

  constructor(private readonly inference: Inference) {
    const { program, space } = inference.model;
    this.encoder = new SmtEncoder(program);
    this.describer = new Describer(program);
    this.simplifier = new Simplifier(this.encoder.vocabulary.withHistory, inference.budget);
    const points = groupBy(inference.rows, (row) =>
      program.threads.map((_, thread) => space.stepper.layout.locationOf(row, thread)).join(),
    );
    // With processes there are too many unreached points to list. Each has the invariant `false`.
    if (program.threads.length === 1) {
      for (const location of range(program.locations.length)) cached(points, String(location), () => []);
    }
    for (const [key, states] of points) this.invariants.set(key, this.invariantOf(key.split(',').map(Number), states));
  }

  script(): string {
    const { program } = this.inference.model;
    const { vocabulary } = this.encoder;
    const checks = [this.startCheck(), ...this.stepChecks(), ...this.assertionChecks()];
    const definitions = [...this.invariants.values()].map(({ name, locations, parameters, body }) => {
      const typed = parameters.map((variable) => `(${vocabulary.variable(variable)} ${vocabulary.sortOf(variable)})`);
      const declared = [...typed, ...(vocabulary.hasHistory ? ['(clock Int)'] : [])].join(' ');
      const places = this.running(locations).map((location) => this.describe(location));
      return `${comment(places.join('; ') || 'the end')}\n(define-fun ${name} (${declared}) Bool ${body})`;
    });
    return [
      comment(`An inductive invariant of ${program.source.name}, by cupcheck. Every check below must answer unsat.`),
      comment(
        'Then the invariants hold at the start, each step keeps them, and they imply the assertions listed last.',
      ),
      comment('Run it with `z3 FILE` or `cvc5 --incremental FILE`.'),
      ...vocabulary.declarations(this.hasQuantifier),
      '',
      ...definitions,
      '',
      ...checks,
      '',
    ].join('\n');
  }

  private invariantOf(locations: readonly number[], rows: readonly Int32Array[]): Invariant {
    const { program, space } = this.inference.model;
    const { vocabulary, expressions } = this.encoder;
    const cubes = [...new Map(rows.map((row) => [row[DATA], row])).values()].map((row) => {
      space.stepper.focus(row).restore();
      const graph = space.data.openWhole();
      const facts = [...factsOf(graph, program, 'full'), ...this.historyOf(graph)];
      this.inference.budget.spend(16 + facts.length);
      return facts;
    });
    const isQuantified = (cube: Condition[]): boolean => cube.some((fact) => hasWitness(fact, program));
    const plain = cubes.filter((cube) => !isQuantified(cube));
    const isLarge = plain.length > MAX_LISTED_CASES && plain.every((cube) => cube.length < MAX_DIAGRAM_DEPTH);
    const parameters = new Set<number>();
    const textOf = (disjunct: Condition): string => {
      const witnesses = new Set<number>();
      forEachVariable(disjunct, (variable) =>
        (variable < program.variables.length ? parameters : witnesses).add(variable),
      );
      const text = expressions.condition(disjunct);
      this.hasQuantifier ||= witnesses.size > 0;
      const bound = [...witnesses].map((witness) => `(${vocabulary.variable(witness)} Value)`).join(' ');
      return witnesses.size > 0 ? `(exists (${bound}) ${text})` : text;
    };
    const shared = new Map<Condition, string>();
    const textsOf = (cube: Condition[]): string[] =>
      cube.map((fact) => this.simplifier.share(fact)).map((fact) => cached(shared, fact, () => textOf(fact)));
    const texts = [
      isLarge ? diagramOf(plain.map(textsOf)) : textOf(this.simplifier.disjunction(plain)),
      ...cubes.filter(isQuantified).map(allOf).map(textOf),
    ];
    return {
      name: `inv${this.invariants.size}`,
      locations,
      parameters: [...parameters].sort((a, b) => a - b),
      body: nary('or', texts),
    };
  }

  /** Which of a graph's values have been met, where a later `fresh()` must differ from them, and which are fresh. */
  private historyOf(graph: CongruenceGraph): Condition[] {
    const { program } = this.inference.model;
    const { sorts, variables } = program;
    if (sorts.withFresh.size === 0) return [];
    const names = new ClassNames(graph, program);
    const { met, drawn, untouched } = this.encoder.vocabulary;
    const places = [
      ...graph.entries.map(({ symbol, args, result }) => ({ symbol, c: result, place: args.length })),
      ...graph.logs.flatMap(({ map, fill, writes }) => {
        const symbol = present(variables[map].select);
        const cells = writes.flatMap((write) => write.map((c, i) => ({ symbol, c, place: i + 1 })));
        return fill === UNBOUND ? cells : [...cells, { symbol, c: fill, place: program.symbols[symbol].arity }];
      }),
    ];
    const held = new Set(Array.from(graph.bound.subarray(0, graph.boundCount), (variable) => graph.classOf[variable]));
    const ghosts = places.filter(
      ({ symbol, c, place }) =>
        c >= 0 && !held.has(c) && !graph.isKnown(c) && sorts.withFresh.has(sorts.ofSymbols[symbol][place]),
    );
    const fact = (symbol: number, c: number): Condition => ({ kind: 'relation', symbol, args: [names.termOf(c)] });
    // Once writes are folded away, this is all that is left of a fill.
    const fills = graph.logs.flatMap(({ map, fill, foldedAt }): Condition[] => {
      const keySorts = sorts.ofSymbols[present(variables[map].select)].slice(1, -1);
      const matters = fill !== UNBOUND && foldedAt > 0 && keySorts.length === 1 && sorts.withFresh.has(keySorts[0]);
      return matters ? [{ kind: 'relation', symbol: untouched, args: [variableTerm(map), names.termOf(fill)] }] : [];
    });
    return [
      ...fills,
      ...[...new Set(ghosts.map(({ c }) => c))].map((c) => fact(met, c)),
      ...graph.freshClasses.map((c) => fact(drawn, c)),
    ];
  }

  private startCheck(): string {
    const { init, threads } = this.inference.model.program;
    const { end, given, draws } = this.encoder.step(init?.body ?? []);
    const entries = threads.map(({ entry }) => entry);
    return check('The start', [
      this.encoder.vocabulary.allMet(),
      given,
      end.condition,
      `(not ${this.holdsAt(entries, end.updates, draws)})`,
    ]);
  }

  private stepChecks(): string[] {
    const { locations: all } = this.inference.model.program;
    return [...this.invariants.values()].flatMap(({ locations }) =>
      this.running(locations).map((location) => {
        const { exits, given, draws } = this.stepAt(location);
        const escapes = exits.map(({ target, condition, updates }) =>
          nary('and', [
            condition,
            `(not ${this.holdsAt(locations.with(all[location].thread, target), updates, draws)})`,
          ]),
        );
        return check(`The step at ${this.describe(location)}`, [this.holdsAt(locations), given, nary('or', escapes)]);
      }),
    );
  }

  private assertionChecks(): string[] {
    const { program, assertionsFailing } = this.inference.model;
    const failures = [...this.invariants.values()].flatMap(({ locations }) =>
      this.running(locations).flatMap((location) =>
        this.stepAt(location).failures.map(({ assertion, condition }) => ({
          assertion,
          text: nary('and', [this.holdsAt(locations), this.stepAt(location).given, condition]),
        })),
      ),
    );
    const ways = groupBy(failures, ({ assertion }) => assertion);
    return program.assertions.map((span, assertion) => {
      const title = `The assertion at line ${lineOf(span)}, ${tidyText(span)}`;
      if (assertionsFailing.has(assertion)) return comment(`${title}, is not proved.`);
      return check(title, [
        nary(
          'or',
          (ways.get(assertion) ?? []).map(({ text }) => text),
        ),
      ]);
    });
  }

  /** The locations that have a step at this point. The processes wait for the top-level statements to end. */
  private running([main, ...processes]: readonly number[]): number[] {
    const { locations } = this.inference.model.program;
    return locations[main].span ? [main] : processes.filter((location) => locations[location].span);
  }

  private stepAt(location: number): EncodedStep {
    return cached(this.steps, location, () => this.encoder.step(this.inference.model.program.locations[location].body));
  }

  private holdsAt(locations: readonly number[], updates?: Updates, draws = 0): string {
    const invariant = this.invariants.get(locations.join());
    if (invariant === undefined) return 'false';
    const { vocabulary } = this.encoder;
    const args = [
      ...invariant.parameters.map((variable) => vocabulary.variable(variable, updates)),
      ...(vocabulary.hasHistory ? [vocabulary.clock(draws)] : []),
    ];
    return nary('and', [
      args.length > 0 ? `(${invariant.name} ${args.join(' ')})` : invariant.name,
      vocabulary.allMet(updates, draws),
    ]);
  }

  private describe(location: number): string {
    const { process: owner, line, statement } = this.describer.position(location);
    return `line ${line}${owner === undefined ? '' : ` in ${owner}`}, ${statement}`;
  }
}

function comment(text: string): string {
  return `; ${clipped(oneLine(text), 1000)}`;
}

function check(title: string, assertions: readonly string[]): string {
  const lines = assertions.filter((assertion) => assertion !== 'true').map((assertion) => `(assert ${assertion})`);
  return [comment(title), '(push 1)', ...lines, '(check-sat)', '(pop 1)'].join('\n');
}
