// Random programs with maps, fresh values, order, arithmetic and commutative symbols.
import { rolled } from './dice.js';
import { always, anEnding, connected, temporalOver } from './formulas.js';
import { CONSTANTS, LABELS, VARIABLES } from './names.js';
import { plants } from './plants.js';
import * as tree from './trees.js';

const { app, cell, compare, op, set } = tree;

export const THEORIES = ['maps', 'fresh', 'order', 'arithmetic', 'commutative'];

/** `uses` has the theories, and `loops`, `processes`, `calls` and `wide`. */
class Writer {
  constructor(dice, uses) {
    Object.assign(this, { dice, uses });
    // Few names meet often. Where all keys are known, a map is an array.
    this.names = VARIABLES.slice(0, dice.between(2, 4));
    this.knownKeys = dice.pick([0, 0, 0.3, 1]);
    this.hasGrid = dice.chance(0.25);
  }

  withNames(names) {
    return Object.assign(Object.create(this), { names });
  }

  name() {
    return this.dice.pick(this.names);
  }

  known() {
    const { dice, uses } = this;
    return dice.weighted(
      [1.3, () => dice.pick([...CONSTANTS, 'N0'])],
      [uses.order || uses.arithmetic ? 6 : 1, () => dice.pick([0, 0, 1, 1, 2, 3, -1])],
      [0.3, () => dice.pick([tree.TRUE, tree.FALSE])],
    );
  }

  leaf() {
    return this.dice.chance(this.uses.arithmetic ? 0.3 : 0.15) ? this.known() : this.name();
  }

  cell(depth = 0) {
    const { dice } = this;
    const key = () =>
      dice.chance(this.knownKeys) ? dice.pick([0, 0, 1, 1, 1, 'K', 'K', 'N0']) : this.term(depth, 0.85);
    return this.hasGrid && dice.chance(0.7) ? cell('grid', key(), key()) : cell(dice.pick(['m', 'm', 'n']), key());
  }

  term(depth = 2, plain = 0.4) {
    const { dice, uses } = this;
    if (depth === 0 || dice.chance(plain)) return this.leaf();
    const smaller = () => this.term(depth - 1, 0.8);
    return dice.weighted(
      [2, () => app('f', smaller())],
      [1, () => app('g', smaller(), smaller())],
      [uses.maps && 8, () => this.cell(depth - 1)],
      [uses.commutative && 5, () => app('join', smaller(), smaller())],
      [uses.arithmetic && 4, () => app(dice.pick(['+', '+', '-']), smaller(), dice.pick([1, 1, 2]))],
      [uses.arithmetic && 3, () => app(dice.pick(['+', '+', '-', '-', '*', '/', '%']), smaller(), smaller())],
      [uses.arithmetic && 0.3, () => app('-', smaller())],
      [0.4, () => tree.conditional(this.atom(depth - 1), smaller(), smaller())],
      [0.2, () => this.atom(depth - 1)],
    );
  }

  atom(depth = 2) {
    const { dice, uses } = this;
    const side = () => this.term(depth, 0.65);
    return dice.weighted(
      [10, () => compare(dice.pick(['==', '!=']), side(), side())],
      [uses.order && 12, () => compare(dice.pick(['<', '<', '<=', '>', '>=']), side(), side())],
      [1, () => tree.related('p', side())],
      [uses.commutative && 3, () => tree.related('near', side(), side())],
      [0.4, () => tree.holds(this.name())],
      [0.4, () => tree.isIn(side(), tree.listing(this.leaf(), this.leaf()))],
    );
  }

  condition() {
    return connected(this.dice, () => this.atom());
  }

  /** What is to be proved may compare whole maps. */
  goal() {
    const { dice, uses } = this;
    if (!uses.maps || !dice.chance(0.2)) return this.condition();
    return dice.chance(0.5)
      ? tree.sameMaps('m', 'n')
      : op(dice.pick(['->', '||']), this.atom(), tree.sameMaps('m', 'n'));
  }

  value() {
    const { dice, uses } = this;
    return dice.weighted(
      [10, () => this.term()],
      [2, () => '*'],
      [uses.fresh && 4, () => tree.FRESH],
      [uses.fresh && 0.4, () => app('g', this.term(1), tree.FRESH)],
      [0.6, () => tree.oneOf(tree.listing(this.leaf(), this.leaf()))],
    );
  }

  /** A target and its value. */
  update() {
    const { dice, uses } = this;
    return dice.weighted(
      [10, () => [this.name(), this.value()]],
      [uses.maps && 8, () => [this.cell(1), this.value()]],
      [uses.maps && 1.5, () => dice.shuffled(['m', 'n'])],
      [uses.maps && 0.7, () => [tree.everyCell(this.cell().map), dice.chance(0.2) ? '*' : this.leaf()]],
      [uses.maps && 0.4, () => [this.cell().map, '*']],
    );
  }

  assignment() {
    const [first, second] = [this.update(), this.update()];
    const isPair = this.dice.chance(0.15) && (first[0].map || first[0] !== second[0]);
    return isPair ? tree.assign([first[0], second[0]], [first[1], second[1]]) : set(...first);
  }

