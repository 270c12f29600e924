/** An SMT-LIB script that shows lemmas to be inductive, for all sizes at once. */
import type { LemmaInference } from '../../analyses/invariants/lemmas.js';
import { Printer, printLemma } from '../../engines/lemmas/printer.js';
import { describeRange } from '../../evidence/results.js';
import { ASSERTIONS } from '../../language/program/built-ins.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf } from '../../language/syntax/source.js';
import type { PlainTerm } from '../../logic/smt/nodes.js';
import type { Step } from '../../models/symbolic/system.js';
import type { Exported } from '../text.js';
import { QuantifiedVocabulary } from './quantified-vocabulary.js';
import { check, comment } from './script.js';
import { nary } from './vocabulary.js';

export function lemmaCertificateOf(inference: LemmaInference, name: string): Exported & { provesAll: boolean } {
  const { system, lemmas, proved, unproved, any } = inference;
  const { terms, signature, start, steps } = system;
  const violations = proved.map((safety) => terms.junction('or', safety.violations));
  const parts = [start, ...steps].flatMap(({ guard, updates }) => [guard, ...updates.values()]);
  const smt = new QuantifiedVocabulary(system, [...parts, ...violations, ...lemmas.map(({ formula }) => formula)]);
  const anyCube = terms.junction(
    'or',
    lemmas.map(({ formula }) => formula),
  );
  const stepCheck = (step: Step): string => {
    const { guard, updates, span, mover } = step;
    const members = mover?.members.length
      ? `(${mover.members.map((member) => new Printer(system).term(member as PlainTerm)).join(', ')})`
      : '';
    const title = span
      ? `The step at line ${lineOf(span)}${mover ? ` in ${mover.family}${members}` : ''}, ${tidyText(span)}`
      : 'The start';
    const formals = [...updates.keys()].flatMap((symbol) => signature.formalsOf(symbol));
    return check(
      title,
      [step === start ? 'true' : 'lemmas', smt.text(guard), smt.text(anyCube, updates)],
      [
        ...smt.choicesIn([guard, ...updates.values(), anyCube], formals),
        ...[...updates].map(([symbol, content]) => smt.nextOf(symbol, content)),
      ],
    );
  };
  const definitions = lemmas.flatMap((lemma, i) => [
    comment(printLemma(lemma, system).formula),
    `(define-fun lemma${i + 1} () Bool ${smt.text(terms.quantified('forall', lemma.variables, terms.not(lemma.formula)))})`,
  ]);
  const text = [
    comment(`Lemmas of ${name}, by cupcheck, for ${describeRange(any)}. Every check below must answer unsat.`),
    comment('Then they hold at the start, each step keeps them, and they imply the properties listed last.'),
    comment('Run it with `z3 FILE`.'),
    ...smt.declarations(),
    '',
    ...definitions,
    `(define-fun lemmas () Bool ${nary(
      'and',
      lemmas.map((_, i) => `lemma${i + 1}`),
    )})`,
    '',
    ...[start, ...steps].map(stepCheck),
    ...proved.map((safety, i) =>
      check(`The property ${safety.name}`, ['lemmas', smt.text(violations[i])], smt.choicesIn([violations[i]], [])),
    ),
    '',
  ].join('\n');
  const warnings = unproved.map(
    (each) => `${each.name} is not proved, so the certificate has no check for it: ${each.reason}`,
  );
  return { text, warnings, provesAll: unproved.every((each) => !any && each.name !== ASSERTIONS.name) };
}
