import type * as Ast from './ast.js';
import type { Span } from './source.js';

/** Copies statements part by part. `Context` is what a stage knows of the place where one stands. */
export abstract class StatementRewriter<Context> {
  protected abstract spanOf(span: Span, context: Context): Span;
  protected abstract expression(node: Ast.Expression, context: Context): Ast.Expression;
  protected abstract assigned(value: Ast.Expression | Ast.Listing, context: Context): Ast.Expression | Ast.Listing;
  protected abstract target(target: Ast.Target, context: Context): Ast.Target;
  /** It handles `for`, and leaves what it does not change to `withOwnParts`. */
  protected abstract statement(statement: Ast.Statement, context: Context): Ast.Statement;

  protected block(block: Ast.Block, context: Context): Ast.Block {
    const statements: Ast.Statement[] = [];
    for (const statement of block.statements) statements.push(this.statement(statement, context));
    return { ...block, statements, span: this.spanOf(block.span, context) };
  }

  protected nameOf(name: Ast.Name, context: Context): Ast.Name {
    return { ...name, span: this.spanOf(name.span, context) };
  }

  protected withOwnParts(statement: Ast.Statement, context: Context): Ast.Statement {
    const span = this.spanOf(statement.span, context);
    switch (statement.kind) {
      case 'block':
        return this.block(statement, context);
      case 'assignment': {
        const targets = statement.targets.map((target) => this.target(target, context));
        const values = statement.values.map((value) =>
          value.kind === 'choice' ? value : this.assigned(value, context),
        );
        return { ...statement, span, targets, values };
      }
      case 'call': {
        const target = statement.target && this.target(statement.target, context);
        const args = statement.args.map((arg) => this.expression(arg, context));
        return { ...statement, span, target, name: this.nameOf(statement.name, context), args };
      }
      case 'assume':
      case 'assert':
      case 'await':
        return { ...statement, span, condition: this.expression(statement.condition, context) };
      case 'return':
        return { ...statement, span, value: statement.value && this.expression(statement.value, context) };
      case 'if': {
        const arms: Ast.Arm[] = [];
        for (const arm of statement.arms) {
          arms.push({ ...arm, head: this.head(arm.head, context), body: this.statement(arm.body, context) });
        }
        return {
          kind: 'if',
          span,
          arms,
          otherwise: statement.otherwise && this.statement(statement.otherwise, context),
        };
      }
      case 'while':
        return {
          ...statement,
          span,
          head: this.head(statement.head, context),
          body: this.statement(statement.body, context),
        };
      case 'labelled':
        return { ...statement, span, body: this.statement(statement.body, context) };
      case 'atomic':
        return { ...statement, span, body: this.block(statement.body, context) };
      case 'local':
        return { ...statement, span, names: statement.names.map((name) => this.nameOf(name, context)) };
      default:
        return { ...statement, span };
    }
  }

  private head({ test, span }: Ast.Head, context: Context): Ast.Head {
    return { test: test.kind === 'choice' ? test : this.expression(test, context), span: this.spanOf(span, context) };
  }
}
