import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { counted, nearest, suggestion } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { END_ATOMS, isConnective, operandsOf, partsOf, spineOf, withParts } from '../syntax/ast.js';
import { errorAt, InputError, tooDeep, tooLarge } from '../syntax/diagnostic.js';
import { MAX_DEPTH, MAX_EXPANDED_NODES } from '../syntax/input-limits.js';
import { tidyText } from '../syntax/scanner.js';
import type { Span } from '../syntax/source.js';
import { PREFIX_OPERATORS } from '../syntax/terminals.js';
import type { Scope } from './scope.js';

type Expression = Ast.Expression;

/** Where an expression stands. */
export interface Place {
  readonly scope: Scope;
  /** In a property: words such as `terminated` have their meaning where a condition is due. */
  readonly logic?: Ast.Logic;
  readonly isCondition?: boolean;
  /** In a `ctl` or `ltl` property, and not in a `fair` line. */
  readonly isClaim?: boolean;
}

/** Tells what each name in an expression stands for, and puts each define in the place of its use. */
export class ExpressionResolver {
  /** The consts that are sets. */
  readonly sets = new Set<string>();
  depth = 0;
  deepest = 0;
  /** The names that are left as variables, and those that a define took from a binder around its use. */
  private readonly variables = new Set<string>();
  private readonly captured = new Map<string, Span>();
  private nodes = 0;

  constructor(
    public definitions: ReadonlyMap<string, Ast.Definition>,
    private readonly sizes: ReadonlyMap<string, number>,
    private readonly budget: Budget,
  ) {}

  descend(span: Span): void {
    this.budget.spend();
    if (span.via && ++this.nodes > MAX_EXPANDED_NODES) throw tooLarge(span);
    if (++this.depth > MAX_DEPTH) throw tooDeep(span);
    this.deepest = Math.max(this.deepest, this.depth);
  }

  resolve(node: Expression, place: Place): Expression {
    const span = place.scope.copyOf(node.span);
    this.descend(span);
    const resolved =
      node.kind === 'word' || node.kind === 'application'
        ? this.named(node, span, place)
        : { ...this.rebuilt(node, span, place), span };
    this.depth--;
    return resolved;
  }

  /** For a part that expansion may skip. */
  unlessMistaken<Part>(span: Span, resolve: () => Part, instead: (mistake: Ast.Reference) => Part): Part {
    const { depth } = this;
    try {
      return resolve();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.depth = depth;
      return instead({ kind: 'mistake', error, span });
    }
  }

  /** Nothing if the node is no set. */
  asSet(node: Expression | Ast.Listing, place: Place): Ast.SetExpression | undefined {
    const span = place.scope.copyOf(node.span);
    if (node.kind === 'enumeration') return { ...node, span, members: this.all(node.members, place, false) };
    if (node.kind === 'range') {
      const [from, to] = this.all([node.from, node.to], place, false);
      return { ...node, span, from, to };
    }
    if (node.kind !== 'word') return undefined;
    const meaning = place.scope.lookUp(node.name.text);
    if (meaning?.kind === 'argument') return this.asSet(meaning.value, { ...place, scope: meaning.scope });
    return !meaning && this.isSet(node.name) ? { kind: 'const-name', name: node.name, span } : undefined;
  }

  /** Each binder sees those before it. Those of a family or a `for` have no `quantifier`. */
  bind(
    given: readonly Ast.Binder[],
    place: Place,
    quantifier?: 'forall' | 'exists',
  ): { binders: Ast.Binder[]; scope: Scope } {
    let { scope } = place;
    const binders = given.map(({ name, set }) => {
      const inner = { ...place, scope };
      const binder = {
        name: scope.nameOf(name),
        set: set.kind === 'choice' ? allValues(set, inner, quantifier) : this.set(set, inner),
      };
      scope = scope.extended({ kind: 'binder', text: '', span: binder.name.span }, [
        [name.text, { kind: 'binder', binder }],
      ]);
      return binder;
    });
    return { binders, scope };
  }

  /** The name of a map, a function or something that is assigned to. A define's parameter or a define may stand for it. */
  plainName(name: Ast.Name, place: Place, use: string): Ast.Name {
    const meant = this.resolve({ kind: 'word', name, span: name.span }, { scope: place.scope });
    if (meant.kind === 'word') return meant.name;
    throw errorAt(place.scope.copyOf(name.span), `'${name.text}' is a constant here, and cannot be ${use}`);
  }

  /** Refuses a name that could be a variable as well as a binder. */
  finish(): void {
    for (const [name, span] of this.captured) {
      if (!this.variables.has(name)) continue;
      throw errorAt(
        span,
        `'${name}' is a variable, and also a binder where this is used; pass it as an argument, or rename one`,
      );
    }
  }

  private isSet({ text }: Ast.Name): boolean {
    return this.definitions.has(text) && this.sets.has(text);
  }

  private all(parts: readonly Expression[], place: Place, isCondition: boolean): Expression[] {
    const [inner, resolved] = [{ ...place, isCondition }, new Array<Expression>()];
    for (const part of parts) resolved.push(this.resolve(part, inner));
    return resolved;
  }

  private skippable(node: Expression, place: Place): Expression {
    return this.unlessMistaken(
      node.span,
      () => this.resolve(node, place),
      (mistake) => mistake,
    );
  }

