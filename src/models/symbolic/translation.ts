import { ASSERTIONS, NO_DEADLOCK } from '../../language/program/built-ins.js';
import type { ResolvedProgram } from '../../language/resolution/resolve.js';
import type * as Ast from '../../language/syntax/ast.js';
import { isRoutine, isStatement } from '../../language/syntax/ast.js';
import { areApart, nodesIn, type Applied, type Formula, type Term } from '../../logic/smt/nodes.js';
import type { Terms } from '../../logic/smt/terms.js';
import { Evaluator, NO_FRAME } from './evaluator.js';
import { Executor, noEffects } from './executor.js';
import { Freshness } from './fresh.js';
import { StepExecutor } from './loops.js';
import { safetyOf, type Control } from './safety.js';
import { Signature } from './signature.js';
import { declareSizes, type AnySizes } from './sizes.js';
import { Sorts } from './sorts.js';
import { Unsupported, type Obstacle, type Safety, type Step } from './system.js';
import { SymbolicThread } from './threads.js';

/** A step as it was run, before `fresh()` has its meaning. */
interface Draft extends Omit<Step, 'updates' | 'failure'> {
  readonly executor: Executor;
}

/** Turns a resolved program into formulas. Throws Unsupported if it has something that they cannot say. */
export class SymbolicSystem {
  readonly signature: Signature;
  readonly sorts: Sorts;
  readonly start: Step;
  readonly steps: readonly Step[];
  /** The built-in properties, and those that say that something always holds, or why that could not be read. */
  readonly properties = new Map<string, Safety | Obstacle>();
  /** What is known of the sizes and the sets. */
  readonly axioms: readonly Formula[];
  private readonly drafts: Draft[] = [];

  constructor(
    program: ResolvedProgram,
    any: AnySizes,
    readonly terms: Terms,
  ) {
    const signature = (this.signature = new Signature(program, terms));
    declareSizes(signature, any);
    const start = new StepExecutor(signature);
    const control = this.translate(program.items, start);
    this.readProperties(program, control);
    const drafts = [{ executor: start, guard: terms.junction('and', start.effects.assumptions) }, ...this.drafts];
    const violations = [...this.properties.values()].flatMap((each) => ('violations' in each ? each.violations : []));
    this.sorts = new Sorts(
      signature,
      [...drafts.map(({ guard }) => guard), ...violations],
      drafts.map(({ executor }) => executor.store),
    );
    const freshness = new Freshness(
      signature,
      this.sorts,
      drafts.flatMap(({ executor }) => executor.effects.draws),
    );
    [this.start, ...this.steps] = drafts.map(({ executor, guard, ...rest }): Step => {
      const [{ effects, store }, isStart] = [executor, executor === start];
      const changed = [...store].filter(([symbol, content]) => content !== signature.contentOf(new Map(), symbol));
      return {
        ...rest,
        guard: terms.and(guard, freshness.conditionOf(effects, isStart)),
        failure: terms.junction(
          'or',
          effects.failures.map(({ condition }) => condition),
        ),
        updates: new Map([...changed, ...freshness.updatesFor(effects, isStart)]),
      };
    });
    for (const [name, each] of this.properties) {
      if (!('violations' in each)) continue;
      // A step that fails has drawn its fresh values too.
      const drawn = (violation: Formula): Formula[] => {
        const own = nodesIn([violation]);
        const draws = this.drafts.flatMap(({ executor }) =>
          executor.effects.draws.filter(({ value }) => own.has(value)),
        );
        return [violation, freshness.conditionOf({ ...noEffects(), draws }, false)];
      };
      this.properties.set(name, {
        ...each,
        violations: each.violations.map((violation) => terms.and(...drawn(violation))),
      });
    }
    this.axioms = this.axiomsOfSizes();
  }

  /** What membership means, where the order of the members matters. */
  readonly axiomsFor = ({ symbol, args: [term] }: Applied): Formula[] => {
    const set = this.signature.sets.get(symbol);
    if (!set || !(term.kind === 'value' || this.sorts.ofKey(symbol, 0).isOrdered)) return [];
    const [isMember, isBetween] = [this.terms.holds(symbol, [term]), this.signature.isBetween(term, set.low, set.high)];
    return [this.terms.implies(isMember, isBetween), this.terms.implies(isBetween, isMember)];
  };

  private translate(items: readonly Ast.Item[], start: Executor): Control {
    const { signature, terms } = this;
    const routines = items.filter(isRoutine);
    const processes = routines
      .filter(({ kind }) => kind === 'process')
      .map((process) => new SymbolicThread(signature, process.body.statements, process));
    const forAll = (act: (thread: SymbolicThread, members: readonly Term[]) => void): void =>
      processes.forEach((thread) => act(thread, signature.formalsOf(thread.counter)));
    const main = new SymbolicThread(signature, items.filter(isStatement), undefined, (executor) =>
      forAll((thread, members) => thread.start({ executor, members })),
    );
    for (const item of items) if (item.kind === 'init') start.run(item.body, NO_FRAME);
    forAll(({ counter }) => start.replace(counter, terms.value(0)));
    main.start({ executor: start, members: [] });
    const hasStarted = main.points.length > 0 ? main.isAt(0, []) : terms.true;
    const threads = [main, ...processes];
    const rules = routines.filter(({ kind }) => kind === 'rule');
    const waits = [
      ...threads.map((thread) => this.addThread(thread)),
      ...rules.map((rule) => this.addRule(rule, hasStarted)),
    ];
    const evaluator = new Evaluator(signature);
    const isTerminated = terms.and(
      hasStarted,
      ...processes.map((thread) =>
        evaluator.quantified('forall', thread.binders, NO_FRAME, ({ members }) => thread.isAt(0, members)),
      ),
      ...rules.map(({ binders }) => evaluator.quantified('forall', binders, NO_FRAME, () => terms.false)),
    );
    const failures = this.drafts.flatMap(({ executor }) => executor.effects.failures);
    return { threads, isTerminated, failures, mayBeDeadlocked: terms.and(terms.not(isTerminated), ...waits) };
  }

