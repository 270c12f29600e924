// Holds cupcheck's answers against the naive executor. Each function throws on a difference.
import assert from 'node:assert/strict';
import { branchOf } from '../../dist/models/abstraction/describe.js';
import { movesFrom } from '../../dist/models/abstraction/moves.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { initial, successors } from './execute.js';
import { CONSTANTS, SHARED } from './names.js';
import { replayTrace } from './replay.js';
import { modelOn } from './rungs.js';
import { entails, symbolic, watchingCoherence } from './symbolic.js';
import { isTemporal, naiveVerdict } from './temporal.js';

const MAX_PAIRS = 1000;

function propertyOf(program, name) {
  const end = { assertions: 'failed', no_deadlock: 'deadlock' }[name];
  if (!end) return program.properties[Number(name.slice(1))];
  return {
    logic: 'ltl',
    formula: { op: 'G', quantifier: '', args: [{ op: '!', args: [{ op: end }] }] },
    builtIn: true,
  };
}

/** A trace must be real, and a linear property that fails must have one that violates it. */
export function replayResult(program, { name, verdict, trace }) {
  const { logic, formula } = propertyOf(program, name);
  const isViolation = verdict === 'fails' && logic === 'ltl';
  if (isViolation) assert.ok(trace, `${name} has no trace`);
  if (trace) replayTrace(program, trace, isViolation ? formula : undefined);
}

/** Returns how many verdicts were decided by both sides. */
export function compareVerdicts(program, system, report) {
  system.verdicts ??= {};
  return report.properties.filter(({ name, verdict, trace }) => {
    const { logic, formula, builtIn } = propertyOf(program, name);
    const judged = builtIn ? { ...system, fair: [], strong: [] } : system;
    const expected = (system.verdicts[name] ??= naiveVerdict(judged, logic, formula));
    if (verdict !== 'unknown' && expected !== 'unknown') assert.equal(verdict, expected, name);
    replayResult(program, { name, verdict, trace });
    if (trace && builtIn && !trace.mayBeShorter) {
      const depths = [1];
      system.next.forEach((targets, state) => targets.forEach((target) => (depths[target] ??= depths[state] + 1)));
      const first = system.next.findIndex((_, state) => system.truth(formula.args[0], state) === false);
      if (first >= 0) assert.equal(trace.steps.length, depths[first], `${name}: the trace is not a shortest one`);
    }
    return verdict !== 'unknown' && expected !== 'unknown';
  }).length;
}

function stateFormulasOf(formula) {
  return isTemporal(formula) ? formula.args.flatMap(stateFormulasOf) : [formula];
}

/** The tests' tree for each atom of a property. */
function treesOfAtoms(program, problem) {
  const atomsOf = (formula) => (formula.kind === 'atom' ? [formula.atom] : formula.operands.flatMap(atomsOf));
  return new Map(
    taskOf(problem)
      .properties.filter(({ isBuiltIn }) => !isBuiltIn)
      .flatMap(({ formula }, i) => {
        const written = stateFormulasOf(program.properties[i].formula);
        return atomsOf(formula).map((atom, j) => [atom, written[j]]);
      }),
  );
}

/**
 * Walks a model and the executor side by side. Every real step must be in the model, every certain step of the model
 * must be real, and every atom that the model determines must be right. Returns whether the model was exact.
 */
export function compareAbstraction(program, problem, rung) {
  const [model, atoms] = [modelOn(rung, problem, 1000), treesOfAtoms(program, problem)];
  const pairs = [[initial(program, symbolic), 0]];
  for (const [config, state] of pairs) {
    if (state >= model.explored) continue;
    for (const [atom, formula] of atoms) {
      const truth = model.truthOf(atom, state);
      if (truth !== 1) assert.equal(truth === 2, entails(program, config, formula), model.atoms[atom].text);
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

/**
 * The same for a program with maps or sets, where a model need not ask the questions that the executor does. So a step
 * is matched by any other of the same thread and branches that leads to a state that fits in turn.
 */
export function compareSimulation(program, system, problem, rung) {
  const [model, atoms] = [modelOn(rung, problem, 300), treesOfAtoms(program, problem)];
  const [faults, moves] = [new Map(), []];
  const ownSteps = (config) =>
    system.steps[config].length > 0 ? system.steps[config] : [{ target: config, mover: -1, branch: '' }];

  function findFault(config, state) {
    for (const [atom, formula] of atoms) {
      const truth = model.truthOf(atom, state);
      if (truth !== 1 && (truth === 2) !== system.truth(formula, config)) return `${model.atoms[atom].text} is wrong`;
    }
    moves[state] ??= movesFrom(model.space, state);
    const isAlike = (step, move) => step.mover === move.thread && step.branch === (branchOf(move) ?? '');
    const unmatched = (pairs, lack) => {
      const alike = pairs.filter((pair) => isAlike(...pair));
      const faultAfter = ([step, move]) => faultOf(step.target, move.target);
      if (alike.length === 0) return lack;
      return alike.every(faultAfter)
        ? `${alike[0][0].mover} ${alike[0][0].branch} > ${faultAfter(alike[0])}`
        : undefined;
    };
    for (const step of ownSteps(config)) {
      const pairs = moves[state].map((move) => [step, move]);
      const fault = unmatched(pairs, `the model lacks the step ${step.mover} ${step.branch}`);
      if (fault) return fault;
    }
    for (const move of moves[state].filter(({ certain }) => certain)) {
      const pairs = ownSteps(config).map((step) => [step, move]);
      const fault = unmatched(pairs, `the step ${move.thread} ${branchOf(move) ?? ''} is not real`);
      if (fault) return fault;
    }
    return undefined;
  }

  /** A pair is taken to fit while it is being looked at, and where either side is cut off. */
  function faultOf(config, state) {
    const pair = `${config} ${state}`;
    if (!system.steps[config] || state >= model.explored || faults.has(pair)) return faults.get(pair);
    if (faults.size > MAX_PAIRS) return undefined;
    faults.set(pair, undefined);
    return faults.set(pair, findFault(config, state)).get(pair);
  }

  const fault = faultOf(0, 0);
  assert.ok(!fault, `on the rung ${JSON.stringify(rung)}: ${fault}`);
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
