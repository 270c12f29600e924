import type { Script } from '../euf/answers.js';
import { Data } from '../euf/data.js';
import { RAN_OUT, run } from '../euf/interpreter.js';
import { Recorder } from '../euf/recorder.js';
import { SymbolicMachine } from '../euf/symbolic-machine.js';
import type { Program } from '../program/ir.js';
import type { Budget } from '../support/budget.js';
import { errorAt } from '../syntax/diagnostic.js';

/** The answers along the one way through `init`. It is an error if there is none, or a second. */
export function answersOfInit(program: Program, budget: Budget): Required<Script> {
  const { init } = program;
  if (init === undefined) return { answers: [], keyAnswers: [] };
  const machine = new SymbolicMachine(new Data(program), budget);
  let outcome: Required<Script> | undefined;
  const recorder = (machine.observer = new Recorder());
  machine.begin();
  do {
    machine.data.start();
    if (run(init.body, machine) !== RAN_OUT || !machine.feasible) continue;
    if (outcome) {
      const advice =
        "move what can go several ways, such as a choice from a set or an assume with '||', into the program";
      throw errorAt(init.span, `'init' must have exactly one outcome, but has several; ${advice}`);
    }
    outcome = { answers: recorder.answers, keyAnswers: recorder.keyAnswers };
  } while (machine.next());
  if (!outcome) throw errorAt(init.span, "'init' must have exactly one outcome, but its assumes cannot all hold");
  return outcome;
}
