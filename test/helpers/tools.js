import test from 'ava';
import { run } from './run.js';

export const NUSMV = process.env.NUSMV ?? 'NuSMV';
export const pathOf = (tool) => run('sh', ['-c', 'command -v "$0"', tool]).stdout.trim();
export const isInstalled = (tool) => pathOf(tool) !== '';

/** A test that needs outside tools. Without them it is skipped, except in CI, which installs all but NuSMV. */
export function testWith(tools, title, body) {
  const missing = tools.filter((tool) => !isInstalled(tool));
  if (missing.length === 0) test.serial(title, body);
  else if (process.env.CI && !missing.includes(NUSMV)) test(title, (t) => t.fail(`${missing} must be installed`));
  else test.skip(`${title} (needs ${missing})`, body);
}
