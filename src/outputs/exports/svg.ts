import type { Viz } from '@viz-js/viz';
import { during, LimitError, type Budget } from '../../support/budget.js';
import { cached } from '../../support/collections.js';
import { counted, withCommas } from '../../support/wording.js';
import { toDot, type Drawing } from './dot.js';
import { planLayout, type Layout } from './layout.js';

/** Past these, nobody can read the picture. */
const MAX_SVG_STATES = 500;
const MAX_SVG_EDGES = 1500;

export function isDrawable(states: number, edges: number): boolean {
  return states <= MAX_SVG_STATES && edges <= MAX_SVG_EDGES;
}

export function requireDrawable(states: number, edges: number): void {
  if (isDrawable(states, edges)) return;
  const size = `${counted(states, 'state')} and ${counted(edges, 'edge')}`;
  const limit = `${withCommas(MAX_SVG_STATES)} and ${withCommas(MAX_SVG_EDGES)}`;
  throw new LimitError(
    'size',
    `the model has ${size}, and SVG is limited to ${limit}; try --minimize, --trace, or --format dot`,
  );
}

/** Draws with one instance of Graphviz, which is of no more use once it has thrown a LimitError. */
export function svgRenderer(budget: Budget): (drawing: Drawing) => Promise<string> {
  let graphviz: Viz | undefined;
  // Properties without a run all have the same picture.
  const drawn = new Map<string, string>();
  const draw = async (drawing: Drawing, layout: Layout): Promise<string> => {
    const viz = (graphviz ??= await loadGraphviz());
    return during('drawing', budget, () => {
      budget.poll();
      const dot = toDot(drawing, budget, layout);
      return cached(drawn, dot, () => withTrueTitles(viz.renderString(dot, { format: 'svg' })));
    });
  };
  return async (drawing) => {
    const layout = planLayout(drawing.graph);
    try {
      return await draw(drawing, layout);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      // Graphviz's routing of edges has crashes of its own, and straight lines need none.
      graphviz = undefined;
      return draw(drawing, { ...layout, settings: `${layout.settings} splines=line` });
    }
  };
}

/** Graphviz titles an edge by the ends that it was given, which the layout may have changed. */
function withTrueTitles(svg: string): string {
  return svg.replace(/(<g id="e(\d+)_(\d+)" class="edge">\s*<title>)[^<]*/g, '$1s$2&#45;&gt;s$3');
}

/** Graphviz, compiled to WebAssembly. It is large, so it is loaded only when a picture is wanted. */
async function loadGraphviz(): Promise<Viz> {
  const { instance } = await import('@viz-js/viz');
  try {
    // Where this fails, Graphviz would too, but only after writing to the console.
    new WebAssembly.Memory({ initial: 1 });
    return await instance();
  } catch (error) {
    if (!/out of memory|could not allocate/i.test(String(error))) throw error;
    throw new LimitError(
      'memory',
      "Graphviz's WebAssembly cannot reserve its address space; raise 'ulimit -v', set NODE_OPTIONS=--disable-wasm-trap-handler, or export with --format dot",
    );
  }
}
