// The language's steps, read straight off the tests' trees once expand.js has been over them.
import { evaluate, evaluateAll, mapIn, then, ways } from './evaluate.js';
import { keyOf, MAPS } from './names.js';

export const threadNames = (program) => ['main', ...program.processes.map(({ name }) => name)];

const isEveryCell = (target) => target.keys?.[0] === '*';
const branched = (config, word) => ({ ...config, branches: [...config.branches, word] });

function without(config, locals) {
  const env = { ...config.env };
  for (const name of locals) delete env[keyOf(name, config.thread)];
  return { ...config, env };
}

function written(config, target, keys, value, domain) {
  const withMap = (name, map, c = config) => ({ ...c, maps: { ...c.maps, [name]: map } });
  if (MAPS.includes(target)) return withMap(target, value);
  if (!target.map) return { ...config, env: { ...config.env, [keyOf(target, config.thread)]: value } };
  if (isEveryCell(target)) return withMap(target.map, { fill: value, writes: [] }, domain.filled(config, target.map));
  const map = mapIn(config, target.map);
  const visible = map.writes.filter((write) => write.keys.join() !== keys.join());
  return withMap(target.map, { ...map, writes: [{ keys, value }, ...visible] });
}

/** The configurations after an assignment: its keys, then its values, then its writes. */
function assigned(targets, terms, config, domain) {
  const keysOf = (target, c) => evaluateAll(target.map && !isEveryCell(target) ? target.keys : [], c, domain);
  const valueOf = ([i, term], c) =>
    term === '*' && MAPS.includes(targets[i]) ? domain.unknownMap(c, targets[i]) : evaluate(term, c, domain);
  return then(evaluateAll(targets, config, domain, keysOf), (keys, c) =>
    evaluateAll([...terms.entries()], c, domain, valueOf).map(([values, d]) =>
      targets.reduce((before, target, i) => written(before, target, keys[i], values[i], domain), d),
    ),
  );
}

/** The outcomes of `body` as one step. It runs until it fails, waits, ends, or leaves for some point of `rest`. */
function atOnce(program, body, rest, config, domain) {
  const finish = ([c, stack]) =>
    c.failed || c.waits || stack.length <= rest.length
      ? [[c, stack]]
      : perform(program, stack, c, domain).flatMap(finish);
  return finish([config, [...body, ...rest]]);
}

/** The outcomes `[configuration, rest of the thread]` of the first statement of `stack`. */
function perform(program, [s, ...rest], config, domain) {
  switch (s.type) {
    case 'skip':
      return [[config, rest]];
    case 'assign':
      return assigned(s.targets, s.values, config, domain).map((c) => [c, rest]);
    case 'assume':
      return ways(s.test, config, domain)
        .filter(([result]) => result)
        .map(([, c]) => [c, rest]);
    case 'assert':
      return ways(s.test, config, domain).map(([result, c]) => [
        result ? c : { ...branched(c, 'fails'), failed: true },
        rest,
      ]);
    case 'await': {
      const outcomes = ways(s.test, config, domain);
      if (!domain.canWait(outcomes)) return [];
      return outcomes.map(([result, c]) => [result ? c : { ...branched(c, 'waits'), waits: true }, rest]);
    }
    case 'if':
      return ways(s.test, config, domain).map(([result, c]) => [
        branched(c, `${result}`),
        [...(result ? s.yes : s.no), ...rest],
      ]);
    case 'while':
      return ways(s.test, config, domain).map(([result, c]) => [
        branched(c, `${result}`),
        result ? [...s.body, { type: 'again', loop: s }, ...rest] : rest,
      ]);
    case 'break':
      return [[config, rest.slice(rest.findIndex(({ type }) => type === 'again') + 1)]];
    case 'call': {
      const stack = [...program.procedure, { type: 'caller', call: s }, ...rest];
      return assigned(['v', 't'], [...s.args, '*'], config, domain).map((c) => [c, stack]);
    }
    case 'return': {
      const end = rest.findIndex(({ type }) => type === 'caller');
      const { target } = rest[end].call;
      const outcomes = assigned(target ? [target] : [], [s.value], config, domain);
      return outcomes.map((c) => [without(c, ['v', 't']), rest.slice(end + 1)]);
    }
    case 'atomic':
      return atOnce(program, s.body, rest, config, domain);
    case 'rule': {
      const [entered] = assigned(s.locals, Array(s.locals.length).fill('*'), config, domain);
      return atOnce(program, s.body, [], entered, domain).map(([c]) => [without(c, s.locals), [s]]);
    }
  }
}

/** There are several only where the domain has to guess. */
export function starts(program, domain) {
  const start = { ...domain.start(), env: {}, maps: {}, thread: 'main', answers: [], branches: [], failed: false };
  const stacks = [program.main, ...program.processes.map(({ body }) => body)];
  return atOnce(program, program.init, [], start, domain).map(([config]) => ({ ...config, stacks }));
}

export const initial = (program, domain) => starts(program, domain)[0];

/** The numbers of the threads that have a statement to run. */
export function running({ stacks, failed }) {
  if (failed) return [];
  return stacks[0].length > 0 ? [0] : stacks.flatMap((stack, thread) => (stack.length > 0 ? [thread] : []));
}

/** Each has `mover`, and the `answers` and `branches` of the step that led to it. */
export function successors(program, config, domain, threads = running(config)) {
  return threads.flatMap((mover) => {
    const stack = config.stacks[mover];
    const start = {
      ...domain.beginStep(config, stack[0]),
      thread: threadNames(program)[mover],
      answers: [],
      branches: [],
      waits: false,
    };
    return perform(program, stack, start, domain).map(([c, rest]) => {
      const next = rest[0]?.type === 'again' ? [rest[0].loop, ...rest.slice(1)] : rest;
      return { ...c, mover, stacks: config.stacks.with(mover, c.waits || c.failed ? stack : next) };
    });
  });
}

/** The end atom that holds in a configuration without a successor. */
export function ending(config) {
  if (config.failed) return 'failed';
  const waiting = running(config).map((thread) => config.stacks[thread][0].type);
  if (waiting.length === 0) return 'terminated';
  return waiting.includes('assume') ? 'blocked' : 'deadlock';
}
