import { coloured, plain, type Paint } from '../../outputs/reports/terminal-text.js';
import type { Progress } from '../../support/budget.js';
import { withCommas } from '../../support/wording.js';

const NOTICEABLE_SECONDS = 0.5;
const ERASE_LINE = '\r\x1b[K';

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== 'dumb';
}

export function paintFor(stream: NodeJS.WriteStream): Paint {
  return isTerminal(stream) && !process.env.NO_COLOR ? coloured : plain;
}

/** One line on standard error, rewritten in place once a run has taken a second. */
export class ProgressLine {
  /** Called about ten times a second, once a run has taken long enough for the user to be waiting. */
  beforeUpdate: (() => void) | undefined;
  private isShown = false;
  private rungStart = { rung: 0, seconds: 0 };

  readonly update = ({ activity, rung, states, seconds }: Progress): void => {
    if (rung !== this.rungStart.rung) this.rungStart = { rung, seconds };
    if (seconds >= NOTICEABLE_SECONDS) this.beforeUpdate?.();
    if (seconds < 1 || !isTerminal(process.stderr)) return;
    const rate = Math.round(states / Math.max(0.1, seconds - this.rungStart.seconds));
    const megabytes = Math.round(process.memoryUsage.rss() / 2 ** 20);
    const text = `rung ${rung}, ${activity}: ${withCommas(states)} states, ${withCommas(rate)}/s, ${withCommas(megabytes)} MB, ${seconds.toFixed(0)} s`;
    process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
    this.isShown = true;
  };

  clear(): void {
    if (this.isShown) process.stderr.write(ERASE_LINE);
    this.isShown = false;
  }
}

/** A message that has no place in the input. */
export function complain(severity: 'error' | 'warning', message: string): void {
  process.stderr.write(
    `cupcheck: ${paintFor(process.stderr)(severity === 'error' ? 'red' : 'yellow', `${severity}:`)} ${message}\n`,
  );
}
