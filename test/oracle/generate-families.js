// Random protocols: families of processes and rules over arrays, with consts, defines, `for` and quantifiers. Most are
// symmetric. Some only look it, by one flaw.
import { rolled } from './dice.js';
import { always, anEnding, connected, temporalOver } from './formulas.js';
import { LABELS, NODES } from './names.js';
import * as tree from './trees.js';

const { app, cell, compare, op, quantified, set, use } = tree;

// The shared variables, by what they hold. The maps are `state` (phases), `m` (members), `n` (data) and `grid` (flags).
const [OWNER, COUNT, FLAG, PHASE, DATUM, OTHER] = ['a', 'b', 'c', 'd', 'u', 'w'];

class Writer {
  constructor(dice, { data, members = dice.pick([2, 2, 3]) }) {
    Object.assign(this, { dice, data, size: members });
    const isNamed = dice.chance(0.4);
    this.members = isNamed ? NODES.slice(0, members) : [0, 1, 2, 3].slice(0, members);
    this.nobody = isNamed ? 'NOBODY' : dice.pick(['K', -1]);
    this.phases = dice.pick([
      [0, 1, 2],
      ['K', 'L'],
      [tree.FALSE, tree.TRUE],
    ]);
    this.isNumbered = !isNamed;
    this.flaws = dice.chance(0.4) ? 1 : 0;
    // Each program has only some of the variables, so that they meet.
    const has = (probability) => Number(dice.chance(probability));
    this.has = { owner: has(0.6), count: has(0.4), flag: has(0.4), links: has(0.25), grid: has(0.15), copy: has(0.1) };
    this.localKind = dice.pick(['phase', 'member', ...(data ? ['datum', 'datum'] : [])]);
  }

  /** Whether to break the symmetry here. */
  isFlawed(probability = 0.12) {
    const isHere = this.flaws > 0 && this.dice.chance(probability);
    if (isHere) this.flaws--;
    return isHere;
  }

  /** A `scope` has `binders`, and may have a `local`, or be that of a property. */
  within(scope) {
    const binder = ['i', 'j', 'k', 'l', 'o'][scope.binders.length];
    const others = () => (this.isNumbered ? tree.range(1, app('-', 'N', 1)) : tree.listing(...this.members.slice(1)));
    return [binder, this.isFlawed(0.05) ? others() : 'S', { ...scope, binders: [...scope.binders, binder] }];
  }

  localAs(kind, scope) {
    return [scope.local && this.localKind === kind && 3, () => scope.local];
  }

  member(scope) {
    const { dice } = this;
    if (scope.binders.length === 0) return dice.pick(this.members);
    const binder = dice.chance(0.6) ? scope.binders.at(-1) : dice.pick(scope.binders);
    if (!this.isFlawed(0.06)) return binder;
    return this.isNumbered && dice.chance(0.5) ? app('%', app('+', binder, 1), 'N') : dice.pick(this.members);
  }

  /** A member, or nobody. */
  pointer(scope) {
    const { dice, has } = this;
    return dice.weighted(
      [3, () => this.member(scope)],
      [1, () => this.nobody],
      [has.owner * 2, () => OWNER],
      [has.links * 2, () => cell('m', this.member(scope))],
      this.localAs('member', scope),
    );
  }

  key(scope) {
    return this.dice.chance(0.1) ? this.pointer(scope) : this.member(scope);
  }

  phase(scope) {
    const { dice, has } = this;
    return dice.weighted(
      [6, () => dice.pick(this.phases)],
      [2, () => cell('state', this.key(scope))],
      [1, () => PHASE],
      [has.copy * 2, () => cell('before', this.key(scope))],
      this.localAs('phase', scope),
    );
  }

