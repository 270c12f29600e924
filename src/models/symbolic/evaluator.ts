import type * as Ast from '../../language/syntax/ast.js';
import { operandsOf } from '../../language/syntax/ast.js';
import { tidyText } from '../../language/syntax/scanner.js';
import {
  applicationsIn,
  numberIn,
  type Applied,
  type Formula,
  type Quantified,
  type Term,
  type TermSymbol,
} from '../../logic/smt/nodes.js';
import { MAX_NUMBER, type Terms } from '../../logic/smt/terms.js';
import { present, range } from '../../support/collections.js';
import type { Signature } from './signature.js';
import { Unsupported, type Store } from './system.js';

/** A variable, or the cell of a map that holds it for one member. */
export interface Place {
  readonly symbol: TermSymbol;
  readonly keys: readonly Term[];
}

/** What the binders and the locals stand for. A `for` that takes many steps keeps its binder in a place. */
export interface Frame {
  readonly binders: ReadonlyMap<Ast.Binder, Term | Place>;
  readonly locals: ReadonlyMap<string, Place>;
}

export const NO_FRAME: Frame = { binders: new Map(), locals: new Map() };

export function withBinder(frame: Frame, binder: Ast.Binder, value: Term | Place): Frame {
  return { ...frame, binders: new Map(frame.binders).set(binder, value) };
}

/** A set whose members are few and listed, or any other. */
export type Domain =
  | { readonly members: readonly Term[] }
  | { readonly members?: undefined; readonly low?: Term; readonly high?: Term; has(term: Term): Formula };

/** One way to give binders values: a member of each listed set, and a variable for each other. */
export interface Instantiation {
  readonly frame: Frame;
  readonly members: readonly Term[];
  readonly variables: readonly Applied[];
  /** That the variables are in their sets. */
  readonly condition: Formula;
}

/** A range of known numbers with more members than this is not spelt out. */
export const MAX_LISTED = 6;

/** Gives expressions their meaning as terms and formulas, in the state that `store` describes. */
export class Evaluator {
  store: Store = new Map();
  readonly terms: Terms;

  constructor(readonly signature: Signature) {
    this.terms = signature.terms;
  }

  term(node: Ast.Expression, frame: Frame): Term {
    const { terms, signature } = this;
    const all = (parts: readonly Ast.Expression[]): Term[] => parts.map((part) => this.term(part, frame));
    switch (node.kind) {
      case 'literal':
        if (Math.abs(Number(node.value)) > MAX_NUMBER) throw new Unsupported(node.span, 'is too large a number');
        return terms.value(node.value);
      case 'word':
        if (this.isMap(node)) throw new Unsupported(node.span, 'is a whole map');
        return signature.constants.get(node.name.text) ?? this.read(this.placeOf(node, frame));
      case 'cell':
        return this.read(this.placeOf(node, frame));
      case 'bound': {
        const value = present(frame.binders.get(node.by));
        return 'keys' in value ? this.read(value) : value;
      }
      case 'const-name':
        return (
          signature.sizes.get(node.name.text)?.term ?? this.term(this.constNamed(node.name) as Ast.Expression, NO_FRAME)
        );
      case 'arithmetic':
        return terms.operate(node.operator, all(node.operands));
      case 'conditional':
        return this.chosen(node, frame, (branch) => this.term(branch, frame));
      case 'application':
        if (signature.program.roles.relations.has(node.name.text)) break;
        return terms.apply(signature.functionNamed(node.name, node.args.length), all(node.args));
      case 'fresh':
      case 'private':
        return this.specialTerm(node, frame);
      default:
    }
    return terms.cases(this.condition(node, frame), terms.value(true), terms.value(false));
  }

  condition(node: Ast.Expression, frame: Frame): Formula {
    const { terms, signature } = this;
    switch (node.kind) {
      case 'comparison':
        return this.comparison(node, frame);
      case 'application':
        return terms.holds(
          signature.functionNamed(node.name, node.args.length),
          node.args.map((arg) => this.term(arg, frame)),
        );
      case 'not':
        return terms.not(this.condition(node.operand, frame));
      case 'and':
      case 'or':
        return terms.junction(
          node.kind,
          operandsOf(node).map((operand) => this.condition(operand, frame)),
        );
      case 'implies':
        return terms.implies(this.condition(node.left, frame), this.condition(node.right, frame));
      case 'iff': {
        const [left, right] = [this.condition(node.left, frame), this.condition(node.right, frame)];
        return terms.either(left, right, terms.not(right));
      }
      case 'membership':
        return this.isIn(this.term(node.element, frame), this.domainOf(node.set, frame));
      case 'forall':
      case 'exists':
        return this.quantified(node.kind, node.binders, frame, (inner) => this.condition(node.body, inner.frame));
      case 'mistake':
        throw new Unsupported(node.span, `is a mistake at some size: ${node.error.message}`);
      case 'label':
      case 'end':
      case 'must':
      case 'may':
      case 'temporal':
      case 'leads-to':
        return this.specialCondition(node, frame);
      default:
        return terms.equal(this.term(node, frame), terms.value(true));
    }
  }

  quantified(
    kind: Quantified['kind'],
    binders: readonly Ast.Binder[],
    frame: Frame,
    bodyOf: (binding: Instantiation) => Formula,
  ): Formula {
    const { terms } = this;
    if (frame.binders.size > MAX_BINDERS) throw new Unsupported(binders[0].set.span, 'is nested too deeply');
    const instances = this.bindingsOf(binders, frame).map((binding) => {
      const { variables, condition } = binding;
      const body = bodyOf(binding);
      return terms.quantified(
        kind,
        variables,
        kind === 'forall' ? terms.implies(condition, body) : terms.and(condition, body),
      );
    });
    return terms.junction(kind === 'forall' ? 'and' : 'or', instances);
  }

