/** Rewrites a disjunction of conjunctions into an equivalent formula that is easier to read. */
import { allOf, anyOf, conjunctsOf, FALSE, implies, not } from '../../language/program/conditions.js';
import type { Condition, Vocabulary } from '../../language/program/ir.js';
import { printCondition } from '../../language/program/print.js';
import { Data } from '../../logic/euf/data.js';
import { canBe, NO, type Situation } from '../../logic/euf/feasibility.js';
import { SymbolicMachine } from '../../logic/euf/symbolic-machine.js';
import type { Budget } from '../../support/budget.js';
import { cached, groupBy } from '../../support/collections.js';

type Cube = readonly Condition[];

/** Proving is spent from an allowance, in literals looked at. Past it a formula stays longer, and no less right. */
const ALLOWANCE_PER_FORMULA = 60_000;
const ALLOWANCE_IN_ALL = 500_000;
const MAX_CASES_PER_PROOF = 400;

class OutOfAllowance extends Error {}

export class Simplifier {
  private readonly machine: SymbolicMachine;
  private readonly shared = new Map<string, Condition>();
  private readonly canonical = new Set<Condition>();
  private allowance = 0;
  private spent = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly budget: Budget,
  ) {
    this.machine = new SymbolicMachine(new Data(vocabulary), budget);
  }

  disjunction(given: readonly Cube[]): Condition {
    if (given.length < 2) return given.length === 0 ? FALSE : allOf(given[0]);
    this.allowance = Math.min(this.spent + ALLOWANCE_PER_FORMULA, ALLOWANCE_IN_ALL);
    const cubes = this.weakest(
      given.map((cube) => [...new Set(cube.map((fact) => this.share(fact)))]),
      [],
    );
    const common = this.commonTo(cubes);
    const whole = anyOf(cubes.map(allOf));
    const widened = cubes.map((cube) => {
      const own = cube.filter((fact) => !common.includes(fact));
      return withoutNeedless(
        own,
        (others, fact) => this.proves([...common, ...others], fact) || this.proves([...common, ...others], whole),
      );
    });
    return allOf([...common, this.factored(this.weakest(widened, common))]);
  }

  /** One object for all facts that read the same. */
  private share(fact: Condition): Condition {
    if (this.canonical.has(fact)) return fact;
    this.budget.spend(16);
    const shared = cached(this.shared, printCondition(fact, this.vocabulary), () => fact);
    this.canonical.add(shared);
    return shared;
  }

  /** The cubes that do not imply another one. */
  private weakest(cubes: readonly Cube[], context: Cube): Cube[] {
    const shortestFirst = cubes.toSorted((a, b) => a.length - b.length);
    const kept: Cube[] = [];
    for (const cube of shortestFirst) {
      if (this.spent > this.allowance || !kept.some((other) => this.proves([...context, ...cube], allOf(other)))) {
        kept.push(cube);
      }
    }
    if (this.spent > this.allowance) return kept;
    return withoutNeedless(kept, (others, cube) =>
      others.some((other) => this.proves([...context, ...cube], allOf(other))),
    );
  }

  /** Facts that every cube implies, whether or not it states them. */
  private commonTo(cubes: readonly Cube[]): Cube {
    const candidates = new Set([...cubes.flat(), ...transitive(cubes[0]).map((fact) => this.share(fact))]);
    const stated = cubes.map((cube) => new Set(cube));
    const common = [...candidates].filter((fact) =>
      cubes.every((cube, i) => stated[i].has(fact) || this.proves(cube, fact)),
    );
    return withoutNeedless(common, (others, fact) => this.proves(others, fact));
  }

  /** Pulls out the most frequent fact again and again, and joins the branches that go on alike. */
  private factored(cubes: readonly Cube[]): Condition {
    if (cubes.length === 1 || cubes.some((cube) => cube.length === 0)) return allOf(cubes.length === 1 ? cubes[0] : []);
    const branches: { fact: Condition; rest: Condition }[] = [];
    for (let left = cubes; left.length > 0;) {
      this.budget.spend(left.length * left[0].length);
      const uses = [...groupBy(left.flat(), (fact) => fact).values()];
      const most = uses.reduce((best, next) => (next.length > best.length ? next : best));
      const within = left.filter((cube) => cube.includes(most[0]));
      const lead = within[0].filter((fact) => within.every((cube) => cube.includes(fact)));
      const facts = within.length === 1 ? [most[0]] : lead;
      const rest = this.factored(within.map((cube) => cube.filter((fact) => !facts.includes(fact))));
      branches.push({ fact: allOf(facts), rest: this.share(rest) });
      left = left.filter((cube) => !cube.includes(most[0]));
    }
    const alike = [...groupBy(branches, ({ rest }) => rest)];
    return this.either(
      alike.map(([rest, group]) => allOf([this.either(group.map(({ fact }) => fact)), ...conjunctsOf(rest)])),
    );
  }

  /** A fixed order, so that equal disjunctions read the same and can be joined. */
  private inOrder(facts: readonly Condition[]): Condition[] {
    const texts = new Map(facts.map((fact) => [printCondition(fact, this.vocabulary), fact]));
    return [...texts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, fact]) => fact);
  }

  /** The disjunction, with the conjuncts that all its cases have in front. */
  private either(cases: readonly Condition[]): Condition {
    const parts = cases.map((each) => conjunctsOf(each).map((conjunct) => this.share(conjunct)));
    const common = parts[0].filter((conjunct) => parts.every((part) => part.includes(conjunct)));
    const rests = new Set(
      parts.map((part) => this.share(allOf(part.filter((conjunct) => !common.includes(conjunct))))),
    );
    const isAlwaysTrue = [...rests].some((rest) => rests.has(this.share(not(rest))));
    return allOf(isAlwaysTrue ? common : [...common, anyOf(this.inOrder([...rests]))]);
  }

  /** True only if the premises entail the conclusion. */
  private proves(premises: Cube, conclusion: Condition): boolean {
    this.budget.spend(premises.length);
    if (this.spent > this.allowance) return false;
    const { machine } = this;
    let cases = 0;
    const situation: Situation = {
      machine,
      doubted: false,
      restore: () => {
        this.spent += 1 + premises.length;
        if (++cases > MAX_CASES_PER_PROOF) throw new OutOfAllowance();
        machine.data.start();
      },
    };
    try {
      return canBe(false, implies(allOf(premises), conclusion), situation) === NO;
    } catch (error) {
      if (error instanceof OutOfAllowance) return false;
      throw error;
    }
  }
}

/** Drops items one at a time, last first, while the others make them needless. */
function withoutNeedless<Item>(items: readonly Item[], isNeedless: (others: Item[], item: Item) => boolean): Item[] {
  return items.reduceRight(
    (kept, item) => {
      const others = kept.filter((other) => other !== item);
      return isNeedless(others, item) ? others : kept;
    },
    [...items],
  );
}

const MAX_CLASS_FOR_PAIRS = 8;

/** `x == y` from `t == x` and `t == y`, which other cubes may know without `t`. */
function transitive(cube: Cube): Condition[] {
  const links = cube.flatMap((fact) => {
    if (fact.kind !== 'comparison' || !fact.equal || fact.left.kind !== 'variable' || fact.right.kind !== 'variable') {
      return [];
    }
    return [
      { hub: fact.left.variable, end: fact.right },
      { hub: fact.right.variable, end: fact.left },
    ];
  });
  return [...groupBy(links, ({ hub }) => hub).values()]
    .filter((group) => group.length < MAX_CLASS_FOR_PAIRS)
    .flatMap((group) =>
      group.flatMap(({ end: right }, i) =>
        group.slice(0, i).map(({ end: left }): Condition => ({ kind: 'comparison', equal: true, left, right })),
      ),
    );
}
