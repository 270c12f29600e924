// Random deterministic programs as trees, their text, and a plain interpreter that shares nothing with src/.

export const OUTPUTS = ['x', 'y', 'z'];
const INPUTS = ['a', 'b'];

/** A term is a name, a number, or `[symbol, ...arguments]`. `m` is the one map, `c` is commutative. */
export function randomProgram(dice) {
  const term = (names, depth) => {
    if (depth === 0 || dice.chance(0.2)) return dice.pick(names);
    const symbol = dice.pick(['f', 'f', 'g', 'g', 'c', 'm']);
    return [symbol, ...Array.from({ length: 'gc'.includes(symbol) ? 2 : 1 }, () => term(names, depth - 1))];
  };
  const test = (names) => (dice.chance(0.7) ? ['p', term(names, 1)] : ['==', dice.pick(names), term(names, 1)]);
  const statement = (names, nesting, loops) => {
    const block = (inner = names, innerLoops = loops) => statements(inner, nesting - 1, innerLoops, 2);
    if (nesting > 0 && dice.chance(loops === 0 ? 0.6 : 0.15)) {
      const counter = `i${loops}`;
      const [start, goesOn, step] = dice.chance(0.5)
        ? [0, ['<', counter, 'n'], ['+', counter, 1]]
        : [dice.pick(INPUTS), ['!', ['==', counter, 'nil']], ['next', counter]];
      const body = [...block([...names, counter], loops + 1), { set: counter, to: step }];
      return [
        { set: counter, to: start },
        { while: goesOn, body },
      ];
    }
    if (nesting > 0 && dice.chance(0.35)) {
      return [{ if: test(dice.chance(0.5) ? INPUTS : names), yes: block(), no: dice.chance(0.5) ? block() : [] }];
    }
    if (dice.chance(0.06)) return [{ [dice.pick(['assert', 'assume'])]: test(names) }];
    return [{ set: dice.chance(0.15) ? ['m', dice.pick(names)] : dice.pick(OUTPUTS), to: term(names, 2) }];
  };
  const statements = (names, nesting, loops, most) =>
    Array.from({ length: dice.between(1, most) }, () => statement(names, nesting, loops)).flat();
  return statements([...INPUTS, ...OUTPUTS], 2, 0, 3);
}

export function textOf(program) {
  const procedures = [];
  const term = (node) => {
    if (!Array.isArray(node)) return String(node);
    const [symbol, ...args] = [node[0], ...node.slice(1).map(term)];
    if (symbol === '?') return `(${args[0]} ? ${args[1]} : ${args[2]})`;
    if (['+', '<', '=='].includes(symbol)) return `${args[0]} ${symbol} ${args[1]}`;
    return symbol === 'm' ? `m[${args[0]}]` : `${symbol}(${args.join(', ')})`;
  };
  const block = (statements) => `{\n${statements.map(statement).join('\n')}\n}`;
  const statement = (node) => {
    if (node.set) return `${term(node.set)} := ${term(node.to)};`;
    if (node.if) return `if (${term(node.if)}) ${block(node.yes)} else ${block(node.no)}`;
    if (node.while) return `while (${term(node.while)}) ${block(node.body)}`;
    if (node.call) {
      const body = block(node.call);
      return `call part${procedures.push(`procedure part${procedures.length + 1}() ${body}`)}();`;
    }
    return node.break ? 'break;' : `${node.assert ? 'assert' : 'assume'}(${term(node.assert ?? node.assume)});`;
  };
  const main = program.map(statement);
  const locals = [
    ...new Set(
      main
        .concat(procedures)
        .join()
        .match(/\b[it]\d+\b/g),
    ),
  ];
  return [...(locals.length > 0 ? [`local ${locals.join(', ')};`] : []), 'commutative c;', ...main, ...procedures].join(
    '\n',
  );
}

const MAX_STEPS = 2000;

/** `world(symbol, args)` gives every input, first cell and function. */
export function execute(program, world) {
  const [variables, cells] = [new Map(), new Map()];
  const value = (node) => {
    if (typeof node === 'number') return node;
    if (!Array.isArray(node)) return variables.has(node) ? variables.get(node) : world(node, []);
    if (node[0] === '?') return value(node[value(node[1]) ? 2 : 3]);
    const [symbol, ...args] = [node[0], ...node.slice(1).map(value)];
    const builtIn = { '+': (a, b) => a + b, '<': (a, b) => a < b, '==': (a, b) => a === b, '!': (a) => !a }[symbol];
    return builtIn ? builtIn(...args) : symbol === 'm' ? cell(args[0]) : world(symbol, args);
  };
  const cell = (key) => (cells.has(key) ? cells.get(key) : world('m', [key]));
  let steps = 0;
  const perform = (node) => {
    if (++steps > MAX_STEPS) return 'endless';
    if (Array.isArray(node.set)) cells.set(value(node.set[1]), value(node.to));
    else if (node.set) variables.set(node.set, value(node.to));
    else if (node.if) return run(value(node.if) ? node.yes : node.no);
    else if (node.call) return run(node.call);
    else if (node.break) return 'break';
    else if (!node.while) return value(node.assert ?? node.assume) ? undefined : node.assert ? 'failed' : 'blocked';
    while (node.while && value(node.while)) {
      const exit = run(node.body);
      if (exit) return exit === 'break' ? undefined : exit;
    }
    return undefined;
  };
  const run = (statements) => statements.reduce((exit, node) => exit ?? perform(node), undefined);
  return { ending: run(program) ?? 'terminated', value, cell, keys: [...cells.keys()] };
}

/** The properties that this data breaks. */
export function brokenBy(world, programs) {
  const [first, second] = programs.map((program) => execute(program, world));
  if ([first.ending, second.ending].includes('blocked')) return [];
  if (first.ending !== second.ending) return ['same_ending'];
  const agree =
    OUTPUTS.every((name) => first.value(name) === second.value(name)) &&
    [...first.keys, ...second.keys].every((key) => first.cell(key) === second.cell(key));
  return agree || first.ending !== 'terminated' ? [] : ['same_result'];
}
