/** Resolves properties and fairness against a program. */
import { cached, groupBy } from '../support/collections.js';
import { nearest, suggestion } from '../support/wording.js';
import { END_ATOMS } from '../syntax/ast.js';
import type * as Ast from '../syntax/ast.js';
import { errorAt, warningAt, type InputError, type Warning } from '../syntax/diagnostic.js';
import { fairnessConditions } from '../syntax/fairness.js';
import { tidyText } from '../syntax/scanner.js';
import type { Span } from '../syntax/source.js';
import { forEachSubformula, printTemporal, skeletonOf, substitute, type Temporal } from '../syntax/temporal.js';
import { adviceOnGlued } from '../syntax/terminals.js';
import { isPlain, may, must, not } from './conditions.js';
import { lowerCondition, type Scope } from './expressions.js';
import type { Atom, Condition, Fairness, FunctionSymbol, Program, Property, Task } from './ir.js';
import { byUniqueName, type NameTable } from './names.js';

export class PropertyResolver implements Scope {
  /** The variables that the properties name. */
  readonly mentioned = new Set<string>();
  private readonly atoms: Atom[] = [];
  private readonly atomNumbers = new Map<string, number>();
  private readonly negatedAtoms: { atom: number; span: Span }[] = [];
  private readonly warnings: Warning[] = [];
  private readonly labelled: Map<string, { location: number; thread: number }[]>;

  constructor(
    private readonly program: Program,
    private readonly names: NameTable,
  ) {
    const marks = program.locations.flatMap(({ labels, thread }, location) =>
      labels.map((label) => ({ label, location, thread })),
    );
    this.labelled = groupBy(marks, (mark) => mark.label);
  }

  resolve(items: readonly Ast.SpecItem[]): Task {
    const properties = this.builtIns();
    const written = items.filter((item) => item.kind === 'property');
    for (const { name } of byUniqueName(written, (item) => item.name, 'property').values()) {
      if (properties.some((builtIn) => builtIn.name === name.text)) {
        throw errorAt(name.span, `there is already a built-in property named '${name.text}'`);
      }
    }
    const fairness = new Map<string, Fairness>();
    for (const item of items) {
      if (item.kind === 'property') properties.push(this.property(item));
      else for (const each of this.fairness(item)) fairness.set([each.premise, each.atom].join(), each);
    }
    const fallback = properties.length > 0 ? undefined : this.builtIn('end_reachable', 'EF', 'terminated');
    const { program, atoms, negatedAtoms, warnings } = this;
    return { program, atoms, properties, fairness: [...fairness.values()], fallback, negatedAtoms, warnings };
  }

  variable(name: Ast.Name): number {
    const { text, span } = name;
    this.mentioned.add(text);
    const variable = this.names.shared.get(text);
    if (variable !== undefined) return variable;
    if (!this.names.has(text)) {
      throw errorAt(span, `the program has no variable '${text}'${suggestion(text, this.names.shared.keys())}`);
    }
    this.names.use(name, 'variable');
    throw errorAt(span, `'${text}' is local, and a property can name only shared variables`);
  }

  symbol(name: Ast.Name, role: FunctionSymbol['role'], arity: number): number {
    if (!this.names.has(name.text)) {
      const advice = role === 'relation' ? adviceOnGlued(name.text) : undefined;
      if (advice !== undefined) throw errorAt(name.span, advice);
      const known = this.names.symbols.map((symbol) => symbol.name);
      const guess = nearest(name.text, known);
      const question = guess === undefined ? '' : `; did you mean '${guess}'?`;
      const message = `the program has no ${role} '${name.text}', so it is a new symbol of which nothing is known`;
      this.warnings.push(warningAt(name.span, 'new-symbol', message + question));
    }
    return this.names.symbol(name, role, arity);
  }

  atom(atom: Ast.PropertyAtom): Condition {
    switch (atom.kind) {
      case 'end':
        return { kind: 'end', atom: atom.atom };
      case 'must':
        return must(lowerCondition(atom.operand, this));
      case 'may':
        return may(lowerCondition(atom.operand, this));
      case 'label':
        return { kind: 'at', locations: new Set(this.locationsOf(atom.label, atom.process)) };
      case 'word':
        throw this.strayWord(atom.name);
    }
  }

  private property({ name, logic, formula }: Ast.SpecItem & { kind: 'property' }): Property {
    const skeleton = skeletonOf(formula, logic);
    forEachSubformula(skeleton, (node, isNegated) => {
      if (node.kind !== 'atom') return;
      const atom = this.stateFormula(node.atom);
      if (isNegated && !isPlain(this.atoms[atom].condition)) this.negatedAtoms.push({ atom, span: node.atom.span });
    });
    const resolved = substitute(skeleton, (atom): Temporal => ({ kind: 'atom', atom: this.stateFormula(atom) }));
    return { name: name.text, logic, text: tidyText(formula.span), formula: resolved, isBuiltIn: false };
  }

