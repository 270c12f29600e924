// Holds a trace against the naive executor, on whole path conditions and on its own values. It throws on a difference.
import assert from 'node:assert/strict';
import { concreteDomain } from './concrete.js';
import { mapIn, readCell, ways } from './evaluate.js';
import { ending, initial, running, starts, successors, threadNames } from './execute.js';
import { readFact } from './facts.js';
import { LOCALS, SHARED } from './names.js';
import { entails, symbolic } from './symbolic.js';
import { isTemporal, isViolatedOn } from './temporal.js';

/** A trace does not say which way a step took through keys or choices. With more candidates, the replay gives up. */
const MAX_RUNS = 300;

/** The configurations after `config` that fit what a trace says of the step. */
function stepsLike(program, config, step, domain) {
  const mover = threadNames(program).indexOf(step.process ?? 'main');
  if (!running(config).includes(mover) || config.stacks[mover][0].line !== step.line) return [];
  return successors(program, config, domain, [mover]).filter(
    ({ branches }) => branches.join(', ') === (step.branch ?? ''),
  );
}

/** A text names a local by its process, or by the procedure, only where several threads have it. */
function withOwners(program, config, text) {
  const owner = (name) =>
    Object.keys(config.env).find((key) => key.endsWith(`.${name}`)) ??
    `${program.processes.find(({ local }) => local === name)?.name}.${name}`;
  return text.replace(/\bwork\./g, 'main.').replace(new RegExp(`(?<![.\\w])(${LOCALS.join('|')})\\b`, 'g'), owner);
}

/** The runs on whole path conditions that fit the steps, or nothing if they are too many. */
function runsLike(program, steps) {
  const isStuck = (config) => successors(program, config, symbolic).length === 0;
  let runs = [[initial(program, symbolic)]];
  for (const [i, step] of steps.entries()) {
    const fits = (config) =>
      (step.status === 'running' || (isStuck(config) && ending(config) === step.status)) &&
      step.facts.every((fact) => entails(program, config, readFact(withOwners(program, config, fact))));
    assert.ok(runs.length > 0, `no real run takes step ${i - 1} of the trace`);
    runs = runs.filter((run) => fits(run.at(-1)));
    assert.ok(runs.length > 0, `no real run has the status and facts of step ${i}: ${step.status}, ${step.facts}`);
    if (i === steps.length - 1) return runs;
    const nextOf = (config) => (step.status === 'running' ? stepsLike(program, config, step, symbolic) : [config]);
    runs = runs.flatMap((run) => nextOf(run.at(-1)).map((config) => [...run, config]));
    if (runs.length > MAX_RUNS) return undefined;
  }
}

/** The run must be real, a loop for several rounds, and must violate `formula` if given. */
export function replayTrace(program, trace, formula) {
  const { steps, loopStart, concrete } = trace;
  const loop = loopStart === null ? [] : steps.slice(loopStart);
  const unrolled = [...steps, ...loop, ...loop];
  const runs = runsLike(program, unrolled);
  if (formula && runs) {
    const truth = (part, config) => entails(program, config, part);
    const lastRound = loopStart === null ? null : unrolled.length - loop.length;
    assert.ok(
      runs.some((run) => isViolatedOn(run, lastRound, formula, truth)),
      'the trace does not violate the formula',
    );
  }
  if (loopStart === null) assert.ok(concrete, 'a finite trace has no values');
  if (!concrete) return;
  const domain = concreteDomain(trace);
  const ends = runConcretely(program, trace, domain);
  // The key at which two maps differ is no part of the run.
  if (!runs || formula?.op !== 'G' || isTemporal(formula.args[0]) || /"same"/.test(JSON.stringify(formula))) return;
  const isFalseIn = (config, run) =>
    ways(formula.args[0], config, domain, (atom) => entails(program, run.at(-1), atom)).every(([result]) => !result);
  assert.ok(
    ends.some((config) => runs.some((run) => isFalseIn(config, run))),
    'the values do not make the formula false',
  );
}

/** The configurations that the trace's values lead to. There are several where a `fresh()` has a choice. */
function runConcretely(program, { steps, concrete, start }, domain) {
  const valueIn = (config, name) => {
    const [, map, keys] = name.match(/^(\w+)\[(.*)\]$/) ?? [];
    if (!map) return domain.read(config, withOwners(program, config, name));
    const values = keys.split(', ').map((key) => concrete.names[concrete.variables[key]] ?? key);
    return readCell(mapIn(config, map), values, config, domain)[0][0];
  };
  // Locals of a procedure or a rule may be gone after the step. A cell that is never read has a name of its own.
  const isGone = (name) =>
    /\b(v|t|own)$/.test(name) ||
    program.processes.some(({ body }) => body[0]?.locals?.includes(name.split('.').at(-1)));
  const shows = (config, { name, value }) =>
    isGone(name) || valueIn(config, name) === value || (!concrete.names.includes(value) && value[0] === '?');
  const isComplete = (before, after, changes) => {
    const cells = Object.entries(after.maps).flatMap(([map, { writes }]) =>
      writes.map(({ keys }) => `${map}[${keys.join(', ')}]`),
    );
    const isChanged = (name) =>
      valueIn(before, name) !== valueIn(after, name) && concrete.names.includes(valueIn(after, name));
    return [...SHARED, ...cells]
      .filter(isChanged)
      .every((name) => name.includes('unlisted') || changes.some((change) => change.name === name));
  };

  let configs = starts(program, domain).filter((config) => start.every((binding) => shows(config, binding)));
  assert.ok(configs.length > 0, 'the values at the start are wrong');
  for (const [i, step] of steps.slice(0, -1).entries()) {
    if (step.status !== 'running') continue;
    const assigned = Object.entries(concrete.steps[i].assigned).map(([name, n]) => ({
      name,
      value: concrete.names[n],
    }));
    const taken = configs.flatMap((before) => stepsLike(program, before, step, domain).map((after) => [before, after]));
    const real = taken.filter(([, after]) => !after.hasGuessed && after.choices.length === 0);
    assert.ok(real.length > 0, `the values do not take step ${i}`);
    const shown = real.filter(([, after]) => [...assigned, ...step.changes].every((binding) => shows(after, binding)));
    assert.ok(shown.length > 0, `the changes of step ${i} are wrong: ${JSON.stringify(step.changes)}`);
    configs = shown.filter((pair) => isComplete(...pair, step.changes)).map(([, after]) => after);
    assert.ok(configs.length > 0, `step ${i} changes more than ${JSON.stringify(step.changes)}`);
  }
  return configs;
}
