/**
 * A step that no other process and no property can see, and that goes one way only, commutes with all else. Taking it at
 * once changes runs only by repeating a state, which no formula without `X` can tell. No step is ever put off, so no
 * process is starved and fairness needs no care.
 */
import { loopsAmong } from '../../language/analysis/loops.js';
import { soleUsers } from '../../language/analysis/sharing.js';
import { guardOf } from '../../language/program/guard.js';
import type { Action, Atom, Condition, Program, Term } from '../../language/program/ir.js';
import {
  forEachNode,
  forEachVariable,
  readBy,
  targetsOf,
  variablesAt,
  writtenBy,
} from '../../language/program/walk.js';
import { UNDETERMINED } from '../../logic/euf/feasibility.js';
import { run } from '../../logic/euf/interpreter.js';
import { settledBySlots } from '../../logic/euf/settled.js';
import { BitSet } from '../../support/bit-set.js';
import { range } from '../../support/collections.js';
import type { RunAhead, Stepper } from '../abstraction/stepper.js';

/** The locations of such steps, given what the properties see. */
export function invisibleSteps(program: Program, atoms: readonly Atom[]): BitSet {
  const { locations, threads } = program;
  const writers = soleUsers(program, writtenBy);
  const users = soleUsers(program, (step) => [...readBy(step), ...writtenBy(step)]);
  const [seenVariables, seenLocations] = [new BitSet(), BitSet.of([threads[0].end])];
  let mentionsEnding = false;
  for (const { condition } of atoms) {
    forEachVariable(condition, (variable) => seenVariables.add(variable));
    forEachNode(condition, (node) => {
      if (node.kind === 'at') for (const location of node.locations) seenLocations.add(location);
      mentionsEnding ||= node.kind === 'end';
    });
  }
  const mayEnd = (location: number): boolean => !locations[location].span || guardOf(locations[location]) !== undefined;
  return BitSet.of(
    range(locations.length).filter((location) => {
      const { body, thread, span, labels } = locations[location];
      // A label stays a state of its own, so that the model can tell whether it is reached.
      if (!span || labels.length > 0 || threads[thread].isRule || !goesOneWay(body, program)) return false;
      const isPrivate =
        thread === 0 ||
        (readBy(body).every((variable) => (writers.get(variable) ?? thread) === thread) &&
          writtenBy(body).every((variable) => users.get(variable) === thread));
      const isSeen =
        writtenBy(body).some((variable) => seenVariables.has(variable)) ||
        targetsOf(body).some((target) => seenLocations.has(target) || (mentionsEnding && mayEnd(target)));
      return isPrivate && !isSeen;
    }),
  );
}

/** The same, but each loop keeps one step that is visible. */
export function invisibleStepsWithoutLoops(program: Program, atoms: readonly Atom[]): BitSet {
  const invisible = invisibleSteps(program, atoms);
  for (const head of loopsAmong(invisible, program.locations).heads) invisible.delete(head);
  return invisible;
}

/** A test may still teach something of shared values, so a branch counts only where the state's slots settle it. */
function goesOneWay(body: readonly Action[], { sorts }: Program): boolean {
  // Whether a value is met before or after a `fresh()` makes a difference.
  const isQuiet = (term: Term, sort: number): boolean => {
    if (term.kind !== 'application') {
      return (
        term.kind === 'variable' || term.kind === 'literal' || (term.kind === 'choice' && !sorts.withFresh.has(sort))
      );
    }
    const places = sorts.ofSymbols[term.symbol];
    return !sorts.withFresh.has(places[term.args.length]) && term.args.every((arg, i) => isQuiet(arg, places[i]));
  };
  return body.every((action, i) => {
    if (action.kind === 'branch') {
      const [{ test, body: whenTrue }, ...others] = action.arms;
      return (
        i === 0 &&
        others.length === 0 &&
        isSimple(test) &&
        [...whenTrue, ...action.otherwise].every(({ kind }) => kind === 'goto')
      );
    }
    if (action.kind !== 'assign') return action.kind === 'goto';
    const { targets, values } = action;
    return (
      targets.every(({ kind }) => kind === 'variable') &&
      values.every((value, k) =>
        isQuiet(value, k < targets.length ? sorts.ofVariables[variablesAt(targets[k])[0]] : -1),
      )
    );
  });
}

function isSimple(test: Condition): boolean {
  if ('left' in test) return [test.left, test.right].every(({ kind }) => kind === 'variable' || kind === 'literal');
  return test.kind === 'not' ? isSimple(test.operand) : 'operands' in test && test.operands.every(isSimple);
}

export function runningAhead(stepper: Stepper, invisible: BitSet): RunAhead {
  const { program, layout, machine, data, precision } = stepper;
  const tests = program.locations.map(({ body: [first] }, location) =>
    invisible.has(location) && first.kind === 'branch' ? settledBySlots(first.arms[0].test, data) : undefined,
  );
  const threads = range(program.threads.length).filter((thread) => layout.wordOf[thread] > 0);
  // A loop of invisible steps is followed once round.
  const visits = new Float64Array(program.locations.length);
  let round = 0;
  return (next) => {
    let mayRelease = false;
    round++;
    for (const thread of threads) {
      const word = layout.wordOf[thread];
      for (let location = next[word]; invisible.has(location) && visits[location] !== round; location = next[word]) {
        if (!layout.isRunning(next, thread) || tests[location]?.() === UNDETERMINED) break;
        visits[location] = round;
        machine.observer?.ranAhead?.(thread, stepper.stepping);
        next[word] = run(program.locations[location].body, machine);
        mayRelease ||= precision.holding.releasing.has(location);
      }
    }
    return mayRelease;
  };
}
