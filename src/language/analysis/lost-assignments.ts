import type { Budget } from '../../support/budget.js';
import type { Program } from '../program/ir.js';
import { descendants, type Name, type Routine } from '../syntax/ast.js';
import { warningAt, type Warning } from '../syntax/diagnostic.js';
import { placeOf } from '../syntax/source.js';
import { liveBefore, liveVariables } from './liveness.js';

/** Arguments are passed by value, so `acquire(lock)` that sets its parameter locks a copy. */
export function lostAssignments({ locations }: Program, procedures: readonly Routine[], budget: Budget): Warning[] {
  const suspects = new Map<string, (Name | undefined)[]>();
  for (const { parameters, body } of procedures) {
    for (const statement of descendants([body])) {
      if (statement.kind !== 'assignment') continue;
      const names = statement.targets.map(({ kind, name }) =>
        kind === 'word' && parameters.some(({ text }) => text === name.text) ? name : undefined,
      );
      if (names.some((name) => name)) suspects.set(placeOf(statement.span), names);
    }
  }
  if (suspects.size === 0) return [];
  const isRead = new Map<Name, boolean>();
  const live = liveVariables(locations, () => budget.spend(16));
  for (const { body } of locations) {
    liveBefore(body, live, ({ targets, span }, later) => {
      (span && suspects.get(placeOf(span)))?.forEach((name, i) => {
        const target = targets[i];
        if (name && target.kind === 'variable') {
          isRead.set(name, isRead.get(name) === true || later.has(target.variable));
        }
      });
    });
  }
  return [...isRead]
    .filter(([, read]) => !read)
    .map(([{ text, span }]) =>
      warningAt(
        span,
        'lost-assignment',
        `'${text}' is a copy of the argument and is never read again, so this changes nothing for the caller; assign to a shared variable, or pass a key and write a map's cell`,
      ),
    );
}
