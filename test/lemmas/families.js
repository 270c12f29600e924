// Random families of any size N, each with many guesses at an invariant.
import { rolled } from '../oracle/dice.js';

const PHASES = ['A', 'B', 'C'];
const FEATURES = ['flags', 'owner', 'pointers', 'grid', 'order', 'data', 'fresh', 'counters', 'numbers'];
const GUESSES = 32;

/** A `scope` lists the names of the members at hand, the innermost last. */
class Writer {
  constructor(dice) {
    this.dice = dice;
    // With few features, statements and guesses meet on the same variables.
    const features = dice.shuffled(FEATURES).slice(0, dice.between(1, 3));
    this.uses = Object.fromEntries(features.map((name) => [name, 1]));
    this.first = dice.pick([0, 1, 1]);
    this.last = this.first === 0 ? 'N - 1' : 'N';
    this.labels = [];
  }

  /** One of the forms of the features in use. */
  among(forms) {
    const open = Object.entries(forms).filter(([feature]) => feature === 'always' || this.uses[feature]);
    return this.dice.pick(this.dice.pick(open)[1])();
  }

  member = (scope) => (this.dice.chance(0.6) ? scope.at(-1) : this.dice.pick(scope));
  phase = () => this.dice.pick(PHASES);
  equality = () => this.dice.pick(['==', '!=']);
  comparison = () => this.dice.pick(['==', '!=', '<', '<=', '>', '>=']);
  truth = () => this.dice.pick(['true', 'true', 'false']);
  negation = () => this.dice.pick(['', '!']);

  datum(scope) {
    const plain = this.dice.pick(['x', 'y', `val[${this.member(scope)}]`]);
    return this.uses.data && this.dice.chance(0.2) ? `f(${plain})` : plain;
  }

  /** Never one that compares a term with itself. */
  literal(scope) {
    const text = this.anyLiteral(scope);
    return /^(\S+) \S+ \1$/.test(text) ? this.literal(scope) : text;
  }

  anyLiteral(scope) {
    const { dice, equality, comparison, negation } = this;
    const [p, q] = [this.member(scope), dice.pick(scope)];
    const counter = () => dice.pick(['next', 'served', `ticket[${dice.pick(scope)}]`]);
    const data = () => `${this.datum(scope)} ${equality()} ${this.datum(scope.toReversed())}`;
    return this.among({
      always: [
        () => `st[${p}] == ${this.phase()}`,
        () => `st[${p}] ${equality()} ${this.phase()}`,
        () => `${negation()}lock`,
      ],
      flags: [() => `${negation()}flag[${p}]`],
      owner: [() => `owner ${equality()} ${dice.pick([p, p, 'NOBODY'])}`, () => `st[owner] == ${this.phase()}`],
      pointers: [() => `to[${p}] ${equality()} ${q}`, () => `st[to[${p}]] ${equality()} ${this.phase()}`],
      grid: [() => `${negation()}seen[${p}, ${q}]`],
      order: [() => `top ${comparison()} ${p}`, () => `${scope[0]} ${comparison()} ${scope[1] ?? 'top'}`],
      data: [data, data, () => `${negation()}good(${this.datum(scope)})`],
      fresh: [data, data, () => `${negation()}used[${this.datum(scope)}]`],
      counters: [() => `${counter()} ${comparison()} ${counter()}${dice.pick(['', '', ' + 1'])}`],
      numbers: [
        () => `n ${comparison()} ${dice.pick([0, 1, 2, 3, 'N', 'N - 1', p])}`,
        () => `n ${comparison()} ${dice.pick([0, 1, 2, 3, 'N', 'N - 1', p])}`,
        () => `${p} ${comparison()} ${dice.pick([1, 2, 3, this.last])}`,
        () => `st[${dice.pick([this.first, this.last, this.successor(p)])}] == ${this.phase()}`,
      ],
    });
  }

  successor = (member) => (this.first === 0 ? `(${member} + 1) % N` : `${member} % N + 1`);

  /** Of a new member `k`, beside the first in scope. */
  relation = (scope, k) => `${k} ${this.uses.order ? this.dice.pick(['<', '>', '!=']) : '!='} ${scope[0]}`;

  quantified(scope) {
    const { dice } = this;
    const k = `k${scope.length}`;
    const [quantifier, connective] = dice.chance(0.65) ? ['forall', '->'] : ['exists', '&&'];
    const premise = dice.maybe(0.6, () => `${this.relation(scope, k)} ${connective} `).join('');
    return `(${quantifier} ${k} in S: ${premise}${this.literal([...scope, k])})`;
  }

  condition(scope) {
    return this.dice.weighted(
      [5, () => this.literal(scope)],
      [scope.length < 3 && 3, () => this.quantified(scope)],
      [1, () => `(${this.literal(scope)} || ${this.literal(scope)})`],
    );
  }