  private fairness(item: Exclude<Ast.SpecItem, { kind: 'property' }>): Fairness[] {
    if (item.kind === 'fair') {
      return fairnessConditions(skeletonOf(item.formula, 'ltl'), item.formula.span).map(({ premise, goal }) => ({
        ...(premise && { premise: this.joinedAtoms(premise) }),
        atom: this.joinedAtoms(goal),
        isScheduling: false,
      }));
    }
    return this.program.threads.slice(1).map(({ name }, i) => ({
      atom: this.atomNumber(`${name} has just moved, or has no step`, () => ({ kind: 'served', thread: i + 1 })),
      isScheduling: true,
    }));
  }

  /** One atom for state formulas that connectives join. Each of them keeps its own truth in the state. */
  private joinedAtoms(formula: Temporal<Ast.Formula>): number {
    if (formula.kind === 'atom') return this.stateFormula(formula.atom);
    const lower = (part: Temporal<Ast.Formula>): Condition => {
      if (part.kind === 'atom') return must(lowerCondition(part.atom, this));
      const operands = part.operands.map(lower);
      return part.kind === 'not' ? not(operands[0]) : { kind: part.kind as Ast.Connective['kind'], operands };
    };
    const text = printTemporal(formula, ({ span }) => `must(${withoutOuterBrackets(tidyText(span))})`);
    return this.atomNumber(text, () => lower(formula));
  }

  private builtIns(): Property[] {
    return [
      ...(this.program.assertions.length > 0 ? [this.builtIn('assertions', 'AG', 'failed')] : []),
      ...(this.program.hasAwait ? [this.builtIn('no_deadlock', 'AG', 'deadlock')] : []),
    ];
  }

  /** That an end is never reached (`AG`), or that it can be (`EF`). */
  private builtIn(name: string, operator: 'AG' | 'EF', end: Ast.EndAtom): Property {
    const isNever = operator === 'AG';
    const text = isNever ? `!${end}` : end;
    const reached: Condition = { kind: 'end', atom: end };
    const operands: Temporal[] = [
      { kind: 'atom', atom: this.atomNumber(text, () => (isNever ? not(reached) : reached)) },
    ];
    const formula: Temporal = isNever
      ? { kind: 'G', quantifier: 'A', operands }
      : { kind: 'F', quantifier: 'E', operands };
    return { name, logic: 'ctl', text: `${operator} ${text}`, formula, isBuiltIn: true };
  }

  private stateFormula(formula: Ast.Formula): number {
    return this.atomNumber(withoutOuterBrackets(tidyText(formula.span)), () => lowerCondition(formula, this));
  }

  private atomNumber(text: string, condition: () => Condition): number {
    return cached(this.atomNumbers, text, () => this.atoms.push({ text, condition: condition() }) - 1);
  }

  private locationsOf(label: Ast.Name, owner?: Ast.Name): number[] {
    const { labels, threads } = this.program;
    const processes = threads.slice(1).map(({ name }) => name);
    if (owner && !processes.includes(owner.text)) {
      throw errorAt(owner.span, `the program has no process '${owner.text}'${suggestion(owner.text, processes)}`);
    }
    const thread = owner && processes.indexOf(owner.text) + 1;
    const marksOf = (name: string): number[] =>
      (this.labelled.get(name) ?? [])
        .filter((mark) => (thread ?? mark.thread) === mark.thread)
        .map((mark) => mark.location);
    const known = [...labels.keys()].filter((name) => !owner || marksOf(name).length > 0);
    if (known.includes(label.text)) return marksOf(label.text);
    const [lacker, prefix] = owner ? [`process '${owner.text}'`, `@${owner.text}.`] : ['the program', '@'];
    throw errorAt(label.span, `${lacker} has no label '${label.text}'${suggestion(label.text, known, prefix)}`);
  }

  private strayWord({ text, span }: Ast.Name): InputError {
    if (this.program.labels.has(text)) return errorAt(span, `'${text}' is a label; did you mean '@${text}'?`);
    if (this.names.has(text)) {
      return errorAt(span, `'${text}' is a value, not a condition; compare it, as in '${text} == y'`);
    }
    const labels = [...this.program.labels.keys()].map((label) => `@${label}`);
    const guess = nearest(text, [...END_ATOMS, 'true', 'false', 'processes', ...labels]);
    return errorAt(span, `'${text}' is not a condition${guess === undefined ? '' : `; did you mean '${guess}'?`}`);
  }
}

/** So that `(a == b)` and `a == b` are one atom. */
function withoutOuterBrackets(text: string): string {
  if (!text.startsWith('(')) return text;
  let depth = 0;
  for (let i = 0; i < text.length - 1; i++) {
    depth += text[i] === '(' ? 1 : text[i] === ')' ? -1 : 0;
    if (depth === 0) return text;
  }
  return withoutOuterBrackets(text.slice(1, -1).trim());
}
