// How much of the JavaScript heap is left. A host aborts the whole process when it runs out, so `split` stops short of that.

/** V8's own use, and garbage that is yet to be collected, take the rest. */
const USABLE_SHARE = 0.7;
const MIB = 1024 * 1024;

interface Host {
  process?: Partial<NodeJS.Process>;
  performance?: { memory?: { usedJSHeapSize: number; jsHeapSizeLimit: number } };
}

export interface Heap {
  /** The bytes in use; and of those, the ones in the young generation, which are mostly garbage. */
  readonly used: number;
  readonly young: number;
  /** The most that lasting objects should take. */
  readonly usable: number;
}

/** The last value of one of V8's size flags, in bytes. */
function sizeFlag({ env, execArgv = [] }: Partial<NodeJS.Process>, name: string): number | undefined {
  const flags = `${env?.NODE_OPTIONS} ${execArgv.join(' ')}`.replaceAll('_', '-').split(`--${name}=`);
  return flags.length > 1 ? Number.parseInt(flags[flags.length - 1], 10) * MIB || undefined : undefined;
}

/**
 * The limit that V8 reports takes in the young generation, where nothing can stay. By default that is a small share. But
 * beside a small old generation it is most of the limit, and only the settings say so.
 */
function oldGenerationLimit(process: Partial<NodeJS.Process>, wholeLimit: number): number {
  const workerMiB =
    process.getBuiltinModule?.('node:worker_threads').resourceLimits?.maxOldGenerationSizeMb ?? Infinity;
  try {
    const young = (sizeFlag(process, 'max-semi-space-size') ?? 0) * 3;
    return Math.min(wholeLimit - young, sizeFlag(process, 'max-old-space-size') ?? workerMiB * MIB);
  } catch {
    // Deno lets a program read its environment only by permission.
    return wholeLimit;
  }
}

/** Undefined if the host does not say. */
export function measureHeap(): Heap | undefined {
  const { process, performance } = globalThis as Host;
  const v8 = process?.getBuiltinModule?.('node:v8');
  if (!process || !v8) {
    const memory = performance?.memory;
    return memory && { used: memory.usedJSHeapSize, young: 0, usable: memory.jsHeapSizeLimit * USABLE_SHARE };
  }
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  // Bun and some versions of Deno have this function only to throw from it.
  const spaces = process.versions?.bun || process.versions?.deno ? [] : v8.getHeapSpaceStatistics();
  const young = spaces.find((space) => space.space_name === 'new_space')?.space_used_size ?? 0;
  return { used, young, usable: oldGenerationLimit(process, limit) * USABLE_SHARE };
}
