import test from 'ava';
import { equiv } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { rolled } from '../oracle/dice.js';
import { brokenBy, randomProgram, textOf } from './programs.js';
import { transformed } from './transformations.js';

const LIMITS = { maxStates: 1000 };
const WORLDS = 150;

/** One or two transformations, of which the last may be careless. */
function pairOf(dice, isCareless) {
  const original = randomProgram(dice);
  const before = dice.chance(0.3) ? transformed(original, dice, false, 't1') : { program: original };
  const { name, program } = transformed(before.program, dice, isCareless, 't2');
  return { names: [before.name ?? [], name].flat(), programs: [original, program], dice };
}

function randomWorld(dice) {
  const table = new Map();
  const size = dice.between(2, 5);
  return (symbol, args) => {
    const key = [symbol, ...(symbol === 'c' ? args.toSorted() : args)].join();
    if (!table.has(key)) table.set(key, symbol === 'p' ? dice.chance(0.5) : dice.between(0, size - 1));
    return table.get(key);
  };
}

function worldOf({ variables, functions, relations, maps, names }) {
  const valueOf = (index) => (Number.isNaN(Number(names[index])) ? names[index] : Number(names[index]));
  return (symbol, args) => {
    if (args.length === 0) return symbol in variables ? valueOf(variables[symbol]) : `any ${symbol}`;
    const orders = symbol === 'c' ? [args, args.toReversed()] : [args];
    const rows = functions[symbol] ?? relations[symbol] ?? maps[symbol] ?? [];
    const row = rows.find((each) => orders.some((order) => order.every((arg, i) => arg === valueOf(each.args[i]))));
    return symbol === 'p' ? row?.result : row ? valueOf(row.result) : `any ${symbol}(${args})`;
  };
}

for (const isCareless of [false, true]) {
  test(`${isCareless ? 'careless' : 'sound'} transformations get the verdicts of concrete runs`, (t) => {
    const counts = { pairs: 0, proved: 0, sameResultProved: 0, refuted: 0, replayed: 0, unproved: {} };
    const body = ({ names, programs, dice }) => {
      const { properties } = equiv(...programs.map(textOf), LIMITS);
      const broken = new Set(Array.from({ length: WORLDS }, () => brokenBy(randomWorld(dice), programs)).flat());
      for (const { name, verdict, trace } of properties) {
        if (verdict === 'holds' && broken.has(name)) throw new Error(`${name} holds, but a run breaks it`);
        if (verdict !== 'fails') continue;
        if (!isCareless) throw new Error(`${name} fails after ${names}`);
        if (!trace.concrete || trace.caveat) continue;
        if (!brokenBy(worldOf(trace.concrete), programs).includes(name)) {
          throw new Error(`the input does not break ${name}`);
        }
        if (name === 'same_result' && trace.outputs.length === 0) throw new Error('no output is shown to differ');
        counts.replayed++;
      }
      const verdicts = properties.map(({ verdict }) => verdict);
      counts.pairs++;
      counts.sameResultProved += verdicts[0] === 'holds';
      if (verdicts.includes('fails')) counts.refuted++;
      else if (!verdicts.includes('unknown')) counts.proved++;
      else counts.unproved[names] = (counts.unproved[names] ?? 0) + 1;
    };
    forAll(
      rolled((dice) => pairOf(dice, isCareless)),
      25,
      body,
      ({ programs }) => programs.map(textOf).join('\n// and\n'),
    );
    t.log(JSON.stringify(counts));
    t.true((isCareless ? counts.replayed / 0.5 : counts.proved / 0.8) >= counts.pairs);
  });
}
