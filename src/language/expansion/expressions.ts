import type { Budget } from '../../support/budget.js';
import { counted, withCommas } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { END_ATOMS, spineOf } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_EXPANDED_NODES, MAX_NESTING } from '../syntax/input-limits.js';
import type { Span } from '../syntax/source.js';
import { PREFIX_OPERATORS } from '../syntax/terminals.js';
import { chain, leadsTo, settled } from './connectives.js';
import { Environment } from './environment.js';
import { textOf, type KnownExpressions } from './known.js';
import { SetExpander } from './sets.js';

type Expression = Ast.Expression;

/** Where an expression stands. */
export interface Place {
  readonly environment: Environment;
  /** In a property: words such as `terminated` have their meaning where a condition is due. */
  readonly logic?: Ast.Logic;
  readonly isCondition?: boolean;
  /** Behind a known value that settles the matter, as in `i < N -> @P(i + 1).idle`. A missing member is no error there. */
  readonly isMoot?: boolean;
}

/** Brackets are limited before parsing. Defines add to them. */
const MAX_DEPTH = MAX_NESTING + 200;

export class ExpressionExpander {
  /** The names of all members of all families, once the program has been expanded. */
  readonly members = new Set<string>();
  readonly sets: SetExpander;
  /** The names that are left as variables, and those that a define took from a binder around its use. */
  private readonly variables = new Set<string>();
  private readonly captured = new Map<string, Span>();
  private nodes = 0;
  private depth = 0;

  constructor(
    public definitions: ReadonlyMap<string, Ast.Definition>,
    private readonly known: KnownExpressions,
    private readonly budget: Budget,
  ) {
    this.sets = new SetExpander(this, known);
  }

  /** Counts what expansion adds to the text. */
  count(span: Span, nodes = 1): void {
    this.budget.spend(nodes);
    if ((this.nodes += nodes) <= MAX_EXPANDED_NODES) return;
    throw errorAt(
      span,
      `once expanded, the program is over the limit of ${withCommas(MAX_EXPANDED_NODES)} words and symbols`,
    );
  }

  expand(node: Expression, place: Place): Expression {
    const span = place.environment.copyOf(node.span);
    if (span.via) this.count(span);
    if (++this.depth > MAX_DEPTH) {
      throw errorAt(span, `once expanded, this is nested too deeply; the limit is ${withCommas(MAX_NESTING)} levels`);
    }
    const expanded = this.rebuilt(node, span, place);
    this.depth--;
    return this.known.folded(expanded);
  }

  /** The name of a map or of something that is assigned to. A define's parameter or a define may stand for it. */
  plainName(name: Ast.Name, place: Place, use: string): Ast.Name {
    const { environment } = place;
    if (!environment.lookUp(name.text) && !this.definitions.has(name.text)) return this.variable(name, environment);
    const meant = this.expand({ kind: 'word', name, span: name.span }, { ...place, isCondition: false });
    if (meant.kind === 'word' && !meant.isKnown) return meant.name;
    throw errorAt(environment.copyOf(name.span), `'${name.text}' is a constant here, and cannot be ${use}`);
  }

  /** Evaluates every const, used or not, and refuses a name that could be a variable as well as a binder. */
  finish(): void {
    for (const name of this.definitions.keys()) this.sets.constant(name);
    for (const [name, span] of this.captured) {
      if (!this.variables.has(name)) continue;
      throw errorAt(
        span,
        `'${name}' is a variable, and also a binder where this is used; pass it as an argument, or rename one`,
      );
    }
  }

  private rebuilt(node: Expression, span: Span, place: Place): Expression {
    const { environment } = place;
    const value = (part: Expression): Expression => this.expand(part, { ...place, isCondition: false });
    const condition = (part: Expression): Expression => this.expand(part, { ...place, isCondition: true });
    switch (node.kind) {
      case 'word':
        return this.word(node, span, place);
      case 'application':
        return this.application(node, span, place);
      case 'cell':
        return { ...node, span, name: this.plainName(node.name, place, 'a map'), keys: node.keys.map(value) };
      case 'arithmetic':
        return { ...node, span, operands: node.operands.map(value) };
      case 'comparison':
        return { ...node, span, left: value(node.left), right: value(node.right) };
      case 'not':
        return { ...node, span, operand: condition(node.operand) };
      case 'temporal':
        return {
          ...node,
          span,
          operatorSpan: environment.copyOf(node.operatorSpan),
          operands: node.operands.map(condition),
        };
      case 'leads-to':
        return leadsTo(condition(node.left), condition(node.right), span, place.logic);
      case 'conditional': {
        const test = condition(node.test);
        if (this.known.has(test)) return this.expand(textOf(test) === 'true' ? node.whenTrue : node.whenFalse, place);
        return {
          ...node,
          span,
          test,
          whenTrue: this.expand(node.whenTrue, place),
          whenFalse: this.expand(node.whenFalse, place),
        };
      }
      case 'membership': {
        const equalTo = (right: Expression): Expression =>
          this.known.folded({ kind: 'comparison', operator: '==', left: value(node.element), right, span });
        const members = this.sets.setOf(node.set, place);
        this.count(span, members.length);
        return chain('or', members.map(equalTo), span);
      }
      case 'forall':
      case 'exists': {
        const instances = Array.from(this.sets.bindings(node.binders, place), (inner) =>
          this.expand(node.body, { ...place, environment: inner, isCondition: true }),
        );
        return chain(node.kind === 'forall' ? 'and' : 'or', instances, span);
      }
      case 'and':
      case 'or':
      case 'implies':
      case 'iff':
        return this.connective(node, place);
      case 'label':
      case 'private': {
        const owner = node.process && this.member(node.process, place);
        if (owner && place.isMoot && !this.members.has(owner.name.text)) return { kind: 'literal', value: false, span };
        if (node.kind === 'label') return { ...node, span, process: owner, label: environment.nameOf(node.label) };
        return { ...node, span, process: owner ?? node.process, name: environment.nameOf(node.name) };
      }
      default:
        return { ...node, span };
    }
  }