  statement(depth, place) {
    const { dice, uses } = this;
    const isFree = !place.isAtomic;
    const inner = (changes) => this.statements(1, 3, depth - 1, { ...place, ...changes });
    const test = () => (dice.chance(0.25) ? { op: '*' } : this.condition());
    const guard = () => dice.maybe(place.isProcess ? 0.5 : 0, () => tree.wait(this.condition()));
    const target = () => (uses.maps && dice.chance(0.5) ? this.cell() : this.name());
    const statement = dice.weighted(
      [14, () => this.assignment()],
      [isFree && 2.5, () => tree.assume(this.condition())],
      [1, () => tree.claim(this.goal())],
      [isFree && place.isProcess && 1.5, () => tree.wait(this.condition())],
      [uses.calls && !place.isProcedure && 1, () => tree.call(target(), this.term(1))],
      [depth > 0 && 3, () => tree.branch(test(), inner(), dice.chance(0.3) ? inner() : [])],
      [depth > 0 && isFree && uses.loops && 3, () => tree.loop(test(), inner())],
      [depth > 0 && isFree && 1.5, () => tree.atomic([...guard(), ...inner({ isAtomic: true })])],
    );
    return isFree && dice.chance(0.15) ? { ...statement, label: dice.pick(LABELS) } : statement;
  }

  statements(least, most, depth, place = {}) {
    return this.dice.some(least, most, () => this.statement(depth, place));
  }

  /** A plant with a little noise between its statements, or uniform statements alone. */
  main() {
    const { dice, uses } = this;
    if (uses.wide) return [...this.statements(0, 2, 0), this.wideStep(), ...this.statements(1, 2, 1)];
    if (dice.chance(0.5)) return [...this.statements(2, 6, 2), tree.claim(this.goal())];
    const noisy = plants(dice, uses).flatMap((s) => [...dice.maybe(0.12, () => this.statement(1, {})), s]);
    return uses.loops && dice.chance(0.25) ? [tree.loop({ op: '*' }, noisy)] : noisy;
  }

  /** A step with hundreds of ways, most of which differ only in what they learn of variables that are not read again. */
  wideStep() {
    const { dice } = this;
    const parts = dice.some(6, 7, (_, i) =>
      this.withNames([`x${i}`, `y${i}`, dice.pick([...this.names, `x${i + 1}`])]),
    );
    const question = (part) => op(dice.pick(['&&', '||']), compare('==', ...part.names.slice(0, 2)), part.atom(1));
    const whole = () => parts.map(question).reduce((all, next) => op(dice.pick(['&&', '||']), all, next));
    const branchOn = (part) => tree.branch(question(part), dice.chance(0.4) ? [this.assignment()] : [tree.SKIP]);
    return dice.weighted(
      [3, () => tree.atomic(parts.map(branchOn))],
      [2, () => dice.pick([tree.assume, tree.claim, tree.wait])(whole())],
    );
  }

  process(name, local) {
    const own = this.withNames([...this.names, local]);
    if (this.uses.loops && this.dice.chance(0.3)) {
      const guard = this.dice.maybe(0.6, () => tree.wait(own.condition()));
      const body = [...guard, ...own.statements(1, 2, 1, { isAtomic: true })];
      return { name, local, isRule: true, body };
    }
    return { name, local, body: own.statements(1, 3, 1, { isProcess: true }) };
  }

  init() {
    const { dice, uses } = this;
    return [
      ...dice.maybe(uses.maps ? 0.3 : 0, () => set(tree.everyCell(this.cell().map), this.leaf())),
      ...dice.maybe(uses.maps ? 0.4 : 0, () => set('n', 'm')),
      ...dice.maybe(uses.fresh ? 0.2 : 0, () => set(this.name(), tree.FRESH)),
      ...dice.some(0, uses.arithmetic ? 2 : 1, () => set(this.name(), this.known())),
    ];
  }

  /** A property holds on to its variables, so some programs have none that do. */
  properties() {
    const { dice } = this;
    const about = this.withNames(dice.shuffled(this.names).slice(0, 2));
    const data = dice.pick([0, 1, 1]);
    const leaf = () =>
      dice.weighted(
        [4 * data, () => about.condition()],
        [2 * data, () => op(dice.pick(['must', 'may']), about.condition())],
        [2, () => tree.at(dice.pick(LABELS))],
        [2, () => anEnding(dice)],
      );
    const temporal = ['ltl', 'ctl', 'ctl'].map((logic) => ({ logic, formula: temporalOver(dice, logic, leaf) }));
    return [always(data ? op('||', leaf(), about.goal()) : leaf()), ...temporal];
  }

  program() {
    const { dice, uses } = this;
    const callee = this.withNames(['v', 't', 'a']);
    const place = { isAtomic: true, isProcedure: true };
    return tree.program({
      declarations: [
        'distinct N0, N1;',
        ...(uses.commutative
          ? ['commutative join, near;', 'procedure symbols() { assume(near(a, join(a, a))); }']
          : []),
        ...(uses.maps ? ['procedure maps() { m := n; m[a] := grid[a, a]; }'] : []),
      ],
      init: this.init(),
      main: uses.processes ? this.statements(0, 1, 0) : this.main(),
      processes: uses.processes ? [this.process('P', 'mine'), this.process('Q', 'yours')] : [],
      procedure: uses.calls ? [...callee.statements(0, 1, 1, place), tree.give(callee.term(1))] : [],
      properties: this.properties(),
      fair: dice.maybe(0.15, () => op('!', { op: 'blocked' })),
      fairProcesses: uses.processes && dice.pick([false, true, 'strong']),
    });
  }
}

/** Without a `shape`, programs have loops, processes and calls at random. */
export function theoryPrograms(theories, shape) {
  return rolled((dice) => {
    const own = shape ?? { loops: dice.chance(0.6), processes: dice.chance(0.25), calls: true };
    return new Writer(dice, { ...Object.fromEntries(theories.map((name) => [name, true])), ...own }).program();
  });
}
