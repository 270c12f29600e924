import { json } from '@dagrejs/graphlib';
import { requireCopyable, type ModelGraph } from '../abstraction/model-graph.js';
import { asLimit, LimitError } from '../support/budget.js';
import { counted, suggestion, withCommas } from '../support/wording.js';
import { checkGraph } from '../library/check-graph.js';
import { toDot } from './dot.js';
import { toPromela } from './promela.js';
import { toSmv } from './smv.js';
import { svgRenderer } from './svg.js';
import type { Exported } from './text.js';

export const FORMATS = ['dot', 'svg', 'promela', 'smv', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export interface ExportOptions {
  /** For DOT and SVG: the property whose counterexample or witness is highlighted. */
  readonly trace?: string;
  /** For Promela and SMV: the name of the file, for the command at its head. */
  readonly fileName?: string;
}

/** Past these, layout takes very long and nobody can read the picture. */
const MAX_SVG_STATES = 500;
const MAX_SVG_EDGES = 1500;

/** Throws a LimitError for an inexact graph as Promela or SMV, and for one that is too large for SVG. */
export async function exportGraph(graph: ModelGraph, format: Format, options: ExportOptions = {}): Promise<Exported> {
  try {
    requireCopyable(graph);
    switch (format) {
      case 'promela':
        return toPromela(graph, options.fileName ?? 'model.pml');
      case 'smv':
        return toSmv(graph, options.fileName ?? 'model.smv');
      case 'json':
        return { text: toJson(graph), warnings: [] };
      case 'dot':
        return drawing(graph, options.trace);
      case 'svg': {
        requireDrawable(graph.nodeCount(), graph.edgeCount());
        const { text, warnings } = drawing(graph, options.trace);
        return { text: (await svgRenderer())(text), warnings };
      }
      default:
        throw new TypeError(`the format must be one of ${FORMATS.join(', ')}`);
    }
  } catch (error) {
    throw asLimit(error);
  }
}

function drawing(graph: ModelGraph, name: string | undefined): Exported {
  if (name === undefined) return { text: toDot(graph), warnings: [] };
  const results = checkGraph(graph);
  const result = results.find((candidate) => candidate.name === name);
  if (!result) {
    throw new TypeError(
      `there is no property '${name}'${suggestion(
        name,
        results.map((other) => other.name),
      )}`,
    );
  }
  const outcome =
    result.verdict === 'unknown' ? 'is not decided in this model' : `${result.verdict}, and no single run shows that`;
  return {
    text: toDot(graph, result.path),
    warnings: result.path ? [] : [`nothing is highlighted: '${name}' ${outcome}`],
  };
}

export function requireDrawable(states: number, edges: number): void {
  if (states <= MAX_SVG_STATES && edges <= MAX_SVG_EDGES) return;
  const size = `${counted(states, 'state')} and ${counted(edges, 'edge')}`;
  const limit = `${withCommas(MAX_SVG_STATES)} and ${withCommas(MAX_SVG_EDGES)}`;
  throw new LimitError(
    'size',
    `the model has ${size}, and SVG is limited to ${limit}; try --minimize, or --format dot`,
  );
}

/** graphlib's own format, with one node or edge to a line. */
function toJson(graph: ModelGraph): string {
  const { options, value, nodes, edges } = json.write(graph);
  const list = (items: readonly unknown[]): string => `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
  const head = JSON.stringify({ schema: graph.graph().schema, options, value }).slice(0, -1);
  return `${head},\n"nodes":${list(nodes)},\n"edges":${list(edges)}}\n`;
}
