/** The program's own statements in SMT-LIB. Nothing here knows of the abstraction. */
import type { Action, Assignment, Program, Target } from '../../language/program/ir.js';
import { cached, combinations } from '../../support/collections.js';
import { SmtExpressions, type Flow, type Scene } from './expressions.js';
import { nary, SmtVocabulary, type Definition, type Updates } from './vocabulary.js';

export interface EncodedStep {
  readonly exits: (Flow & { readonly target: number })[];
  readonly failures: { readonly assertion: number; readonly condition: string }[];
  /** The end of the actions, which only `init` reaches. */
  readonly end: Flow;
  /** What `fresh()` means for the values that the step meets, and how often the step may call it. */
  readonly given: string;
  readonly draws: number;
  /** The unknown values and the abbreviations that the texts use. */
  readonly introduced: readonly Definition[];
}

export class SmtEncoder {
  readonly vocabulary: SmtVocabulary;
  readonly expressions: SmtExpressions;
  private readonly steps = new Map<number, EncodedStep>();

  constructor(program: Program) {
    this.vocabulary = new SmtVocabulary(program);
    this.expressions = new SmtExpressions(this.vocabulary);
  }

  stepAt(location: number): EncodedStep {
    return cached(this.steps, location, () => this.step(this.vocabulary.program.locations[location].body));
  }

  /** An await that does not pass changes no variable and no location, so it needs no exit. */
  step(actions: readonly Action[]): EncodedStep {
    const { vocabulary, expressions } = this;
    const known = vocabulary.definitions.length;
    const exits: EncodedStep['exits'] = [];
    const failures: EncodedStep['failures'] = [];
    const history: Scene['history'] = { facts: [], draws: 0 };
    let leaving: Flow[] = [];
    const given = ({ condition, updates }: Flow, test: string): Flow => ({
      condition: vocabulary.abbreviate('Bool', nary('and', [condition, test])),
      updates,
    });
    const joined = (flows: readonly Flow[]): Flow => flows.reduceRight((others, flow) => this.join(flow, others));

    const after = (flow: Flow, action: Action): Flow => {
      switch (action.kind) {
        case 'goto':
        case 'leave':
          if (action.kind === 'goto') exits.push({ ...flow, target: action.target });
          else leaving.push(flow);
          return { ...flow, condition: 'false' };
        case 'call': {
          const outer = leaving;
          leaving = [];
          const end = action.body.reduce(after, flow);
          const ends = [...leaving, end];
          leaving = outer;
          return joined(ends);
        }
        case 'assign':
          return { ...flow, updates: this.assigned(action, { ...flow, history }) };
        case 'branch': {
          const ends: Flow[] = [];
          let rest = flow;
          for (const arm of action.arms) {
            const test = expressions.condition(arm.test, { ...rest, history });
            ends.push(arm.body.reduce(after, given(rest, test)));
            rest = given(rest, `(not ${test})`);
          }
          return joined([...ends, action.otherwise.reduce(after, rest)]);
        }
        default: {
          const test = expressions.condition(action.condition, { ...flow, history });
          if (action.kind === 'assert') {
            failures.push({ assertion: action.assertion, condition: given(flow, `(not ${test})`).condition });
          }
          return given(flow, test);
        }
      }
    };

    const end = actions.reduce(after, { condition: 'true', updates: new Map() });
    const introduced = vocabulary.definitions.slice(known);
    return { end, exits, failures, given: nary('and', history.facts), draws: history.draws, introduced };
  }

  private assigned({ targets, values }: Assignment, scene: Scene): Updates {
    const { vocabulary, expressions } = this;
    const keys = targets.map((target) =>
      'keys' in target ? target.keys.map((key) => expressions.term(key, scene)) : [],
    );
    const results = values.map((value, i) => {
      const target: Target | undefined = targets.at(i);
      const sort = target?.kind === 'map' ? vocabulary.sortOf(target.map) : 'Value';
      return value.kind === 'choice' && target?.kind === 'map'
        ? vocabulary.unknown(sort)
        : vocabulary.abbreviate(sort, expressions.term(value, scene));
    });
    const updates = new Map(scene.updates);
    const set = (variable: number, value: string): void =>
      void updates.set(variable, vocabulary.abbreviate(vocabulary.sortOf(variable), value));
    targets.forEach((target, i) => {
      if (target.kind === 'variable') set(target.variable, results[i]);
      else if (target.kind === 'map') set(target.map, results[i]);
      else if (target.kind === 'lookup') {
        set(target.map, vocabulary.store(vocabulary.variable(target.map, updates), keys[i], results[i]));
      } else if (target.kind === 'every-cell') {
        set(target.map, vocabulary.filled(vocabulary.keyCountOf(target.map), results[i]));
      } else {
        combinations(target.array.keys).forEach((own, place) => {
          const cell = target.array.cells[place];
          const isHit = nary(
            'and',
            keys[i].map((key, k) => `(= ${key} ${expressions.term(own[k])})`),
          );
          set(
            cell,
            isHit === 'true' ? results[i] : `(ite ${isHit} ${results[i]} ${vocabulary.variable(cell, updates)})`,
          );
        });
      }
    });
    return updates;
  }

  /** Where two branches meet. At most one of them was taken. */
  private join(a: Flow, b: Flow): Flow {
    const { vocabulary } = this;
    if (a.condition === 'false' || b.condition === 'false') return a.condition === 'false' ? b : a;
    const updates = [...new Set([...a.updates.keys(), ...b.updates.keys()])].map((variable) => {
      const [ifA, ifB] = [vocabulary.variable(variable, a.updates), vocabulary.variable(variable, b.updates)];
      return [
        variable,
        ifA === ifB ? ifA : vocabulary.abbreviate(vocabulary.sortOf(variable), `(ite ${a.condition} ${ifA} ${ifB})`),
      ] as const;
    });
    return {
      condition: vocabulary.abbreviate('Bool', nary('or', [a.condition, b.condition])),
      updates: new Map(updates),
    };
  }
}
