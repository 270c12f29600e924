import type { Budget } from '../../support/budget.js';
import type * as Ast from '../syntax/ast.js';
import { isDefinition, isRoutine, isSpecItem, isStatement, privateNamesOf } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { StatementRewriter } from '../syntax/rewriter.js';
import type { Span } from '../syntax/source.js';
import { definitionsOf, leastSizes, type Overrides } from './definitions.js';
import { ExpressionResolver, type Place } from './expressions.js';
import { rolesOf, type Roles } from './roles.js';
import { Scope } from './scope.js';

/**
 * A program whose names are resolved, and which is not yet expanded: families, quantifiers and `for` are still as
 * written, so it stands for all values of its consts. No define is left, and each word is a variable, a map or a
 * `distinct` constant.
 */
export interface ResolvedProgram {
  /** Statements and declarations, none of them a `const` or a `define`. */
  readonly items: readonly Ast.Item[];
  readonly specs: readonly Ast.SpecItem[];
  /** Each comes after those that it uses. */
  readonly consts: ReadonlyMap<string, Ast.Expression | Ast.Listing>;
  readonly roles: Roles;
}

/** `specs` may have definitions of their own, which the program does not see. */
export function resolve(
  program: readonly Ast.Item[],
  specs: readonly Ast.Item[],
  overrides: Overrides,
  budget: Budget,
): ResolvedProgram {
  const all = definitionsOf([...program, ...specs], overrides);
  for (const { text } of program.flatMap((item) => (item.kind === 'distinct' ? item.names : []))) {
    const twin = all.get(text);
    if (twin) throw errorAt(twin.name.span, `'${text}' is declared distinct, and cannot also be a ${twin.kind}`);
  }
  const expressions = new ExpressionResolver(all, leastSizes(all), budget);
  const place = { scope: new Scope() };
  const consts = new Map<string, Ast.Expression | Ast.Listing>();
  for (const [name, definition] of all) {
    if (definition.kind !== 'const') continue;
    const set = expressions.asSet(definition.value, place);
    consts.set(name, set ?? expressions.resolve(definition.value as Ast.Expression, place));
    if (set) expressions.sets.add(name);
  }
  const own = new Set(program.filter(isDefinition).map(({ name }) => name.text));
  expressions.definitions = new Map([...all].filter(([name]) => own.has(name)));
  const resolver = new Resolver(expressions);
  const items = program.filter((item) => !isSpecItem(item) && !isDefinition(item)).map((item) => resolver.item(item));
  expressions.definitions = all;
  const properties = [...program, ...specs].filter(isSpecItem).map((item) => resolver.specItem(item));
  expressions.finish();
  return { items, specs: properties, consts, roles: rolesOf([...items, ...properties]) };
}

interface Context extends Place {
  readonly isInFor?: boolean;
}

class Resolver extends StatementRewriter<Context> {
  private readonly top: Context = { scope: new Scope() };

  constructor(private readonly expressions: ExpressionResolver) {
    super();
  }

  item(item: Ast.Item): Ast.Item {
    if (isStatement(item)) return this.statement(item, this.top);
    if (isRoutine(item)) return this.routine(item);
    return item.kind === 'init' ? { ...item, body: this.block(item.body, this.top) } : item;
  }

  specItem(item: Ast.SpecItem): Ast.SpecItem {
    if (item.kind === 'fair-processes') return item;
    const logic = item.kind === 'fair' ? 'ltl' : item.logic;
    const formula = this.expression(item.formula, {
      ...this.top,
      logic,
      isCondition: true,
      isClaim: item.kind === 'property',
    });
    return { ...item, formula: { ...formula, span: item.formula.span } };
  }

  protected spanOf(span: Span, { scope }: Context): Span {
    return scope.copyOf(span);
  }

  protected expression(node: Ast.Expression, context: Context): Ast.Expression {
    return this.expressions.resolve(node, context);
  }

  protected assigned(value: Ast.Expression | Ast.Listing, context: Context): Ast.Expression | Ast.Listing {
    return this.expressions.asSet(value, context) ?? this.expression(value as Ast.Expression, context);
  }

  protected target(target: Ast.Target, context: Context): Ast.Target {
    const { expressions } = this;
    const isDefined = expressions.definitions.get(target.name.text)?.kind === 'define';
    const meant = isDefined && target.kind === 'word' ? this.expression(target, context) : undefined;
    if (meant?.kind === 'cell') return meant;
    const [name, span] = [
      expressions.plainName(target.name, context, 'assigned to'),
      this.spanOf(target.span, context),
    ];
    if (target.kind !== 'cell') return { ...target, name, span };
    return { ...target, name, span, keys: target.keys.map((key) => this.expression(key, context)) };
  }

  protected statement(statement: Ast.Statement, context: Context): Ast.Statement {
    const { expressions } = this;
    const span = this.spanOf(statement.span, context);
    if (statement.kind === 'local') this.requireFree(statement.names, context);
    if (statement.kind === 'break' && context.isInFor) {
      throw errorAt(span, "'break' cannot leave a 'for'; put the rest under an 'if', or use 'while'");
    }
    expressions.descend(span);
    let resolved: Ast.Statement;
    if (statement.kind === 'for') {
      const { binders, scope } = expressions.bind(statement.binders, context);
      const body = this.skippable(span, () => this.statement(statement.body, { scope, isInFor: true }));
      resolved = { kind: 'for', span, binders, body };
    } else resolved = this.withOwnParts(statement, statement.kind === 'while' ? { scope: context.scope } : context);
    expressions.depth--;
    return resolved.kind === 'call' ? { ...resolved, depth: expressions.depth + 1 } : resolved;
  }

  private routine(routine: Ast.Routine): Ast.Routine {
    const { expressions } = this;
    const { binders } = expressions.bind(routine.binders, this.top);
    const scope = new Scope(new Set(privateNamesOf(routine).map(({ text }) => text))).extended(
      binders.length > 0 ? { kind: 'member', text: '', span: routine.name.span } : undefined,
      binders.map((binder) => [binder.name.text, { kind: 'binder', binder }]),
    );
    this.requireFree(routine.parameters, { scope });
    expressions.deepest = 0;
    const body = this.skippable(routine.span, () => this.block(routine.body, { scope }));
    return { ...routine, binders, body, depth: expressions.deepest };
  }

  private skippable<Body extends Ast.Statement>(span: Span, resolveBody: () => Body): Body | Ast.Block {
    return this.expressions.unlessMistaken<Body | Ast.Block>(span, resolveBody, (condition) => {
      return { kind: 'block', span, statements: [{ kind: 'assert', condition, span }] };
    });
  }

  private requireFree(names: readonly Ast.Name[], { scope }: Context): void {
    for (const { text, span } of names) {
      const kind = scope.lookUp(text)?.kind ?? this.expressions.definitions.get(text)?.kind;
      if (kind) throw errorAt(span, `'${text}' is a ${kind}, and cannot be a local or a parameter`);
    }
  }
}