  assignment(scope) {
    const { dice } = this;
    const [p, q] = [this.member(scope), dice.pick(scope)];
    const place = () => dice.pick(['x', 'y', `val[${p}]`]);
    const copy = () => `${place()} := ${this.datum(scope)};`;
    return this.among({
      always: [() => `lock := ${this.truth()};`, () => `st[${p}] := ${dice.pick([...PHASES, `st[${q}]`, '{A, B}'])};`],
      flags: [
        () => `flag[${p}] := ${this.truth()};`,
        () => `flag[${p}] := ${this.literal(scope)};`,
        () => `flag[${dice.pick([p, '*'])}] := false;`,
      ],
      owner: [() => `owner := ${p};`, () => `owner := ${dice.pick([p, 'NOBODY', 'NOBODY', 'S'])};`],
      pointers: [() => `to[${p}] := ${dice.pick([q, q, `to[${q}]`, 'S'])};`, () => `st[to[${p}]] := ${this.phase()};`],
      grid: [() => `seen[${p}, ${q}] := ${this.truth()};`, () => `seen[${q}, ${p}] := ${this.truth()};`],
      order: [() => `top := ${p};`, () => `if (${p} > top) { top := ${p}; }`],
      data: [copy, copy, () => `x, val[${p}] := ${dice.pick(['f(x), f(x)', `val[${p}], x`, '*, x'])};`],
      fresh: [copy, () => `${place()} := fresh();`, () => `used[${this.datum(scope)}] := true;`],
      counters: [
        () => `ticket[${p}], next := next, next + 1;`,
        () => `if (served < next) { served := served + 1; }`,
        () => `served := ${dice.pick([`ticket[${p}]`, 'served + 1'])};`,
      ],
      numbers: [
        () => `if (n < ${dice.pick(['N', 'N', 3])}) { n := n + 1; }`,
        () => `if (n > 0) { n := n - 1; }`,
        () => `n := ${dice.pick([0, 'N', p, this.successor(p)])};`,
      ],
    });
  }

  /** A `for` within a step. Its rounds may be independent, share a cell, or read what an earlier one wrote. */
  loop(scope) {
    const { dice } = this;
    const k = `k${scope.length}`;
    const inner = [...scope, k];
    const test = () => (dice.chance(0.4) ? this.relation(scope, k) : this.literal(inner));
    const each = (body) => `for (${k} in S) { ${body} }`;
    return dice.weighted(
      [2, () => each(this.assignment(inner))],
      [4, () => each(`if (${test()}) { ${dice.some(1, 2, () => this.assignment(inner)).join(' ')} }`)],
      [1, () => `lock := false; ${each(`if (!lock && ${test()}) { lock := true; ${this.assignment(inner)} }`)}`],
      [
        1,
        () =>
          `lock := false; ${each(`if (lock) { ${this.assignment(inner)} } lock := ${dice.pick(['true', '!lock'])};`)}`,
      ],
      [1, () => each(`if (st[${scope[0]}] == ${this.phase()}) { st[${k}] := ${this.phase()}; }`)],
      [0.3, () => each(`assert(${this.literal(inner)} || ${this.literal(inner)});`)],
      [scope.length < 2 && 0.5, () => each(this.loop(inner))],
      [this.uses.numbers && 3, () => `n := 0; ${each(`if (${test()}) { n := n + 1; }`)}`],
      [0.3, () => ((this.hasSearch = true), `call search(${scope[0]});`)],
    );
  }

  statement(scope) {
    const { dice } = this;
    return dice.weighted(
      [7, () => this.assignment(scope)],
      [2, () => this.loop(scope)],
      [1, () => `if (${this.condition(scope)}) { ${this.assignment(scope)} } else { ${this.assignment(scope)} }`],
      [0.4, () => `assert(${this.literal(scope)} || ${this.condition(scope)});`],
    );
  }

  /** The rules take a member round the phases, so that all can fire. */
  rule(index) {
    const { dice } = this;
    const scope = dice.chance(this.uses.pointers || this.uses.grid ? 0.5 : 0.15) ? ['j', 'i'] : ['i'];
    const from = index < PHASES.length ? PHASES[index] : this.phase();
    const to = index < PHASES.length ? PHASES[(index + 1) % PHASES.length] : this.phase();
    const guards = [
      `st[i] == ${from}`,
      ...dice.maybe(scope.length > 1 ? 0.6 : 0, () => 'i != j'),
      ...dice.maybe(index === 0 ? 0.3 : 0.6, () => this.condition(scope)),
      ...dice.maybe(0.2, () => `(forall k in S: st[k] != ${to})`),
    ];
    const body = [`st[i] := ${to};`, ...dice.some(1, 2, () => this.statement(scope))];
    const binders = scope.map((name) => `${name} in S`).join(', ');
    return `rule R${index}(${binders}) { await(${guards.join(' && ')}); ${body.join(' ')} }`;
  }

