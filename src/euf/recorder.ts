import type { Action, Condition } from '../program/ir.js';
import type { Observer } from './symbolic-machine.js';

export interface TestResult {
  readonly kind: Action['kind'];
  readonly result: boolean;
}

/** See `Observer.learned`. */
export interface Lesson {
  readonly question: Condition;
  readonly answer: number;
}

/** Notes how the machine's current run goes. Each run gets new lists, so those of an earlier one can be kept. */
export class Recorder implements Observer {
  answers: boolean[] = [];
  keyAnswers: boolean[] = [];
  tests: TestResult[] = [];
  lessons: Lesson[] = [];

  started(): void {
    this.answers = [];
    this.keyAnswers = [];
    this.tests = [];
    this.lessons = [];
  }

  learned(question: Condition, answer: number): void {
    this.lessons.push({ question, answer });
  }

  answered(answer: boolean, isOfKeys: boolean): void {
    (isOfKeys ? this.keyAnswers : this.answers).push(answer);
  }

  tested({ kind }: Action, result: boolean): void {
    this.tests.push({ kind, result });
  }
}
