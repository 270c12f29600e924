import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/**
 * In megabytes: half of what this process can have, which leaves room for a table to double. Stopping there gives
 * `unknown`, where the system would kill the process.
 */
export function defaultMaxMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, freeAddressSpace()) / 2 / 2 ** 20;
}

/** What `ulimit -v` leaves. Only Linux tells. */
function freeAddressSpace(): number {
  try {
    const limit = /^Max address space\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    const used = limit && /^VmSize:\s+(\d+) kB/m.exec(readFileSync('/proc/self/status', 'utf8'));
    return limit && used ? Number(limit[1]) - 1024 * Number(used[1]) : Infinity;
  } catch {
    return Infinity;
  }
}
