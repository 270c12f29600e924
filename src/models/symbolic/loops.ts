/** A `for` within a step, over a set of any size. Its body is run once, for a member that stands for all. */
import type * as Ast from '../../language/syntax/ast.js';
import type { Span } from '../../language/syntax/source.js';
import {
  applicationsIn,
  casesOf,
  isVariable,
  nodesIn,
  type Applied,
  type Formula,
  type Term,
  type TermSymbol,
} from '../../logic/smt/nodes.js';
import type { Replacement, Terms } from '../../logic/smt/terms.js';
import { withBinder, type Domain, type Frame } from './evaluator.js';
import { Executor, noEffects, type Effects } from './executor.js';
import type { Signature } from './signature.js';
import { Unsupported, type Store } from './system.js';

/** How the rounds of a loop share something that they write. */
type Sharing =
  /** Each has cells of its own, with its member as the key in this place. */
  | { readonly kind: 'pointwise'; readonly place: number }
  /** All write one cell. */
  | { readonly kind: 'single'; readonly keys: readonly Term[] }
  | { readonly kind: 'other' };

/** Something that a round writes. */
interface Written {
  readonly symbol: TermSymbol;
  /** Stands for it as the round finds it. */
  readonly found: TermSymbol;
  readonly sharing: Sharing;
  /** What the round leaves in its cells. */
  readonly value: Term;
  /** In each place, the key that all its writes have there, if that is the same in every round. */
  readonly keys: readonly (Term | undefined)[];
}

export class StepExecutor extends Executor {
  protected forEachMember(
    loop: Ast.Statement,
    binder: Ast.Binder,
    domain: Domain,
    frame: Frame,
    body: (frame: Frame) => void,
  ): void {
    const member = this.terms.variable(binder.name.text);
    const inner = withBinder(frame, binder, member);
    new Loop(
      this,
      loop.span,
      member,
      (term) => this.isIn(term, domain),
      () => body(inner),
    ).run();
  }
}

class Loop {
  private readonly terms: Terms;
  private readonly signature: Signature;
  private readonly before: Store;

  constructor(
    private readonly executor: Executor,
    private readonly span: Span,
    private readonly member: Applied,
    private readonly has: (term: Term) => Formula,
    private readonly body: () => void,
  ) {
    ({ terms: this.terms, signature: this.signature, store: this.before } = executor);
  }

  run(): void {
    const { executor, terms, signature, member, before } = this;
    // With nothing known of the store, no write can hide behind a test that the first round would fail.
    const standIns = new Map(
      [...this.round(new Map()).store.keys()].map((symbol) => [
        symbol,
        terms.symbol(symbol.name, 'state', symbol.arity),
      ]),
    );
    const { store, effects } = this.round(
      new Map([
        ...before,
        ...[...standIns].map(([symbol, found]): [TermSymbol, Term] => [
          symbol,
          terms.applied(found, signature.formalsOf(symbol)),
        ]),
      ]),
    );
    const written = [...standIns]
      .filter(([symbol]) => effects.writes.some((write) => write.symbol === symbol))
      .map(([symbol, found]) => this.writtenTo(symbol, found, store, effects));
    const failure = terms.junction(
      'or',
      effects.failures.map(({ condition }) => condition),
    );
    const assumed = terms.junction('and', effects.assumptions);
    const carried = written.filter((each) => this.isCarried(each, written, [failure, assumed]));
    for (const { symbol } of carried) {
      signature.approximations.push({ span: this.span, what: `carries '${symbol.name}' from one member to the next` });
    }
    // A round finds its own cells as they were before the loop, and anything at all in what is carried.
    const unknowns = new Map(
      carried.map(({ found }) => [
        found,
        terms.symbol('any', 'variable', executor.loopVariables.length + 1 + found.arity),
      ]),
    );
    const inRound: Replacement = (found, keys) => {
      const [unknown, own] = [unknowns.get(found), [...standIns].find(([, each]) => each === found)];
      if (unknown) return terms.apply(unknown, [...executor.loopVariables, member, ...keys]);
      return own && signature.read(before, own[0], keys);
    };
    const halfway = new Map([
      ...before,
      ...written.map(({ symbol }): [TermSymbol, Term] => [symbol, this.anyContent(symbol)]),
    ]);
    if (failure !== terms.false) executor.fail(this.forSome(terms.rewrite(failure, inRound)), halfway);
    executor.assume(terms.not(this.forSome(terms.not(terms.rewrite(assumed, inRound)))));
    for (const each of written) this.conclude(each, inRound);
  }