  bindingsOf(binders: readonly Ast.Binder[], frame: Frame): Instantiation[] {
    const { terms } = this;
    const extended = (outer: Instantiation, binder: Ast.Binder): Instantiation[] => {
      const domain = this.domainOf(binder.set, outer.frame);
      const binding = (member: Term): Instantiation => ({
        ...outer,
        frame: withBinder(outer.frame, binder, member),
        members: [...outer.members, member],
      });
      if (domain.members) return domain.members.map(binding);
      const variable = terms.variable(binder.name.text);
      const condition = terms.and(outer.condition, domain.has(variable));
      return [{ ...binding(variable), variables: [...outer.variables, variable], condition }];
    };
    const start: Instantiation = { frame, members: [], variables: [], condition: terms.true };
    return binders.reduce((bindings, binder) => bindings.flatMap((outer) => extended(outer, binder)), [start]);
  }

  /** Nothing if the node is no set. */
  asDomain(node: Ast.Expression | Ast.Listing, frame: Frame, name?: string): Domain | undefined {
    const { terms, signature } = this;
    if (node.kind === 'const-name') return this.asDomain(this.constNamed(node.name), NO_FRAME, name ?? node.name.text);
    if (node.kind === 'enumeration') return { members: node.members.map((member) => this.term(member, frame)) };
    if (node.kind !== 'range') return undefined;
    const [low, end] = [this.term(node.from, frame), this.term(node.to, frame)];
    const [first, last] = [numberIn(low), numberIn(end)];
    const isKnown = first !== undefined && last !== undefined;
    if (isKnown && last - first < MAX_LISTED) {
      return { members: range(Math.max(0, last - first + 1)).map((i) => terms.value(first + i)) };
    }
    const high = isKnown ? signature.size(String(last), { least: last, isFixed: true, single: first }) : end;
    const isRigid = applicationsIn([low, high]).every(
      ({ symbol }) => symbol.kind === 'function' || symbol.kind === 'operator',
    );
    if (!isRigid || low.kind === 'cases' || high.kind === 'cases') {
      return { low, high, has: (term) => signature.isBetween(term, low, high) };
    }
    const { predicate } = signature.set(low, high, name ?? tidyText(node.span));
    return { low, high, has: (term) => terms.holds(predicate, [term]) };
  }

  domainOf(set: Ast.Binder['set'], frame: Frame): Domain {
    return set.kind === 'choice' ? { has: () => this.terms.true } : present(this.asDomain(set, frame));
  }

  isIn(term: Term, domain: Domain): Formula {
    const { terms } = this;
    return domain.members
      ? terms.junction(
          'or',
          domain.members.map((member) => terms.equal(term, member)),
        )
      : domain.has(term);
  }

  placeOf(node: Ast.Word | Ast.Cell, frame: Frame): Place {
    if (node.name.isLocal) return present(frame.locals.get(node.name.text));
    const symbol = this.signature.shared(node.name);
    const keys = node.kind === 'cell' ? node.keys.map((key) => this.term(key, frame)) : [];
    if (keys.length !== symbol.arity) throw new Unsupported(node.span, 'has the wrong number of keys');
    return { symbol, keys };
  }

  read({ symbol, keys }: Place): Term {
    return this.signature.read(this.store, symbol, keys);
  }

  protected isMap(node: Ast.Evaluated): node is Ast.Word & { readonly name: { readonly isLocal?: false } } {
    return node.kind === 'word' && this.signature.program.roles.maps.has(node.name.text);
  }

  /** A branch that a known test rules out is not looked at. */
  protected chosen(
    node: Ast.Expression & { kind: 'conditional' },
    frame: Frame,
    valueOf: (branch: Ast.Expression) => Term,
  ): Term {
    const { terms } = this;
    const test = this.condition(node.test, frame);
    if (test === terms.true || test === terms.false) {
      return valueOf(test === terms.true ? node.whenTrue : node.whenFalse);
    }
    return terms.cases(test, valueOf(node.whenTrue), valueOf(node.whenFalse));
  }

  /** What only a step or only a property can have. */
  protected specialTerm(node: Ast.Expression, _: Frame): Term {
    throw new Unsupported(node.span, 'cannot stand there');
  }

  protected specialCondition(node: Ast.Expression, _: Frame): Formula {
    throw new Unsupported(node.span, 'cannot stand there');
  }

  /** That two maps agree, given that they do under some keys. */
  protected forAllKeys(keys: readonly Applied[], agreement: Formula): Formula {
    return this.terms.quantified('forall', keys, agreement);
  }

  protected anyValue(): Term {
    return this.terms.variable('key');
  }

  private comparison({ operator, left, right }: Ast.Comparison, frame: Frame): Formula {
    const { terms, signature } = this;
    if (operator === '==' && this.isMap(left) && this.isMap(right)) {
      const maps = [left, right].map(({ name }) => signature.shared(name));
      const keys = range(maps[0].arity).map(() => this.anyValue() as Applied);
      const [first, second] = maps.map((symbol) => this.read({ symbol, keys }));
      return this.forAllKeys(keys, terms.equal(first, second));
    }
    const [a, b] = [this.term(left, frame), this.term(right, frame)];
    if (operator === '==' || operator === '!=') return operator === '==' ? terms.equal(a, b) : terms.differs(a, b);
    const [low, high] = operator.startsWith('<') ? [a, b] : [b, a];
    return operator.endsWith('=') ? terms.atMost(low, high) : terms.less(low, high);
  }

  private constNamed({ text }: Ast.Name): Ast.Expression | Ast.Listing {
    return present(this.signature.program.consts.get(text));
  }
}
const MAX_BINDERS = 100;
