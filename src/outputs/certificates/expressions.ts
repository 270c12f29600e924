/** Terms and conditions in SMT-LIB. */
import type { Application, Condition, Term } from '../../language/program/ir.js';
import { combinations, range } from '../../support/collections.js';
import { nary, type SmtVocabulary, type Updates } from './vocabulary.js';

/** A point within a step: when control gets there, and what it has written by then. */
export interface Flow {
  readonly condition: string;
  readonly updates: Updates;
}

/** Where in a step an expression is evaluated. A fact of an invariant has no scene. */
export interface Scene extends Flow {
  /** The step's calls of `fresh()` so far, and what they mean for the values that it meets. */
  readonly history: { readonly facts: string[]; draws: number };
}

export class SmtExpressions {
  constructor(private readonly vocabulary: SmtVocabulary) {}

  condition(condition: Condition, scene?: Scene): string {
    const { vocabulary } = this;
    switch (condition.kind) {
      case 'choice':
        return vocabulary.unknown('Bool');
      case 'comparison':
      case 'order': {
        const sign = condition.kind === 'order' ? condition.operator : condition.equal ? '=' : 'distinct';
        return `(${sign} ${this.term(condition.left, scene)} ${this.term(condition.right, scene)})`;
      }
      case 'same-maps': {
        const keys = range(condition.arity).map(() => this.term({ kind: 'choice' }, scene));
        return `(= ${condition.maps.map((map) => this.met(vocabulary.select(vocabulary.variable(map, scene?.updates), keys), scene)).join(' ')})`;
      }
      case 'relation':
        return this.application(condition, scene);
      case 'not':
        return `(not ${this.condition(condition.operand, scene)})`;
      case 'and':
      case 'or': {
        let reached = scene;
        const operands = condition.operands.map((operand) => {
          const text = this.condition(operand, reached);
          reached = this.given(reached, condition.kind === 'and' ? text : `(not ${text})`);
          return text;
        });
        return nary(condition.kind, operands);
      }
      case 'implies':
      case 'iff': {
        const first = this.condition(condition.operands[0], scene);
        const isImplication = condition.kind === 'implies';
        return `(${isImplication ? '=>' : '='} ${first} ${this.condition(condition.operands[1], isImplication ? this.given(scene, first) : scene)})`;
      }
      default:
        throw new Error(`a program has no condition of kind '${condition.kind}'`);
    }
  }

  term(term: Term, scene?: Scene): string {
    const { vocabulary } = this;
    const variable = (own: number): string => vocabulary.variable(own, scene?.updates);
    switch (term.kind) {
      case 'variable':
        return vocabulary.program.variables.at(term.variable)?.kind === 'constant'
          ? this.met(variable(term.variable), scene)
          : variable(term.variable);
      case 'map':
        return variable(term.map);
      case 'literal':
        return this.met(vocabulary.literal(term.value), scene);
      case 'choice':
        return this.met(vocabulary.unknown('Value'), scene);
      case 'application':
        return this.met(this.application(term, scene), scene);
      case 'lookup':
        return this.met(
          vocabulary.select(
            variable(term.map),
            term.keys.map((key) => this.term(key, scene)),
          ),
          scene,
        );
      case 'element': {
        const keys = term.keys.map((key) => vocabulary.abbreviate('Value', this.term(key, scene)));
        // Under any other key the cell is unknown, so nothing rests on the keys being among the array's.
        return combinations(term.array.keys).reduceRight((rest, own, place) => {
          const isHit = nary(
            'and',
            keys.map((key, i) => `(= ${key} ${this.term(own[i])})`),
          );
          return vocabulary.abbreviate('Value', `(ite ${isHit} ${variable(term.array.cells[place])} ${rest})`);
        }, vocabulary.unknown('Value'));
      }
      case 'conditional':
        return this.either(this.condition(term.test, scene), term.whenTrue, term.whenFalse, scene);
      case 'one-of': {
        const { options } = term;
        if (options.length === 1) return this.term(options[0], scene);
        const [first, second] = [options.slice(0, options.length >> 1), options.slice(options.length >> 1)];
        return this.either(
          vocabulary.unknown('Bool'),
          { ...term, options: first },
          { ...term, options: second },
          scene,
        );
      }
      case 'fresh': {
        const value = vocabulary.unknown('Value');
        scene?.history.facts.push(
          `(drawn ${value})`,
          `(= (birth ${value}) ${vocabulary.clock(++scene.history.draws)})`,
        );
        return value;
      }
    }
  }

  private either(test: string, whenTrue: Term, whenFalse: Term, scene?: Scene): string {
    const short = scene ? this.vocabulary.abbreviate('Bool', test) : test;
    return `(ite ${short} ${this.term(whenTrue, this.given(scene, short))} ${this.term(whenFalse, this.given(scene, `(not ${short})`))})`;
  }

  private application({ symbol, args }: Omit<Application, 'kind'>, scene?: Scene): string {
    const { vocabulary } = this;
    const [first, ...rest] = args.map((arg) => this.term(arg, scene));
    if (symbol === vocabulary.met) return `(<= (birth ${first}) clock)`;
    if (symbol === vocabulary.drawn) return `(drawn ${first})`;
    if (symbol === vocabulary.untouched) {
      return `(forall ((key Value)) (=> (and (drawn key) (> (birth key) clock)) (= (select ${first} key) ${rest[0]})))`;
    }
    const { symbols } = vocabulary.program;
    if (symbols[symbol].role === 'select') return vocabulary.select(first, rest);
    if (symbols[symbol].role === 'store') return vocabulary.store(first, rest.slice(0, -1), rest[rest.length - 1]);
    if (symbols[symbol].role === 'fill') return vocabulary.filled(symbols[symbol - 2].arity - 1, first);
    return `(${[vocabulary.symbols[symbol], first, ...rest].join(' ')})`;
  }

  /** Only `fresh()` cares which parts of an expression are evaluated. */
  private given(scene: Scene | undefined, test: string): Scene | undefined {
    if (!scene || !this.vocabulary.hasHistory) return scene;
    return { ...scene, condition: this.vocabulary.abbreviate('Bool', nary('and', [scene.condition, test])) };
  }

  private met(text: string, scene?: Scene): string {
    const { vocabulary } = this;
    if (!scene || !vocabulary.hasHistory) return text;
    const value = vocabulary.abbreviate('Value', text);
    scene.history.facts.push(`(=> ${scene.condition} (<= (birth ${value}) ${vocabulary.clock(scene.history.draws)}))`);
    return value;
  }
}