  private round(store: Store): { store: Store; effects: Effects } {
    const { executor, terms } = this;
    const { effects, path, hasLeft, awaited, loopVariables } = executor;
    const inner = { store, effects: noEffects(), path: terms.true, hasLeft: terms.false, awaited: undefined };
    Object.assign(executor, inner, { loopVariables: [...loopVariables, this.member] });
    this.body();
    if (executor.hasLeft !== terms.false || executor.awaited) {
      throw new Unsupported(this.span, 'may stop at one member of its set');
    }
    const outcome = { store: executor.store, effects: executor.effects };
    Object.assign(executor, { store: this.before, effects, path, hasLeft, awaited, loopVariables });
    return outcome;
  }

  private writtenTo(symbol: TermSymbol, found: TermSymbol, store: Store, { writes }: Effects): Written {
    const { member, signature } = this;
    const formals = signature.formalsOf(symbol);
    const common = formals.map((_, i) => {
      const [key, ...others] = new Set(writes.filter((write) => write.symbol === symbol).map(({ keys }) => keys?.[i]));
      return others.length === 0 && key && (key.kind === 'value' || isVariable(key)) ? key : undefined;
    });
    const place = common.findIndex((key) => key === member);
    const head = { symbol, found, keys: common.map((key) => (key === member ? undefined : key)) };
    const valueAt = (keys: readonly Term[]): Term => signature.read(store, symbol, keys);
    if (place >= 0) {
      return { ...head, sharing: { kind: 'pointwise', place }, value: valueAt(formals.with(place, member)) };
    }
    return common.every((key) => key !== undefined)
      ? { ...head, sharing: { kind: 'single', keys: common }, value: valueAt(common) }
      : { ...head, sharing: { kind: 'other' }, value: valueAt(formals) };
  }

  /** Whether a round may read what another has written there. */
  private isCarried(own: Written, all: readonly Written[], conditions: readonly Formula[]): boolean {
    const { sharing, found } = own;
    if (sharing.kind === 'other') return true;
    // To leave a cell as it was is not to read it.
    const rest = sharing.kind === 'single' ? Object.values(this.unlessKept(own, sharing.keys)) : [own.value];
    const reads = applicationsIn([...conditions, ...all.flatMap((each) => (each === own ? rest : [each.value]))]);
    return reads.some(
      ({ symbol, args }) => symbol === found && (sharing.kind === 'single' || args[sharing.place] !== this.member),
    );
  }

  /** When a round writes the one cell, and what it writes then. */
  private unlessKept({ found, value }: Written, keys: readonly Term[]): { isWritten: Formula; value: Term } {
    const { terms } = this;
    const kept = terms.apply(found, keys);
    const other = casesOf(value).find((each) => each !== kept) ?? terms.value(false);
    return {
      isWritten: terms.ofCases(value, (each) => (each === kept ? terms.false : terms.true)),
      value: terms.inEachCase(value, (each) => (each === kept ? other : each)),
    };
  }

  private conclude(written: Written, inRound: Replacement): void {
    const { executor, terms, signature, member } = this;
    const { symbol, sharing } = written;
    if (sharing.kind === 'single') {
      const { isWritten, value } = this.unlessKept(written, sharing.keys);
      const isWriter = terms.rewrite(isWritten, inRound);
      // The last member to write wins, and that is taken to be any of them.
      return executor.branch(this.forSome(isWriter), () => {
        const winner = executor.anyValue();
        const ofWinner = terms.substitute(terms.rewrite(value, inRound), [member], [winner]);
        if (nodesIn([ofWinner]).has(winner)) {
          executor.assume(terms.and(this.has(winner), terms.substitute(isWriter, [member], [winner])));
        }
        executor.write({ symbol, keys: sharing.keys }, ofWinner);
      });
    }
    if (sharing.kind === 'other') {
      const formals = signature.formalsOf(symbol);
      const mayChange = terms.junction(
        'and',
        written.keys.flatMap((key, i) => (key ? [terms.equal(formals[i], key)] : [])),
      );
      executor.replace(
        symbol,
        terms.cases(mayChange, this.anyContent(symbol), signature.contentOf(executor.store, symbol)),
      );
    } else {
      const key = signature.formalsOf(symbol)[sharing.place];
      const value = terms.substitute(terms.rewrite(written.value, inRound), [member], [key]);
      executor.replace(symbol, terms.cases(this.has(key), value, signature.contentOf(executor.store, symbol)));
    }
    executor.effects.writes.push({ symbol, keys: written.keys, path: executor.path });
  }

  private anyContent(symbol: TermSymbol): Term {
    return this.executor.anyValue(this.signature.formalsOf(symbol));
  }

  private forSome(condition: Formula): Formula {
    const { terms, member } = this;
    return terms.quantified('exists', [member], terms.and(this.has(member), condition));
  }
}