  /** Returns that each member has ended, or waits. */
  private addThread(thread: SymbolicThread): Formula {
    const { terms } = this;
    const family = thread.process?.name.text;
    if (thread.points.length === 0) return terms.true;
    this.requireApart(thread.binders);
    return this.forEachMember(thread.binders, (members, draft) => {
      const waits = thread.points.map((point, i) => {
        const isThere = thread.isAt(i + 1, members);
        const awaited = draft(
          { span: point.span, point: i + 1, ...(family && { mover: { family, members } }) },
          isThere,
          (executor) => point.run({ executor, members }),
        );
        return terms.and(isThere, terms.not(awaited));
      });
      return terms.or(thread.isAt(0, members), ...waits);
    });
  }

  /** The counter of a process is found by its members, so two processes must not have equal ones. */
  private requireApart(binders: readonly Ast.Binder[]): void {
    const bindings = new Evaluator(this.signature).bindingsOf(binders, NO_FRAME);
    binders.forEach(({ set }, i) => {
      const values = [...new Set(bindings.map(({ members }) => members[i]))].filter((each) => each.kind === 'value');
      if (values.some((a) => values.some((b) => a !== b && !areApart(a, b)))) {
        throw new Unsupported(set.span, 'has members that may be equal');
      }
    });
  }

  /** Returns that no member has a step. */
  private addRule(rule: Ast.Routine, hasStarted: Formula): Formula {
    const span = { ...rule.span, end: rule.body.span.start };
    return this.forEachMember(rule.binders, (members, draft) => {
      const binders = new Map(rule.binders.map((binder, i) => [binder, members[i]]));
      const awaited = draft({ span, mover: { family: rule.name.text, members } }, hasStarted, (executor) =>
        executor.runWithin(rule, [], binders),
      );
      return this.terms.not(this.terms.and(hasStarted, awaited));
    });
  }

  /** `draft` adds a step for the members, and returns what it awaits. */
  private forEachMember(
    binders: readonly Ast.Binder[],
    act: (
      members: readonly Term[],
      draft: (
        head: Pick<Step, 'span' | 'mover' | 'point'>,
        isThere: Formula,
        run: (executor: Executor) => unknown,
      ) => Formula,
    ) => Formula,
  ): Formula {
    const { signature, terms } = this;
    const evaluator = new Evaluator(signature);
    const claims = evaluator.bindingsOf(binders, NO_FRAME).map(({ members, variables, condition }) => {
      const claim = act(members, (head, isThere, run) => {
        const executor = new StepExecutor(signature);
        executor.assume(terms.and(condition, isThere));
        run(executor);
        this.drafts.push({ ...head, executor, guard: terms.junction('and', executor.effects.assumptions) });
        return executor.awaited ?? terms.true;
      });
      // The steps have these variables free, so the claim gets its own.
      const own = variables.map(({ symbol }) => terms.variable(symbol.name));
      return terms.quantified('forall', own, terms.substitute(terms.implies(condition, claim), variables, own));
    });
    return terms.junction('and', claims);
  }

  private readProperties({ specs }: ResolvedProgram, control: Control): void {
    const builtIns = [
      { name: ASSERTIONS.name, violations: control.failures.map(({ condition }) => condition) },
      { name: NO_DEADLOCK.name, violations: [control.mayBeDeadlocked] },
    ];
    for (const builtIn of builtIns) this.properties.set(builtIn.name, builtIn);
    for (const item of specs) {
      if (item.kind !== 'property') continue;
      this.properties.delete(item.name.text);
      try {
        const safety = safetyOf(item.name.text, item.formula, this.signature, control);
        if (safety) this.properties.set(safety.name, safety);
      } catch (error) {
        if (!(error instanceof Unsupported)) throw error;
        this.properties.set(item.name.text, error);
      }
    }
  }

  private axiomsOfSizes(): Formula[] {
    const { terms, signature, sorts } = this;
    const ofSizes = [...signature.sizes.values()].map(({ term, least, isFixed }) =>
      isFixed
        ? terms.equal(term, terms.value(least))
        : terms.and(terms.isInteger(term), terms.atMost(terms.value(least), term)),
    );
    const ofValues = [...signature.sets.keys()].flatMap((predicate) =>
      [...sorts.ofKey(predicate, 0).values].flatMap((value) => this.axiomsFor(terms.applied(predicate, [value]))),
    );
    return [...ofSizes, ...ofValues];
  }
}
