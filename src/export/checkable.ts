/** What the exports for other model checkers share. */
import { atomName, type ModelGraph, type ModelState } from '../abstraction/model-graph.js';
import { Checker, HAS_FAIR_RUN } from '../checker/checker.js';
import { PackedGraph, type NamedQuestion } from '../checker/graph-input.js';
import { Budget, LimitError } from '../support/budget.js';
import type { Kripke } from '../support/kripke.js';
import { clipped, counted } from '../support/wording.js';
import { identifiers } from './text.js';

const MAX_COMMENT = 1000;

/** An exact model, with the names that its atoms and properties have in an export. */
export class Checkable {
  readonly packed: PackedGraph;
  readonly kripke: Kripke;
  readonly atoms: string[];
  readonly properties: (NamedQuestion & { readonly identifier: string })[];
  readonly warnings: string[] = [];

  constructor(private readonly graph: ModelGraph) {
    if (!graph.graph().exact) {
      throw new LimitError('ghosts', 'the model is not exact, so another checker could give wrong verdicts');
    }
    this.packed = new PackedGraph(graph);
    this.kripke = this.packed.kripke();
    this.atoms = this.kripke.atoms.map((_, atom) => atomName(atom));
    const { properties, fairness } = this.packed;
    const names = identifiers(
      'p_',
      properties.map(({ name }) => name),
    );
    this.properties = properties.map((property, i) => ({ ...property, identifier: names[i] }));
    if (
      fairness.length > 0 &&
      new Checker(this.kripke, fairness, new Budget()).decide(HAS_FAIR_RUN).verdict !== 'holds'
    ) {
      this.warnings.push(
        'no fair run starts in the initial state, so the other checker will call every ctl and ltl property true',
      );
    }
  }

  /** The comment at the head of the file, around the lines that say how to check it. */
  head(usage: readonly string[]): string[] {
    const { program, atoms } = this.graph.graph();
    return [
      `The exact model of ${program}, by cupcheck: ${counted(this.kripke.size, 'state')}.`,
      '',
      ...usage,
      '',
      'Properties',
      ...this.properties.map(
        ({ identifier, name, text }) => `  ${identifier}${identifier === `p_${name}` ? '' : ` (${name})`}: ${text}`,
      ),
      'Atoms',
      ...atoms.map(({ formula }, atom) => `  ${this.atoms[atom]}: ${formula}`),
    ].map((line) => clipped(line, MAX_COMMENT));
  }

  /** The comment that says where each state stands and what it knows. */
  legend(): string[] {
    return [
      'States',
      ...this.packed.nodes.map((node, state) => clipped(`  ${state}: ${describe(this.graph.node(node))}`, MAX_COMMENT)),
    ];
  }
}

function describe({ positions, status, facts }: ModelState): string {
  const places = positions.map(
    ({ process: owner, line, statement }) => `${owner === undefined ? '' : `${owner} at `}line ${line}, ${statement}`,
  );
  const parts = status === 'running' || status === 'mixed' ? places : [status, ...places];
  return parts.join('; ') + (facts.length > 0 ? ` | ${facts.join(', ')}` : '');
}
