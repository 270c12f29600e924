// A plain interpreter's values: numbers, with the tables and choices of a trace.

/** Whatever a run does not list may be anything, so it gets a value that the run never mentions. */
const UNLISTED = -1;

export function concreteDomain(run) {
  const lookUp = (table, args) => table?.find((row) => row.args.join() === args.join())?.result;
  const draw = (config) => [config.choices[0], { ...config, choices: config.choices.slice(1) }];
  return {
    start: () => ({ env: {}, choices: run.init.choices, step: 0 }),
    beginStep: (config) => ({ ...config, choices: run.steps[config.step]?.choices ?? [], step: config.step + 1 }),
    read: (config, key) => config.env[key] ?? run.variables[key.split('.').at(-1)] ?? UNLISTED,
    unknown: draw,
    apply: (config, f, args) => [lookUp(run.functions[f], args) ?? UNLISTED, config],
    equal: (config, a, b) => [[a === b, config]],
    related: (config, f, args) => [[lookUp(run.relations[f], args) ?? false, config]],
    choose: (config) => [draw(config)],
    canWait: () => true,
  };
}
