/** Lemmas in the language's own syntax, and in the user's names. */
import { END_ATOMS } from '../../language/syntax/ast.js';
import { lineOf } from '../../language/syntax/source.js';
import {
  applicationsIn,
  casesOf,
  isVariable,
  junctsOf,
  numberIn,
  type Applied,
  type Formula,
  type Literal,
  type PlainTerm,
  type TermSymbol,
} from '../../logic/smt/nodes.js';
import type { MemberSet, Point, Role } from '../../models/symbolic/system.js';
import type { SymbolicSystem } from '../../models/symbolic/translation.js';
import type { Cube } from './cube.js';
import { restrictionIn, type Restriction } from './restriction.js';

export interface PrintedLemma {
  /** A state formula. */
  readonly formula: string;
  /** Whether a property can say it. It cannot name the locals of a procedure or a `for`, or say what is an integer or has been met. */
  readonly isProperty: boolean;
}

const [MEMBER_NAMES, KEY_NAMES] = ['ijklmn', 'kvwuxy'].map((letters) => letters.split(''));
/** In a property these do not name a variable or a function. */
const TEMPORAL_WORD = new RegExp(`^([AE]?[XFG]|${END_ATOMS.join('|')})$`);
/** From loosest to tightest. */
const [QUANTIFIER, OR, AND, COMPARISON] = [0, 1, 2, 3];

export function printLemma(cube: Cube, system: SymbolicSystem): PrintedLemma {
  const printer = new Printer(system);
  const formula = printer.lemma(cube);
  return { formula, isProperty: printer.isProperty };
}

export class Printer {
  isProperty = true;
  private readonly taken: Set<string>;
  /** The variables that range over the only set of their sort. */
  private readonly members = new Set<PlainTerm>();

  /** `names` are given to variables and other terms in advance. */
  constructor(
    private readonly system: SymbolicSystem,
    private readonly names = new Map<PlainTerm, string>(),
  ) {
    const { roles, constants, program } = system.signature;
    this.taken = new Set([
      ...[...roles.keys()].map(({ name }) => name),
      ...constants.keys(),
      ...program.consts.keys(),
      ...system.signature.functionNames,
    ]);
  }

  /** As an implication, whose conclusion is what the cube denies. */
  lemma({ variables, conjuncts }: Omit<Cube, 'formula'>): string {
    const { terms } = this.system;
    const { binders, rest } = this.bind(variables, conjuncts);
    const isAboutVariables = (part: Formula): boolean =>
      applicationsIn([part]).every(({ symbol }) => symbol.kind === 'variable');
    const isDenial = (part: Formula): boolean =>
      junctsOf('and', part).every((each) => 'left' in each && !each.isPositive);
    const rank = (part: Formula): number =>
      isAboutVariables(part) ? 0 : this.positionIn(part) ? 1 : isDenial(part) ? 3 : 2;
    const ordered = rest.toSorted((a, b) => rank(a) - rank(b));
    const denied = ordered.filter(
      (part) =>
        !this.positionIn(part) && 'left' in part && rank(part) === 3 && part.left === this.leftOf(ordered.at(-1)),
    );
    const conclusions = denied.length > 1 ? denied : ordered.slice(-1);
    const premises = ordered.filter((part) => !conclusions.includes(part));
    const conclusion = this.formula(terms.not(terms.junction('and', conclusions)), OR);
    const body =
      premises.length > 0
        ? `${premises.map((part) => this.formula(part, AND)).join(' && ')} -> ${conclusion}`
        : conclusion;
    return binders === '' ? body : `forall ${binders}: ${body}`;
  }

