import type { PageData, PageRun, PageStep } from './page-data.js';
import type { PageParts } from './page-parts.js';

/** Runs in the browser. The page holds this function's text, so it can use nothing from outside itself. */
export function runPage({ properties, first }: PageData, parts: PageParts): void {
  const all = (selector: string, within: ParentNode = document): HTMLElement[] => [
    ...within.querySelectorAll<HTMLElement>(selector),
  ];
  const one = (selector: string): HTMLElement => all(selector)[0];
  const { element } = parts;
  const sources = all('.source');
  let chosen = first;
  let index = 0;

  /** Scrolls one pane, and not the page with it. */
  function reveal(target: Element | undefined, pane: HTMLElement, isSideways = false): void {
    if (!target) return;
    target.classList.add('current');
    const [inner, outer] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) {
      pane.scrollTop += inner.top - outer.top - Math.max(0, outer.height - inner.height) / 2;
    }
    if (isSideways) pane.scrollLeft += inner.left + inner.width / 2 - outer.left - outer.width * 0.6;
  }

  function choose(property: number): void {
    const isSameRun = properties[chosen].group === properties[property].group;
    chosen = property;
    const { heading, note, run } = properties[property];
    all('.property').forEach((button, i) => button.setAttribute('aria-pressed', String(i === property)));
    one('#heading').textContent = heading;
    one('#note').textContent = note;
    one('#findings').replaceChildren(...(run?.findings ?? []).map(parts.finding));
    for (const part of all('.needs-trace')) part.hidden = !run;
    one('#graph').replaceChildren((one(`#picture-${property}`) as HTMLTemplateElement).content.cloneNode(true));
    const list = one('#steps');
    list.replaceChildren(...(run ? parts.start(run) : []));
    run?.steps.forEach((_, i) => list.appendChild(parts.step(run, i)).addEventListener('click', () => show(i)));
    show(isSameRun ? index : 0);
  }

  function show(wanted: number): void {
    for (const marked of all('.current')) marked.classList.remove('current');
    for (const badge of all('.source .badge')) badge.remove();
    for (const mark of all('.source mark')) mark.replaceWith(mark.textContent);
    const { run } = properties[chosen];
    if (!run) return;
    const { steps, loopStart } = run;
    const goesRound = wanted >= steps.length && loopStart !== null;
    index = wanted >= steps.length ? (loopStart ?? steps.length - 1) : Math.max(0, wanted);
    one('#position').textContent = positionIn(run);
    (one('#back') as HTMLButtonElement).disabled = index === 0;
    (one('#forward') as HTMLButtonElement).disabled = index === steps.length - 1 && (loopStart ?? index) === index;
    markSource(steps[index]);
    reveal(all('#steps .step').at(index), one('#steps'));
    reveal(all(`#graph #s${run.states.at(index) ?? ''}`).at(0), one('#graph'), true);
    showTable(run);
    showFacts(steps[goesRound ? steps.length - 1 : Math.max(0, index - 1)].facts, steps[index].facts);
  }

  function positionIn({ steps, loopStart }: PageRun): string {
    const { process: owner, isTaken, status } = steps[index];
    const count = steps.filter((step) => step.isTaken).length;
    if (!isTaken) return `The end${status === 'running' ? '' : `: ${status}`}`;
    return `Step ${index + 1} of ${count}${owner ? `, ${owner} moves` : ''}${index === loopStart ? ', start of the loop' : ''}`;
  }

  function markSource({ source, line, ran, badges, status }: PageStep): void {
    const lineIn = (pane: number, number: number | 'end'): HTMLElement | undefined =>
      all(`[data-line="${number}"]`, sources[pane]).at(0);
    const touched = ran.flatMap(({ line: from, end }) =>
      Array.from({ length: end.line - from + 1 }, (_, i) => from + i),
    );
    for (const number of new Set(touched)) {
      const text = lineIn(source, number)?.querySelector('.text');
      text?.replaceChildren(...parts.marked(text.textContent, number, ran));
    }
    for (const badge of badges) {
      lineIn(badge.source, badge.line)
        ?.querySelector('.text')
        ?.append(element('span', 'badge', badge.name));
    }
    if (status === 'terminated') sources.forEach((pane, i) => reveal(lineIn(i, 'end'), pane));
    if (line === null) return;
    // The last statement first, so that all of a short rule comes into view.
    const end = lineIn(source, ran.at(-1)?.line ?? line);
    reveal(end, sources[source]);
    end?.classList.remove('current');
    reveal(lineIn(source, line), sources[source]);
  }

  function showTable(run: PageRun): void {
    const pane = one('#variables');
    const { scrollTop } = pane;
    pane.replaceChildren(parts.table(run, index, show));
    pane.scrollTop = scrollTop;
    reveal(all('thead .current', pane).at(0), pane, true);
  }

  function showFacts(before: readonly string[], now: readonly string[]): void {
    const items = [
      ...now.map((fact) => element('li', before.includes(fact) ? '' : 'added', fact)),
      ...before.filter((fact) => !now.includes(fact)).map((fact) => element('li', 'removed', fact)),
    ];
    one('#facts').replaceChildren(...(items.length > 0 ? items : [element('li', 'none', 'nothing is known')]));
  }

  const moves: Record<string, () => void> = {
    Home: () => show(0),
    ArrowLeft: () => show(index - 1),
    ArrowRight: () => show(index + 1),
    End: () => show((properties[chosen].run?.steps.length ?? 1) - 1),
  };
  for (const button of all('[data-key]')) button.addEventListener('click', moves[button.dataset.key ?? '']);
  document.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(moves, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    moves[event.key]();
  });
  all('.property').forEach((button, i) => button.addEventListener('click', () => choose(i)));
  choose(first);
}
