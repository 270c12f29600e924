// Random labelled graphs and fairness, and the ways to hand them to the checker and to the oracle.
import assert from 'node:assert/strict';
import { Graph } from '@dagrejs/graphlib';
import fc from 'fast-check';
import { checkGraph } from '../../dist/index.js';
import { printFormula } from '../oracle/print.js';

export const ATOMS = ['p', 'q', 'r'];
const atom = fc.constantFrom(...ATOMS).map((op) => ({ op }));
export const literal = fc.oneof(
  atom,
  atom.map((x) => ({ op: '!', args: [x] })),
);

/** States with their atoms and successors. */
export const structures = (maxLength) =>
  fc
    .array(fc.record({ atoms: fc.subarray(ATOMS), next: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }) }), {
      minLength: 1,
      maxLength,
      size: 'max',
    })
    .map((states) =>
      states.map(({ atoms, next }) => ({ atoms, next: [...new Set(next.map((n) => n % states.length))] })),
    );

export function graphOf(states) {
  const graph = new Graph().setGraph({ initial: '0', atoms: ATOMS.map((name) => ({ name })) });
  states.forEach(({ atoms, undetermined }, i) => graph.setNode(`${i}`, { atoms, undetermined }));
  states.forEach(({ next, uncertain = [] }, i) =>
    next.forEach((j) => graph.setEdge(`${i}`, `${j}`, { uncertain: uncertain.includes(j) })),
  );
  return graph;
}

export function systemOf(states, fair, strong) {
  const truth = ({ op, args }, state) => {
    if (!args) return op === 'true' || states[state].atoms.includes(op);
    const [a, b] = args.map((arg) => truth(arg, state));
    return { '!': !a, '&&': a && b, '||': a || b, '->': !a || b, '<->': a === b }[op];
  };
  return { next: states.map(({ next }) => next), fair, strong, truth };
}

export function decide(states, fair, logic, formula) {
  const specs = fair.map((constraint) => `fair ${printFormula(constraint)};`);
  const [{ verdict, reason, path }] = checkGraph(graphOf(states), { specs, [logic]: [printFormula(formula)] });
  const run = path?.nodes.map(Number);
  const closed = run && [...run, ...(path.loopStart === null ? [] : [run[path.loopStart]])];
  if (run) {
    assert.ok(run[0] === 0 && closed.slice(1).every((state, i) => states[closed[i]].next.includes(state)), 'not a run');
  }
  return { verdict: reason?.startsWith('no fair run') ? 'unfair' : verdict, run, loopStart: path?.loopStart };
}

/** The structure with some atoms made undetermined, some edges uncertain, and some uncertain edges added. */
export function blurred(states, noise) {
  return states.map(({ atoms, next }, i) => {
    const [a, b, c] = noise.slice(3 * i);
    const undetermined = ATOMS.filter((_, k) => a % 12 === k);
    const extra = b % 4 === 0 ? [(b >> 2) % states.length].filter((j) => !next.includes(j)) : [];
    return {
      atoms: atoms.filter((name) => !undetermined.includes(name)),
      undetermined,
      next: [...next, ...extra],
      uncertain: [...extra, ...(c % 3 === 0 ? next : [])],
    };
  });
}

export const noise = fc.array(fc.nat(9999), { minLength: 90, maxLength: 90 });

export const op = (name, ...args) => ({ op: name, args });
export const often = (formula) => op('G', op('F', formula));
export const atLast = (formula) => op('F', op('G', formula));

/** A fairness condition as it is `written`, and what that means: `G F premise -> G F goal`, or just `G F goal`. */
export const conditionsOver = (leaf) =>
  fc
    .tuple(fc.constantFrom('plain', 'weak', 'strong', 'strong', 'strong as a choice'), leaf, leaf)
    .map(([kind, p, q]) => {
      if (kind === 'plain') return { written: often(q), goal: q };
      if (kind === 'weak') return { written: op('->', atLast(p), often(q)), goal: op('||', op('!', p), q) };
      const written = kind === 'strong' ? op('->', often(p), often(q)) : op('||', often(q), atLast(op('!', p)));
      return { written, premise: p, goal: q };
    });
