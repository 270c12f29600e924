import { groupBy, range } from '../../support/collections.js';
import { nearest, suggestion } from '../../support/wording.js';
import type * as Ast from '../syntax/ast.js';
import { END_ATOMS } from '../syntax/ast.js';
import { errorAt, warningAt, type InputError, type Warning } from '../syntax/diagnostic.js';
import { adviceOnOperator } from '../syntax/foreign-words.js';
import { tidyText } from '../syntax/scanner.js';
import { lineOf, type Span } from '../syntax/source.js';
import { may, must } from './conditions.js';
import { ExpressionLowering, noFields, type Scope } from './expressions.js';
import type { Condition, Program } from './ir.js';
import type { NameTable } from './names.js';

interface Step {
  readonly location: number;
  readonly thread: number;
  readonly span: Span;
}

/** What the names in a property mean. */
export class PropertyScope implements Scope {
  readonly lowering: ExpressionLowering;
  /** The variables that the properties name. */
  readonly mentioned = new Set<string>();
  readonly warnings: Warning[] = [];
  private readonly labelled: Map<string, { location: number; thread: number }[]>;
  private stepsByLine: Map<number, Step[]> | undefined;

  constructor(
    private readonly program: Program,
    private readonly names: NameTable,
  ) {
    this.lowering = new ExpressionLowering(names, this);
    const marks = program.locations.flatMap(({ labels, thread }, location) =>
      labels.map((label) => ({ label, location, thread })),
    );
    this.labelled = groupBy(marks, (mark) => mark.label);
  }

  variable(name: Ast.Name, isCondition = false): number {
    const { text, span } = name;
    this.mentioned.add(text);
    if (this.names.shared.has(text)) return this.names.sharedVariable(name);
    if (!this.names.has(text)) throw this.strayWord(name, isCondition);
    this.names.use(name, 'variable');
    const owner = this.program.threads.find(({ entry }) => this.program.locations[entry].frame.locals.has(text));
    throw errorAt(
      span,
      owner
        ? `'${text}' is local; name it with its process, as in '${owner.name}.${text}'`
        : `'${text}' is local to a procedure or a rule, and a property cannot name it`,
    );
  }

  noteMap(name: Ast.Name): void {
    if (!this.names.has(name.text)) throw this.strayWord(name, false);
  }

  noteSymbol({ name: { text, span }, args }: Ast.Application): void {
    if (this.names.has(text)) return;
    const role = this.names.roles.relations.has(text) ? 'relation' : 'function';
    const advice = role === 'relation' ? adviceOnOperator(text) : undefined;
    if (advice !== undefined) throw errorAt(span, advice);
    const known = this.names.symbols
      .filter((symbol) => ['function', 'relation'].includes(symbol.role) && symbol.arity > 0)
      .map(({ name }) => name);
    const spaced = unglued(text, known);
    const guess =
      spaced === undefined ? nearest(text, known) : `${spaced}(${args.map((arg) => tidyText(arg.span)).join(', ')})`;
    const question = guess === undefined ? '' : `; did you mean '${guess}'?`;
    const message = `the program has no ${role} '${text}', so it is a new symbol of which nothing is known`;
    this.warnings.push(warningAt(span, 'new-symbol', message + question));
  }

  privateVariable({ process: owner, name }: Ast.PrivateVariable): number {
    const { threads, locations } = this.program;
    const [thread] = this.threadsOf(owner);
    if (threads[thread].name !== owner.name.text) {
      throw errorAt(
        owner.name.span,
        `'${owner.name.text}' is a family; name one member, as in '${threads[thread].name}.${name.text}'`,
      );
    }
    const { locals } = locations[threads[thread].end].frame;
    const variable = locals.get(name.text);
    if (variable !== undefined) return variable;
    const label = this.program.labels.has(name.text) ? `; did you mean '@${owner.name.text}.${name.text}'?` : '';
    const advice = threads[thread].isRule
      ? '; those of a rule do not outlast its step'
      : label || suggestion(name.text, locals.keys());
    throw errorAt(name.span, `'${owner.name.text}' has no local '${name.text}'${advice}`);
  }

  atom(atom: Ast.PropertyAtom, mayCompareMaps: boolean): Condition {
    const { span } = atom;
    switch (atom.kind) {
      case 'end':
        return { kind: 'end', atom: atom.atom, span };
      case 'must':
        return { ...must(this.lowering.condition(atom.operand, mayCompareMaps)), span };
      case 'may':
        return { ...may(this.lowering.condition(atom.operand)), span };
      case 'label':
        return { kind: 'at', locations: new Set(this.locationsOf(atom.label, atom.process)), span };
    }
  }

