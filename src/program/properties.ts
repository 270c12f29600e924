/** Resolves properties and fairness against a program. */
import { cached, groupBy, range } from '../support/collections.js';
import { nearest, suggestion, withoutOuterBrackets } from '../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { END_ATOMS } from '../syntax/ast.js';
import { byUniqueName, errorAt, warningAt, type InputError, type Warning } from '../syntax/diagnostic.js';
import { fairnessConditions } from '../syntax/fairness.js';
import { adviceOnOperator } from '../syntax/foreign-words.js';
import { tidyText } from '../syntax/scanner.js';
import { membersOf, type Span } from '../syntax/source.js';
import { forEachSubformula, printTemporal, skeletonOf, substitute, type Temporal } from '../syntax/temporal.js';
import { builtInsOf, END_REACHABLE, propertyOf, type BuiltIn } from './built-ins.js';
import { anyOf, may, must, not } from './conditions.js';
import { ExpressionLowering, noFields, type Scope } from './expressions.js';
import type { Atom, Condition, Fairness, Program, Property, Task } from './ir.js';
import type { NameTable } from './names.js';
import { selected, type Selection } from './selection.js';
import { meaningOf } from './walk.js';

export class PropertyResolver implements Scope {
  /** The variables that the properties name. */
  readonly mentioned = new Set<string>();
  private readonly atoms: Atom[] = [];
  private readonly atomNumbers = new Map<string, number>();
  private readonly negatedAtoms: { atom: number; span: Span }[] = [];
  private readonly warnings: Warning[] = [];
  private readonly lowering: ExpressionLowering;
  private readonly labelled: Map<string, { location: number; thread: number }[]>;

  constructor(
    private readonly program: Program,
    private readonly names: NameTable,
  ) {
    this.lowering = new ExpressionLowering(names, this);
    const marks = program.locations.flatMap(({ labels, thread }, location) =>
      labels.map((label) => ({ label, location, thread })),
    );
    this.labelled = groupBy(marks, (mark) => mark.label);
  }

  resolve(items: readonly Ast.SpecItem[], selection: Selection): Task {
    const builtIns = new Map(builtInsOf(this.program).map((builtIn) => [builtIn.name, builtIn]));
    const written = items.filter((item) => item.kind === 'property');
    for (const { name } of byUniqueName(written, (item) => item.name, 'property').values()) {
      if (builtIns.has(name.text)) {
        throw errorAt(name.span, `there is already a built-in property named '${name.text}'`);
      }
    }
    const wanted = selected([...builtIns.keys(), ...written.map(({ name }) => name.text)], selection);
    const properties = [...builtIns.values()].filter(({ name }) => wanted.has(name)).map((each) => this.builtIn(each));
    const fairness = new Map<string, Fairness>();
    for (const item of items) {
      if (item.kind !== 'property') {
        for (const each of this.fairness(item)) fairness.set([each.premise, each.atom].join(), each);
      } else if (wanted.has(item.name.text)) properties.push(this.property(item));
    }
    const fallback = properties.length > 0 ? undefined : this.builtIn(END_REACHABLE);
    const { program, atoms, negatedAtoms, warnings } = this;
    return { program, atoms, properties, fairness: [...fairness.values()], fallback, negatedAtoms, warnings };
  }

  variable(name: Ast.Name, isCondition = false): number {
    const { text, span } = name;
    this.mentioned.add(text);
    if (this.names.shared.has(text)) return this.names.sharedVariable(name);
    if (!this.names.has(text)) throw this.strayWord(name, isCondition);
    this.names.use(name, 'variable');
    const owner = this.program.threads.find(({ entry }) => this.program.locations[entry].frame.locals.has(text));
    throw errorAt(
      span,
      owner
        ? `'${text}' is local; name it with its process, as in '${owner.name}.${text}'`
        : `'${text}' is local to a procedure or a rule, and a property cannot name it`,
    );
  }

  noteMap(name: Ast.Name): void {
    if (!this.names.has(name.text)) throw this.strayWord(name, false);
  }