  formula(formula: Formula, context = QUANTIFIER): string {
    const bracketed = (text: string, level: number): string => (level < context ? `(${text})` : text);
    const restriction = restrictionIn(formula);
    if (restriction && this.positionIn(formula)) return bracketed(...this.position(restriction));
    if (restriction && restriction.values.length > 1) {
      const text = `${this.term(restriction.term)} in {${restriction.values.map((value) => this.term(value)).join(', ')}}`;
      return restriction.isAmong ? text : `!(${text})`;
    }
    if ('left' in formula) return this.literal(formula);
    if ('operands' in formula) {
      const level = formula.kind === 'and' ? AND : OR;
      if (formula.operands.length === 0) return String(formula.kind === 'and');
      return bracketed(
        formula.operands.map((operand) => this.formula(operand, AND)).join(level === AND ? ' && ' : ' || '),
        level,
      );
    }
    const { terms } = this.system;
    const isUniversal = formula.kind === 'forall';
    const { binders, rest } = this.bind(
      [formula.variable],
      junctsOf('and', isUniversal ? terms.not(formula.body) : formula.body),
    );
    const body = terms.junction('and', rest);
    return bracketed(`${formula.kind} ${binders}: ${this.formula(isUniversal ? terms.not(body) : body)}`, QUANTIFIER);
  }

  term(term: PlainTerm, isOperand = false): string {
    if (term.kind === 'value') return String(term.value);
    const given = this.names.get(term);
    if (given !== undefined) return given;
    const { symbol, args } = term;
    const list = args.map((arg) => this.term(arg)).join(', ');
    if (symbol.kind === 'operator') {
      const operands = args.map((arg) => this.term(arg, true));
      const text = args.length === 1 ? symbol.name + operands[0] : operands.join(` ${symbol.name} `);
      return isOperand ? `(${text})` : text;
    }
    const role = this.system.signature.roles.get(symbol);
    this.isProperty &&= role
      ? role.kind === 'shared' || (role.kind === 'local' && role.isOwn)
      : symbol.kind === 'function';
    this.isProperty &&= !TEMPORAL_WORD.test(symbol.name);
    if (role?.kind === 'local' || role?.kind === 'counter') return `${this.ownerOf(role.family, args)}${symbol.name}`;
    return args.length === 0
      ? symbol.name
      : role?.kind === 'shared'
        ? `${symbol.name}[${list}]`
        : `${symbol.name}(${list})`;
  }

  private literal({ kind, left, right, isPositive }: Literal): string {
    const [a, b] = [this.term.bind(this, left, false), this.term.bind(this, right, false)];
    if (kind === 'less') return isPositive ? `${a()} < ${b()}` : `${b()} <= ${a()}`;
    const set = left.kind === 'applied' ? this.system.signature.sets.get(left.symbol) : undefined;
    if (set && left.kind === 'applied') {
      const text = `${this.term(left.args[0])} in ${this.set(set)}`;
      return isPositive ? text : `!(${text})`;
    }
    // An unknown function that is tested alone would become a relation.
    const isFlag =
      left.kind === 'applied' &&
      (left.symbol.kind !== 'function' || this.system.signature.program.roles.relations.has(left.symbol.name));
    if (isFlag && right.kind === 'value' && right.value === true && left.symbol.kind !== 'operator') {
      return `${isPositive ? '' : '!'}${a()}`;
    }
    const [first, second] = isVariable(left) && right.kind !== 'value' && !isVariable(right) ? [b(), a()] : [a(), b()];
    return `${first} ${isPositive ? '==' : '!='} ${second}`;
  }

  /** Names the variables, and takes their memberships out of the conjuncts. */
  private bind(variables: readonly Applied[], conjuncts: readonly Formula[]): { binders: string; rest: Formula[] } {
    const { sorts, terms } = this.system;
    let rest = [...conjuncts];
    const binders = variables.map((variable) => {
      const set = sorts
        .ofSymbol(variable.symbol)
        .sets.find(({ predicate }) => rest.includes(terms.holds(predicate, [variable])));
      const letters = set ? MEMBER_NAMES : KEY_NAMES;
      let name = letters.find((letter) => !this.taken.has(letter));
      for (let number = 1; name === undefined || this.taken.has(name); number++) name = `${letters[0]}${number}`;
      if (set && sorts.ofSymbol(variable.symbol).sets.length === 1) this.members.add(variable);
      this.taken.add(name);
      this.names.set(variable, name);
      if (set) rest = rest.filter((each) => each !== terms.holds(set.predicate, [variable]));
      return `${name} in ${set ? this.set(set) : '*'}`;
    });
    return { binders: binders.join(', '), rest };
  }