  private connective(node: Ast.Connective, place: Place): Expression {
    const spine = spineOf(node);
    let left = this.expand(spine[0].left, { ...place, isCondition: true });
    let { isMoot } = place;
    for (const link of spine) {
      const previous = left.kind === node.kind && link !== spine[0] ? left.right : left;
      isMoot ||=
        node.kind !== 'iff' && previous.isKnown === true && (textOf(previous) === 'true') === (node.kind === 'or');
      const right = this.expand(link.right, { ...place, isMoot, isCondition: true });
      left = settled({ ...link, left, right, span: place.environment.copyOf(link.span) });
    }
    return left;
  }

  private word(node: Ast.Word, span: Span, place: Place): Expression {
    const { text } = node.name;
    const meaning = place.environment.lookUp(text);
    if (meaning?.kind === 'argument') return this.expand(meaning.value, { ...place, environment: meaning.environment });
    if (meaning?.isPastDefine) this.captured.set(text, span);
    const value = meaning?.value ?? this.sets.constant(text);
    if (Array.isArray(value)) {
      throw errorAt(
        span,
        `'${text}' is a set, not a value; test it with 'x in ${text}', or choose with 'x := ${text};'`,
      );
    }
    if (value) return { ...value, span };
    if (this.definitions.has(text)) return this.defined({ ...node, args: [] }, span, place);
    const atom = place.logic && place.isCondition ? END_ATOMS.find((end) => end === text) : undefined;
    return atom ? { kind: 'end', atom, span } : { ...node, span, name: this.variable(node.name, place.environment) };
  }

  private application(node: Ast.Application, span: Span, place: Place): Expression {
    const { name, args } = node;
    const [meaning, definition] = [place.environment.lookUp(name.text), this.definitions.get(name.text)];
    if (!meaning && definition?.kind === 'define') return this.defined(node, span, place);
    if (place.logic && place.isCondition && args.length === 1) {
      const operator = PREFIX_OPERATORS.get(name.text);
      const operand = (): Expression => this.expand(args[0], place);
      if (name.text === 'must' || name.text === 'may') return { kind: name.text, operand: operand(), span };
      if (operator) return { kind: 'temporal', ...operator, operatorSpan: name.span, operands: [operand()], span };
    }
    const values = args.map((arg) => this.expand(arg, { ...place, isCondition: false }));
    return { ...node, span, name: this.plainName(name, place, 'a function'), args: values };
  }

  private defined({ name, args }: Pick<Ast.Application, 'name' | 'args'>, span: Span, place: Place): Expression {
    const { parameters, body, name: declared } = this.definitions.get(name.text) as Ast.Definition & { kind: 'define' };
    if (parameters.length !== args.length) {
      throw errorAt(
        span,
        `'${name.text}' takes ${counted(parameters.length, 'argument')}, but is given ${args.length}`,
        {
          span: declared.span,
          message: `'${name.text}' is defined here`,
        },
      );
    }
    const environment = place.environment.extended(
      { kind: 'define', text: name.text, span },
      parameters.map(({ text }, i) => [text, { kind: 'argument', value: args[i], environment: place.environment }]),
    );
    return { ...this.expand(body, { ...place, environment }), isBracketed: true, span };
  }

  private member({ name, args }: Ast.Member, place: Place): Ast.Member {
    const values = args.map((arg) =>
      this.sets.knownValue(this.expand(arg, { ...place, isCondition: false }), 'a member of a family'),
    );
    return { name: { ...place.environment.nameOf(name), text: memberName(name.text, values) }, args: values };
  }

  private variable(name: Ast.Name, environment: Environment): Ast.Name {
    this.variables.add(name.text);
    return environment.nameOf(name);
  }
}

export function memberName(family: string, args: readonly Expression[]): string {
  return args.length === 0 ? family : `${family}(${args.map(textOf).join(', ')})`;
}
