import type { ResolvedProgram } from '../../language/resolution/resolve.js';
import type * as Ast from '../../language/syntax/ast.js';
import { isRoutine, privateNamesOf } from '../../language/syntax/ast.js';
import type { Applied, Formula, Term, TermSymbol } from '../../logic/smt/nodes.js';
import { present } from '../../support/collections.js';
import { Evaluator, withBinder, type Domain, type Frame, type Place } from './evaluator.js';
import { Unsupported, type Store } from './system.js';

/** What a step does beside changing the store, each under the condition on which it gets there. */
export interface Effects {
  /** What must hold for the step to go through. */
  readonly assumptions: Formula[];
  readonly failures: { readonly condition: Formula; readonly store: Store }[];
  /** A write to many cells lacks the keys in which they differ. */
  readonly writes: {
    readonly symbol: TermSymbol;
    readonly keys?: readonly (Term | undefined)[];
    readonly value?: Term;
    readonly path: Formula;
  }[];
  /** Each value from `fresh()`, with values that have been met by then. */
  readonly draws: { readonly value: Term; readonly earlier: readonly Term[] }[];
}

export function noEffects(): Effects {
  return { assumptions: [], failures: [], writes: [], draws: [] };
}

/** Runs the statements of one step on terms. Both branches of a test are run, and joined. */
export abstract class Executor extends Evaluator {
  effects = noEffects();
  /** The condition of the step's `await`, if it has one. */
  awaited: Formula | undefined;
  /** The tests that lead to the statement in hand. */
  path = this.terms.true;
  /** The binders of the loops that are being run for all members at once. A choice may differ for each. */
  loopVariables: readonly Applied[] = [];
  /** When the step, or the procedure in hand, has been left already. */
  hasLeft = this.terms.false;
  /** Takes a `break` or a `return` that leads out of the step. */
  leave: ((statement: Ast.Statement, frame: Frame) => void) | undefined;
  private result: TermSymbol | undefined;

  /** A `for` over a set that is not listed. */
  protected abstract forEachMember(
    loop: Ast.Statement,
    binder: Ast.Binder,
    domain: Domain,
    frame: Frame,
    body: (frame: Frame) => void,
  ): void;

  run(statement: Ast.Statement, frame: Frame): void {
    const { terms } = this;
    switch (statement.kind) {
      case 'block':
        return this.inSequence(statement.statements, (each) => this.run(each, frame));
      case 'atomic':
        return this.run(statement.body, frame);
      case 'assignment':
        return this.assign(statement.targets, statement.values, frame);
      case 'if':
        return this.runArms(statement, 0, frame);
      case 'for':
        return this.repeat(statement, 0, frame);
      case 'call':
        return this.call(statement, frame);
      case 'break':
      case 'return':
        if (!this.result) present(this.leave)(statement, frame);
        else if (statement.kind === 'return' && statement.value) {
          this.write({ symbol: this.result, keys: [] }, this.term(statement.value, frame));
        }
        return void (this.hasLeft = terms.true);
      case 'assert':
      case 'assume':
      case 'await': {
        const condition = this.condition(statement.condition, frame);
        if (statement.kind === 'assert') this.fail(terms.not(condition));
        if (statement.kind === 'await') this.awaited = terms.implies(this.path, condition);
        return this.assume(condition);
      }
      case 'skip':
      case 'local':
        return;
      default:
        throw new Unsupported(statement.span, 'cannot stand within a step');
    }
  }

  test(node: Ast.Head['test'], frame: Frame): Formula {
    return node.kind === 'choice'
      ? this.terms.equal(this.anyValue(), this.terms.value(true))
      : this.condition(node, frame);
  }