  private rebuilt(node: Expression, span: Span, place: Place): Expression {
    const { scope } = place;
    if (isConnective(node)) {
      const [first, ...others] = this.all(operandsOf(node), place, true);
      return spineOf(node).reduce(
        (left, link, i) => ({ ...link, left, right: others[i], span: scope.copyOf(link.span) }),
        first,
      );
    }
    switch (node.kind) {
      case 'cell':
        return { ...node, name: this.plainName(node.name, place, 'a map'), keys: this.all(node.keys, place, false) };
      case 'conditional':
        return {
          ...node,
          test: this.all([node.test], place, true)[0],
          whenTrue: this.skippable(node.whenTrue, place),
          whenFalse: this.skippable(node.whenFalse, place),
        };
      case 'membership':
        return {
          ...node,
          set: this.set(node.set, place),
          element: this.skippable(node.element, { ...place, isCondition: false }),
        };
      case 'forall':
      case 'exists': {
        const bound = this.bind(node.binders, place, node.kind);
        return {
          ...node,
          binders: bound.binders,
          body: this.skippable(node.body, { ...place, scope: bound.scope, isCondition: true }),
        };
      }
      case 'label':
        return { ...node, process: node.process && this.member(node.process, place), label: scope.nameOf(node.label) };
      case 'private':
        return { ...node, process: this.member(node.process, place), name: scope.nameOf(node.name) };
      case 'leads-to':
        return leadsTo(this.all(partsOf(node), place, true), span, place.logic);
      default: {
        const parts = this.all(partsOf(node), place, node.kind === 'not' || node.kind === 'temporal');
        return withParts(
          node.kind === 'temporal' ? { ...node, operatorSpan: scope.copyOf(node.operatorSpan) } : node,
          parts,
        );
      }
    }
  }

  private named(node: Ast.Word | Ast.Application, span: Span, place: Place): Expression {
    const { name } = node;
    const [meaning, definition] = [place.scope.lookUp(name.text), this.definitions.get(name.text)];
    const isAtom = place.logic && place.isCondition;
    if (!meaning && definition?.kind === 'define') return this.defined(definition, partsOf(node), span, place);
    if (node.kind === 'application') {
      const operator = PREFIX_OPERATORS.get(name.text);
      if (isAtom && node.args.length === 1 && (name.text === 'must' || name.text === 'may')) {
        return { kind: name.text, operand: this.resolve(node.args[0], place), span };
      }
      if (isAtom && node.args.length === 1 && operator) {
        return {
          kind: 'temporal',
          ...operator,
          operatorSpan: name.span,
          operands: this.all(node.args, place, true),
          span,
        };
      }
      return {
        ...node,
        span,
        args: this.all(node.args, place, false),
        name: this.plainName(name, place, 'a function'),
      };
    }
    if (meaning?.kind === 'argument') return this.resolve(meaning.value, { ...place, scope: meaning.scope });
    if (meaning?.isPastDefine) this.captured.set(name.text, span);
    if (meaning) return { kind: 'bound', by: meaning.binder, span };
    if (this.isSet(name)) {
      throw errorAt(
        span,
        `'${name.text}' is a set, not a value; test it with 'x in ${name.text}', or choose with 'x := ${name.text};'`,
      );
    }
    if (definition) return { kind: 'const-name', name, span };
    const atom = isAtom ? END_ATOMS.find((end) => end === name.text) : undefined;
    if (!atom) this.variables.add(name.text);
    return atom ? { kind: 'end', atom, span } : { ...node, span, name: place.scope.nameOf(name) };
  }

  private defined(
    { name, parameters, body }: Ast.Definition & { kind: 'define' },
    args: readonly Expression[],
    span: Span,
    place: Place,
  ): Expression {
    if (parameters.length !== args.length) {
      throw errorAt(
        span,
        `'${name.text}' takes ${counted(parameters.length, 'argument')}, but is given ${args.length}`,
        {
          span: name.span,
          message: `'${name.text}' is defined here`,
        },
      );
    }
    if (present(this.sizes.get(name.text)) > MAX_EXPANDED_NODES) throw tooLarge(span);
    const scope = place.scope.extended(
      { kind: 'define', text: name.text, span },
      parameters.map(({ text }, i) => [text, { kind: 'argument', value: args[i], scope: place.scope }]),
    );
    return { ...this.resolve(body, { ...place, scope }), isBracketed: true, span };
  }

  private member({ name, args }: Ast.Member, place: Place): Ast.Member {
    return { name: place.scope.nameOf(name), args: this.all(args, place, false) };
  }

  private set(node: Ast.SetExpression, place: Place): Ast.SetExpression {
    const set = this.asSet(node, place);
    if (set) return set;
    const text = tidyText(node.span);
    const advice = this.definitions.has(text)
      ? `; for a range, write '1..${text}'`
      : suggestion(text, [nearest(text, this.sets) ?? []].flat()) || `; declare it: 'const ${text} = 1..3;'`;
    throw errorAt(
      place.scope.copyOf(node.span),
      `'${text}' is not a set that is known before the program runs${advice}`,
    );
  }
}

function allValues(star: Ast.Choice, { scope, isClaim }: Place, quantifier?: 'forall' | 'exists'): Ast.Choice {
  const span = scope.copyOf(star.span);
  if (quantifier === 'forall' && isClaim) return { ...star, span };
  if (quantifier === 'forall') throw errorAt(span, "'forall' can range over '*' only in a 'ctl' or 'ltl' property");
  const subject = quantifier ? "'exists'" : "a family or a 'for'";
  throw errorAt(
    span,
    `${subject} ranges over a known set, such as '1..N'; only a 'forall' in a property can range over '*'`,
  );
}

function leadsTo([left, right]: readonly Expression[], span: Span, logic?: Ast.Logic): Expression {
  const quantifier = logic === 'ctl' ? 'A' : undefined;
  const under = (operator: 'F' | 'G', operand: Expression): Expression => {
    return { kind: 'temporal', quantifier, operator, operatorSpan: span, operands: [operand], span };
  };
  return under('G', { kind: 'implies', left, right: under('F', right), span });
}
