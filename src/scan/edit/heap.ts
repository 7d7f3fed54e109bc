/** V8's own use, and garbage that is yet to be collected, take the rest. */
const USABLE_SHARE = 0.7;

interface Host {
  process?: {
    getBuiltinModule?(name: 'v8'): { getHeapStatistics(): { used_heap_size: number; heap_size_limit: number } };
  };
  performance?: { memory?: { usedJSHeapSize: number; jsHeapSizeLimit: number } };
}

/** Whether this many more bytes would bring the heap near its end, where the host aborts. False if the host does not say. */
export function wouldExhaustHeap(bytes: number): boolean {
  const { process, performance } = globalThis as Host;
  const inNode = process?.getBuiltinModule?.('v8').getHeapStatistics();
  const used = inNode?.used_heap_size ?? performance?.memory?.usedJSHeapSize ?? 0;
  const limit = inNode?.heap_size_limit ?? performance?.memory?.jsHeapSizeLimit ?? Infinity;
  return used + bytes > limit * USABLE_SHARE;
}
