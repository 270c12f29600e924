/** Removes constants, defines, `for`, quantifiers and families. Every copy of a piece of text keeps its span. */
import type { Budget } from '../../support/budget.js';
import { present } from '../../support/collections.js';
import { withCommas } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { isDefinition, isRoutine, isSpecItem, isStatement } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_PROCESSES, MAX_RULES } from '../syntax/input-limits.js';
import { definitionsOf, type Overrides } from './definitions.js';
import { Environment } from './environment.js';
import { ExpressionExpander, memberName, type Place } from './expressions.js';
import { KnownExpressions } from './known.js';

export interface Expanded {
  /** Statements and declarations, none of them a `const` or a `define`. */
  readonly program: readonly Ast.Item[];
  readonly specs: readonly Ast.SpecItem[];
}

interface Context extends Place {
  readonly isInFor?: boolean;
  readonly isInStep?: boolean;
}

/** `specs` may have definitions of their own, which the program does not see. */
export function expand(
  program: readonly Ast.Item[],
  specs: readonly Ast.Item[],
  overrides: Overrides,
  budget: Budget,
): Expanded {
  const known = new KnownExpressions(program);
  const all = definitionsOf([...program, ...specs], overrides);
  for (const [text, { name, kind }] of all) {
    if (known.isConstant(text)) {
      throw errorAt(name.span, `'${text}' is declared distinct, and cannot also be a ${kind}`);
    }
  }
  const own = program.filter(isDefinition).map(({ name }) => [name.text, present(all.get(name.text))] as const);
  const expressions = new ExpressionExpander(new Map(own), known, budget);
  const expander = new Expander(expressions);
  const items = program
    .filter((item) => !isSpecItem(item) && !isDefinition(item))
    .flatMap((item) => expander.item(item));
  expressions.definitions = all;
  const properties = [...program, ...specs].filter(isSpecItem).map((item) => expander.specItem(item));
  expressions.finish();
  return { program: items, specs: properties };
}

class Expander {
  private readonly top: Context = { environment: new Environment() };
  private readonly counts = { process: 0, rule: 0, procedure: 0 };

  constructor(private readonly expressions: ExpressionExpander) {}

  item(item: Ast.Item): Ast.Item[] {
    if (isStatement(item)) return [this.statement(item, this.top)];
    if (isRoutine(item)) return this.members(item);
    return [item.kind === 'init' ? { ...item, body: this.block(item.body, this.top) } : item];
  }

  specItem(item: Ast.SpecItem): Ast.SpecItem {
    if (item.kind === 'fair-processes') return item;
    const logic = item.kind === 'fair' ? 'ltl' : item.logic;
    const formula = this.expressions.expand(item.formula, { ...this.top, logic, isCondition: true });
    return { ...item, formula: { ...formula, span: item.formula.span } };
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
      const meanings = binders.map((binder) => [binder.name.text, present(bound.lookUp(binder.name.text))] as const);
      const args = meanings.map(([, { value }]) => value);
      const text = memberName(name.text, args);
      const environment =
        binders.length === 0
          ? bound
          : this.top.environment.extended(
              { kind: 'member', text, span: name.span },
              meanings.map((pair) => [...pair]),
            );
      if (kind !== 'procedure') this.expressions.members.add(text).add(name.text);
      return {
        ...routine,
        name: { ...name, text },
        parameters: this.declared(routine.parameters, environment),
        binders: [],
        family: { name: name.text, args },
        body: this.block(body, { environment, isInStep: kind === 'rule' }),
      };
    });
  }

  private block(block: Ast.Block, context: Context): Ast.Block {
    const statements = block.statements.map((statement) => this.statement(statement, context));
    return { ...block, statements, span: context.environment.copyOf(block.span) };
  }

  private statement(statement: Ast.Statement, context: Context): Ast.Statement {
    const { expressions } = this;
    const { environment } = context;
    const span = environment.copyOf(statement.span);
    if (span.via) expressions.count(span, 2);
    const value = (expression: Ast.Expression): Ast.Expression => expressions.expand(expression, { environment });
    const head = ({ test, span: whole }: Ast.Head): Ast.Head => {
      return { test: test.kind === 'choice' ? test : value(test), span: environment.copyOf(whole) };
    };
    switch (statement.kind) {
      case 'block':
        return this.block(statement, context);
      case 'for': {
        const statements = Array.from(expressions.sets.bindings(statement.binders, context), (inner) =>
          this.statement(statement.body, { ...context, environment: inner, isInFor: true }),
        );
        return statements.length === 0 && context.isInStep
          ? { kind: 'skip', span }
          : { kind: 'block', statements, span };
      }
      case 'assignment': {
        const targets = statement.targets.map((target) => this.target(target, context));
        return { ...statement, span, targets, values: statement.values.map((each) => this.assigned(each, context)) };
      }
      case 'call': {
        const target = statement.target && this.target(statement.target, context);
        return {
          ...statement,
          span,
          target,
          name: environment.nameOf(statement.name),
          args: statement.args.map(value),
        };
      }
      case 'assume':
      case 'assert':
      case 'await':
        return { ...statement, span, condition: value(statement.condition) };
      case 'return':
        return { ...statement, span, value: statement.value && value(statement.value) };
      case 'if': {
        const arms = statement.arms.map((arm) => ({
          ...arm,
          head: head(arm.head),
          body: this.statement(arm.body, context),
        }));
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
          head: head(statement.head),
          body: this.statement(statement.body, { ...context, isInFor: false }),
        };
      case 'labelled':
        return { ...statement, span, body: this.statement(statement.body, context) };
      case 'atomic':
        return { ...statement, span, body: this.block(statement.body, { ...context, isInStep: true }) };
      case 'local':
        return { ...statement, span, names: this.declared(statement.names, environment) };
      case 'break':
        if (context.isInFor) {
          throw errorAt(span, "'break' cannot leave a 'for'; put the rest under an 'if', or use 'while'");
        }
        return { ...statement, span };
      case 'skip':
        return { ...statement, span };
    }
  }

  private target(target: Ast.Target, { environment }: Context): Ast.Target {
    const { expressions } = this;
    const span = environment.copyOf(target.span);
    const isDefined = expressions.definitions.get(target.name.text)?.kind === 'define';
    const meant = isDefined && target.kind === 'word' ? expressions.expand(target, { environment }) : undefined;
    if (meant?.kind === 'cell') return meant;
    const name = expressions.plainName(target.name, { environment }, 'assigned to');
    if (target.kind !== 'cell') return { ...target, name, span };
    return { ...target, name, span, keys: target.keys.map((key) => expressions.expand(key, { environment })) };
  }

  private assigned(value: Ast.Assignment['values'][number], { environment }: Context): typeof value {
    if (value.kind === 'choice') return value;
    const span = environment.copyOf(value.span);
    const members = this.expressions.sets.membersOf(value, { environment });
    if (members?.length === 0) throw errorAt(span, 'this set is empty, so there is nothing to choose');
    return members
      ? { kind: 'enumeration', members, span }
      : this.expressions.expand(value as Ast.Expression, { environment });
  }

  private declared(names: readonly Ast.Name[], environment: Environment): Ast.Name[] {
    return names.map((name) => {
      const kind = environment.lookUp(name.text)?.kind ?? this.expressions.definitions.get(name.text)?.kind;
      if (kind) throw errorAt(name.span, `'${name.text}' is a ${kind}, and cannot be a local or a parameter`);
      return environment.nameOf(name);
    });
  }
}