  datum(scope, depth = 1) {
    const { dice, data } = this;
    const smaller = () => this.datum(scope, 0);
    return dice.weighted(
      [4, () => dice.pick([DATUM, DATUM, OTHER])],
      [1, () => cell('n', data === 'mixed' && depth > 0 && dice.chance(0.4) ? smaller() : this.key(scope))],
      [data === 'mixed' && 1, () => this.pointer(scope)],
      [depth * 2, () => app('f', smaller())],
      [depth * 0.5, () => app('g', smaller(), this.member(scope))],
      this.localAs('datum', scope),
    );
  }

  atom(scope, depth = 1) {
    const { dice, has, data } = this;
    const equality = (left, right) => compare(dice.pick(['==', '==', '!=']), left, right);
    if (this.isFlawed(0.04)) return compare('<', this.member(scope), this.pointer(scope));
    const forSome = () => {
      const [binder, members, inner] = this.within(scope);
      const body = this.condition(inner, depth - 1);
      const isOther = compare('!=', binder, scope.binders.at(-1) ?? this.nobody);
      return quantified(dice.pick(['forall', 'exists']), binder, members, dice.pick([body, op('->', isOther, body)]));
    };
    const where = () => {
      const label = dice.pick(LABELS);
      return dice.chance(0.7) && scope.binders.length > 0
        ? tree.at(label, 'P', this.member(scope))
        : tree.at(label, 'P');
    };
    return dice.weighted(
      [5, () => equality(cell('state', this.key(scope)), this.phase(scope))],
      [1, () => equality(this.phase(scope), this.phase(scope))],
      [1, () => use('isIn', this.key(scope), dice.pick(this.phases))],
      [0.5, () => tree.isIn(this.phase(scope), tree.listing(this.phases[0], this.phase(scope)))],
      [has.owner * 3, () => equality(OWNER, this.pointer(scope))],
      [has.links * 2, () => equality(this.pointer(scope), this.pointer(scope))],
      [has.count * 2, () => compare(dice.pick(['<', '>=', '==']), COUNT, dice.pick([1, 2, 'N']))],
      [has.flag * 2, () => tree.holds(FLAG)],
      [has.grid * 3, () => tree.holds(cell('grid', this.member(scope), this.member(scope)))],
      [data && 5, () => equality(this.datum(scope), this.datum(scope))],
      [data && 0.7, () => tree.related('p', dice.chance(0.5) ? this.member(scope) : this.datum(scope))],
      [data === 'mixed' && 0.7, () => compare('<', this.datum(scope), this.datum(scope))],
      [depth > 0 && 2, forSome],
      [scope.isProperty && this.hasLabels && 6, where],
    );
  }

  condition(scope, depth = 1) {
    return connected(this.dice, () => this.atom(scope, depth));
  }

  assignment(scope) {
    const { dice, has, data } = this;
    const choice = (members, plain) => (dice.chance(0.12) ? tree.oneOf(members) : plain);
    const phase = () => choice(tree.listing(...this.phases), this.phase(scope));
    const pointer = () => choice('S', this.pointer(scope));
    const datum = () => dice.weighted([6, () => this.datum(scope)], [1, () => '*'], [0.4, () => tree.FRESH]);
    const counted = () => dice.pick([app('%', app('+', COUNT, 1), 3), app('%', app('-', COUNT, 1), 'N'), 0]);
    return dice.weighted(
      [6, () => set(cell('state', this.key(scope)), phase())],
      [1, () => set(PHASE, phase())],
      [0.3, () => set(tree.everyCell('state'), this.phase(scope))],
      [0.5, () => tree.assign([cell('state', this.key(scope)), cell('state', this.key(scope))], [phase(), phase()])],
      [0.4, () => set(PHASE, tree.conditional(this.atom(scope), this.phase(scope), this.phase(scope)))],
      [0.4, () => tree.call(cell('state', this.key(scope)), this.phase(scope))],
      [has.copy * 3, () => dice.pick([set('before', 'state'), tree.assign(['state', 'before'], ['before', 'state'])])],
      [has.owner * 3, () => set(OWNER, pointer())],
      [has.links * 2, () => set(cell('m', this.member(scope)), pointer())],
      [has.count * 2, () => set(COUNT, this.isNumbered && this.isFlawed() ? this.member(scope) : counted())],
      [has.flag * 2, () => set(FLAG, dice.pick([tree.TRUE, tree.FALSE, this.atom(scope)]))],
      [
        has.grid * 3,
        () => set(cell('grid', this.member(scope), this.member(scope)), dice.pick([tree.TRUE, tree.FALSE])),
      ],
      [data && 4, () => set(dice.pick([DATUM, DATUM, OTHER, cell('n', this.key(scope))]), datum())],
      [data === 'mixed' && 0.7, () => set(cell('n', this.datum(scope, 0)), datum())],
      [scope.local && 5, () => set(scope.local, { phase, member: pointer, datum }[this.localKind]())],
    );
  }

