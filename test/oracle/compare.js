// Holds cupcheck's answers against the naive executor. Each function throws on a difference.
import assert from 'node:assert/strict';
import { Model } from '../../dist/abstraction/model.js';
import { movesFrom } from '../../dist/abstraction/moves.js';
import { holdAll, holdLive } from '../../dist/analysis/holding.js';
import { Budget } from '../../dist/support/budget.js';
import { taskOf } from '../../dist/library/problem.js';
import { concreteDomain } from './concrete.js';
import { ending, initial, running, successors, threadNames, ways } from './execute.js';
import { CONSTANTS, SHARED } from './generate.js';
import { readFact } from './print.js';
import { entails, symbolic, watchingCoherence } from './symbolic.js';
import { isTemporal, isViolatedOn, naiveVerdict } from './temporal.js';

const MAX_CONFIGURATIONS = 250;

/** The program's configurations, breadth first, cut off at a fixed number. */
export function unfold(program) {
  const configs = [initial(program, symbolic)];
  const numbers = new Map();
  const next = [];
  const movers = [];
  for (const config of configs) {
    const steps = next.length < MAX_CONFIGURATIONS ? successors(program, config, symbolic) : [];
    movers.push(steps.map(({ mover }) => mover));
    const targets = steps.map((step) => {
      const places = step.stacks.map((stack) => stack.map((s) => (s.loop ?? s.call ?? s).line));
      const key = JSON.stringify([
        places,
        Object.entries(step.env).sort(),
        step.path.map(String).sort(),
        step.drawn,
        step.failed,
        step.mover,
      ]);
      if (!numbers.has(key)) numbers.set(key, configs.push(step) - 1);
      return numbers.get(key);
    });
    next.push(targets.length > 0 ? targets : [next.length]);
  }
  const known = new Map();
  const truth = (formula, state) => {
    if (state >= MAX_CONFIGURATIONS) return formula.op === 'true' ? true : formula.op === 'false' ? false : undefined;
    if (formula.op === 'served') {
      return configs[state].mover === formula.thread || !movers[state].includes(formula.thread);
    }
    if (!known.has(formula)) known.set(formula, []);
    return (known.get(formula)[state] ??= entails(program, configs[state], formula));
  };
  const scheduling = program.fairProcesses ? program.processes.map((_, i) => ({ op: 'served', thread: i + 1 })) : [];
  return { next, truth, fair: [...program.fair, ...scheduling], configs };
}

function propertyOf(program, name) {
  const end = { assertions: 'failed', no_deadlock: 'deadlock' }[name];
  if (!end) return program.properties[Number(name.slice(1))];
  return {
    logic: 'ltl',
    formula: { op: 'G', quantifier: '', args: [{ op: '!', args: [{ op: end }] }] },
    builtIn: true,
  };
}

/** Returns how many verdicts were decided by both sides. */
export function compareVerdicts(program, system, report) {
  return report.properties.filter(({ name, verdict, trace }) => {
    const { logic, formula, builtIn } = propertyOf(program, name);
    const expected = naiveVerdict(builtIn ? { ...system, fair: [] } : system, logic, formula);
    if (verdict !== 'unknown' && expected !== 'unknown') assert.equal(verdict, expected, name);
    if (verdict === 'fails' && logic === 'ltl') assert.ok(trace, `${name} has no trace`);
    if (trace) replayTrace(program, trace, verdict === 'fails' && logic === 'ltl' ? formula : undefined);
    if (trace && builtIn) {
      const depths = [1];
      system.next.forEach((targets, state) => targets.forEach((target) => (depths[target] ??= depths[state] + 1)));
      const first = system.next.findIndex((_, state) => system.truth(formula.args[0], state) === false);
      if (first >= 0) assert.equal(trace.steps.length, depths[first], `${name}: the trace is not a shortest one`);
    }
    return verdict !== 'unknown' && expected !== 'unknown';
  }).length;
}

/** The configurations after `config` that fit what a trace says of the step. */
function stepsLike(program, config, step, domain) {
  const mover = threadNames(program).indexOf(step.process ?? 'main');
  if (!running(config).includes(mover) || config.stacks[mover][0].line !== step.line) return [];
  return successors(program, config, domain, [mover]).filter(
    ({ branches }) => branches.join(', ') === (step.branch ?? ''),
  );
}

/** A fact names a local of a procedure by its process, or by the procedure, only where several threads call it. */
function isTrueFact(program, config, text) {
  const owner = (name) =>
    Object.keys(config.env).find((key) => key.endsWith(`.${name}`)) ?? { mine: 'P.mine', yours: 'Q.yours' }[name];
  const resolved = text.replace(/\bwork\./g, 'main.').replace(/(?<![.\w])(v|t|mine|yours)\b/g, owner);
  return entails(program, config, readFact(resolved));
}

