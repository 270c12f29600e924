import type { Action, Program } from '../program/ir.js';

/** In the place of a process. */
const SEVERAL = -1;

/** For each variable that the steps of processes use in this way, the one process that does, or SEVERAL. */
export function soleUsers({ locations }: Program, usedBy: (step: readonly Action[]) => number[]): Map<number, number> {
  const users = new Map<number, number>();
  for (const { body, thread } of locations) {
    for (const variable of thread > 0 ? usedBy(body) : []) {
      users.set(variable, (users.get(variable) ?? thread) === thread ? thread : SEVERAL);
    }
  }
  return users;
}
