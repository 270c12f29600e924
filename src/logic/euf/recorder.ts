import type { Action } from '../../language/program/ir.js';
import type { Observer } from './observer.js';

export interface TestResult {
  readonly kind: Action['kind'];
  readonly result: boolean;
}

/** Notes how the machine's current run goes. Each run gets new lists, so those of an earlier one can be kept. */
export class Recorder implements Observer {
  answers: boolean[] = [];
  keyAnswers: boolean[] = [];
  tests: TestResult[] = [];

  started(): void {
    this.answers = [];
    this.keyAnswers = [];
    this.tests = [];
  }

  answered(answer: boolean, isOfKeys: boolean): void {
    (isOfKeys ? this.keyAnswers : this.answers).push(answer);
  }

  tested({ kind }: Action, result: boolean): void {
    this.tests.push({ kind, result });
  }
}
