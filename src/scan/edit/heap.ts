// How much of the JavaScript heap is left. A host aborts the whole process when it runs out, so `split` stops short of that.

/** V8's own use, and garbage that is yet to be collected, take the rest. */
const USABLE_SHARE = 0.7;
const MIB = 1024 * 1024;

interface Host {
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
function sizeFlag({ env, execArgv = [] }: NodeJS.Process, name: string): number | undefined {
  const flags = `${env?.NODE_OPTIONS} ${execArgv.join(' ')}`.replaceAll('_', '-').split(`--${name}=`);
  return flags.length > 1 ? Number.parseInt(flags[flags.length - 1], 10) * MIB || undefined : undefined;
}

/** Undefined where asking throws. A host may have a function only to throw from it, or may want a permission first. */
function ask<Answer>(question: () => Answer): Answer | undefined {
  try {
    return question();
  } catch {
    return undefined;
  }
}

/**
 * The limit that V8 reports takes in the young generation, where nothing can stay. By default that is a small share. But
 * beside a small old generation it is most of the limit, and only the settings say so.
 */
function oldGenerationLimit(process: NodeJS.Process, wholeLimit: number): number {
  const workerMiB = process.getBuiltinModule('node:worker_threads').resourceLimits?.maxOldGenerationSizeMb ?? Infinity;
  const young = (sizeFlag(process, 'max-semi-space-size') ?? 0) * 3;
  return Math.min(wholeLimit - young, sizeFlag(process, 'max-old-space-size') ?? workerMiB * MIB);
}

function heapOfNode(process: NodeJS.Process): Heap | undefined {
  const v8 = process.getBuiltinModule('node:v8');
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  // workerd has the module, but answers 0 to everything.
  if (!limit) return undefined;
  const young = ask(() => v8.getHeapSpaceStatistics().find((space) => space.space_name === 'new_space'));
  const usable = (ask(() => oldGenerationLimit(process, limit)) ?? limit) * USABLE_SHARE;
  return { used, young: young?.space_used_size ?? 0, usable };
}

function heapOfChromium({ performance }: Host): Heap | undefined {
  const { usedJSHeapSize: used = 0, jsHeapSizeLimit: limit } = performance?.memory ?? {};
  return limit ? { used, young: 0, usable: limit * USABLE_SHARE } : undefined;
}

/** Undefined if the host does not say. */
export function measureHeap(): Heap | undefined {
  return ask(() => heapOfNode(globalThis.process)) ?? ask(() => heapOfChromium(globalThis as Host));
}
