import { CONNECTIVE_SIGNS, forEachSubformula, invariantOf, type Temporal } from '../../language/syntax/temporal.js';
import type { ModelGraph } from '../../models/abstraction/model-graph.js';
import { Budget, withinSize } from '../../support/budget.js';
import { range } from '../../support/collections.js';
import { balanced, oneLine, shellWord, type Exported } from '../text.js';
import { Checkable, quotedName, type ExportedProperty } from './checkable.js';
import { neverClaim } from './never-claim.js';

/** SPIN's parser runs out of stack on a longer initialiser. */
const CHUNK = 4096;
const ATOMS_PER_WORD = 30;
/** pan numbers its claims in a byte. With more, it checks the wrong one without a word. */
const MAX_CLAIMS = 255;
/** Beside those claims, pan's default state vector of 1,024 bytes has room for so many bits. Past it, pan counts an error. */
const ATOMS_IN_DEFAULT_VECTOR = 4096;
/**
 * pan keeps the number of a claim's first state in a byte too, and an `if` is numbered after all of its options. A
 * plain statement is number 1.
 */
const FIRST_STEP = '  true;';
/** SPIN's own translation of LTL is a second opinion, but is quick only up to about this size. */
const MAX_BLOCK_OPERATORS = 4;
const MAX_BLOCK_NODES = 20;

/** The model as tables, which compile far faster than a statement for each state. One step of it is one step of SPIN. */
export function toPromela(graph: ModelGraph, fileName: string, budget = new Budget()): Exported {
  const model = new Checkable(graph, budget);
  const { kripke, atoms } = model;
  const claims = claimsOf(model);
  const included = [...claims.keys()];
  const words = range(Math.ceil(atoms.length / ATOMS_PER_WORD)).map((word) =>
    range(atoms.length).slice(word * ATOMS_PER_WORD, (word + 1) * ATOMS_PER_WORD),
  );
  const bitsOf = (word: readonly number[], state: number): number =>
    word.reduce((bits, atom, bit) => bits | (Number(kripke.atoms[atom].sure.has(state)) << bit), 0);
  const vector = atoms.length > ATOMS_IN_DEFAULT_VECTOR ? ` -DVECTORSZ=${1024 + Math.ceil(atoms.length / 8)}` : '';
  const usage = [
    'Check it with:',
    `  spin -a ${shellWord(fileName)} && gcc -O0 -DNOREDUCE${vector} -o pan pan.c && ./pan -a -n -m${Math.max(1_000_000, 40 * kripke.size)}${included.length > 0 ? ` -N ${included[0].identifier}` : ''}`,
    'Run pan once for each property listed below, named after -N. It holds if pan prints "errors: 0",',
    'unless pan also prints "max search depth too small": then raise -m.',
  ];
  const text = [
    ...comment(model.head(usage, included)),
    '',
    ...table('first_edge', kripke.firstEdge),
    ...table('target', kripke.targets),
    ...words.flatMap((word, i) =>
      table(
        `atoms${i}`,
        model.perState((state) => bitsOf(word, state)),
      ),
    ),
    '',
    'int state = 0;',
    ...atoms.map((name, atom) => `bool ${name} = ${Number(kripke.atoms[atom].sure.has(0))};`),
    '',
    'active proctype model() {',
    '  int e;',
    '  skip; /* The initial state comes twice. A never claim skips the first, and an ltl block has no X to tell. */',
    '  do :: atomic {',
    '    e = FIRST_EDGE(state);',
    '    do :: e + 1 < FIRST_EDGE(state + 1) -> e++ :: break od;',
    '    state = TARGET(e);',
    ...words.flatMap((word, i) => [
      `    d_step { e = ATOMS${i}(state); ${word.map((atom, bit) => `${atoms[atom]} = (e >> ${bit}) & 1`).join('; ')} };`,
    ]),
    '    e = 0',
    '  } od',
    '}',
    '',
    ...claims.values(),
    '',
    ...comment(model.legend()),
    '',
  ];
  return { text: text.join('\n'), warnings: model.warnings };
}

