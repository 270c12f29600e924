// Times whole processes.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const GNU_TIME = '/usr/bin/time';

export const isInstalled = (tool) => spawnSync('sh', ['-c', 'command -v "$0"', tool]).status === 0;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time and peak memory of `command`, an array of words, and what it printed. Memory needs GNU time. */
export function measure(command, { cwd, runs }) {
  const [program, ...args] = existsSync(GNU_TIME) ? [GNU_TIME, '-f', 'peak %M', ...command] : command;
  const samples = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: /^peak (\d+)$/m.exec(stderr)?.[1] / 1024,
      output: stdout,
    };
  });
  return {
    seconds: median(samples.map(({ seconds }) => seconds)),
    megabytes: median(samples.map(({ megabytes }) => megabytes)),
    output: samples[0].output,
  };
}
