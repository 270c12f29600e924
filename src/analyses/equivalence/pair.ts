/** Makes one program of two. Each side is a process with its own copy of what it assigns, and all else is shared. */
import { variableTerm } from '../../language/program/conditions.js';
import type {
  Action,
  Frame,
  FunctionSymbol,
  Location,
  Program,
  Target,
  Thread,
  Variable,
} from '../../language/program/ir.js';
import { rewritten, withParts, type Node } from '../../language/program/walk.js';
import { cached, present } from '../../support/collections.js';
import { assigns, SIDE_NAMES, type Side } from './sides.js';

/** A variable or a map, as each side leaves it. */
export interface Output {
  readonly name: string;
  readonly variables: readonly number[];
}

export interface Pair {
  /** Threads 1 and 2 are the sides. It has no `init` yet. */
  readonly program: Program;
  readonly outputs: readonly Output[];
  /** For each copy, the input whose value it starts with. */
  readonly originals: ReadonlyMap<number, number>;
}

export function wholeOf(
  { variables }: Pick<Program, 'variables'>,
  variable: number,
): Target & { kind: 'map' | 'variable' } {
  return variables[variable].select === undefined ? variableTerm(variable) : { kind: 'map', map: variable };
}

export function pairOf(sides: readonly Side[], outputs: readonly string[]): Pair {
  const builder = new PairBuilder(sides);
  const threads = sides.map((_, side) => builder.addSide(side));
  const { variables, symbols, locations, originals } = builder;
  const program: Program = {
    ...sides[0].program,
    variables,
    symbols,
    locations,
    threads: [{ ...sides[0].program.threads[0], entry: 0, end: 0 }, ...threads],
    distinct: sides.flatMap(({ program: own }) =>
      own.distinct.map((group) => group.map((each) => builder.input(own.variables[each].name))),
    ),
    hasOrder: sides.some((side) => side.program.hasOrder),
    init: undefined,
    assertions: [],
    hasAwait: false,
    labels: new Map(),
  };
  return {
    program,
    originals,
    outputs: outputs.map((name) => ({ name, variables: sides.map((_, side) => builder.sharedIn(side, name)) })),
  };
}

class PairBuilder {
  readonly variables: Variable[] = [];
  readonly symbols: FunctionSymbol[] = [];
  readonly locations: Location[] = [{ thread: 0, frame: { locals: new Map() }, labels: [], body: [] }];
  readonly originals = new Map<number, number>();
  private readonly variableNumbers = new Map<string, number>();
  private readonly symbolsBySide: number[][];

  constructor(private readonly sides: readonly Side[]) {
    const numbers = new Map<string, number>();
    this.symbolsBySide = sides.map(({ program }) =>
      program.symbols.map((symbol) => cached(numbers, JSON.stringify(symbol), () => this.symbols.push(symbol) - 1)),
    );
    sides.forEach(({ program }, side) => {
      for (const variable of program.variables.filter(({ kind }) => kind !== 'local')) {
        const input = this.add(side, { ...variable, kind: 'input' });
        if (variable.kind === 'constant') this.variables[input] = variable;
      }
    });
  }

  input(name: string): number {
    return present(this.variableNumbers.get(name));
  }

  sharedIn(side: number, name: string): number {
    const input = this.input(name);
    if (!assigns(this.sides[side], name)) return input;
    const copy = this.numbered({ ...this.variables[input], name: `${SIDE_NAMES[side]}.${name}`, kind: 'shared' });
    this.originals.set(copy, input);
    return copy;
  }

  /** Its `init` becomes its first step. */
  addSide(side: number): Thread {
    const { variables, locations, threads, init } = this.sides[side].program;
    const [thread, offset] = [side + 1, this.locations.length];
    const images = variables.map(({ name, ...rest }) =>
      rest.kind === 'local'
        ? this.add(side, { ...rest, name: `${SIDE_NAMES[side]}.${name}`, thread })
        : this.sharedIn(side, name),
    );
    const frames = new Map<Frame, Frame>();
    const frameOf = (frame: Frame): Frame =>
      cached(frames, frame, () => ({
        locals: new Map([...frame.locals].map(([name, variable]) => [name, images[variable]])),
        caller: frame.caller && frameOf(frame.caller),
      }));
    const first = init && {
      ...locations[threads[0].end],
      span: init.span,
      body: [...init.body, { kind: 'goto', target: threads[0].entry } as const],
    };
    for (const { frame, span, body } of [...locations, ...(first ? [first] : [])]) {
      this.locations.push({
        thread,
        frame: frameOf(frame),
        span,
        labels: [],
        body: moved(body, images, this.symbolsBySide[side], offset),
      });
    }
    const entry = first ? this.locations.length - 1 : offset + threads[0].entry;
    return { ...threads[0], name: SIDE_NAMES[side], family: SIDE_NAMES[side], entry, end: offset + threads[0].end };
  }

  private add(side: number, { select, ...variable }: Variable): number {
    return this.numbered({ ...variable, ...(select !== undefined && { select: this.symbolsBySide[side][select] }) });
  }

  private numbered(variable: Variable): number {
    return cached(this.variableNumbers, variable.name, () => this.variables.push(variable) - 1);
  }
}

function moved(
  body: readonly Action[],
  variables: readonly number[],
  symbols: readonly number[],
  offset: number,
): Action[] {
  const renumbered = <Part extends Node>(part: Part): Part => {
    const node: Node = part;
    return {
      ...withParts(part, renumbered),
      ...('variable' in node && { variable: variables[node.variable] }),
      ...('map' in node && { map: variables[node.map] }),
      ...('maps' in node && { maps: node.maps.map((map) => variables[map]) }),
      ...('symbol' in node && { symbol: symbols[node.symbol] }),
    };
  };
  return rewritten(body, {
    condition: renumbered,
    assignment: (action) => ({
      ...action,
      targets: action.targets.map(renumbered),
      values: action.values.map(renumbered),
    }),
    other: (action) => (action.kind === 'goto' ? { kind: 'goto', target: offset + action.target } : action),
  });
}
