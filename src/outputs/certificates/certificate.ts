/** An SMT-LIB script with which any solver can confirm the invariants, without trusting cupcheck. */
import type { Inference } from '../../analyses/invariants/inference.js';
import type { Program } from '../../language/program/ir.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf } from '../../language/syntax/source.js';
import { Describer } from '../../models/abstraction/describe.js';
import { groupBy, range } from '../../support/collections.js';
import type { Exported } from '../text.js';
import { SmtEncoder } from './encoding.js';
import { smtInvariantOf, type SmtInvariant, type Substitution } from './invariants.js';
import { check, comment } from './script.js';
import { CLOCK, nary, type Updates } from './vocabulary.js';

export function certificateOf(inference: Inference): Exported & { provesAll: boolean } {
  const { program, assertionsFailing } = inference.model;
  const warnings = program.assertions
    .filter((_, assertion) => assertionsFailing.has(assertion))
    .map((span) => `the assertion at line ${lineOf(span)} is not proved, so the certificate has no check for it`);
  return { text: new Certificate(inference).script(), warnings, provesAll: warnings.length === 0 };
}

class Certificate {
  private readonly program: Program;
  private readonly encoder: SmtEncoder;
  private readonly describer: Describer;
  private readonly invariant: SmtInvariant;
  /** The locations that have one. */
  private readonly steps: number[];

  constructor(private readonly inference: Inference) {
    const program = (this.program = inference.model.program);
    this.encoder = new SmtEncoder(program);
    this.describer = new Describer(program);
    this.invariant = smtInvariantOf(inference, this.encoder);
    this.steps = range(program.locations.length).filter((location) => program.locations[location].span);
  }

  script(): string {
    const { program } = this;
    const checks = [this.startCheck(), ...this.steps.map((step) => this.stepCheck(step)), ...this.assertionChecks()];
    const definitions = this.invariant.definitions.flatMap(({ text, about }) => [
      comment(typeof about === 'string' ? about : this.describe(about)),
      text,
    ]);
    return [
      comment(`An inductive invariant of ${program.source.name}, by cupcheck. Every check below must answer unsat.`),
      comment(
        'Then the invariants hold at the start, each step keeps them, and they imply the assertions listed last.',
      ),
      comment('Run it with `z3 FILE` or `cvc5 --incremental FILE`.'),
      ...this.encoder.vocabulary.declarations(),
      '',
      ...definitions,
      '',
      ...checks,
      '',
    ].join('\n');
  }

  private startCheck(): string {
    const { init, threads } = this.program;
    const { vocabulary } = this.encoder;
    const { end, given, draws } = this.encoder.step(init?.body ?? []);
    const values = new Map(threads.slice(1).map(({ entry }) => [vocabulary.counterAt(entry), String(entry)]));
    const fails = this.failsAt(threads[0].entry, end.updates, draws, values);
    return check('The start', [vocabulary.allMet(), given, end.condition, fails]);
  }

  private stepCheck(location: number): string {
    const { exits, given, draws, introduced } = this.encoder.stepAt(location);
    // Where an invariant speaks of what a `*` will give, that is anything again once it has given it.
    const isInvisible = this.inference.method.invisible.has(location);
    const drawn = isInvisible ? introduced.filter(({ value }) => value === undefined) : [];
    const values = new Map(drawn.map(({ name, sort }) => [name, this.encoder.vocabulary.unknown(sort)]));
    const escapes = exits.map(({ target, condition, updates }) =>
      nary('and', [condition, this.failsAt(target, updates, draws, values)]),
    );
    return check(`The step at ${this.describe(location)}`, [this.holdsAt(location), given, nary('or', escapes)]);
  }

  private assertionChecks(): string[] {
    const failures = this.steps.flatMap((location) => {
      const { failures: own, given } = this.encoder.stepAt(location);
      return own.map(({ assertion, condition }) => ({
        assertion,
        text: nary('and', [this.holdsAt(location), given, condition]),
      }));
    });
    const ways = groupBy(failures, ({ assertion }) => assertion);
    return this.program.assertions.map((span, assertion) => {
      const title = `The assertion at line ${lineOf(span)}, ${tidyText(span)}`;
      if (this.inference.model.assertionsFailing.has(assertion)) return comment(`${title}, is not proved.`);
      const texts = (ways.get(assertion) ?? []).map(({ text }) => text);
      return check(title, [nary('or', texts)]);
    });
  }

  private holdsAt(location: number): string {
    return nary('and', [this.invariant.holdsAt(location), this.encoder.vocabulary.allMet()]);
  }

  /** After a step that has made these updates, and has called `fresh()` so many times. */
  private failsAt(location: number, updates: Updates, draws: number, others: Substitution): string {
    const { vocabulary } = this.encoder;
    const values = new Map([...others, ...vocabulary.named(updates), [CLOCK, vocabulary.clock(draws)]]);
    const isUnmet = vocabulary.hasHistory ? [`(not ${vocabulary.allMet(updates, draws)})`] : [];
    return nary('or', [this.invariant.failsAt(location, values), ...isUnmet]);
  }

  private describe(location: number): string {
    if (!this.program.locations[location].span) return 'the end';
    const { process: owner, line, statement } = this.describer.position(location);
    return `line ${line}${owner === undefined ? '' : ` in ${owner}`}, ${statement}`;
  }
}
