/** States the equivalence of a pair as properties of one program, which the usual engine then decides. */
import { liveVariables } from '../../language/analysis/liveness.js';
import { prepare } from '../../language/analysis/prepare.js';
import { allOf, anyOf, implies, literal, not, variableTerm } from '../../language/program/conditions.js';
import type { Action, Condition, Program, Property, Task, Variable } from '../../language/program/ir.js';
import { rewritten } from '../../language/program/walk.js';
import { Source } from '../../language/syntax/source.js';
import type { Operation, Temporal } from '../../language/syntax/temporal.js';
import type { Budget } from '../../support/budget.js';
import { wholeOf, type Output, type Pair } from './pair.js';
import { SIDE_NAMES } from './sides.js';

export const SAME_RESULT = 'same_result';
export const SAME_ENDING = 'same_ending';
/** Asked only for a warning. */
export const NEVER_BOTH_TERMINATE = 'never_both_terminate';

/** A side that fails or is blocked must not stop the other, so it notes that in a variable and goes to its end. */
export const ENDINGS = { terminated: 0, failed: 1, blocked: 2 } as const;

/** The last variables of the pair's task are these. No program can spell their names. */
export function endingName(side: number): string {
  return `${SIDE_NAMES[side]} ending`;
}

/** `asked` are names of properties. `same_result` is about the pair's outputs. */
export function taskOf(pair: Pair, asked: readonly string[], budget: Budget): Task {
  const program = withInit(withEndings(pair.program), pair, budget);
  const endsAs = (side: number, ending: number): Condition => {
    const left = variableTerm(pair.program.variables.length + side);
    return allOf([
      { kind: 'idle', thread: side + 1 },
      { kind: 'comparison', equal: true, left, right: literal(ending) },
    ]);
  };
  const conditions: Condition[] = [];
  const atom = (condition: Condition): Temporal => ({ kind: 'atom', atom: conditions.push(condition) - 1 });
  const join = (kind: Operation<number>['kind'], ...operands: Temporal[]): Temporal => ({ kind, operands });
  const eventually = (ending: number): Temporal[] => SIDE_NAMES.map((_, side) => join('F', atom(endsAs(side, ending))));
  const bothTerminate = allOf(SIDE_NAMES.map((_, side) => endsAs(side, ENDINGS.terminated)));
  const properties = asked.map((name): Property => {
    // Only the ending depends on each side getting its turn.
    const head = { name, logic: 'ltl', isBuiltIn: name !== SAME_ENDING } as const;
    if (name === SAME_ENDING) {
      const alike = join(
        'and',
        ...[ENDINGS.terminated, ENDINGS.failed].map((each) => join('iff', ...eventually(each))),
      );
      return {
        ...head,
        text: 'both terminate, both fail an assertion, or both run for ever',
        formula: join('or', ...eventually(ENDINGS.blocked), alike),
      };
    }
    const equalities = allOf(pair.outputs.map((output) => equalityOf(output, program)));
    const claim = name === SAME_RESULT ? implies(bothTerminate, equalities) : not(bothTerminate);
    const names = pair.outputs.map((output) => output.name).join(', ');
    return {
      ...head,
      text: `where both terminate, they agree on ${names || 'no output'}`,
      formula: join('G', atom(claim)),
    };
  });
  const fairness = [1, 2].map((thread) => ({
    atom:
      conditions.push(
        anyOf([
          { kind: 'moved', thread },
          { kind: 'idle', thread },
        ]),
      ) - 1,
    isScheduling: true,
  }));
  const atoms = conditions.map((condition) => ({ text: '', condition }));
  return prepare({ program, atoms, properties, fairness, negatedAtoms: [], warnings: [] }, budget);
}

export function equalityOf({ name, variables: [first, second] }: Output, program: Program): Condition {
  const span = { source: new Source('outputs', name), start: 0, end: name.length };
  const { select } = program.variables[first];
  return select === undefined
    ? { kind: 'comparison', equal: true, left: variableTerm(first), right: variableTerm(second), span }
    : { kind: 'same-maps', maps: [first, second], arity: program.symbols[select].arity - 1, span };
}

/** A side that awaits something false waits for ever, which is to run for ever. */
function withEndings(program: Program): Program {
  const endings = SIDE_NAMES.map((_, side): Variable => ({ name: endingName(side), kind: 'shared' }));
  const locations = program.locations.map((location, place) => {
    const { thread } = location;
    const stop = (ending: number): Action[] => [
      { kind: 'assign', targets: [variableTerm(program.variables.length + thread - 1)], values: [literal(ending)] },
      { kind: 'goto', target: program.threads[thread].end },
    ];
    const other = (action: Action): Action => {
      if (!('condition' in action)) return action;
      const otherwise: Action[] =
        action.kind === 'await'
          ? [{ kind: 'goto', target: place }]
          : stop(action.kind === 'assert' ? ENDINGS.failed : ENDINGS.blocked);
      return { kind: 'branch', arms: [{ test: action.condition, body: [], span: action.span }], otherwise };
    };
    return { ...location, body: rewritten(location.body, { other }) };
  });
  return { ...program, locations, variables: [...program.variables, ...endings] };
}

/** Only a copy whose first value can matter gets one. An input that is an output is read, so that a trace has its value. */
function withInit(program: Program, { outputs, originals }: Pair, budget: Budget): Program {
  const { locations, threads, variables, source } = program;
  const finals = outputs.flatMap((output) => output.variables);
  const readingOutputs = (thread: number): Action[] => [
    { kind: 'assign', targets: [], values: outputs.map((output) => wholeOf(program, output.variables[thread - 1])) },
  ];
  const live = liveVariables(
    locations.map((location) =>
      location.span || location.thread === 0 ? location : { ...location, body: readingOutputs(location.thread) },
    ),
    () => budget.spend(16),
  );
  const needed = live[threads[1].entry].union(live[threads[2].entry]);
  const copies = [...originals].filter(([copy]) => needed.has(copy));
  const endings = SIDE_NAMES.map((_, side) => variableTerm(variables.length - SIDE_NAMES.length + side));
  const inputs = finals.filter((each) => !originals.has(each) && variables[each].select === undefined);
  const start: Action = {
    kind: 'assign',
    targets: [...copies.map(([copy]) => wholeOf(program, copy)), ...endings],
    values: [
      ...copies.map(([, input]) => wholeOf(program, input)),
      ...endings.map(() => literal(ENDINGS.terminated)),
      ...inputs.map(variableTerm),
    ],
  };
  return { ...program, init: { span: { source, start: 0, end: 0 }, body: [start] } };
}
