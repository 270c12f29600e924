// Random conditions and properties over the atoms that a generator supplies.
import { ENDS } from './names.js';
import { modal, op } from './trees.js';

export function connected(dice, atom, depth = 1) {
  const smaller = () => connected(dice, atom, depth - 1);
  return dice.weighted(
    [12, atom],
    [depth > 0 && 1, () => op('!', smaller())],
    [depth > 0 && 4, () => op(dice.pick(['&&', '&&', '||', '||', '->', '<->']), smaller(), smaller())],
  );
}

export const anEnding = (dice) => ({ op: dice.pick(ENDS) });

export function temporalOver(dice, logic, leaf, depth = 2) {
  const smaller = () => (depth > 1 && dice.chance(0.6) ? temporalOver(dice, logic, leaf, depth - 1) : leaf());
  const quantifier = logic === 'ctl' ? dice.pick(['A', 'E']) : '';
  return dice.weighted(
    [8, () => modal(quantifier, dice.pick(['X', 'F', 'F', 'G', 'G']), smaller())],
    [2, () => modal(quantifier, dice.pick(['U', 'R', 'W']), smaller(), smaller())],
    [depth > 1 && 2, () => op(dice.pick(['&&', '||', '->']), smaller(), temporalOver(dice, logic, leaf, 1))],
    [2, () => modal(logic === 'ctl' ? 'A' : '', 'G', modal(quantifier, 'F', leaf()))],
  );
}

export const always = (formula) => ({ logic: 'ltl', formula: modal('', 'G', formula) });
