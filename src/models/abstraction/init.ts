import type { Program } from '../../language/program/ir.js';
import { errorAt } from '../../language/syntax/diagnostic.js';
import type { Script } from '../../logic/euf/answers.js';
import { Data } from '../../logic/euf/data.js';
import { RAN_OUT, run } from '../../logic/euf/interpreter.js';
import { Recorder } from '../../logic/euf/recorder.js';
import { SymbolicMachine } from '../../logic/euf/symbolic-machine.js';
import type { Budget } from '../../support/budget.js';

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
