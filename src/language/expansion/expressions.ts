import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import type * as Ast from '../syntax/ast.js';
import { isConnective, partsOf, spineOf, withParts } from '../syntax/ast.js';
import { tooLarge } from '../syntax/diagnostic.js';
import { MAX_EXPANDED_NODES } from '../syntax/input-limits.js';
import type { Span } from '../syntax/source.js';
import { chain, settled } from './connectives.js';
import type { Environment } from './environment.js';
import { textOf, type KnownExpressions } from './known.js';
import { SetExpander } from './sets.js';

type Expression = Ast.Expression;

export class ExpressionExpander {
  /** The names of all members of all families, once the program has been expanded. */
  readonly members = new Set<string>();
  readonly sets: SetExpander;
  private nodes = 0;
  /** Which instance of each `exists` around it is being expanded. */
  private readonly alternatives: number[] = [];

  constructor(
    private readonly known: KnownExpressions,
    private readonly budget: Budget,
  ) {
    this.sets = new SetExpander(this, known);
  }

  /** Counts what expansion adds to the text. */
  count(span: Span, nodes = 1): void {
    this.budget.spend(nodes);
    if ((this.nodes += nodes) > MAX_EXPANDED_NODES) throw tooLarge(span);
  }

  /** `isMoot` behind a known value that settles the matter, as in `i < N -> @P(i + 1).idle`. A missing member is no error there. */
  expand(node: Expression, environment: Environment, isMoot = false): Expression {
    const span = environment.copyOf(node.span);
    if (span.via) this.count(span);
    const expand = (part: Expression): Expression => this.expand(part, environment, isMoot);
    switch (node.kind) {
      case 'mistake':
        throw node.error;
      case 'bound':
        return { ...environment.valueOf(node.by), span };
      case 'const-name':
        return { ...(this.sets.consts.get(node.name.text) as Expression), span };
      case 'conditional': {
        const test = expand(node.test);
        if (!this.known.has(test)) {
          return { ...node, span, test, whenTrue: expand(node.whenTrue), whenFalse: expand(node.whenFalse) };
        }
        const chosen = expand(textOf(test) === 'true' ? node.whenTrue : node.whenFalse);
        return node.isBracketed ? { ...chosen, isBracketed: true, span } : chosen;
      }
      case 'membership': {
        const equalTo = (right: Expression): Expression =>
          this.known.folded({ kind: 'comparison', operator: '==', left: expand(node.element), right, span });
        const members = present(this.sets.membersOf(node.set, environment));
        this.count(span, members.length);
        return chain('or', members.map(equalTo), span);
      }
      case 'forall': {
        // Conjuncts can share the value of a binder over `*`, which keeps them symmetric. Disjuncts cannot.
        const environments = this.sets.bindings(node.binders, environment, this.alternatives.join());
        const body = chain(
          'and',
          Array.from(environments, (inner) => this.expand(node.body, inner, isMoot)),
          span,
        );
        const binders = node.binders.filter(({ set }) => set.kind === 'choice');
        return binders.length === 0 ? body : { ...node, span, binders, body };
      }
      case 'exists': {
        const instances = Array.from(this.sets.bindings(node.binders, environment), (inner, i) => {
          this.alternatives.push(i);
          const instance = this.expand(node.body, inner, isMoot);
          this.alternatives.pop();
          return instance;
        });
        return chain('or', instances, span);
      }
      case 'label':
      case 'private':
        return this.ofMember({ ...node, span }, environment, isMoot);
      default: {
        if (isConnective(node)) return this.connective(node, environment, isMoot);
        const names = 'name' in node && { name: environment.nameOf(node.name) };
        const operator = node.kind === 'temporal' && { operatorSpan: environment.copyOf(node.operatorSpan) };
        return this.known.folded(withParts({ ...node, span, ...names, ...operator }, partsOf(node).map(expand)));
      }
    }
  }

  private connective(node: Ast.Connective, environment: Environment, wasMoot: boolean): Expression {
    const spine = spineOf(node);
    let [left, isMoot] = [this.expand(spine[0].left, environment, wasMoot), wasMoot];
    for (const link of spine) {
      const previous = left.kind === node.kind && link !== spine[0] ? left.right : left;
      isMoot ||=
        node.kind !== 'iff' && previous.isKnown === true && (textOf(previous) === 'true') === (node.kind === 'or');
      left = settled({
        ...link,
        left,
        right: this.expand(link.right, environment, isMoot),
        span: environment.copyOf(link.span),
      });
    }
    return left;
  }

  private ofMember(
    node: Expression & { kind: 'label' | 'private' },
    environment: Environment,
    isMoot: boolean,
  ): Expression {
    const own =
      node.kind === 'label'
        ? { ...node, label: environment.nameOf(node.label) }
        : { ...node, name: environment.nameOf(node.name) };
    if (!node.process) return own;
    const args = node.process.args.map((arg) =>
      this.sets.knownValue(this.expand(arg, environment, isMoot), 'a member of a family'),
    );
    const name = { ...environment.nameOf(node.process.name), text: memberName(node.process.name.text, args) };
    return isMoot && !this.members.has(name.text)
      ? { kind: 'literal', value: false, span: node.span }
      : { ...own, process: { name, args } };
  }
}

export function memberName(family: string, args: readonly Expression[]): string {
  return args.length === 0 ? family : `${family}(${args.map(textOf).join(', ')})`;
}
