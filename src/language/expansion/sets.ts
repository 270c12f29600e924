import { cached, present, range } from '../../support/collections.js';
import { withCommas } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { errorAt, type InputError } from '../syntax/diagnostic.js';
import { MAX_SET_MEMBERS } from '../syntax/input-limits.js';
import { tidyText } from '../syntax/scanner.js';
import { placeOf, type Span } from '../syntax/source.js';
import { Environment } from './environment.js';
import { numberOf, textOf, type KnownExpressions } from './known.js';

type Expression = Ast.Expression;

interface Expanding {
  expand(node: Expression, environment: Environment): Expression;
  count(span: Span, nodes?: number): void;
}

/** Evaluates what must be known before the program runs: sets, the values of binders, and consts. */
export class SetExpander {
  readonly consts = new Map<string, Expression | Expression[]>();
  private readonly binders = new Map<string, number>();
  private readonly anyValues = new Map<Ast.Binder, Map<string, number>>();
  private anyValueCount = 0;

  constructor(
    private readonly expressions: Expanding,
    private readonly known: KnownExpressions,
  ) {}

  evaluateConst(name: string, value: Expression | Ast.Listing): void {
    const top = new Environment();
    const members = this.membersOf(value, top);
    this.consts.set(
      name,
      members ? this.knownSet(members) : this.knownValue(this.expressions.expand(value as Expression, top), 'a const'),
    );
  }

  /** The members of a set, or nothing if the node is no set. */
  membersOf(node: Expression | Ast.Listing, environment: Environment): Expression[] | undefined {
    const span = environment.copyOf(node.span);
    const value = (part: Expression): Expression => this.expressions.expand(part, environment);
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
    const members = node.kind === 'const-name' ? this.consts.get(node.name.text) : undefined;
    if (!Array.isArray(members)) return undefined;
    this.expressions.count(span, members.length >> 2);
    return members.map((member) => ({ ...member, span }));
  }

  /** An environment for each way to give the binders their values, in order. A binder over `*` has one value for each `alternative`. */
  *bindings(binders: readonly Ast.Binder[], outer: Environment, alternative = ''): Generator<Environment, void, void> {
    const pending = [{ environment: outer, bound: 0 }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { environment, bound } = next;
      if (bound === binders.length) {
        yield environment;
        continue;
      }
      const { name, set } = binders[bound];
      if (set.kind === 'choice') {
        const ids = cached(this.anyValues, binders[bound], () => new Map<string, number>());
        const id = cached(ids, alternative, () => this.anyValueCount++);
        pending.push({
          environment: environment.withAnyValue({ kind: 'any-value', name, id, span: name.span }),
          bound: bound + 1,
        });
        continue;
      }
      const binder = cached(this.binders, placeOf(name.span), () => this.binders.size);
      for (const member of this.knownSet(present(this.membersOf(set, environment))).reverse()) {
        this.expressions.count(environment.copyOf(name.span));
        const text = `${name.text} = ${textOf(member)}`;
        pending.push({
          environment: environment.extended('binder', name, text, { ...member, binder }),
          bound: bound + 1,
        });
      }
    }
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