  /** The process of this name, or all members of the family. */
  private threadsOf({ name: { text, span } }: Ast.Member): number[] {
    const { threads } = this.program;
    const found = range(threads.length).filter(
      (thread) => thread > 0 && [threads[thread].name, threads[thread].family].includes(text),
    );
    if (found.length > 0) return found;
    if (this.names.has(text)) throw errorAt(span, noFields(text));
    const members = threads
      .slice(1)
      .filter(({ family }) => text.startsWith(`${family}(`))
      .map(({ name }) => name);
    const advice =
      members.length > 1
        ? `; its family runs from ${members[0]} to ${members[members.length - 1]}`
        : suggestion(
            text,
            threads.slice(1).map(({ name }) => name),
          );
    throw errorAt(span, `the program has no process '${text}'${advice}`);
  }

  private locationsOf(label: Ast.Name, owner?: Ast.Member): number[] {
    const threads = owner && new Set(this.threadsOf(owner));
    const marksOf = (name: string): number[] =>
      (this.labelled.get(name) ?? []).filter(({ thread }) => threads?.has(thread) ?? true).map((mark) => mark.location);
    const isKnown = (name: string): boolean => (owner ? marksOf(name).length > 0 : this.program.labels.has(name));
    if (isKnown(label.text)) return marksOf(label.text);
    const position = positionNamed(label.text);
    if (position) {
      const { line, column } = position;
      const place = column === undefined ? `on line ${line}` : `on line ${line} at column ${column}`;
      const steps = this.stepsAt(line, column);
      if (steps.length === 0) throw errorAt(label.span, `no step of the program starts ${place}`);
      const own = steps.filter(({ thread }) => threads?.has(thread) ?? true);
      if (!owner || own.length > 0) return own.map(({ location }) => location);
      throw errorAt(label.span, `the first step that starts ${place} is no step of process '${owner.name.text}'`);
    }
    const known = [...this.program.labels.keys()].filter(isKnown);
    const [lacker, prefix] = owner ? [`process '${owner.name.text}'`, `@${owner.name.text}.`] : ['the program', '@'];
    throw errorAt(label.span, `${lacker} has no label '${label.text}'${suggestion(label.text, known, prefix)}`);
  }

  /** All copies of the step that starts there. Without a column, it is the leftmost of its line. */
  private stepsAt(line: number, column?: number): Step[] {
    const { locations, source } = this.program;
    this.stepsByLine ??= groupBy(
      locations
        .flatMap(({ span, thread }, location) => (span ? [{ location, thread, span }] : []))
        .sort((a, b) => a.span.start - b.span.start),
      ({ span }) => lineOf(span),
    );
    const copies = groupBy(this.stepsByLine.get(line) ?? [], ({ span }) => span.start);
    return [...copies].find(([start]) => column === undefined || source.columnAt(start) === column)?.[1] ?? [];
  }

  private strayWord({ text, span }: Ast.Name, isCondition: boolean): InputError {
    const variables = [...this.names.shared.keys()];
    if (!isCondition) return errorAt(span, `the program has no variable '${text}'${suggestion(text, variables)}`);
    if (this.program.labels.has(text)) return errorAt(span, `'${text}' is a label; did you mean '@${text}'?`);
    const words = [
      ...END_ATOMS,
      'true',
      'false',
      'processes',
      ...[...this.program.labels.keys()].map((label) => `@${label}`),
      ...variables,
    ];
    const guess = unglued(text, words) ?? nearest(text, words);
    return errorAt(span, `'${text}' is not a condition${guess === undefined ? '' : `; did you mean '${guess}'?`}`);
  }
}

/** `G F @p` for `GFp`, where what follows the operators is one of `known`. */
function unglued(text: string, known: readonly string[]): string | undefined {
  const letters = /^([AE]?[XFG])+/.exec(text)?.[0].split(/(?<=[XFG])/) ?? [];
  for (; letters.length > 0; letters.pop()) {
    const rest = text.slice(letters.join('').length);
    const meant = known.find((word) => word === rest || word === `@${rest}`);
    if (meant !== undefined) return [...letters, meant].join(' ');
  }
  return undefined;
}

/** Of a label such as `line12` or `line12_5`. */
export function positionNamed(label: string): { line: number; column?: number } | undefined {
  const [, line, column] = (/^line(\d+)(?:_(\d+))?$/.exec(label) ?? []) as (string | undefined)[];
  return line === undefined
    ? undefined
    : { line: Number(line), ...(column !== undefined && { column: Number(column) }) };
}