  statement(scope, depth) {
    const { dice } = this;
    const isFree = !scope.isAtomic;
    const inner = (own = scope) => this.statements(own, 1, 2, depth - 1);
    const test = () => (dice.chance(0.2) ? { op: '*' } : this.condition(scope));
    const forEach = () => {
      const [binder, members, own] = this.within(scope);
      return tree.each(binder, members, inner(own));
    };
    const guard = () => dice.maybe(0.6, () => tree.wait(this.condition(scope)));
    return dice.weighted(
      [10, () => this.assignment(scope)],
      [0.7, () => tree.claim(this.condition(scope))],
      [isFree && 1, () => tree.SKIP],
      [isFree && 1.5, () => tree.wait(this.condition(scope))],
      [isFree && 0.4, () => tree.assume(this.condition(scope))],
      [depth > 0 && 2.5, () => tree.branch(test(), inner(), dice.chance(0.3) ? inner() : [])],
      [depth > 0 && (isFree ? 0.3 : 2), forEach],
      [depth > 0 && isFree && 0.7, () => tree.loop(test(), dice.chance(0.3) ? [tree.SKIP] : inner())],
      [depth > 0 && isFree && 3, () => tree.atomic([...guard(), ...inner({ ...scope, isAtomic: true })])],
    );
  }

  statements(scope, least, most, depth) {
    return this.dice.some(least, most, () => this.statement(scope, depth));
  }

  /** Gives a local a known value, unless the program has unknown data anyway. */
  opening(local) {
    if (this.data && this.dice.chance(0.7)) return [];
    return [set(local, { phase: this.phases[0], member: this.nobody, datum: DATUM }[this.localKind])];
  }

  family() {
    const { dice } = this;
    const local = dice.chance(0.5) ? 'mine' : undefined;
    const steps = this.statements({ binders: ['i'], local }, 2, 3, 2);
    const places = dice.shuffled([...steps.keys()]);
    const labelled = steps.map((s, i) => {
      const label = LABELS[places[i]];
      return !label ? [s] : s.type === 'for' ? [{ ...tree.SKIP, label }, s] : [{ ...s, label }];
    });
    const body = dice.chance(0.7) ? [tree.loop(tree.TRUE, labelled.flat())] : labelled.flat();
    this.hasLabels = true;
    return {
      name: 'P',
      binders: [{ binder: 'i', set: 'S' }],
      local,
      body: [...(local ? this.opening(local) : []), ...body],
    };
  }

  rule(name) {
    const { dice } = this;
    const names = dice.pick([['i'], ['i'], ['i'], ['i', 'j'], []]);
    const local = dice.chance(0.15) ? 'own' : undefined;
    const scope = { binders: names, isAtomic: true };
    const body = [
      ...dice.maybe(0.8, () => tree.wait(this.condition(scope))),
      ...(local ? this.opening(local) : []),
      ...this.statements({ ...scope, local }, 1, 2, 2),
    ];
    return { name, isRule: true, binders: names.map((binder) => ({ binder, set: 'S' })), local, body };
  }

