// Sequences that uniform programs rarely have. Each is varied, so that its last assertion is as often wrong as right.
import { VARIABLES } from './names.js';
import * as tree from './trees.js';

const { app, assign, assume, branch, cell, claim, compare, everyCell, FRESH, loop, op, set } = tree;

export function plants(dice, uses) {
  const [x, y, z, k] = dice.shuffled(VARIABLES);
  const { pick, maybe } = dice;
  const forget = (...names) => assign(names, Array(names.length).fill('*'));
  const relate = (left, right) => compare(pick(['==', '==', '!=']), left, right);
  const rank = (left, right) => (uses.order ? compare(pick(['<', '<', '<=', '>']), left, right) : relate(left, right));
  const learn = (test) => (dice.chance(0.6) ? assume(test) : branch(test, [tree.SKIP]));
  const key = () => pick([x, x, y, y, z, app('f', x), 0]);
  const map = () => pick(['m', 'n']);
  const writes = (least, most, make) => dice.some(least, most, () => set(make(), pick([k, 'u', 'w', 1, '*'])));

  const twoMapsOnOneBase = () => {
    const shared = dice.some(1, 3, () => [key(), pick([k, 'u', 'w'])]);
    return [
      ...maybe(0.3, () => set(everyCell('m'), pick([0, k]))),
      set('n', 'm'),
      ...maybe(0.6, () => assume(relate(x, y))),
      ...shared.map(([place, value]) => set(cell('m', place), value)),
      ...writes(0, 1, () => cell(map(), key())),
      ...dice.shuffled(shared).map(([place, value]) => set(cell('n', place), value)),
      ...maybe(0.5, () => forget(pick([x, y]))),
      claim(pick([tree.sameMaps('m', 'n'), relate(cell('m', z), cell('n', z)), relate(cell('m', x), cell('n', y))])),
    ];
  };
  const keysFoundEqualLate = () => [
    ...maybe(0.3, () => set(everyCell('m'), pick([0, k]))),
    ...maybe(0.6, () => set('u', cell('m', key()))),
    ...writes(1, 3, () => cell('m', key())),
    ...maybe(0.4, () => set('w', cell('m', key()))),
    learn(relate(x, y)),
    ...maybe(0.4, () => learn(relate(y, z))),
    claim(relate(cell('m', key()), pick(['u', 'w', k, 0]))),
  ];
  const keyThatNoVariableHolds = () => [
    ...maybe(0.5, () => set('n', 'm')),
    set(z, pick([app('f', x), '*', ...(uses.fresh ? [FRESH] : [])])),
    ...maybe(0.5, () => assume(compare('!=', z, y))),
    set('u', cell('m', y)),
    set(cell('m', z), k),
    forget(z),
    claim(relate(cell('m', pick([y, app('f', x), z])), pick(['u', k, cell('n', y)]))),
  ];
  const manyKeys = () => [
    ...maybe(0.3, () => set(everyCell('grid'), 0)),
    ...maybe(0.7, () => assume(relate(x, y))),
    set('u', cell('grid', key(), key())),
    ...writes(1, 3, () => cell('grid', key(), key())),
    ...maybe(0.5, () => learn(relate(y, z))),
    claim(relate(cell('grid', key(), key()), pick(['u', k, 0]))),
  ];
  const freshAfterForgottenTerm = () => {
    const term = () =>
      pick([
        app('f', x),
        app('f', y),
        app('f', app('f', x)),
        app('g', x, y),
        ...(uses.maps ? [cell('m', x), cell('m', y), cell('m', 0)] : []),
        ...(uses.arithmetic ? [app('+', x, 1)] : []),
      ]);
    const first = term();
    return [
      ...maybe(uses.maps ? 0.3 : 0, () => set('m', pick(['*', 'n']))),
      set('u', first),
      ...maybe(0.8, () => forget('u')),
      set(z, FRESH),
      ...maybe(0.4, () => learn(relate(x, y))),
      claim(compare('!=', z, dice.chance(0.6) ? first : term())),
    ];
  };
  const freshKey = () => [
    set(everyCell('m'), 0),
    ...writes(1, 2, () => cell('m', pick([x, FRESH]))),
    set(z, FRESH),
    ...maybe(0.5, () => forget(x)),
    ...writes(0, 2, () => cell('m', key())),
    claim(relate(cell('m', z), 0)),
  ];
  const orderThroughForgottenValue = () => {
    const middle = pick([z, z, app('f', z), app('f', x), app('g', z, x), 1]);
    return [
      ...dice.shuffled([assume(rank(x, middle)), assume(rank(middle, y))]),
      ...maybe(0.8, () => forget(z)),
      ...maybe(0.4, () => learn(pick([relate(x, pick([0, 2, k])), rank(y, k)]))),
      claim(pick([rank(x, y), rank(x, k), relate(x, y), rank(x, middle), rank(0, y)])),
    ];
  };
  const operandFoundLate = () => [
    set('u', app(pick(['+', '+', '-', '*']), ...dice.shuffled([x, pick([y, y, 1])]))),
    ...maybe(0.6, () => learn(pick([rank('u', z), relate('u', z), rank(z, x)]))),
    ...maybe(0.5, () => forget(pick([x, 'u']))),
    learn(relate(y, pick([1, 1, 0, -1]))),
    ...maybe(0.5, () => learn(relate(x, 2))),
    claim(pick([rank(x, 'u'), rank(z, 'u'), rank(x, z), relate('u', 3), relate(z, 3)])),
  ];
  const growingCounter = () => {
    const step = (name) => set(name, app(pick(['+', '+', '+', '-', '*']), name, pick([1, 1, 2])));
    return [
      assign([x, y], [pick([0, 1]), pick([0, 1, 2])]),
      loop(pick([{ op: '*' }, { op: '*' }, rank(x, z)]), [
        ...maybe(0.4, () => set(y, x)),
        step(x),
        ...maybe(0.5, () => step(y)),
      ]),
      claim(pick([rank(y, x), relate(x, y), rank(-1, x), compare('!=', x, pick([3, 5, 9]))])),
    ];
  };
  const swappedArguments = () => [
    assign(['u', 'w'], [app('join', x, z), app('join', pick([z, z, k]), y)]),
    ...maybe(0.5, () => assume(op('&&', tree.related('near', z, x), op('!', tree.related('near', y, pick([z, k])))))),
    ...maybe(0.7, () => forget(z)),
    learn(relate(x, y)),
    claim(relate('u', pick(['w', app('join', z, y)]))),
  ];

  return dice.weighted(
    [uses.maps && 2, twoMapsOnOneBase],
    [uses.maps && 2, keysFoundEqualLate],
    [uses.maps && 1, keyThatNoVariableHolds],
    [uses.maps && 1, manyKeys],
    [uses.fresh && 2, freshAfterForgottenTerm],
    [uses.fresh && uses.maps && 1, freshKey],
    [uses.order && 2, orderThroughForgottenValue],
    [uses.arithmetic && 2, operandFoundLate],
    [uses.arithmetic && uses.loops && 2, growingCounter],
    [uses.commutative && 1, swappedArguments],
  );
}