  noteSymbol({ name: { text, span }, args }: Ast.Application): void {
    if (this.names.has(text)) return;
    const role = this.names.roles.relations.has(text) ? 'relation' : 'function';
    const advice = role === 'relation' ? adviceOnOperator(text) : undefined;
    if (advice !== undefined) throw errorAt(span, advice);
    const known = this.names.symbols
      .filter((symbol) => ['function', 'relation'].includes(symbol.role))
      .map(({ name }) => name);
    const spaced = unglued(text, known);
    const guess =
      spaced === undefined ? nearest(text, known) : `${spaced}(${args.map((arg) => tidyText(arg.span)).join(', ')})`;
    const question = guess === undefined ? '' : `; did you mean '${guess}'?`;
    const message = `the program has no ${role} '${text}', so it is a new symbol of which nothing is known`;
    this.warnings.push(warningAt(span, 'new-symbol', message + question));
  }

  privateVariable({ process: owner, name }: Ast.PrivateVariable): number {
    const { threads, locations } = this.program;
    const [thread] = this.threadsOf(owner);
    if (threads[thread].name !== owner.name.text) {
      throw errorAt(
        owner.name.span,
        `'${owner.name.text}' is a family; name one member, as in '${threads[thread].name}.${name.text}'`,
      );
    }
    const { locals } = locations[threads[thread].end].frame;
    const variable = locals.get(name.text);
    if (variable !== undefined) return variable;
    const label = this.program.labels.has(name.text) ? `; did you mean '@${owner.name.text}.${name.text}'?` : '';
    const advice = threads[thread].isRule
      ? '; those of a rule do not outlast its step'
      : label || suggestion(name.text, locals.keys());
    throw errorAt(name.span, `'${owner.name.text}' has no local '${name.text}'${advice}`);
  }

  atom(atom: Ast.PropertyAtom, mayCompareMaps: boolean): Condition {
    const { span } = atom;
    switch (atom.kind) {
      case 'end':
        return { kind: 'end', atom: atom.atom, span };
      case 'must':
        return { ...must(this.lowering.condition(atom.operand, mayCompareMaps)), span };
      case 'may':
        return { ...may(this.lowering.condition(atom.operand)), span };
      case 'label':
        return { kind: 'at', locations: new Set(this.locationsOf(atom.label, atom.process)), span };
    }
  }

  private property({ name, logic, formula }: Ast.SpecItem & { kind: 'property' }): Property {
    const skeleton = skeletonOf(formula, logic);
    forEachSubformula(skeleton, (node, isNegated) => {
      if (node.kind !== 'atom') return;
      const atom = this.stateFormula(node.atom, !isNegated);
      if (isNegated) this.negatedAtoms.push({ atom, span: node.atom.span });
    });
    const resolved = substitute(skeleton, (atom): Temporal => ({ kind: 'atom', atom: this.stateFormula(atom) }));
    return {
      name: name.text,
      logic,
      text: tidyText(formula.span),
      formula: resolved,
      isBuiltIn: false,
      span: name.span,
    };
  }

  private fairness(item: Exclude<Ast.SpecItem, { kind: 'property' }>): Fairness[] {
    if (item.kind === 'fair') {
      if (item.formula.kind === 'word' && item.formula.name.text === 'strong' && !this.names.has('strong')) {
        throw errorAt(item.formula.span, "did you mean 'fair strong processes'?");
      }
      return fairnessConditions(skeletonOf(item.formula, 'ltl'), item.formula.span).map(({ premise, goal }) => ({
        ...(premise && { premise: this.joinedAtoms(premise) }),
        atom: this.joinedAtoms(goal),
        isScheduling: false,
      }));
    }
    return this.program.threads.slice(1).map(({ name }, i): Fairness => {
      const [moved, idle] = (['moved', 'idle'] as const).map((kind): Condition => ({ kind, thread: i + 1 }));
      if (!item.isStrong) {
        return {
          atom: this.atomNumber(`${name} has just moved, or has no step`, anyOf([moved, idle])),
          isScheduling: true,
        };
      }
      return {
        premise: this.atomNumber(`${name} has a step`, not(idle)),
        atom: this.atomNumber(`${name} has just moved`, moved),
        isScheduling: true,
      };
    });
  }

