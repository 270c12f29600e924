import { json } from '@dagrejs/graphlib';
import type { PropertyResult } from '../../evidence/results.js';
import type { Picture } from '../../evidence/traces/picture.js';
import { spelt } from '../../language/program/selection.js';
import { requireCopyable, type ModelGraph } from '../../models/abstraction/model-graph.js';
import { toDot, type Drawing } from '../../outputs/exports/dot.js';
import { drawingOf, excerptOf } from '../../outputs/exports/excerpt.js';
import { toPromela } from '../../outputs/exports/promela.js';
import { toSmv } from '../../outputs/exports/smv.js';
import { isDrawable, requireDrawable, svgRenderer } from '../../outputs/exports/svg.js';
import type { Exported } from '../../outputs/text.js';
import { Budget, during, type Limits } from '../../support/budget.js';
import { counted, suggestion } from '../../support/wording.js';
import { checkGraph } from './check-graph.js';

export const FORMATS = ['dot', 'svg', 'promela', 'smv', 'json'] as const;
export type Format = (typeof FORMATS)[number];

export interface ExportOptions extends Limits {
  /** For DOT and SVG: the property whose counterexample or witness is highlighted. */
  readonly trace?: string;
  /** For Promela and SMV: the name of the file, for the command at its head. */
  readonly fileName?: string;
}

/**
 * Throws a LimitError at a limit, for an inexact graph as Promela or SMV, and for one that is too large for SVG unless
 * there is a `trace` to draw a part around.
 */
export async function exportGraph(graph: ModelGraph, format: Format, options: ExportOptions = {}): Promise<Exported> {
  requireCopyable(graph);
  const budget = new Budget(options);
  if (format !== 'svg') return during('exporting', budget, () => toText(graph, format, options, budget));
  if (options.trace === undefined) requireDrawable(graph.nodeCount(), graph.edgeCount());
  const { drawing, warnings } = during('exporting', budget, () => traced(graph, options.trace, budget));
  if (isDrawable(graph.nodeCount(), graph.edgeCount())) return { text: await svgRenderer(budget)(drawing), warnings };
  return exportPart(excerptOf(drawing), warnings, budget);
}

/** The SVG of a picture that a verification made for one result. */
export function exportPicture(picture: Picture, result: PropertyResult, budget: Budget): Promise<Exported> {
  return exportPart(drawingOf(picture), picture.path ? [] : [nothingToHighlight(result)], budget);
}

async function exportPart(drawing: Drawing, warnings: readonly string[], budget: Budget): Promise<Exported> {
  const { graph, highlight } = drawing;
  const part = `${counted(graph.nodeCount(), 'state')} around ${highlight ? 'the run' : 'the start'}`;
  return {
    text: await svgRenderer(budget)({ ...drawing, caption: `${graph.graph().program}: ${part}` }),
    warnings: [...warnings, `the model is too large to draw whole, so the picture has ${part}`],
  };
}

function toText(graph: ModelGraph, format: Exclude<Format, 'svg'>, options: ExportOptions, budget: Budget): Exported {
  switch (format) {
    case 'promela':
      return toPromela(graph, options.fileName ?? 'model.pml', budget);
    case 'smv':
      return toSmv(graph, options.fileName ?? 'model.smv', budget);
    case 'json':
      return { text: toJson(graph, budget), warnings: [] };
    case 'dot': {
      const { drawing, warnings } = traced(graph, options.trace, budget);
      return { text: toDot(drawing, budget), warnings };
    }
    default:
      throw new TypeError(`the format must be one of ${FORMATS.join(', ')}`);
  }
}

function traced(graph: ModelGraph, name: string | undefined, budget: Budget): { drawing: Drawing; warnings: string[] } {
  if (name === undefined) return { drawing: { graph }, warnings: [] };
  const results = checkGraph(graph, {}, budget.limits);
  const names = results.map((other) => other.name);
  const result = results.find((candidate) => candidate.name === spelt(name, names));
  if (!result) throw new TypeError(`there is no property '${name}'${suggestion(name, names)}`);
  // At a limit `checkGraph` answers unknown, which must not pass for the model's own answer.
  if (result.verdict === 'unknown') budget.poll();
  return { drawing: { graph, highlight: result.path }, warnings: result.path ? [] : [nothingToHighlight(result)] };
}

function nothingToHighlight({ name, verdict }: Pick<PropertyResult, 'name' | 'verdict'>): string {
  const outcome = verdict === 'unknown' ? 'is not decided in this model' : `${verdict}, and no single run shows that`;
  return `nothing is highlighted: '${name}' ${outcome}`;
}

/** graphlib's own format, with one node or edge to a line. */
function toJson(graph: ModelGraph, budget: Budget): string {
  const { options, value, nodes, edges } = json.write(graph);
  const line = (item: unknown): string => {
    budget.spend(32);
    return JSON.stringify(item);
  };
  const list = (items: readonly unknown[]): string => `[\n${items.map(line).join(',\n')}\n]`;
  const head = JSON.stringify({ schema: graph.graph().schema, options, value }).slice(0, -1);
  return `${head},\n"nodes":${list(nodes)},\n"edges":${list(edges)}}\n`;
}
