/** An SMT-LIB script with which any solver can confirm the invariants, without trusting cupcheck. */
import { Describer, hasWitness } from '../abstraction/describe.js';
import { factsOf } from '../euf/facts.js';
import { allOf, forEachVariable } from '../program/conditions.js';
import type { Condition } from '../program/ir.js';
import type { Limits } from '../support/budget.js';
import { cached, groupBy, range } from '../support/collections.js';
import { clipped } from '../support/wording.js';
import { tidyText } from '../syntax/scanner.js';
import { lineOf } from '../syntax/source.js';
import { withInference, type Inference } from '../invariants/invariants.js';
import { taskOf, type Problem } from '../library/problem.js';
import { Simplifier } from '../invariants/simplify.js';
import { nary, SmtEncoder, type EncodedStep, type Updates } from './smt-encoding.js';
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
    const { program, space, explored } = inference.model;
    this.encoder = new SmtEncoder(program);
    this.describer = new Describer(program);
    this.simplifier = new Simplifier(program, inference.budget);
    const live = range(explored).filter((state) => !space.hasFailed(state));
    const points = groupBy(live, (state) => program.threads.map((_, thread) => space.locationOf(state, thread)).join());
    // With processes there are too many unreached points to list. Each has the invariant `false`.
    if (program.threads.length === 1) {
      for (const location of range(program.locations.length)) cached(points, String(location), () => []);
    }
    for (const [key, states] of points) this.invariants.set(key, this.invariantOf(key.split(',').map(Number), states));
  }

  script(): string {
    const { program } = this.inference.model;
    const checks = [this.startCheck(), ...this.stepChecks(), ...this.assertionChecks()];
    const definitions = [...this.invariants.values()].map(({ name, locations, parameters, body }) => {
      const declared = parameters.map((variable) => `(${this.encoder.variable(variable)} Value)`).join(' ');
      const places = this.running(locations).map((location) => this.describe(location));
      return `${comment(places.join('; ') || 'the end')}\n(define-fun ${name} (${declared}) Bool ${body})`;
    });
    return [
      comment(`An inductive invariant of ${program.source.name}, by cupcheck. Every check below must answer unsat.`),
      comment(
        'Then the invariants hold at the start, each step keeps them, and they imply the assertions listed last.',
      ),
      comment('Run it with `z3 FILE` or `cvc5 --incremental FILE`.'),
      `(set-logic ${this.hasQuantifier ? 'UF' : 'QF_UF'})`,
      ...this.encoder.declarations(),
      ...this.encoder.definitions,
      '',
      ...definitions,
      '',
      ...checks,
      '',
    ].join('\n');
  }

  private invariantOf(locations: readonly number[], states: readonly number[]): Invariant {
    const { model, budget } = this.inference;
    const { program, space } = model;
    const cubes = states.map((state) => {
      const facts = factsOf(space.graphOf(state), program, 'full');
      budget.spend(16 + facts.length);
      return facts;
    });
    const isQuantified = (cube: Condition[]): boolean => cube.some((fact) => hasWitness(fact, program));
    const disjuncts = [
      this.simplifier.disjunction(cubes.filter((cube) => !isQuantified(cube))),
      ...cubes.filter(isQuantified).map(allOf),
    ];
    const parameters = new Set<number>();
    const texts = disjuncts.map((disjunct) => {
      const witnesses = new Set<number>();
      forEachVariable(disjunct, (variable) =>
        (variable < program.variables.length ? parameters : witnesses).add(variable),
      );
      const text = this.encoder.condition(disjunct);
      this.hasQuantifier ||= witnesses.size > 0;
      const bound = [...witnesses].map((witness) => `(${this.encoder.variable(witness)} Value)`).join(' ');
      return witnesses.size > 0 ? `(exists (${bound}) ${text})` : text;
    });
    return {
      name: `inv${this.invariants.size}`,
      locations,
      parameters: [...parameters].sort((a, b) => a - b),
      body: nary('or', texts),
    };
  }

  private startCheck(): string {
    const { init, threads } = this.inference.model.program;
    const { condition, updates } = this.encoder.step(init?.body ?? []).end;
    return check('The start', [
      condition,
      `(not ${this.holdsAt(
        threads.map(({ entry }) => entry),
        updates,
      )})`,
    ]);
  }

  private stepChecks(): string[] {
    const { locations: all } = this.inference.model.program;
    return [...this.invariants.values()].flatMap(({ locations }) =>
      this.running(locations).map((location) => {
        const escapes = this.stepAt(location).exits.map(({ target, condition, updates }) =>
          nary('and', [condition, `(not ${this.holdsAt(locations.with(all[location].thread, target), updates)})`]),
        );
        return check(`The step at ${this.describe(location)}`, [this.holdsAt(locations), nary('or', escapes)]);
      }),
    );
  }

  private assertionChecks(): string[] {
    const { program, assertionsFailing } = this.inference.model;
    const failures = [...this.invariants.values()].flatMap(({ locations }) =>
      this.running(locations).flatMap((location) =>
        this.stepAt(location).failures.map(({ assertion, condition }) => ({
          assertion,
          text: nary('and', [this.holdsAt(locations), condition]),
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

  private holdsAt(locations: readonly number[], updates?: Updates): string {
    const invariant = this.invariants.get(locations.join());
    if (invariant === undefined) return 'false';
    const args = invariant.parameters.map((variable) => this.encoder.variable(variable, updates));
    return args.length > 0 ? `(${invariant.name} ${args.join(' ')})` : invariant.name;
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
