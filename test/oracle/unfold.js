// A program's configurations as a system for temporal.js.
import { initial, successors } from './execute.js';
import { entails, symbolic } from './symbolic.js';

const sorted = (record) => Object.entries(record).sort();

/** The configurations, breadth first. Those past the first `limit` are cut off. */
export function unfold(program, limit = 250) {
  const hasFresh = JSON.stringify(program).includes('isFresh');
  const ids = new Map();
  const idOf = (statement) => ids.get(statement) ?? ids.set(statement, ids.size).size - 1;
  const keyOf = ({ stacks, env, maps, path, met, failed, mover }) =>
    JSON.stringify([
      stacks.map((stack) => stack.map((s) => idOf(s.loop ?? s.call ?? s))),
      sorted(env),
      sorted(maps),
      path.map(String).sort(),
      hasFresh && met.toSorted(),
      failed,
      program.fairProcesses && mover,
    ]);
  const configs = [initial(program, symbolic)];
  const numbers = new Map();
  const steps = [];
  for (const config of configs) {
    const own = steps.length < limit && configs.length < 8 * limit ? successors(program, config, symbolic) : undefined;
    steps.push(
      own?.map((step) => {
        const key = keyOf(step);
        if (!numbers.has(key)) numbers.set(key, configs.push(step) - 1);
        return { target: numbers.get(key), mover: step.mover, branch: step.branches.join(', ') };
      }),
    );
  }

  const known = new Map();
  const truth = (formula, state) => {
    const { op, thread } = formula;
    if (!steps[state]) return op === 'true' ? true : op === 'false' ? false : undefined;
    const [hasMoved, hasStep] = [configs[state].mover === thread, steps[state].some(({ mover }) => mover === thread)];
    if (thread) return { moved: hasMoved, enabled: hasStep, served: hasMoved || !hasStep }[op];
    if (!known.has(formula)) known.set(formula, []);
    return (known.get(formula)[state] ??= entails(program, configs[state], formula));
  };
  const threadsIf = (kind) => (program.fairProcesses === kind ? program.processes.map((_, i) => i + 1) : []);
  return {
    configs,
    steps,
    next: steps.map((own, state) => (own?.length > 0 ? own.map(({ target }) => target) : [state])),
    truth,
    fair: [...program.fair, ...threadsIf(true).map((thread) => ({ op: 'served', thread }))],
    strong: [
      ...(program.strong ?? []),
      ...threadsIf('strong').map((thread) => ({ premise: { op: 'enabled', thread }, goal: { op: 'moved', thread } })),
    ],
  };
}
