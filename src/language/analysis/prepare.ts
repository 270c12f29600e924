import type { Budget } from '../../support/budget.js';
import { isPlain, teachesNothing } from '../program/conditions.js';
import type { Action, Task, Term } from '../program/ir.js';
import { partsOf, rewritten, withParts, type Node } from '../program/walk.js';
import { Arrays, MapUses } from './arrays.js';
import { inferSorts } from './sorts.js';
import type { ValueEvaluator } from './value-evaluator.js';
import { ValueFlow } from './value-flow.js';
import { ANY } from './value-sets.js';

/** The same task, with what can be found out before it runs written into it: sorts, arrays, and bounds on values. */
export function prepare(given: Task, budget: Budget): Task {
  const sorted = { ...given, program: { ...given.program, sorts: inferSorts(given) } };
  const { symbols, threads } = sorted.program;
  const needsValues =
    symbols.some(({ role }) => role === 'select' || role === 'operator') || threads.some(({ args }) => args.length > 0);
  const task = needsValues ? withValues(sorted, budget) : sorted;
  return { ...task, negatedAtoms: task.negatedAtoms.filter(({ atom }) => !isPlain(task.atoms[atom].condition)) };
}

function withValues(task: Task, budget: Budget): Task {
  const { program } = task;
  const { values, arrays } = findArrays(task, budget);
  const isUnbounded = (term: Term): boolean => values.found.get(term) === ANY;
  const replace = <Part extends Node>(node: Part): Part => {
    const copy: Node = withParts(node, replace);
    const original: Node = node;
    if ('left' in original && values.decides(original) && partsOf(copy).every(teachesNothing)) {
      return { ...copy, isDecided: true } as Part;
    }
    if (original.kind === 'application' && isUnbounded(original) && original.args.some(isUnbounded)) {
      return { ...copy, mayGrow: true } as Part;
    }
    return arrays.replaced(copy) as Part;
  };
  const rewrite = <Step extends { readonly body: readonly Action[] }>(step: Step): Step => ({
    ...step,
    body: rewritten(step.body, {
      condition: replace,
      assignment: (action) =>
        arrays.spread({ ...action, targets: action.targets.map(replace), values: action.values.map(replace) }),
    }),
  });
  return {
    ...task,
    atoms: task.atoms.map((atom) => ({ ...atom, condition: replace(atom.condition) })),
    program: {
      ...program,
      variables: arrays.variables,
      sorts: { ...program.sorts, ofVariables: arrays.sortsOfVariables },
      hasMaps: program.variables.some(({ select }, map) => select !== undefined && !arrays.byMap.has(map)),
      arrays: [...arrays.byMap.values()],
      init: program.init && rewrite(program.init),
      locations: program.locations.map(rewrite),
    },
  };
}

/** Takes every map for an array, and tries again without those that are not. A model may forget their cells. */
function findArrays(task: Task, budget: Budget): { values: ValueEvaluator; arrays: Arrays } {
  const uses = new MapUses(task);
  for (;;) {
    const opaque = new Set(uses.opaque);
    const { values } = new ValueFlow(task, opaque, budget);
    const keys = uses.keysGiven(values.found);
    if (uses.opaque.size === opaque.size) return { values, arrays: new Arrays(task.program, keys) };
  }
}