  process() {
    const { dice } = this;
    const [own, both] = [['i'], ['i', 'k']];
    const scan = () =>
      dice.pick([
        () => `await(${this.relation(own, 'k')} -> ${this.literal(both)});`,
        () => `if (${this.literal(both)}) { ${this.assignment(both)} }`,
        () => this.assignment(both),
      ])();
    const step = () =>
      dice.weighted(
        [3, () => this.assignment(own)],
        [2, () => `st[i] := ${this.phase()};`],
        [2, () => `atomic { await(${this.condition(own)}); ${this.statement(own)} }`],
        [1, () => `atomic { await(!lock); lock := true; }`],
        [2, () => `for (k in S) { ${scan()} }`],
        [1, () => `atomic { skip; ${this.loop(own)} }`],
        [0.5, () => `while (${this.literal(own)}) { ${this.assignment(own)} if (${this.literal(own)}) { break; } }`],
        [0.5, () => `assert(${this.literal(own)} || ${this.literal(own)});`],
      );
    const steps = dice.some(2, 4, step);
    this.labels = steps.map((_, i) => `at${i}`);
    const body = steps.map((text, i) => `  at${i}: ${text}\n`).join('');
    return dice.chance(0.7) ? `process P(i in S) { while (true) {\n${body}} }` : `process P(i in S) {\n${body}}`;
  }

  init() {
    const { uses, dice } = this;
    return [
      'st[*], lock := A, false;',
      uses.flags && 'flag[*] := false;',
      uses.owner && `owner := ${dice.pick(['NOBODY', 'NOBODY', this.first])};`,
      uses.pointers && dice.pick(['for (k in S) { to[k] := k; }', `to[*] := ${this.first};`]),
      uses.grid && 'seen[*] := false;',
      uses.order && `top := ${dice.pick([this.first, this.last])};`,
      (uses.data || uses.fresh) && dice.pick(['val[*], y := x, x;', 'val[*] := y;']),
      uses.fresh && 'used[*] := false;',
      uses.counters && 'next, served, ticket[*] := 1, 0, 0;',
      uses.numbers && `n := ${dice.pick([0, 0, 'N'])};`,
    ].filter(Boolean);
  }

  /** That some literals are never true together, of so many members that differ. */
  guess(count) {
    const { dice, labels } = this;
    const scope = ['i', 'j', 'l', 'm'].slice(0, count);
    const position = (member) =>
      labels.length > 0 && dice.chance(0.7)
        ? `@P(${member}).${dice.pick(labels)}`
        : `st[${member}] == ${dice.pick(['A', 'B', 'B', 'C', 'C'])}`;
    const more = () => (scope.length < 3 && dice.chance(0.2) ? this.quantified(scope) : this.literal(scope));
    const parts = [
      ...scope.flatMap((member, i) => scope.slice(0, i).map((other) => `${other} != ${member}`)),
      ...scope.flatMap((member) => dice.maybe(0.85, () => position(member))),
      ...dice.some(count > 1 ? 0 : 1, count > 2 ? 1 : 2, more),
    ];
    // Two literals about one cell would mostly contradict each other.
    const subjects = parts.map((part) => part.replace(/^!/, '').replace(/^(\S+\]) .*/, '$1'));
    if (new Set(subjects).size < parts.length) return this.guess(count);
    return `forall ${scope.map((member) => `${member} in S`).join(', ')}: !(${parts.join(' && ')})`;
  }

  family() {
    const { dice } = this;
    const processes = dice.maybe(0.4, () => this.process());
    const rules = dice.some(...(processes.length > 0 ? [0, 1] : [3, 4]), (_, i) => this.rule(i));
    // `break` cannot leave a `for`, and `return` can.
    const search = () =>
      `procedure search(v) { for (k in S) { if (${this.literal(['v', 'k'])}) { ${this.assignment(['v', 'k'])} return; } } }`;
    const program = [
      `const N = 2; const S = ${this.first}..${this.last};`,
      `distinct ${PHASES.join(', ')}, NOBODY;`,
      `init { ${this.init().join(' ')} }`,
      // Never called: it makes every name that a guess may use known.
      ...(this.uses.data || this.uses.fresh ? ['procedure names() { assume(good(f(x)) && x == y); }'] : []),
      ...(this.hasSearch ? [search()] : []),
      ...processes,
      ...rules,
    ].join('\n');
    const guesses = new Set(dice.some(GUESSES, GUESSES, () => this.guess(dice.between(1, 2))));
    return { program, guesses: [...guesses], ofMany: this.guess(dice.pick([3, 3, 4])) };
  }
}

/** The text of a `program` without properties, `guesses` about one or two members, and one guess `ofMany`. */
export const families = () => rolled((dice) => new Writer(dice).family());
