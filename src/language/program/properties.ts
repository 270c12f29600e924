/** Resolves properties and fairness against a program. */
import { cached } from '../../support/collections.js';
import { withoutOuterBrackets } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { byUniqueName, errorAt } from '../syntax/diagnostic.js';
import { fairnessConditions } from '../syntax/fairness.js';
import { tidyText } from '../syntax/scanner.js';
import { membersOf, type Span } from '../syntax/source.js';
import { forEachSubformula, printTemporal, skeletonOf, substitute, type Temporal } from '../syntax/temporal.js';
import { builtInsOf, END_REACHABLE, propertyOf, type BuiltIn } from './built-ins.js';
import { anyOf, must, not } from './conditions.js';
import type { Atom, Condition, Fairness, Program, Property, Task } from './ir.js';
import type { NameTable } from './names.js';
import { PropertyScope } from './property-scope.js';
import { selected, type Selection } from './selection.js';
import { meaningOf } from './walk.js';

export class PropertyResolver {
  readonly scope: PropertyScope;
  private readonly atoms: Atom[] = [];
  private readonly atomNumbers = new Map<string, number>();
  private readonly negatedAtoms: { atom: number; span: Span }[] = [];

  constructor(
    private readonly program: Program,
    private readonly names: NameTable,
  ) {
    this.scope = new PropertyScope(program, names);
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
    const { program, atoms, negatedAtoms } = this;
    const { warnings } = this.scope;
    return { program, atoms, properties, fairness: [...fairness.values()], fallback, negatedAtoms, warnings };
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
      if (part.kind === 'atom') return must(this.scope.lowering.condition(part.atom));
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
    return this.atomNumber(textOf(formula), this.scope.lowering.condition(formula, mayCompareMaps));
  }

  /** Expansion can give one text several meanings, so both count. */
  private atomNumber(text: string, condition: Condition): number {
    return cached(this.atomNumbers, `${text} ${meaningOf(condition)}`, () => this.atoms.push({ text, condition }) - 1);
  }
}

function textOf(formula: Ast.Expression): string {
  const text = formula.kind === 'literal' ? String(formula.value) : withoutOuterBrackets(tidyText(formula.span));
  const members = membersOf(formula.span);
  return members === '' ? text : `${text} (with ${members})`;
}