  init() {
    const { dice, data } = this;
    const [idle] = this.phases;
    const values = [
      [tree.everyCell('state'), idle],
      [tree.everyCell('before'), idle],
      [tree.everyCell('m'), this.nobody],
      [tree.everyCell('grid'), tree.FALSE],
      [OWNER, dice.pick([this.nobody, ...this.members])],
      [COUNT, 0],
      [FLAG, tree.FALSE],
      [PHASE, idle],
    ];
    return [
      ...values.filter(() => data !== 'mixed' || dice.chance(0.85)).map((pair) => set(...pair)),
      ...dice.maybe(0.15, () => set(cell('state', this.members.at(-1)), this.phases[1])),
      ...dice.maybe(data ? 0.4 : 0, () => set(OTHER, DATUM)),
      ...dice.maybe(data ? 0.1 : 0, () => tree.assume(tree.related('p', this.members[0]))),
      ...dice.maybe(data === 'mixed' ? 0.1 : 0, () => tree.assume(compare('!=', DATUM, this.members[0]))),
    ];
  }

  specification() {
    const { dice } = this;
    const top = { binders: [], isProperty: true };
    const forAll = (make, word = dice.pick(['forall', 'forall', 'exists'])) => {
      const [binder, members, scope] = this.within(top);
      return quantified(word, binder, members, make(scope));
    };
    const ofLocal = (scope) => compare('==', tree.localOf('P', this.member(scope), 'mine'), this.pointer(scope));
    const state = (scope) =>
      dice.weighted([8, () => this.condition(scope)], [this.hasLocal && 0.5, () => ofLocal(scope)]);
    const leaf = () => dice.weighted([8, () => forAll(state)], [1, () => state(top)], [1.5, () => anEnding(dice)]);
    const temporal = (logic) => {
      const isOfEach = dice.chance(0.25);
      const ofEach = (scope) => temporalOver(dice, logic, () => state(scope), 1);
      return { logic, formula: isOfEach ? forAll(ofEach) : temporalOver(dice, logic, leaf) };
    };
    const one = { ...top, binders: ['i'] };
    const strong = () =>
      dice.chance(0.5)
        ? { premise: leaf(), goal: leaf() }
        : { binder: 'i', set: 'S', premise: state(one), goal: state(one) };
    return {
      properties: [always(op('||', leaf(), leaf())), ...['ltl', 'ltl', 'ctl', 'ctl'].map(temporal)],
      fair: dice.maybe(0.12, leaf),
      strong: dice.maybe(0.15, strong),
      fairProcesses: dice.pick([false, false, true, 'strong']),
    };
  }

  program() {
    const { dice } = this;
    const families = dice.maybe(0.65, () => this.family());
    const rules = dice.some(families.length > 0 ? 0 : 2, families.length > 0 ? 1 : 3, (_, i) => this.rule(`R${i}`));
    const single = dice.maybe(0.1, () => ({ name: 'Q', body: this.statements({ binders: [] }, 1, 2, 1) }));
    this.hasLocal = families[0]?.local !== undefined;
    return tree.program({
      declarations: [
        `distinct ${NODES.join(', ')}, NOBODY;`,
        'procedure maps() { m[a], n[a], state[a], before[a] := a, a, a, grid[a, a]; }',
      ],
      consts: { N: this.size, S: this.isNumbered ? tree.range(0, app('-', 'N', 1)) : tree.listing(...this.members) },
      defines: { isIn: { parameters: ['x', 'y'], body: compare('==', cell('state', 'x'), 'y') } },
      init: this.init(),
      main: dice.maybe(0.2, () => this.assignment({ binders: [] })),
      processes: [...families, ...rules, ...single],
      procedure: [tree.branch(compare('==', 'v', PHASE), [tree.give(this.phases[1])]), set(PHASE, 'v'), tree.give('v')],
      ...this.specification(),
    });
  }
}

/** With `data`, unknown values stand beside the finite state; where it is `mixed`, members and data meet. */
export const familyPrograms = (options = {}) => rolled((dice) => new Writer(dice, options).program());