function claimsOf(model: Checkable): Map<ExportedProperty, string> {
  const { properties } = model;
  const isLinear = ({ logic, formula }: ExportedProperty): boolean =>
    logic === 'ltl' || invariantOf(formula) !== undefined;
  const claims = new Map<ExportedProperty, string>();
  const surplus: ExportedProperty[] = [];
  for (const property of properties.filter(isLinear)) {
    if (claims.size === MAX_CLAIMS) {
      surplus.push(property);
      continue;
    }
    const limit = withinSize(() => claims.set(property, claimOf(property, model)));
    if (limit) model.warnings.push(`${quotedName(property)} is left out: ${limit.message}`);
  }
  model.leaveOut(
    properties.filter((property) => !isLinear(property)),
    'SPIN has no CTL beyond AG of a state formula',
  );
  model.leaveOut(surplus, `SPIN takes at most ${MAX_CLAIMS} properties`);
  return claims;
}

function claimOf({ identifier, formula, isBuiltIn }: ExportedProperty, { packed, atoms, budget }: Checkable): string {
  const fairness = isBuiltIn ? [] : packed.fairness;
  const often = (atom: number): Temporal => ({
    kind: 'G',
    operands: [{ kind: 'F', operands: [{ kind: 'atom', atom }] }],
  });
  const premises = fairness.map(({ atom, premise }): Temporal =>
    premise === undefined ? often(atom) : { kind: 'implies', operands: [often(premise), often(atom)] },
  );
  const whole: Temporal =
    premises.length > 0 ? { kind: 'implies', operands: [{ kind: 'and', operands: premises }, formula] } : formula;
  return suitsSpin(formula, fairness.length + fairness.filter(({ premise }) => premise !== undefined).length)
    ? `ltl ${identifier} { ${printLtl(whole, atoms)} }`
    : [`never ${identifier} {`, FIRST_STEP, ...neverClaim(whole, atoms, budget), '}'].join('\n');
}

/** Debian's SPIN has no X. */
function suitsSpin(formula: Temporal, fairnessCount: number): boolean {
  let [nodes, operators] = [0, fairnessCount];
  forEachSubformula(formula, ({ kind }) => {
    nodes++;
    operators += kind === 'X' || kind === 'iff' ? Infinity : 'FGURW'.includes(kind) ? 1 : 0;
  });
  return fairnessCount <= 2 && operators <= MAX_BLOCK_OPERATORS && nodes <= MAX_BLOCK_NODES;
}

const SIGNS = { ...CONNECTIVE_SIGNS, not: '!', X: 'X', F: '<>', G: '[]', U: 'U', R: 'V' };

function printLtl(formula: Temporal, atoms: readonly string[]): string {
  if (formula.kind === 'atom') return atoms[formula.atom];
  const operands = formula.operands.map((operand) => printLtl(operand, atoms));
  if (operands.length < 2 && (formula.kind === 'and' || formula.kind === 'or')) {
    return operands.at(0) ?? String(formula.kind === 'and');
  }
  if (formula.kind === 'W') return `(${operands[1]} V (${operands[0]} || ${operands[1]}))`;
  return operands.length === 1
    ? `(${SIGNS[formula.kind]} ${operands[0]})`
    : `(${operands.join(` ${SIGNS[formula.kind]} `)})`;
}

/** Arrays that hold `values`, and a macro, the name in capitals, that indexes them as one. */
function table(name: string, values: Int32Array | readonly number[]): string[] {
  const chunks = range(Math.ceil(values.length / CHUNK)).map((i) => values.slice(i * CHUNK, (i + 1) * CHUNK));
  const lookUp = balanced(
    chunks.map((_, i) => `${name}_${i}[${i === 0 ? 'i' : `(i) - ${i * CHUNK}`}]`),
    (low, high, middle) => `((i) < ${middle * CHUNK} -> ${low} : ${high})`,
  );
  return [
    ...chunks.map((chunk, i) => `hidden int ${name}_${i}[${chunk.length}] = { ${chunk.join(', ')} };`),
    `#define ${name.toUpperCase()}(i) ${lookUp}`,
  ];
}

function comment(lines: readonly string[]): string[] {
  // A backslash at the end of a line would join it to the next one.
  const harmless = (line: string): string =>
    oneLine(line)
      .replaceAll('*/', '* /')
      .replace(/\\\s*$/, '\\ .');
  return ['/*', ...lines.map((line) => ` * ${harmless(line)}`.trimEnd()), ' */'];
}
