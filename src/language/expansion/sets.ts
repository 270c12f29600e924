import { cached, range } from '../../support/collections.js';
import { suggestion, withCommas } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { errorAt, InputError } from '../syntax/diagnostic.js';
import { MAX_SET_MEMBERS } from '../syntax/input-limits.js';
import { tidyText } from '../syntax/scanner.js';
import { Environment } from './environment.js';
import type { ExpressionExpander, Place } from './expressions.js';
import { numberOf, textOf, type KnownExpressions } from './known.js';

type Expression = Ast.Expression;

/** Evaluates what must be known before the program runs: sets, the values of binders, and consts. */
export class SetExpander {
  private readonly constants = new Map<string, Expression | Expression[]>();
  private readonly binders = new Map<Ast.Binder, number>();

  constructor(
    private readonly expressions: ExpressionExpander,
    private readonly known: KnownExpressions,
  ) {}

  /** The members of a set, or nothing if the node is no set. */
  membersOf(node: Expression | Ast.Listing, place: Place): Expression[] | undefined {
    const { environment } = place;
    const span = environment.copyOf(node.span);
    const value = (part: Expression): Expression => this.expressions.expand(part, { ...place, isCondition: false });
    if (node.kind === 'enumeration') return node.members.map(value);
    if (node.kind === 'range') {
      const [from, to] = [node.from, node.to].map((end) => {
        const number = numberOf(value(end));
        if (number !== undefined) return number;
        throw errorAt(
          environment.copyOf(end.span),
          `the ends of a range are numbers that are known before the program runs, and '${tidyText(end.span)}' is not; make it a const, or compare with '<='`,
        );
      });
      if (to - from >= MAX_SET_MEMBERS) {
        throw errorAt(
          span,
          `this set has ${withCommas(to - from + 1)} members; the limit is ${withCommas(MAX_SET_MEMBERS)}`,
        );
      }
      this.expressions.count(span, Math.max(0, to - from) >> 2);
      return range(Math.max(0, to - from + 1)).map((i) => ({ kind: 'literal', value: from + i, isKnown: true, span }));
    }
    if (node.kind !== 'word') return undefined;
    const meaning = environment.lookUp(node.name.text);
    if (meaning?.kind === 'argument') {
      return this.membersOf(meaning.value, { ...place, environment: meaning.environment });
    }
    const constant = meaning ? undefined : this.constant(node.name.text);
    if (!Array.isArray(constant)) return undefined;
    this.expressions.count(span, constant.length >> 2);
    return constant.map((member) => ({ ...member, span }));
  }

  /** An environment for each way to give the binders their values, in order. */
  *bindings(binders: readonly Ast.Binder[], place: Place): Generator<Environment, void, void> {
    const binder = binders.at(0);
    if (binder === undefined) return yield place.environment;
    const { name, set } = binder;
    const number = cached(this.binders, binder, () => this.binders.size);
    for (const member of this.knownSet(this.setOf(set, place))) {
      this.expressions.count(place.environment.copyOf(name.span));
      const environment = place.environment.extended(
        { kind: 'binder', text: `${name.text} = ${textOf(member)}`, span: name.span },
        [[name.text, { kind: 'binder', value: { ...member, isKnown: true, binder: number } }]],
      );
      yield* this.bindings(binders.slice(1), { ...place, environment });
    }
  }

  constant(name: string): Expression | Expression[] | undefined {
    const definition = this.expressions.definitions.get(name);
    if (definition?.kind !== 'const') return undefined;
    return cached(this.constants, name, () => {
      const { value } = definition;
      const place = { environment: new Environment() };
      const members = this.membersOf(value, place);
      return members
        ? this.knownSet(members)
        : this.knownValue(this.expressions.expand(value as Expression, place), 'a const');
    });
  }

  setOf(set: Ast.Binder['set'], place: Place): Expression[] {
    const members = this.membersOf(set, place);
    if (members) return members;
    const text = tidyText(set.span);
    const sets = [...this.expressions.definitions.keys()].filter((name) => Array.isArray(this.constants.get(name)));
    const advice = this.expressions.definitions.has(text)
      ? `; for a range, write '1..${text}'`
      : suggestion(text, sets) || `; declare it: 'const ${text} = 1..3;'`;
    throw errorAt(
      place.environment.copyOf(set.span),
      `'${text}' is not a set that is known before the program runs${advice}`,
    );
  }

  private knownSet(members: readonly Expression[]): Expression[] {
    const known = members.map((member) => this.knownValue(member, 'a member of this set'));
    return [...new Map(known.map((member) => [textOf(member), member])).values()];
  }

  knownValue(value: Expression, role: string): Expression {
    if (this.known.has(value)) return { ...value, isKnown: true };
    throw notKnown(value, role);
  }
}

function notKnown({ span }: Expression, role: string): InputError {
  const kinds = "a number below 2^53, a truth value or a 'distinct' constant";
  return errorAt(span, `'${tidyText(span)}' is not known before the program runs, but ${role} must be: ${kinds}`);
}
