import { invariantOf, type Temporal } from '../../language/syntax/temporal.js';
import type { ModelGraph } from '../../models/abstraction/model-graph.js';
import { Budget, LimitError } from '../../support/budget.js';
import { present, range } from '../../support/collections.js';
import { balanced, oneLine, shellWord, type Exported } from '../text.js';
import { Checkable, type ExportedProperty } from './checkable.js';

const MAX_FORMULA_LENGTH = 2 ** 22;

/** The state is a word, and each relation a balanced disjunction: NuSMV is slow on a range with one long `case`. */
export function toSmv(graph: ModelGraph, fileName: string, budget = new Budget()): Exported {
  const model = new Checkable(graph, budget);
  const { kripke, atoms, packed } = model;
  const { size, firstEdge, targets } = kripke;
  const width = Math.max(1, 32 - Math.clz32(size - 1));
  const word = (state: number): string => `0ud${width}_${state}`;
  const anyOf = (operands: readonly string[], gap = ' '): string =>
    operands.length === 0 ? 'FALSE' : balanced(operands, (left, right) => `(${left}${gap}| ${right})`);
  const steps = model.perState((state) => {
    const next = [...targets.subarray(firstEdge[state], firstEdge[state + 1])].map(
      (target) => `next(state) = ${word(target)}`,
    );
    return `(state = ${word(state)} & ${anyOf(next)})`;
  });
  const definitions = atoms.map((name, atom) => {
    budget.spend(size);
    const states = range(size).filter((state) => kripke.atoms[atom].sure.has(state));
    return `DEFINE ${name} := ${anyOf(
      states.map((state) => `state = ${word(state)}`),
      states.length > 4 ? '\n  ' : ' ',
    )};`;
  });
  const specs = specsOf(model);
  const usage = [
    'Check it with:',
    `  printf 'go\\ncheck_property\\nshow_property\\nquit\\n' | NuSMV -dcx -df -int ${shellWord(fileName)}`,
    'The last lines give True or False beside the name of each property.',
  ];
  const comment = (lines: readonly string[]): string[] => lines.map((line) => `-- ${oneLine(line)}`.trimEnd());
  const text = [
    ...comment(model.head(usage, [...specs.keys()])),
    '',
    'MODULE main',
    `VAR state : unsigned word[${width}];`,
    `INIT state = ${word(0)}`,
    `TRANS ${anyOf(steps, '\n  ')}`,
    ...definitions,
    ...packed.fairness.map(({ atom, premise }) =>
      premise === undefined ? `JUSTICE ${atoms[atom]}` : `COMPASSION (${atoms[premise]}, ${atoms[atom]})`,
    ),
    ...specs.values(),
    '',
    ...comment(model.legend()),
    '',
  ];
  return { text: text.join('\n'), warnings: model.warnings };
}

function specsOf(model: Checkable): Map<ExportedProperty, string> {
  const { atoms, packed, properties, budget } = model;
  const hasCompassion = packed.fairness.some(({ premise }) => premise !== undefined);
  const specs = new Map<ExportedProperty, string>();
  for (const property of properties) {
    const { identifier, logic, formula, isBuiltIn } = property;
    const invariant = invariantOf(formula);
    const add = (keyword: string, text: string): void => {
      budget.spend(text.length >> 4);
      specs.set(property, `${keyword} NAME ${identifier} := ${text}`);
    };
    // INVARSPEC ignores fairness, as a built-in property does.
    if (isBuiltIn) add('INVARSPEC', atoms[present(invariant)]);
    else if (logic === 'ltl' || !hasCompassion) add(`${logic.toUpperCase()}SPEC`, print(formula, atoms));
    else if (invariant !== undefined) add('LTLSPEC', `(G ${atoms[invariant]})`);
  }
  model.leaveOut(
    properties.filter((property) => !specs.has(property)),
    'NuSMV ignores strong fairness when it checks CTL',
  );
  return specs;
}

const SIGNS = { and: '&', or: '|', implies: '->', iff: '<->' };

function print(formula: Temporal, atoms: readonly string[]): string {
  if (formula.kind === 'atom') return atoms[formula.atom];
  const operands = formula.operands.map((operand) => print(operand, atoms));
  const [a, b] = operands;
  if (operands.some((operand) => operand.length > MAX_FORMULA_LENGTH)) {
    throw new LimitError('size', 'NuSMV has no W, and a formula with it nested so deeply is too long without');
  }
  const { kind, quantifier } = formula;
  const release = (left: string, right: string): string =>
    quantifier ? `(!${quantifier === 'A' ? 'E' : 'A'} [(!${left}) U (!${right})])` : `(${left} V ${right})`;
  switch (kind) {
    case 'not':
      return `(!${a})`;
    case 'X':
    case 'F':
    case 'G':
      return `(${quantifier ?? ''}${kind} ${a})`;
    case 'U':
      return quantifier ? `(${quantifier} [${a} U ${b}])` : `(${a} U ${b})`;
    case 'R':
      return release(a, b);
    case 'W':
      return release(b, `(${a} | ${b})`);
    default:
      if (operands.length === 0) return kind === 'and' ? 'TRUE' : 'FALSE';
      return balanced(operands, (left, right) => `(${left} ${SIGNS[kind]} ${right})`);
  }
}
