import { isRule } from '../../models/abstraction/describe.js';
import type { ModelEdge, ModelGraph, ModelState } from '../../models/abstraction/model-graph.js';
import type { Budget } from '../../support/budget.js';
import { groupBy } from '../../support/collections.js';
import { clipped, counted } from '../../support/wording.js';
import { escapeMarkup, oneLine } from '../text.js';
import type { Layout, Route } from './layout.js';

/** A run to highlight, by the names of its nodes. */
export interface Highlight {
  readonly nodes: readonly string[];
  readonly loopStart: number | null;
}

export interface Drawing {
  readonly graph: ModelGraph;
  readonly highlight?: Highlight;
  /** Replaces the usual one, which names the program and says whether the model is exact. */
  readonly caption?: string;
}

const FILLS: Record<ModelState['status'], string> = {
  running: '#ffffff',
  mixed: '#ffffff',
  terminated: '#d7f0dc',
  failed: '#fbd5d2',
  blocked: '#fdeec2',
  deadlock: '#e7dcf7',
};
const RUN_COLOUR = '#c4271c';
const MAX_LINES = 12;
const MAX_WIDTH = 64;

/** With a `layout`, the text is good only for drawing: its edges need not be the model's. */
export function toDot(
  { graph, highlight, caption = captionOf(graph) }: Drawing,
  budget: Budget,
  layout?: Layout,
): string {
  const run = highlight
    ? [...highlight.nodes, ...(highlight.loopStart === null ? [] : [highlight.nodes[highlight.loopStart]])]
    : [];
  const runNodes = new Set(run);
  const runEdges = new Set(run.slice(1).map((node, i) => `${run[i]} ${node}`));
  const emphasis = (isOnRun: boolean): string[] => (isOnRun ? [`color="${RUN_COLOUR}"`, 'penwidth=2.2'] : []);
  const { initial } = graph.graph();

  const nodes = graph.nodes().map((node) => {
    budget.spend(64);
    const state = graph.node(node);
    const attributes = [
      `id="s${node}"`,
      `label=<${stateLabel(node, state, node === initial)}>`,
      ...(FILLS[state.status] === FILLS.running ? [] : [`fillcolor="${FILLS[state.status]}"`]),
      ...(state.status === 'terminated' ? ['peripheries=2'] : []),
      ...(state.inexact || state.undetermined ? ['style="rounded,filled,dashed"'] : []),
      ...emphasis(runNodes.has(node)),
    ];
    return `  s${node} [${attributes.join(', ')}];`;
  });
  const edges = graph.edges().map(({ v, w }) => {
    budget.spend(32);
    const edge = graph.edge(v, w);
    const attributes = [
      `id="e${v}_${w}"`,
      ...(edge.steps.length > 0 ? [`label=<${edgeLabel(edge)}>`] : []),
      ...(edge.uncertain ? ['style=dashed'] : []),
      ...emphasis(runEdges.has(`${v} ${w}`)),
      ...(runEdges.has(`${v} ${w}`) ? ['weight=20'] : []),
    ];
    return edgeStatement(v, w, attributes.join(', '), layout?.routeOf(v, w) ?? 'down');
  });
  return [
    'digraph model {',
    `  graph [fontname="Helvetica", fontsize=12, labelloc=t, ranksep=0.3${caption === '' ? '' : `, label=<${text(caption, 200)}<br/> >`}];`,
    ...(layout?.settings ? [`  graph [${layout.settings}];`] : []),
    `  node [fontname="Helvetica", fontsize=11, shape=box, style="rounded,filled", fillcolor="${FILLS.running}", color="#59636e", margin="0.14,0.06"];`,
    '  edge [fontname="Courier", fontsize=10, color="#59636e", arrowsize=0.7];',
    ...(graph.hasNode(initial)
      ? ['  start [shape=point, width=0.1, fillcolor="#59636e"];', `  start -> s${initial};`]
      : []),
    ...nodes,
    ...edges,
    '}',
    '',
  ].join('\n');
}

function edgeStatement(v: string, w: string, attributes: string, route: Route): string {
  switch (route) {
    case 'down':
      return `  s${v} -> s${w} [${attributes}];`;
    case 'up':
      return `  s${w} -> s${v} [${attributes}, dir=back];`;
    case 'connector': {
      const look = 'shape=plain, style="", fontsize=10, fontcolor="#0b5cad"';
      return `  j${v}_${w} [class=connector, label="to #${w}", ${look}];\n  s${v} -> j${v}_${w} [${attributes}];`;
    }
  }
}

function captionOf(graph: ModelGraph): string {
  const { program, exact } = graph.graph();
  return `${program}: ${counted(graph.nodeCount(), 'state')}, ${exact ? 'exact' : 'inexact (dashed parts may not be real)'}`;
}

function stateLabel(node: string, state: ModelState, isInitial: boolean): string {
  const places = [
    ...groupBy(
      state.positions.filter((position) => !isRule(position)),
      (position) => position.process,
    ),
  ].map(([owner, positions]) => {
    const lines = [...new Set(positions.map(({ line }) => line))].sort((a, b) => a - b);
    const labels = [...new Set(positions.flatMap((position) => position.labels))].map((label) => ` @${label}`);
    return `${owner === undefined ? '' : `${owner}: `}${lines.length > 1 ? 'lines' : 'line'} ${lines.join(', ')}${labels.join('')}`;
  });
  const marks = [
    `#${node}`,
    ...(isInitial ? ['initial'] : []),
    ...(state.inexact ? ['inexact'] : state.undetermined ? ['undetermined'] : []),
    ...(state.merged ? [counted(state.merged, 'state')] : []),
  ];
  const facts = shortened(state.facts)
    .map((fact) => text(fact))
    .join('<br/>');
  const headings = FILLS[state.status] === FILLS.running ? places : [state.status, ...places];
  return [
    `<font point-size="8" color="#59636e">${marks.join(', ')}</font>`,
    ...shortened(headings).map((heading) => `<b>${text(heading)}</b>`),
    ...(facts === '' ? [] : [`<font face="Courier" point-size="10">${facts}</font>`]),
  ].join('<br/>');
}

function edgeLabel({ steps }: ModelEdge): string {
  const lines = steps.map(({ process: owner, statement, branch }) => {
    if (isRule({ process: owner, statement })) return owner ?? '';
    return `${owner === undefined ? '' : `${owner}: `}${clipped(statement, MAX_WIDTH - 20)}${branch === undefined ? '' : `: ${branch}`}`;
  });
  return shortened([...new Set(lines)])
    .map((line) => ` ${text(line)} <br align="left"/>`)
    .join('');
}

function shortened(lines: readonly string[]): readonly string[] {
  return lines.length <= MAX_LINES
    ? lines
    : [...lines.slice(0, MAX_LINES - 1), `and ${lines.length - MAX_LINES + 1} more`];
}

/** Graphviz reads `\N` and the like as variables, even in these labels. */
function text(content: string, width = MAX_WIDTH): string {
  return escapeMarkup(clipped(oneLine(content), width)).replaceAll('\\', '\\\\');
}
