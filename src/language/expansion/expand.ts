/** Removes consts, `for`, quantifiers and families. Every copy of a piece of text keeps its span. */
import type { Budget } from '../../support/budget.js';
import { withCommas } from '../../support/wording.js';
import type { ResolvedProgram } from '../resolution/resolve.js';
import type * as Ast from '../syntax/ast.js';
import { isRoutine, isStatement } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_PROCESSES, MAX_RULES } from '../syntax/input-limits.js';
import { StatementRewriter } from '../syntax/rewriter.js';
import type { Span } from '../syntax/source.js';
import { Environment } from './environment.js';
import { ExpressionExpander, memberName } from './expressions.js';
import { KnownExpressions } from './known.js';

export type Expanded = Omit<ResolvedProgram, 'consts'>;

export function expand({ items, specs, consts, roles }: ResolvedProgram, budget: Budget): Expanded {
  const expressions = new ExpressionExpander(new KnownExpressions(items), budget);
  for (const [name, value] of consts) expressions.sets.evaluateConst(name, value);
  const expander = new Expander(expressions);
  return {
    items: items.flatMap((item) => expander.item(item)),
    specs: specs.map((item) => expander.specItem(item)),
    roles,
  };
}

class Expander extends StatementRewriter<Environment> {
  private readonly top = new Environment();
  private readonly counts = { process: 0, rule: 0, procedure: 0 };
  private isInStep = false;

  constructor(private readonly expressions: ExpressionExpander) {
    super();
  }

  item(item: Ast.Item): Ast.Item[] {
    this.isInStep = item.kind === 'rule';
    if (isStatement(item)) return [this.statement(item, this.top)];
    if (isRoutine(item)) return this.members(item);
    return [item.kind === 'init' ? { ...item, body: this.block(item.body, this.top) } : item];
  }

  specItem(item: Ast.SpecItem): Ast.SpecItem {
    if (item.kind === 'fair-processes') return item;
    return { ...item, formula: { ...this.expression(item.formula, this.top), span: item.formula.span } };
  }

  protected spanOf(span: Span, environment: Environment): Span {
    return environment.copyOf(span);
  }

  protected expression(node: Ast.Expression, environment: Environment): Ast.Expression {
    return this.expressions.expand(node, environment);
  }

  protected assigned(value: Ast.Expression | Ast.Listing, environment: Environment): Ast.Expression | Ast.Listing {
    const span = environment.copyOf(value.span);
    const members = this.expressions.sets.membersOf(value, environment);
    if (members?.length === 0) throw errorAt(span, 'this set is empty, so there is nothing to choose');
    return members ? { kind: 'enumeration', members, span } : this.expression(value as Ast.Expression, environment);
  }

  protected target(target: Ast.Target, environment: Environment): Ast.Target {
    const copy = { ...target, name: environment.nameOf(target.name), span: environment.copyOf(target.span) };
    return copy.kind === 'cell' ? { ...copy, keys: copy.keys.map((key) => this.expression(key, environment)) } : copy;
  }

  protected statement(statement: Ast.Statement, environment: Environment): Ast.Statement {
    const { expressions, isInStep } = this;
    const span = environment.copyOf(statement.span);
    if (span.via) expressions.count(span, 2);
    if (statement.kind === 'for') {
      const statements: Ast.Statement[] = [];
      for (const inner of expressions.sets.bindings(statement.binders, environment)) {
        statements.push(this.statement(statement.body, inner));
      }
      return statements.length === 0 && isInStep ? { kind: 'skip', span } : { kind: 'block', statements, span };
    }
    this.isInStep ||= statement.kind === 'atomic';
    const expanded = this.withOwnParts(statement, environment);
    this.isInStep = isInStep;
    return expanded;
  }

  private members(routine: Ast.Routine): Ast.Routine[] {
    const { kind, name, binders, body } = routine;
    const limit = { process: MAX_PROCESSES, rule: MAX_RULES, procedure: Infinity }[kind];
    const environments = [];
    for (const environment of this.expressions.sets.bindings(binders, this.top)) {
      if (++this.counts[kind] > limit) {
        throw errorAt(
          routine.span,
          `there are too many ${kind === 'rule' ? 'rules' : 'processes'}; the limit is ${withCommas(limit)}`,
        );
      }
      environments.push(environment);
    }
    return environments.map((bound) => {
      const args = binders.map((binder) => bound.valueOf(binder));
      const text = memberName(name.text, args);
      if (kind !== 'procedure') this.expressions.members.add(text).add(name.text);
      return {
        ...routine,
        name: { ...name, text },
        binders: [],
        family: { name: name.text, args },
        body: this.block(body, bound.extended('member', name, text)),
      };
    });
  }
}
