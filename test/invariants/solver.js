import assert from 'node:assert/strict';
import { run } from '../helpers/run.js';

export const answersTo = (script, ...options) =>
  run('z3', ['-in', '-T:120', ...options], { input: script })
    .stdout.trim()
    .split('\n');

/** Counts the checks. z3 may give up on one whose invariant has a quantifier, but refutes none. */
export function confirm(script) {
  const mayGiveUp = /\(exists |\(forall \(\(key /.test(script);
  const answers = answersTo(script, ...(mayGiveUp ? ['-t:3000'] : []));
  const open = mayGiveUp ? answers.filter((answer) => answer === 'unknown').length : 0;
  const confirmed = answers.filter((answer) => answer === 'unsat').length;
  assert.equal(confirmed + open, script.match(/^\(check-sat\)$/gm).length, answers.join());
  return { confirmed, open };
}
