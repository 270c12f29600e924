// The language's steps, read straight off the tests' trees. A `domain` says what values are: see symbolic.js and
// concrete.js. A configuration is never changed, only copied.

const LOCALS = ['v', 't', 'mine', 'yours'];
export const keyOf = (name, thread) => (LOCALS.includes(name) ? `${thread}.${name}` : name);
export const threadNames = (program) => ['main', ...program.processes.map(({ name }) => name)];

function evaluate(term, config, domain) {
  if (term === '*') return domain.unknown(config);
  if (typeof term === 'string') return [domain.read(config, keyOf(term, config.thread)), config];
  const [args, after] = evaluateAll(term.args, config, domain);
  return domain.apply(after, term.f, args);
}

function evaluateAll(terms, start, domain) {
  let config = start;
  const values = terms.map((term) => {
    const [value, after] = evaluate(term, config, domain);
    config = after;
    return value;
  });
  return [values, config];
}

/** Each way through a condition, as `[result, configuration]`. `plain` gives the value of any other atom. */
export function ways(formula, config, domain, plain) {
  const { op, args } = formula;
  const noted = (outcomes) => outcomes.map(([answer, c]) => [answer, { ...c, answers: [...c.answers, answer] }]);
  if (op === 'true' || op === 'false') return [[op === 'true', config]];
  if (op === '*') return noted(domain.choose(config));
  if (op === 'relation') {
    const [values, after] = evaluateAll(args, config, domain);
    return noted(domain.related(after, formula.f, values));
  }
  if (op === '==' || op === '!=') {
    const [[left, right], after] = evaluateAll([formula.left, formula.right], config, domain);
    return noted(domain.equal(after, left, right, formula)).map(([equal, c]) => [equal === (op === '=='), c]);
  }
  if (!['!', '&&', '||', '->', '<->'].includes(op)) return [[plain(formula), config]];
  return ways(args[0], config, domain, plain).flatMap(([first, c]) => {
    if (op === '!') return [[!first, c]];
    if (op !== '<->' && first === (op === '||')) return [[op !== '&&', c]];
    return ways(args[1], c, domain, plain).map(([second, d]) => [op === '<->' ? first === second : second, d]);
  });
}

const written = (config, names, values) => ({
  ...config,
  env: { ...config.env, ...Object.fromEntries(names.map((name, i) => [keyOf(name, config.thread), values[i]])) },
});
const branched = (config, word) => ({ ...config, branches: [...config.branches, word] });

/** The outcomes `[configuration, rest of the thread]` of the first statement of `stack`. */
function perform(program, [s, ...rest], config, domain) {
  switch (s.type) {
    case 'skip':
      return [[config, rest]];
    case 'assign': {
      const [values, after] = evaluateAll(s.values, config, domain);
      return [[written(after, s.targets, values), rest]];
    }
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
      const [values, after] = evaluateAll([...s.args, '*'], config, domain);
      return [[written(after, ['v', 't'], values), [...program.procedure, { type: 'caller', call: s }, ...rest]]];
    }
    case 'return': {
      const [value, after] = evaluate(s.value, config, domain);
      const end = rest.findIndex(({ type }) => type === 'caller');
      const { target } = rest[end].call;
      const env = { ...after.env };
      for (const name of ['v', 't']) delete env[keyOf(name, config.thread)];
      return [[written({ ...after, env }, target ? [target] : [], [value]), rest.slice(end + 1)]];
    }
    case 'atomic': {
      const finish = ([c, stack]) =>
        c.failed || c.waits || stack.length <= rest.length
          ? [[c, stack]]
          : perform(program, stack, c, domain).flatMap(finish);
      return finish([config, [...s.body, ...rest]]);
    }
  }
}

export function initial(program, domain) {
  let config = { ...domain.start(), thread: 'main', answers: [], branches: [], failed: false };
  for (const statement of program.init) [[config]] = perform(program, [statement], config, domain);
  return { ...config, stacks: [program.main, ...program.processes.map(({ body }) => body)] };
}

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
  const waiting = running(config).map((thread) => config.stacks[thread][0].type);
  return config.failed
    ? 'failed'
    : waiting.length === 0
      ? 'terminated'
      : waiting.includes('assume')
        ? 'blocked'
        : 'deadlock';
}
