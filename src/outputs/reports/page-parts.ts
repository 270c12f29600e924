import type { Finding, PageRun, PageStep } from './page-data.js';
import type { Row } from './trace-rows.js';

type Content = Node | string;

export interface PageParts {
  readonly element: (tag: string, className: string, ...children: Content[]) => HTMLElement;
  readonly finding: (finding: Finding) => HTMLElement;
  readonly start: (run: PageRun) => HTMLElement[];
  readonly step: (run: PageRun, index: number) => HTMLElement;
  /** The text of a line of the source, with the statements that ran marked. */
  readonly marked: (text: string, line: number, ran: PageStep['ran']) => Content[];
  /** The steps around `index`. A click on a column goes to its step. */
  readonly table: (run: PageRun, index: number, go: (index: number) => void) => HTMLElement;
}

/** Builds the parts of the page, in the browser. The page holds this function's text, so it can use nothing outside. */
export function pageParts(): PageParts {
  const [MAX_COLUMNS, MAX_ROWS] = [100, 300];

  function element(tag: string, className: string, ...children: Content[]): HTMLElement {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  }

  /** A line breaks between the items rather than within one. */
  function clause(word: string, items: readonly string[], className = ''): HTMLElement[] {
    if (items.length === 0) return [];
    const made = element('span', `clause ${className}`, word);
    items.forEach((item, i) => made.append(' ', element('span', 'piece', item + (i < items.length - 1 ? ',' : ''))));
    return [made];
  }

  function finding({ title, subject, clauses }: Finding): HTMLElement {
    const lines = clauses.map(([word, text]) =>
      element('div', '', element('span', 'word', word), ' ', element('code', '', text)),
    );
    return element('div', 'finding', element('b', '', title), ' ', element('code', '', subject), ...lines);
  }

  function line(number: string, told: readonly Content[], place = '', className = ''): HTMLElement {
    const cells = [element('span', 'number', number), element('span', 'told', ...told), element('span', 'word', place)];
    return element('div', `row ${className}`, ...cells);
  }

  function statement(row: Row, number: string): HTMLElement {
    const told = [
      ...(row.owner ? [element('b', '', row.owner), ' '] : []),
      row.text,
      ...(row.branch ? [' → ', element('b', '', row.branch)] : []),
      ...clause('for', row.members ? [row.members] : []),
      ...clause('⇒', row.changes, 'changes'),
      ...clause('where', row.where),
      ...clause('given', row.given),
    ];
    return line(number, told, `line ${row.line ?? ''}`, row.isInner ? 'inner' : '');
  }

  function start(run: PageRun): HTMLElement[] {
    return clause('Start with', run.start, 'changes').map((told) => element('li', 'start', line('', [told])));
  }

  function step({ steps, loopStart }: PageRun, index: number): HTMLElement {
    const { rows, isTaken, status } = steps[index];
    const lines = rows.map((row, i) => statement(row, isTaken && i === 0 ? String(index + 1) : ''));
    if (!isTaken) lines.unshift(line('', [element('i', '', status === 'running' ? 'the last state' : status)]));
    if (index === loopStart) lines[0].querySelector('.told')?.append(element('span', 'badge', 'loop starts here'));
    return element('li', index >= (loopStart ?? Infinity) ? 'step in-loop' : 'step', ...lines);
  }

  function marked(text: string, number: number, ran: PageStep['ran']): Content[] {
    const signs = Array.from(text);
    const ranges = ran
      .filter((each) => each.line <= number && number <= each.end.line)
      .map(({ line: first, column, end, branch = '' }) => ({
        from: first === number ? column - 1 : 0,
        to: end.line === number ? end.column - 1 : signs.length,
        branch,
      }))
      .sort((a, b) => a.from - b.from || Number(b.branch === 'fails') - Number(a.branch === 'fails'));
    const parts: Content[] = [];
    let done = 0;
    for (const { from, to, branch } of ranges) {
      // The copies that a `for` makes have one text.
      if (from < done) continue;
      parts.push(signs.slice(done, from).join(''), element('mark', branch, signs.slice(from, to).join('')));
      done = to;
    }
    return [...parts, signs.slice(done).join('')];
  }

  function table(
    { steps, histories, irrelevant, loopStart }: PageRun,
    index: number,
    go: (index: number) => void,
  ): HTMLElement {
    if (histories.length === 0) return element('p', 'none', 'The run has no variables.');
    // Column n has the values after n steps.
    const count = steps.filter(({ isTaken }) => isTaken).length + 1;
    const current = Math.min(index + 1, count - 1);
    const from = Math.max(0, Math.min(current - MAX_COLUMNS / 2, count - MAX_COLUMNS));
    const columns = Array.from({ length: Math.min(count, MAX_COLUMNS) }, (_, i) => from + i);
    const heads = columns.map((n) => {
      const title = n === 0 ? ['start'] : [String(n), element('small', '', steps[n - 1].process ?? '')];
      const head = element('th', n > (loopStart ?? Infinity) ? 'in-loop' : '', ...title);
      head.classList.toggle('current', n === current);
      head.addEventListener('click', () => go(n - 1));
      return head;
    });
    const changing = histories.filter(({ values }) =>
      values.some(([n]) => n >= Math.max(from, 1) && n < from + MAX_COLUMNS),
    );
    const shown = (histories.length > MAX_ROWS ? changing : histories).slice(0, MAX_ROWS);
    const faint = new Set(irrelevant);
    const rows = shown.map(({ name, values }) => {
      const news = new Map(values);
      let value = values.findLast(([n]) => n < from)?.[1] ?? '';
      const cells = columns.map((n) => {
        value = news.get(n) ?? value;
        const cell = element('td', n > 0 && news.has(n) ? 'added' : '', value);
        cell.classList.toggle('current', n === current);
        cell.classList.toggle('irrelevant', faint.has(value));
        return cell;
      });
      return element('tr', '', element('th', '', name), ...cells);
    });
    const head = element('thead', '', element('tr', '', element('th', ''), ...heads));
    const whole = element('table', '', head, element('tbody', '', ...rows));
    const missing = histories.length - shown.length;
    if (missing > 0) whole.prepend(element('caption', 'none', `${missing} more rows are in the JSON.`));
    return whole;
  }

  return { element, finding, start, step, marked, table };
}