/** The run must be real on whole path conditions, a loop for several rounds, and must violate `formula` if given. */
export function replayTrace(program, { steps, loopStart, concrete }, formula) {
  const loop = loopStart === null ? [] : steps.slice(loopStart);
  const unrolled = [...steps, ...loop, ...loop];
  const isStuck = (config) => successors(program, config, symbolic).length === 0;
  let runs = [[initial(program, symbolic)]];
  unrolled.forEach((step, i) => {
    const fits = (config) =>
      (step.status === 'running' || (isStuck(config) && ending(config) === step.status)) &&
      step.facts.every((fact) => isTrueFact(program, config, fact));
    runs = runs.filter((run) => fits(run.at(-1)));
    assert.ok(runs.length > 0, `no real run fits step ${i} of the trace`);
    if (i === unrolled.length - 1) return;
    runs = runs.flatMap((run) =>
      (step.status === 'running' ? stepsLike(program, run.at(-1), step, symbolic) : [run.at(-1)]).map((config) => [
        ...run,
        config,
      ]),
    );
  });
  const truth = (part, config) => entails(program, config, part);
  const lastRound = loopStart === null ? null : unrolled.length - loop.length;
  if (formula) {
    assert.ok(
      runs.some((run) => isViolatedOn(run, lastRound, formula, truth)),
      'the trace does not violate the formula',
    );
  }
  if (loopStart === null) assert.ok(concrete, 'a finite trace has no values');
  if (concrete) runConcretely(program, steps, concrete, formula && runs.map((run) => run.at(-1)), formula);
}

function runConcretely(program, steps, concrete, symbolicEnds, formula) {
  const domain = concreteDomain(concrete);
  let config = initial(program, domain);
  assert.equal(new Set(CONSTANTS.map((name) => domain.read(config, name))).size, CONSTANTS.length);
  steps.slice(0, -1).forEach((step, i) => {
    if (step.status !== 'running') return;
    [config] = stepsLike(program, config, step, domain);
    assert.ok(config, `the values do not take step ${i}`);
    for (const [name, value] of Object.entries(concrete.steps[i].assigned)) {
      if (SHARED.includes(name)) assert.equal(config.env[name], value);
    }
  });
  if (formula?.op !== 'G' || isTemporal(formula.args[0])) return;
  const isFalseIn = (end) => !ways(formula.args[0], config, domain, (atom) => entails(program, end, atom))[0][0];
  assert.ok(symbolicEnds.some(isFalseIn), 'the values do not make the formula false');
}

function stateFormulasOf(formula) {
  return isTemporal(formula) ? formula.args.flatMap(stateFormulasOf) : [formula];
}

/**
 * Walks a model and the executor side by side. Every real step must be in the model, every certain step of the model
 * must be real, and every atom that the model determines must be right. Returns whether the model was exact.
 */
export function compareAbstraction(program, problem, { variables, ghosts }) {
  const task = taskOf(problem);
  const budget = new Budget();
  const holding = variables === 'all' ? holdAll(task.program) : holdLive(task.program, task.atoms, budget);
  const model = new Model(task.program, task.atoms, { holding, ghosts }, budget);
  model.explore(1000);
  const atomsOf = (formula) => (formula.kind === 'atom' ? [formula.atom] : formula.operands.flatMap(atomsOf));
  const atoms = new Map(
    task.properties
      .filter(({ isBuiltIn }) => !isBuiltIn)
      .flatMap(({ formula }, i) => {
        const written = stateFormulasOf(program.properties[i].formula);
        return atomsOf(formula).map((atom, j) => [atom, written[j]]);
      }),
  );
  const pairs = [[initial(program, symbolic), 0]];
  for (const [config, state] of pairs) {
    if (state >= model.explored) continue;
    for (const [atom, formula] of atoms) {
      const truth = model.truthOf(atom, state);
      if (truth !== 1) assert.equal(truth === 2, entails(program, config, formula), task.atoms[atom].text);
    }
    const real = successors(program, config, symbolic);
    const moves = movesFrom(model.space, state);
    const nameOf = (thread, answers) => `${thread}: ${answers}`;
    const realNames = real.length === 0 ? [nameOf(-1, [])] : real.map(({ mover, answers }) => nameOf(mover, answers));
    const byName = new Map(moves.map((move) => [nameOf(move.thread, move.answers), move]));
    for (const name of realNames) assert.ok(byName.has(name), `the model lacks the step ${name}`);
    for (const [name, { certain }] of byName) {
      assert.ok(!certain || realNames.includes(name), `the step ${name} is not real`);
    }
    if (pairs.length < 120) real.forEach((next, i) => pairs.push([next, byName.get(realNames[i]).target]));
  }
  return model.isExact;
}

/** The rules that a shortest violating run can break and its length, null if there is none, undefined if cut off. */
export function naiveBreach(program) {
  const rules = new Set();
  const keysInScope = (config) => [
    ...SHARED,
    ...CONSTANTS,
    ...program.processes.map(({ name, local }) => `${name}.${local}`),
    ...Object.keys(config.env),
  ];
  const domain = watchingCoherence(keysInScope, (rule) => rules.add(rule));
  let level = [initial(program, domain)];
  for (let length = 1; level.length > 0; length++) {
    if (length > 25 || level.length > 200) return undefined;
    level = level.flatMap((config) => successors(program, config, domain));
    if (rules.size > 0) return { rules: [...rules], length };
  }
  return null;
}
