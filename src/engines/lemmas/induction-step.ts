/** Finds a counterexample to induction, and tells it in the program's terms. */
import type { Binding, InductionStep } from '../../evidence/results.js';
import { ASSERTIONS } from '../../language/program/built-ins.js';
import { tidyText } from '../../language/syntax/scanner.js';
import { lineOf } from '../../language/syntax/source.js';
import {
  applicationsIn,
  freeVariablesIn,
  numberIn,
  type Applied,
  type Formula,
  type Literal,
  type Node,
  type PlainTerm,
  type Term,
} from '../../logic/smt/nodes.js';
import type { Safety, Step } from '../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import type { Budget } from '../../support/budget.js';
import { cached, groupBy, withoutRepeats } from '../../support/collections.js';
import { implicantOf } from './consequences.js';
import { Cubes, type Cube } from './cube.js';
import { withAllAtHand } from './grounding.js';
import { Printer } from './printer.js';
import { Prover, type Counterexample, type Outcome } from './prover.js';
import { Spellings } from './spellings.js';

/** A step that may break a property, and the part of the property that it would break. */
interface Suspect {
  readonly formula: Formula;
  readonly step?: Step;
  readonly cube?: Cube;
}

/** From as small a state as there is, in which the property and the `lemmas` hold. */
export function inductionStepFor(
  { name, invariant, violations }: Safety,
  lemmas: readonly Cube[],
  system: SymbolicSystem,
  budget: Budget,
): Omit<InductionStep, 'lemmas'> | undefined {
  const { terms, signature, steps } = system;
  const cubes = new Cubes(system);
  const prover = new Prover(system, cubes, budget);
  const own = invariant && freeVariablesIn([invariant]).length === 0 ? cubes.within(terms.not(invariant)) : undefined;
  const suspects: Suspect[] = own
    ? own.flatMap((cube) =>
        steps.map((step) => ({
          step,
          cube,
          formula: terms.and(signature.after(step.updates, cube.formula), step.guard),
        })),
      )
    : name === ASSERTIONS.name
      ? steps.map((step) => ({ step, formula: step.failure }))
      : [{ formula: withAllAtHand(violations[0], system) }];
  const check = (formula: Formula): Outcome => prover.check(formula, [...lemmas, ...(own ?? [])]);
  const smallest = suspects
    .flatMap((suspect) => {
      const outcome = check(suspect.formula);
      return 'model' in outcome ? [{ suspect, size: implicantOf(outcome).length }] : [];
    })
    .sort((a, b) => a.size - b.size)
    .at(0)?.suspect;
  if (!smallest) return undefined;
  const written = writtenBy(smallest, system);
  const outcome = check(
    terms.junction('and', [smallest.formula, ...written.map(({ result, value }) => terms.equal(result, value))]),
  );
  return 'model' in outcome ? new Narrator(system, outcome).tell(smallest, written) : undefined;
}

/** A cell, and a variable for the value that a step leaves there. */
interface Write {
  readonly cell: Applied;
  readonly value: Term;
  readonly result: Applied;
}

/** Of the cells that the step may write: the variables, those of the one that moves, and those that the property reads. */
function writtenBy({ step, cube }: Suspect, { terms, signature, sorts }: SymbolicSystem): Write[] {
  if (!step || !cube) return [];
  const members = (step.mover?.members ?? []) as PlainTerm[];
  const cells = [...step.updates.keys()].flatMap((symbol) => {
    const own = members.slice(0, symbol.arity);
    const fits =
      own.length === symbol.arity &&
      own.every((key, i) => (sorts.of(key) ?? sorts.ofKey(symbol, i)) === sorts.ofKey(symbol, i));
    return [
      ...(fits ? [terms.applied(symbol, own)] : []),
      ...applicationsIn([cube.formula]).filter((each) => each.symbol === symbol),
    ];
  });
  return [...new Set(cells)]
    .filter(({ symbol }) => signature.roles.get(symbol)?.kind !== 'history')
    .map((cell) => ({
      cell,
      value: signature.read(step.updates, cell.symbol, cell.args),
      result: sorts.newVariable('new', sorts.ofSymbol(cell.symbol)),
    }));
}

class Narrator {
  /** Of the classes, by their roots. */
  private readonly names = new Map<PlainTerm, string>();
  private readonly counts = new Map<string, number>();
  private readonly implicant: readonly Literal[];

  constructor(
    private readonly system: SymbolicSystem,
    private readonly counterexample: Counterexample,
  ) {
    this.implicant = implicantOf(counterexample);
    this.numberMembers();
  }