  /** One atom for state formulas that connectives join. Each of them keeps its own truth in the state. */
  private joinedAtoms(formula: Temporal<Ast.Expression>): number {
    if (formula.kind === 'atom') return this.stateFormula(formula.atom);
    const lower = (part: Temporal<Ast.Expression>): Condition => {
      if (part.kind === 'atom') return must(this.lowering.condition(part.atom));
      const operands = part.operands.map(lower);
      return part.kind === 'not' ? not(operands[0]) : { kind: part.kind as Ast.Connective['kind'], operands };
    };
    return this.atomNumber(
      printTemporal(formula, (atom) => `must(${textOf(atom)})`),
      lower(formula),
    );
  }

  private builtIn(builtIn: BuiltIn): Property {
    return propertyOf(builtIn, ({ text, condition }) => this.atomNumber(text, condition));
  }

  private stateFormula(formula: Ast.Expression, mayCompareMaps = true): number {
    return this.atomNumber(textOf(formula), this.lowering.condition(formula, mayCompareMaps));
  }

  /** Expansion can give one text several meanings, so both count. */
  private atomNumber(text: string, condition: Condition): number {
    return cached(this.atomNumbers, `${text} ${meaningOf(condition)}`, () => this.atoms.push({ text, condition }) - 1);
  }

  /** The process of this name, or all members of the family. */
  private threadsOf({ name: { text, span } }: Ast.Member): number[] {
    const { threads } = this.program;
    const found = range(threads.length).filter(
      (thread) => thread > 0 && [threads[thread].name, threads[thread].family].includes(text),
    );
    if (found.length > 0) return found;
    if (this.names.has(text)) throw errorAt(span, noFields(text));
    const members = threads
      .slice(1)
      .filter(({ family }) => text.startsWith(`${family}(`))
      .map(({ name }) => name);
    const advice =
      members.length > 1
        ? `; its family runs from ${members[0]} to ${members[members.length - 1]}`
        : suggestion(
            text,
            threads.slice(1).map(({ name }) => name),
          );
    throw errorAt(span, `the program has no process '${text}'${advice}`);
  }

  private locationsOf(label: Ast.Name, owner?: Ast.Member): number[] {
    const threads = owner && new Set(this.threadsOf(owner));
    const marksOf = (name: string): number[] =>
      (this.labelled.get(name) ?? []).filter(({ thread }) => threads?.has(thread) ?? true).map((mark) => mark.location);
    const isKnown = (name: string): boolean => (owner ? marksOf(name).length > 0 : this.program.labels.has(name));
    if (isKnown(label.text)) return marksOf(label.text);
    const known = [...this.program.labels.keys()].filter(isKnown);
    const [lacker, prefix] = owner ? [`process '${owner.name.text}'`, `@${owner.name.text}.`] : ['the program', '@'];
    throw errorAt(label.span, `${lacker} has no label '${label.text}'${suggestion(label.text, known, prefix)}`);
  }

  private strayWord({ text, span }: Ast.Name, isCondition: boolean): InputError {
    const variables = [...this.names.shared.keys()];
    if (!isCondition) return errorAt(span, `the program has no variable '${text}'${suggestion(text, variables)}`);
    if (this.program.labels.has(text)) return errorAt(span, `'${text}' is a label; did you mean '@${text}'?`);
    const words = [
      ...END_ATOMS,
      'true',
      'false',
      'processes',
      ...[...this.program.labels.keys()].map((label) => `@${label}`),
      ...variables,
    ];
    const guess = unglued(text, words) ?? nearest(text, words);
    return errorAt(span, `'${text}' is not a condition${guess === undefined ? '' : `; did you mean '${guess}'?`}`);
  }
}

function textOf(formula: Ast.Expression): string {
  const text = formula.kind === 'literal' ? String(formula.value) : withoutOuterBrackets(tidyText(formula.span));
  const members = membersOf(formula.span);
  return members === '' ? text : `${text} (with ${members})`;
}

/** `G F @p` for `GFp`, where what follows the operators is one of `known`. */
function unglued(text: string, known: readonly string[]): string | undefined {
  const letters = /^([AE]?[XFG])+/.exec(text)?.[0].split(/(?<=[XFG])/) ?? [];
  for (; letters.length > 0; letters.pop()) {
    const rest = text.slice(letters.join('').length);
    const meant = known.find((word) => word === rest || word === `@${rest}`);
    if (meant !== undefined) return [...letters, meant].join(' ');
  }
  return undefined;
}
