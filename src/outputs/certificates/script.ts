/** The parts of an SMT-LIB script. */
import { clipped } from '../../support/wording.js';
import { oneLine } from '../text.js';

export function comment(text: string): string {
  return `; ${clipped(oneLine(text), 1000)}`;
}

/** `declarations` last only as long as the check. */
export function check(title: string, assertions: readonly string[], declarations: readonly string[] = []): string {
  const lines = assertions.filter((assertion) => assertion !== 'true').map((assertion) => `(assert ${assertion})`);
  return [comment(title), '(push 1)', ...declarations, ...lines, '(check-sat)', '(pop 1)'].join('\n');
}
