// Random programs over small numbers that lean on expansion: nested and dependent binders, names that hide others,
// empty sets, and defines that use each other.
import { rolled } from './dice.js';
import { always, connected, temporalOver } from './formulas.js';
import * as tree from './trees.js';

const { app, cell, compare, op, set, use } = tree;

/** A scope is a list of the binders and parameters that can be named. */
class Writer {
  constructor(dice) {
    Object.assign(this, { dice, defines: {} });
  }

  /** A number that is known before the program runs, if the scope has only binders. */
  known(scope, depth = 1) {
    const { dice } = this;
    const smaller = () => this.known(scope, depth - 1);
    return dice.weighted(
      [2, () => dice.pick([0, 1, 2, 'N', 'M'])],
      [scope.length > 0 && 4, () => dice.pick(scope)],
      [depth * 2, () => app(dice.pick(['+', '-']), smaller(), dice.pick([1, smaller()]))],
      [depth, () => app(dice.pick(['/', '%']), app('-', smaller(), 2), dice.pick([2, -2, 3]))],
    );
  }

  set(scope) {
    const { dice } = this;
    const binders = scope.filter((name) => name !== 'x');
    const small = () => app('%', this.known(binders), 3);
    return dice.weighted(
      [2, () => 'S'],
      [3, () => tree.range(dice.pick([0, small()]), small())],
      [2, () => tree.listing(...dice.some(1, 3, small))],
    );
  }

  /** A binder may hide another of its name. */
  within(scope) {
    const binder = this.dice.pick(['i', 'j']);
    return [binder, this.set(scope), [...new Set([...scope, binder])]];
  }

  place(scope, depth) {
    return this.dice.chance(0.5) ? this.dice.pick(['a', 'b']) : cell('m', app('%', this.value(scope, depth - 1), 3));
  }

  value(scope, depth = 2) {
    const { dice } = this;
    if (depth <= 0) return dice.chance(0.5) ? this.known(scope, 0) : dice.pick(['a', 'b']);
    const smaller = () => this.value(scope, depth - 1);
    return dice.weighted(
      [3, () => this.known(scope)],
      [4, () => this.place(scope, depth)],
      [2, () => app(dice.pick(['+', '-', '*']), smaller(), smaller())],
      [1, () => tree.conditional(this.atom(scope, depth - 1), smaller(), smaller())],
      [this.defines.value && 2, () => use('value', smaller())],
    );
  }

  atom(scope, depth = 2) {
    const { dice } = this;
    const side = () => this.value(scope, depth - 1);
    const quantified = () => {
      const [binder, members, inner] = this.within(scope);
      return tree.quantified(dice.pick(['forall', 'exists']), binder, members, this.condition(inner, depth - 1));
    };
    return dice.weighted(
      [5, () => compare(dice.pick(['==', '!=', '<', '<=', '>', '>=']), side(), side())],
      [1, () => tree.isIn(side(), this.set(scope))],
      [1, () => tree.holds(dice.pick(['c', 'c', 'FLAG']))],
      [depth > 0 && 3, quantified],
      [depth > 0 && this.defines.test && 2, () => use('test', side())],
    );
  }

  condition(scope, depth) {
    return connected(this.dice, () => this.atom(scope, depth));
  }

  statement(scope, depth) {
    const { dice } = this;
    const inner = (own) => dice.some(1, 2, () => this.statement(own, depth - 1));
    const forEach = () => {
      const [binder, members, own] = this.within(scope);
      return tree.each(binder, members, inner(own));
    };
    return dice.weighted(
      [5, () => set(this.place(scope, 1), app('%', this.value(scope), 3))],
      [1, () => set(this.place(scope, 1), tree.oneOf('S'))],
      [1, () => set('c', this.atom(scope))],
      [0.3, () => tree.claim(this.condition(scope))],
      [depth > 0 && 2, () => tree.branch(this.condition(scope), inner(scope))],
      [depth > 0 && 3, forEach],
    );
  }

  rule() {
    const [binder, members, scope] = this.within([]);
    const second = this.dice.maybe(0.4, () => ({ binder: 'k', set: this.set(scope) }));
    const own = [...scope, ...second.map(() => 'k')];
    const body = [tree.wait(this.condition(own)), this.statement(own, 1)];
    return { name: 'R', isRule: true, binders: [{ binder, set: members }, ...second], body };
  }

  property(logic) {
    const [binder, members, scope] = this.within([]);
    const body = temporalOver(this.dice, logic, () => this.condition(scope, 1), 1);
    return { logic, formula: tree.quantified(this.dice.pick(['forall', 'exists']), binder, members, body) };
  }

  program() {
    const { dice, defines } = this;
    defines.value = { parameters: ['x'], body: this.value(['x']) };
    defines.test = { parameters: ['x'], body: op('&&', compare('!=', 'x', 7), this.condition(['x'])) };
    return tree.program({
      declarations: ['procedure maps() { m[a] := a; }'],
      consts: {
        N: dice.between(1, 2),
        M: app('-', 'N', 1),
        S: tree.range(0, 'N'),
        FLAG: dice.pick([tree.TRUE, tree.FALSE]),
      },
      defines,
      init: [
        tree.assign(['a', 'b', 'c'], [0, 1, tree.FALSE]),
        tree.each('i', tree.range(0, 2), [set(cell('m', 'i'), 'i')]),
      ],
      main: dice.some(1, 3, () => this.statement([], 2)),
      processes: dice.maybe(0.6, () => this.rule()),
      properties: [always(this.condition([])), this.property('ltl'), this.property('ctl')],
    });
  }
}

export const binderPrograms = () => rolled((dice) => new Writer(dice).program());
