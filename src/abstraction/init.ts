import { CongruenceGraph } from '../euf/congruence-graph.js';
import { RAN_OUT, run } from '../euf/interpreter.js';
import { Recorder } from '../euf/recorder.js';
import { SymbolicMachine } from '../euf/symbolic-machine.js';
import type { Program } from '../program/ir.js';
import type { Budget } from '../support/budget.js';
import { errorAt } from '../syntax/diagnostic.js';

/** The answers along the one way through `init`. It is an error if there is none, or a second. */
export function answersOfInit(program: Program, budget: Budget): boolean[] {
  const { init } = program;
  if (init === undefined) return [];
  const machine = new SymbolicMachine(new CongruenceGraph(program), budget);
  let outcome: boolean[] | undefined;
  const recorder = (machine.observer = new Recorder());
  machine.begin();
  do {
    machine.graph.start();
    if (run(init.body, machine) !== RAN_OUT || !machine.feasible) continue;
    if (outcome) {
      const advice = "move an assume that can hold in several ways, such as one with '||', into the program";
      throw errorAt(init.span, `'init' must have exactly one outcome, but has several; ${advice}`);
    }
    outcome = recorder.answers;
  } while (machine.next());
  if (!outcome) throw errorAt(init.span, "'init' must have exactly one outcome, but its assumes cannot all hold");
  return outcome;
}
