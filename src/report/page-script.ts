import type { PageData } from './page-data.js';

/** Runs in the browser. The page holds this function's text, so it can use nothing from outside itself. */
export function runPage({ properties, first }: PageData): void {
  const all = (selector: string): HTMLElement[] => [...document.querySelectorAll<HTMLElement>(selector)];
  const one = (selector: string): HTMLElement => all(selector)[0];
  let chosen = first;
  let index = 0;

  function element(tag: string, text: string, className = ''): HTMLElement {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function fill(selector: string, items: readonly HTMLElement[], otherwise: string): void {
    one(selector).replaceChildren(...(items.length > 0 ? items : [element('li', otherwise, 'none')]));
  }

  /** Scrolls one pane, and not the page with it. */
  function reveal(target: Element | undefined, pane: HTMLElement): void {
    if (!target) return;
    const [inner, outer] = [target.getBoundingClientRect(), pane.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) {
      pane.scrollTop += inner.top + inner.height / 2 - outer.top - outer.height / 2;
    }
    if (target instanceof SVGElement) pane.scrollLeft += inner.left + inner.width / 2 - outer.left - outer.width / 2;
  }

  function choose(property: number): void {
    chosen = property;
    const { heading, note, trace, tables } = properties[property];
    all('.property').forEach((button, i) => button.setAttribute('aria-pressed', String(i === property)));
    one('#heading').textContent = heading;
    one('#note').textContent = note;
    for (const part of all('.needs-trace')) part.hidden = !trace;
    one('#graph').replaceChildren((one(`#picture-${property}`) as HTMLTemplateElement).content.cloneNode(true));
    fill(
      '#tables',
      tables.map((entry) => element('li', entry)),
      trace?.concrete ? 'none' : 'no table for a loop',
    );
    const rows = (trace?.steps ?? []).map(({ line, process: owner, statement, branch, status }, i) => {
      const text = `${owner ? `${owner}: ` : ''}${statement ?? status}${branch ? ` → ${branch}` : ''}`;
      const row = element('li', '', i >= (trace?.loopStart ?? Infinity) ? 'in-loop' : '');
      row.append(element('span', String(line ?? ''), 'number'), text);
      if (i === trace?.loopStart) row.append(element('span', 'loop starts here', 'badge'));
      row.addEventListener('click', () => show(i));
      return row;
    });
    one('#steps').replaceChildren();
    for (const row of rows) one('#steps').append(row);
    show(0);
  }

  function show(wanted: number): void {
    for (const marked of all('.current')) marked.classList.remove('current');
    for (const badge of all('#source .badge')) badge.remove();
    const { trace, path } = properties[chosen];
    if (!trace) return;
    const { steps, loopStart, concrete } = trace;
    const previous = index;
    index = wanted >= steps.length ? (loopStart ?? steps.length - 1) : Math.max(0, wanted);
    const step = steps[index];
    const mover =
      step.process && (index < steps.length - 1 || (loopStart !== null && step.status === 'running'))
        ? `, ${step.process} moves`
        : '';
    one('#position').textContent =
      `Step ${index + 1} of ${steps.length}${mover}${step.status === 'running' ? '' : `, ${step.status}`}${index === loopStart ? ', start of the loop' : ''}`;
    (one('#back') as HTMLButtonElement).disabled = index === 0;
    (one('#forward') as HTMLButtonElement).disabled = index === steps.length - 1 && (loopStart ?? index) === index;

    const line =
      step.line ?? (step.status === 'failed' ? steps.findLast((earlier) => earlier.line !== null)?.line : null);
    for (const position of step.positions ?? []) {
      if (position.process) one(`#line-${position.line} .text`).append(element('span', position.process, 'badge'));
    }
    const marks: [string, string][] = [
      [`#line-${line ?? 'end'}`, '#source'],
      [`#steps > :nth-child(${index + 1})`, '#steps'],
      [`#graph #s${path?.states[index] ?? ''}`, '#graph'],
    ];
    for (const [selector, pane] of marks) {
      const target = all(selector).at(0);
      target?.classList.add('current');
      reveal(target, one(pane));
    }

    const before = steps[wanted >= steps.length && loopStart !== null ? previous : Math.max(0, index - 1)].facts;
    const lost = before.filter((fact) => !step.facts.includes(fact)).map((fact) => element('li', fact, 'removed'));
    fill(
      '#facts',
      [...step.facts.map((fact) => element('li', fact, before.includes(fact) ? '' : 'added')), ...lost],
      'nothing is known',
    );

    const writes = concrete
      ? [concrete.variables, concrete.init.assigned, ...concrete.steps.slice(0, index).map(({ assigned }) => assigned)]
      : [];
    const values = new Map(writes.flatMap((written) => Object.entries(written)));
    const isNew = (name: string): boolean => index > 0 && Object.hasOwn(writes[writes.length - 1], name);
    const shown = [...values].map(([name, value]) => element('li', `${name} = ${value}`, isNew(name) ? 'added' : ''));
    fill('#values', shown, concrete ? 'any values will do' : 'no values for a loop');
  }

  const moves: Record<string, () => void> = {
    Home: () => show(0),
    ArrowLeft: () => show(index - 1),
    ArrowRight: () => show(index + 1),
    End: () => show((properties[chosen].trace?.steps.length ?? 1) - 1),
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
