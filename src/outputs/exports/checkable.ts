/** What the exports for other model checkers share. */
import { Checker, HAS_FAIR_RUN } from '../../logic/temporal/checker.js';
import { PackedGraph, type NamedQuestion } from '../../logic/temporal/graph-input.js';
import { atomName, type ModelGraph, type ModelState } from '../../models/abstraction/model-graph.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { range } from '../../support/collections.js';
import type { Kripke } from '../../support/kripke.js';
import { clipped, counted, listed } from '../../support/wording.js';
import { identifiers } from '../text.js';

const MAX_COMMENT = 1000;
const MAX_SHOWN_NAME = 200;

export interface ExportedProperty extends NamedQuestion {
  readonly identifier: string;
}

/** An exact model, with the names that its atoms and properties have in an export. */
export class Checkable {
  readonly packed: PackedGraph;
  readonly kripke: Kripke;
  readonly atoms: string[];
  readonly properties: ExportedProperty[];
  readonly warnings: string[] = [];

  constructor(
    private readonly graph: ModelGraph,
    readonly budget: Budget,
  ) {
    if (!graph.graph().exact) {
      throw new LimitError('ghosts', 'the model is not exact, so another checker could give wrong verdicts');
    }
    this.packed = new PackedGraph(graph, budget);
    this.kripke = this.packed.kripke();
    this.atoms = this.kripke.atoms.map((_, atom) => atomName(atom));
    const { properties, fairness } = this.packed;
    const names = identifiers(
      'p_',
      properties.map(({ name }) => name),
    );
    this.properties = properties.map((property, i) => ({ ...property, identifier: names[i] }));
    if (fairness.length > 0 && new Checker(this.kripke, fairness, budget).decide(HAS_FAIR_RUN).verdict !== 'holds') {
      this.warnings.push(
        'no fair run starts in the initial state, so the other checker will call every ctl and ltl property true',
      );
    }
  }

  leaveOut(omitted: readonly ExportedProperty[], reason: string): void {
    const names = omitted.map(quotedName);
    if (names.length > 0) this.warnings.push(`${reason}, so the export leaves out ${listed(names, 'and')}`);
  }

  /** A value for each state, within the budget. */
  perState<Value>(valueOf: (state: number) => Value): Value[] {
    return range(this.kripke.size).map((state) => {
      this.budget.spend(4);
      return valueOf(state);
    });
  }

  /** The comment at the head of the file, around the lines that say how to check it. It lists what is `included`. */
  head(usage: readonly string[], included: readonly ExportedProperty[]): string[] {
    const { program, atoms } = this.graph.graph();
    return [
      `The exact model of ${program}, by cupcheck: ${counted(this.kripke.size, 'state')}.`,
      '',
      ...usage,
      ...this.warnings.map((warning) => `Note: ${warning}.`),
      '',
      'Properties',
      ...included.map(
        ({ identifier, name, text }) =>
          `  ${identifier}${identifier === `p_${name}` ? '' : ` (${clipped(name, MAX_SHOWN_NAME)})`}: ${text}`,
      ),
      'Atoms',
      ...atoms.map(({ formula }, atom) => `  ${this.atoms[atom]}: ${formula}`),
    ].map((line) => clipped(line, MAX_COMMENT));
  }

  /** The comment that says where each state stands and what it knows. */
  legend(): string[] {
    return [
      'States',
      ...this.perState((state) =>
        clipped(`  ${state}: ${describe(this.graph.node(this.packed.nodes[state]))}`, MAX_COMMENT),
      ),
    ];
  }
}

export function quotedName({ name }: ExportedProperty): string {
  return `'${clipped(name, MAX_SHOWN_NAME)}'`;
}

function describe({ positions, status, facts }: ModelState): string {
  const places = positions.map(
    ({ process: owner, line, statement }) => `${owner === undefined ? '' : `${owner} at `}line ${line}, ${statement}`,
  );
  const parts = status === 'running' || status === 'mixed' ? places : [status, ...places];
  return parts.join('; ') + (facts.length > 0 ? ` | ${facts.join(', ')}` : '');
}