  branch(test: Formula, whenTrue: () => void, whenFalse?: () => void): void {
    const { terms, signature, store, path, hasLeft } = this;
    if (test === terms.true || test === terms.false) return test === terms.true ? whenTrue() : whenFalse?.();
    const [first, second] = [whenTrue, whenFalse].map((arm, i) => {
      Object.assign(this, { store, hasLeft, path: terms.and(path, i === 0 ? test : terms.not(test)) });
      arm?.();
      return { store: this.store, hasLeft: this.hasLeft };
    });
    const joined = [...new Set([...first.store.keys(), ...second.store.keys()])].map((symbol): [TermSymbol, Term] => [
      symbol,
      terms.cases(test, signature.contentOf(first.store, symbol), signature.contentOf(second.store, symbol)),
    ]);
    Object.assign(this, {
      path,
      store: new Map(joined),
      hasLeft: terms.either(test, first.hasLeft, second.hasLeft),
    });
  }

  assume(condition: Formula): void {
    this.effects.assumptions.push(this.terms.implies(this.path, condition));
  }

  fail(condition: Formula, store = this.store): void {
    const { assumptions, failures } = this.effects;
    failures.push({ condition: this.terms.junction('and', [...assumptions, this.path, condition]), store });
  }

  write({ symbol, keys }: Place, value: Term): void {
    const { terms, signature } = this;
    const isHit = terms.junction(
      'and',
      signature.formalsOf(symbol).map((formal, i) => terms.equal(formal, keys[i])),
    );
    this.replace(symbol, terms.cases(isHit, value, signature.contentOf(this.store, symbol)));
    this.effects.writes.push({ symbol, keys, value, path: this.path });
  }

  replace(symbol: TermSymbol, content: Term): void {
    this.store = new Map(this.store).set(symbol, content);
  }

  /** The keys, then the values, then the writes. */
  assign(
    targets: readonly Ast.Target[],
    values: readonly (Ast.Assignment['values'][number] | Term)[],
    frame: Frame,
  ): void {
    const places = targets.map((target) =>
      target.kind === 'every-cell' || this.isMap(target) ? undefined : this.placeOf(target, frame),
    );
    const results = values.map((value, i) => {
      if (!('span' in value)) return value;
      return this.isMap(targets[i])
        ? this.mapValue(value, this.signature.shared(targets[i].name), frame)
        : this.value(value, frame);
    });
    targets.forEach((target, i) => {
      const place = places[i];
      if (place) return this.write(place, results[i]);
      const symbol = this.signature.shared(target.name);
      this.replace(symbol, results[i]);
      this.effects.writes.push({
        symbol,
        value: target.kind === 'every-cell' ? results[i] : undefined,
        path: this.path,
      });
    });
  }

  /** Parameters get the arguments, and the other locals new unknown values. */
  enter(locals: Frame['locals'], args: readonly Term[]): void {
    [...locals.values()].forEach((place, i) => this.write(place, args.at(i) ?? this.anyValue()));
  }

  /** Runs a routine whose locals end with it, and gives what it returns. */
  runWithin(routine: Ast.Routine, args: readonly Term[], binders: Frame['binders']): Term {
    const { terms, hasLeft, result } = this;
    const passing = (name: string): Place => ({ symbol: terms.symbol(name, 'state'), keys: [] });
    const [locals, own] = [
      new Map(privateNamesOf(routine).map(({ text }) => [text, passing(text)])),
      passing('result'),
    ];
    this.enter(new Map([...locals, ['', own]]), args);
    Object.assign(this, { result: own.symbol, hasLeft: terms.false });
    this.run(routine.body, { binders, locals });
    const value = this.read(own);
    const ended = new Set([own, ...locals.values()].map(({ symbol }) => symbol));
    Object.assign(this, { result, hasLeft, store: new Map([...this.store].filter(([symbol]) => !ended.has(symbol))) });
    return value;
  }

  override anyValue(keys: readonly Term[] = []): Term {
    const args = [...this.loopVariables, ...keys];
    return this.terms.apply(this.terms.symbol('any', 'variable', args.length), args);
  }

