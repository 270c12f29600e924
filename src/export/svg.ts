/** Graphviz, compiled to WebAssembly. It is large, so it is loaded only when a picture is wanted. */
export async function svgRenderer(): Promise<(dot: string) => string> {
  const { instance } = await import('@viz-js/viz');
  const viz = await instance();
  return (dot) => viz.renderString(dot, { format: 'svg' });
}