  /** The text of a range may speak of binders that are not in scope. */
  private set({ text, low, high }: MemberSet): string {
    return this.system.signature.program.consts.has(text) ? text : `${this.term(low, true)}..${this.term(high, true)}`;
  }

  private leftOf(formula: Formula | undefined): PlainTerm | undefined {
    return formula && 'left' in formula ? formula.left : undefined;
  }

  private positionIn(formula: Formula): (Role & { kind: 'counter' }) | undefined {
    const term = restrictionIn(formula)?.term;
    const role = term && this.system.signature.roles.get(term.symbol);
    return role?.kind === 'counter' ? role : undefined;
  }

  /** A thread that does not run is at no label, so a set with that point is told by the others. */
  private position({ term, values, isAmong }: Restriction): [string, number] {
    const { family, points } = this.system.signature.roles.get(term.symbol) as Role & { kind: 'counter' };
    const isIn = (point: number): boolean => values.some(({ value }) => value === point) === isAmong;
    const count = points.filter((_, i) => isIn(i + 1)).length;
    const isNegated = this.mayBeIdle(term.symbol) ? isIn(0) : 2 * count > points.length;
    const shown = points.filter((_, i) => isIn(i + 1) !== isNegated).sort((a, b) => a.span.start - b.span.start);
    const owner = this.ownerOf(family, term.args);
    const labels = [
      ...new Set(shown.map((point) => `@${owner}${this.labelOf(point, points, shown, family !== undefined)}`)),
    ];
    if (labels.length === 0) return [String(isNegated), COMPARISON];
    if (labels.length === 1) return [`${isNegated ? '!' : ''}${labels[0]}`, COMPARISON];
    return isNegated ? [`!(${labels.join(' || ')})`, COMPARISON] : [labels.join(' || '), OR];
  }

  private mayBeIdle(counter: TermSymbol): boolean {
    const { start, steps } = this.system;
    const contents = [start, ...steps].flatMap(({ updates }) => updates.get(counter) ?? []);
    return !start.updates.has(counter) || contents.flatMap(casesOf).some((each) => numberIn(each) === 0);
  }

  /** A label stands for every point that has it, and a line for every copy of its statement. */
  private labelOf(
    { span, labels, mayBeMissing }: Point,
    own: readonly Point[],
    shown: readonly Point[],
    hasOwner: boolean,
  ): string {
    const rivals = hasOwner
      ? own
      : [...this.system.signature.roles.values()].flatMap((role) => (role.kind === 'counter' ? role.points : []));
    const label = labels.find((each) => rivals.every((point) => shown.includes(point) || !point.labels.includes(each)));
    if (label !== undefined) return label;
    this.isProperty &&=
      !mayBeMissing && rivals.every((point) => shown.includes(point) || point.span.start !== span.start);
    const isAlone = this.system.steps.every(
      (step) => !step.span || step.span.start === span.start || lineOf(step.span) !== lineOf(span),
    );
    return `line${lineOf(span)}${isAlone ? '' : `_${span.source.columnAt(span.start)}`}`;
  }

  /** A property can name a process only by known members. */
  private ownerOf(family: string | undefined, members: readonly PlainTerm[]): string {
    this.isProperty &&= members.every((member) => member.kind === 'value' || this.members.has(member));
    const list = members.map((member) => this.term(member)).join(', ');
    return family === undefined ? '' : `${family}${list === '' ? '' : `(${list})`}.`;
  }
}