  override quantified(...[kind, binders, frame, bodyOf]: Parameters<Evaluator['quantified']>): Formula {
    return super.quantified(kind, binders, frame, (binding) => {
      const before = this.effects.draws.length;
      const body = bodyOf(binding);
      if (binding.variables.length > 0 && this.effects.draws.length > before) {
        throw new Unsupported(binders[0].set.span, 'has a fresh() for each of its members');
      }
      return body;
    });
  }

  /** An assertion compares two maps under one new key, and the run goes on if they agree there. */
  protected override forAllKeys(_: readonly Applied[], agreement: Formula): Formula {
    return agreement;
  }

  protected override specialTerm(node: Ast.Expression, frame: Frame): Term {
    if (node.kind !== 'fresh') return super.specialTerm(node, frame);
    const { draws, writes } = this.effects;
    const value = this.anyValue();
    const held = [...this.store].flatMap(([symbol, content]) => (symbol.arity === 0 ? [content] : []));
    const written = writes.flatMap((write) => (write.path === this.terms.true ? (write.value ?? []) : []));
    draws.push({ value, earlier: [...held, ...written, ...draws.map((draw) => draw.value)] });
    return value;
  }

  private inSequence<Item>(items: readonly Item[], run: (item: Item) => void): void {
    for (const item of items) this.branch(this.terms.not(this.hasLeft), () => run(item));
  }

  private runArms(statement: Ast.If, from: number, frame: Frame): void {
    const arm = statement.arms.at(from);
    if (!arm) return statement.otherwise && this.run(statement.otherwise, frame);
    this.branch(
      this.test(arm.head.test, frame),
      () => this.run(arm.body, frame),
      () => this.runArms(statement, from + 1, frame),
    );
  }

  private repeat(loop: Ast.Statement & { kind: 'for' }, bound: number, frame: Frame): void {
    const binder = loop.binders.at(bound);
    if (!binder) return this.run(loop.body, frame);
    const domain = this.domainOf(binder.set, frame);
    const body = (inner: Frame): void => this.repeat(loop, bound + 1, inner);
    if (!domain.members) return this.forEachMember(loop, binder, domain, frame, body);
    this.inSequence(distinctValues(domain.members, binder), (member) => body(withBinder(frame, binder, member)));
  }

  private call({ name, args, target }: Ast.Call, frame: Frame): void {
    const procedure = procedureNamed(name, this.signature.program);
    const result = this.runWithin(
      procedure,
      args.map((arg) => this.term(arg, frame)),
      new Map(),
    );
    if (target) this.assign([target], [result], frame);
  }

  private value(node: Ast.Assignment['values'][number], frame: Frame): Term {
    if (node.kind === 'choice') return this.anyValue();
    const domain = this.asDomain(node, frame);
    if (!domain) return this.term(node as Ast.Expression, frame);
    const value = this.anyValue();
    this.assume(this.isIn(value, domain));
    return value;
  }

  /** Over the formal parameters of the `target`. */
  private mapValue(node: Ast.Assignment['values'][number], target: TermSymbol, frame: Frame): Term {
    const keys = this.signature.formalsOf(target);
    if (node.kind === 'choice') return this.anyValue(keys);
    if (node.kind === 'conditional') return this.chosen(node, frame, (branch) => this.mapValue(branch, target, frame));
    if (!this.isMap(node)) throw new Unsupported(node.span, 'is no map');
    return this.read({ symbol: this.signature.shared(node.name), keys });
  }
}

export function procedureNamed({ text, span }: Ast.Name, { items }: ResolvedProgram): Ast.Routine {
  const procedure = items.filter(isRoutine).find(({ kind, name }) => kind === 'procedure' && name.text === text);
  if (!procedure) throw new Unsupported(span, 'is no procedure');
  return procedure;
}

/** A `for` takes each member once, so it must be known which are the same. */
export function distinctValues(members: readonly Term[], { set }: Ast.Binder): Term[] {
  if (members.some(({ kind }) => kind !== 'value')) throw new Unsupported(set.span, 'may list one member twice');
  return [...new Set(members)];
}
