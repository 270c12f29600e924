/**
 * A step can have far more ways through it than successors, where what they learn is never used again. So at each
 * question, a run forgets what is no longer needed, and ends if another has got there knowing the same.
 */
import type { Holding } from '../../language/analysis/holding.js';
import { guardOf } from '../../language/program/guard.js';
import type { Action, Condition, Program } from '../../language/program/ir.js';
import { evaluatedBy, forEachVariable, targetsOf, type Node } from '../../language/program/walk.js';
import { Data } from '../../logic/euf/data.js';
import type { Code, Shortcut, SymbolicMachine } from '../../logic/euf/symbolic-machine.js';
import { BitSet } from '../../support/bit-set.js';
import { cached } from '../../support/collections.js';
import { LOCATIONS } from './rows.js';

/** Looking costs about as much as a run, so it stops where nothing is found for this long. */
const MAX_MISSES = 128;

/** The questions of some code at which no value is pending, and the last of them after which each variable is read. */
interface Outline {
  readonly questions: Map<Condition, number>;
  readonly lastReads: Map<number, number>;
}

/** The state whose code is being run. */
interface Focus {
  readonly machine: SymbolicMachine;
  readonly program: Program;
  readonly precision: { readonly holding: Holding };
  readonly row: Int32Array;
}

export function shortcutsOf(focus: Focus): (code: Code) => Shortcut {
  const outlines = new Map<Code, Outline>();
  let scratch: Data | undefined;
  return (code) => {
    const { machine, program } = focus;
    const { data } = machine;
    const { questions, lastReads } = cached(outlines, code, () => outlineOf(code));
    const outlasting = heldAfter(code, focus);
    const seen = new Set<string>();
    let misses = 0;
    return {
      repeats(question, answer): boolean {
        const place = questions.get(question);
        if (place === undefined || misses > MAX_MISSES + 4 * questions.size) return false;
        const holds = (variable: number): boolean =>
          outlasting.has(variable) || (lastReads.get(variable) ?? -1) > place;
        scratch ??= new Data(program);
        scratch.copyGraph(data);
        scratch.forget(holds, true);
        const slots = [...data.stored, ...lastReads.keys()].map((variable) =>
          holds(variable) && !data.isInGraph(variable) ? data.read(variable) : 0,
        );
        const key = [place, answer, machine.guessed, data.isInexact, scratch.graphId, ...slots].join();
        misses = seen.has(key) ? 0 : misses + 1;
        return seen.size === seen.add(key).size;
      },
    };
  };
}

function heldAfter(code: Code, { precision, program, row }: Focus): BitSet {
  if ('kind' in code) return BitSet.of(program.distinct.flat());
  const { always, at } = precision.holding;
  const others = [...row.subarray(LOCATIONS)].filter((location) => program.locations[location] !== code);
  // A state that has failed is judged by the variables that are always held. One that waits goes on from here.
  const here = guardOf(code)?.kind === 'await' ? [program.locations.indexOf(code)] : [];
  return [...others, ...here, ...targetsOf(code.body)].reduce((all, location) => all.union(at[location]), always);
}

function outlineOf(code: Code): Outline {
  const outline: Outline = { questions: new Map(), lastReads: new Map() };
  let place = 0;
  const reads = (node: Node): void => forEachVariable(node, (variable) => outline.lastReads.set(variable, place));
  const tests = (condition: Condition): void => {
    if (condition.kind === 'not') return tests(condition.operand);
    if ('operands' in condition && condition.kind !== 'iff') return condition.operands.forEach(tests);
    place++;
    reads(condition);
    outline.questions.set(condition, place);
  };
  const performs = (action: Action): void => {
    place++;
    if ('condition' in action) tests(action.condition);
    else if (action.kind === 'call') action.body.forEach(performs);
    else if (action.kind !== 'branch') evaluatedBy(action).forEach(reads);
    else {
      for (const { test, body } of action.arms) {
        tests(test);
        body.forEach(performs);
      }
      action.otherwise.forEach(performs);
    }
  };
  if ('kind' in code) tests(code);
  else code.body.forEach(performs);
  return outline;
}
