/** What the JavaScript host can tell and do. Node's services are asked for and not imported, so a browser needs none. */

interface NodeServices {
  'node:os': { totalmem(): number };
  'node:v8': { getHeapStatistics(): { used_heap_size: number; external_memory: number; heap_size_limit: number } };
  'node:vm': { runInThisContext(code: string, options: object): unknown };
}

interface Host {
  readonly process?: { getBuiltinModule?<Name extends keyof NodeServices>(name: Name): NodeServices[Name] };
  /** Of the browsers, only Chromium has these two. */
  readonly performance?: { readonly memory?: { usedJSHeapSize: number } };
  readonly navigator?: { readonly deviceMemory?: number };
}

const host = globalThis as Host;

function service<Name extends keyof NodeServices>(name: Name): NodeServices[Name] | undefined {
  return host.process?.getBuiltinModule?.(name);
}

/** In bytes, with typed arrays. It is 0 if the host does not tell. */
export function memoryInUse(): number {
  const heap = service('node:v8')?.getHeapStatistics();
  return heap ? heap.used_heap_size + heap.external_memory : (host.performance?.memory?.usedJSHeapSize ?? 0);
}

export function machineMemory(): number {
  return service('node:os')?.totalmem() ?? (host.navigator?.deviceMemory ?? Infinity) * 2 ** 30;
}

export function nodeHeap(): { used: number; limit: number } | undefined {
  const heap = service('node:v8')?.getHeapStatistics();
  return heap && { used: heap.used_heap_size, limit: heap.heap_size_limit };
}

/** The longest delay that a timer can hold, in milliseconds: over three weeks. */
export const LONGEST_DELAY = 2 ** 31 - 1;

const WORK = 'cupcheck.work';
const STOPS = new Map<unknown, 'time' | 'interrupt'>([
  ['ERR_SCRIPT_EXECUTION_TIMEOUT', 'time'],
  ['ERR_SCRIPT_EXECUTION_INTERRUPTED', 'interrupt'],
]);

/**
 * Runs `work`, and stops it wherever it is, even in WebAssembly, once the time is over or on Ctrl-C. A timer or a signal
 * handler would have to wait for the event loop. Only Node can do this: elsewhere the work runs to its end.
 */
export function runStoppable<Result>(
  work: () => Result,
  { milliseconds = Infinity, onInterrupt = false },
): { result: Result } | { stoppedBy: 'time' | 'interrupt' } {
  const timeout = milliseconds <= LONGEST_DELAY ? Math.max(1, Math.ceil(milliseconds)) : undefined;
  const vm = timeout !== undefined || onInterrupt ? service('node:vm') : undefined;
  if (vm === undefined) return { result: work() };
  Reflect.set(globalThis, Symbol.for(WORK), work);
  try {
    const options = { timeout, breakOnSigint: onInterrupt, displayErrors: false };
    return { result: vm.runInThisContext(`globalThis[Symbol.for('${WORK}')]()`, options) as Result };
  } catch (error) {
    const stoppedBy = STOPS.get((error as { code?: unknown } | undefined)?.code);
    if (stoppedBy === undefined) throw error;
    return { stoppedBy };
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(WORK));
  }
}