  tell({ step, cube }: Suspect, written: readonly Write[]): Omit<InductionStep, 'lemmas'> {
    const { grounding, model } = this.counterexample;
    const { terms, signature } = this.system;
    const atHand = <Part extends Node>(node: Part): Part =>
      terms.substitute(node, [...grounding.names.keys()], [...grounding.names.values()]) as Part;
    const mentioned = applicationsIn(this.implicant).filter(
      ({ symbol }) => signature.roles.has(symbol) || symbol.kind === 'function' || symbol.kind === 'operator',
    );
    const isStored = ({ symbol }: Applied): boolean =>
      signature.roles.has(symbol) && signature.roles.get(symbol)?.kind !== 'history';
    const state = mentioned
      .filter(isStored)
      .sort((a, b) => a.symbol.id - b.symbol.id)
      .map((cell) => this.bindingOf(cell, cell));
    const entries = mentioned.filter(({ symbol, args }) => symbol.kind !== 'state' && args.length > 0);
    const tests = this.implicant.filter(({ kind, isPositive, left, right }) => {
      const isKnown = [left, right].every((side) => !this.nameOf(side).startsWith('?'));
      return (
        (kind === 'less' || !isPositive) && !isKnown && !(left.kind === 'applied' && left.symbol.kind === 'predicate')
      );
    });
    const changes = written
      .map(({ cell, result }) => [atHand(cell), atHand(result)])
      .filter(([cell, result]) => model.classes.rootOf(cell) !== model.classes.rootOf(result))
      .map(([cell, result]) => this.bindingOf(cell, result));
    const members = step?.mover?.members.map((member) => this.nameOf(atHand(member as PlainTerm))) ?? [];
    const variables = new Map(cube?.variables.map((variable) => [variable, this.nameOf(atHand(variable))]));
    const claim = cube?.conjuncts.filter((part) =>
      applicationsIn([part]).some(({ symbol }) => symbol.kind === 'state' || symbol.kind === 'function'),
    );
    return {
      state: withoutRepeats(state),
      facts: withoutRepeats([
        ...entries.map((entry) => `${this.printerFor(entry.args).term(entry)} == ${this.nameOf(entry)}`),
        ...tests.map((test) => this.printerFor([test.left, test.right]).formula(test)),
      ]),
      ...(step?.mover && { process: `${step.mover.family}${members.length > 0 ? `(${members.join(', ')})` : ''}` }),
      ...(step?.span && { line: lineOf(step.span), statement: tidyText(step.span) }),
      changes: withoutRepeats(changes),
      ...(claim && { falsePart: new Printer(this.system, variables).lemma({ variables: [], conjuncts: claim }) }),
    };
  }

  /** In their order, where they have one. */
  private numberMembers(): void {
    const { model } = this.counterexample;
    const subjects = [...new Spellings(this.system, this.counterexample, new Set()).subjects];
    for (const [sort, own] of groupBy(
      subjects.filter(([, { memberships }]) => memberships.length > 0),
      ([, subject]) => subject.sort,
    )) {
      const below = (term: PlainTerm): number =>
        own.filter(([other]) => (model.order.boundOn(other, term)?.weight ?? 1) <= 0).length;
      const taken = new Set(own.map(([root]) => model.classes.valueOf(root)?.value));
      let number = numberIn(sort.sets[0].low) ?? 1;
      for (const [root] of own
        .filter(([each]) => !model.classes.valueOf(each))
        .sort(([a], [b]) => below(a) - below(b))) {
        while (taken.has(number)) number++;
        this.names.set(root, String(number++));
      }
    }
  }

  private bindingOf(cell: Applied, value: PlainTerm): Binding {
    const role = this.system.signature.roles.get(cell.symbol);
    const name = this.printerFor(cell.args).term(cell);
    if (role?.kind !== 'counter') return { name, value: this.nameOf(value, cell.symbol.name) };
    const point = role.points.at(Number(this.counterexample.model.classes.valueOf(value)?.value ?? NaN) - 1);
    const place =
      this.nameOf(value) === '0'
        ? 'the end'
        : point && !this.nameOf(value).startsWith('?')
          ? `line ${lineOf(point.span)}`
          : 'some line';
    return { name: name.replace(/\.?pc$/, '') || 'the program', value: `at ${place}` };
  }

  private printerFor(terms: readonly PlainTerm[]): Printer {
    return new Printer(this.system, new Map(terms.map((term) => [term, this.nameOf(term)])));
  }

  /** An unknown value is called after the first thing that is seen to have it. */
  private nameOf(term: PlainTerm, holder?: string): string {
    const { classes } = this.counterexample.model;
    const value = classes.valueOf(term);
    if (value) return String(value.value);
    return cached(this.names, classes.rootOf(term), () => {
      const named = classes
        .classOf(term)
        .find((each) => each.kind === 'applied' && ['state', 'function'].includes(each.symbol.kind));
      const stem = (named as Applied | undefined)?.symbol.name ?? holder ?? 'key';
      const count = (this.counts.get(stem) ?? 0) + 1;
      this.counts.set(stem, count);
      return `?${stem}${/\d$/.test(stem) ? '_' : ''}${count}`;
    });
  }
}
