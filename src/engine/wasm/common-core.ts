// The instance of the core that most searches run in. Its arena is a cache of needles and sets, which is emptied when it is
// full. It grows if it is too small for those in use, and shrinks again when they have been collected.

import { NativeBuffer } from '../../common/node-buffer';
import { ARENA_BYTES, type Core, createCore, padded } from './core';
import { adoptModule, compileAhead } from './module';
import { compileCopierAhead } from './string-builtins';

/** The arena shrinks once it is this many times as large as the kernels for which it has grown. */
const MAX_SLACK = 8;

let common: Core | undefined;
/** Failing is slow, so only `init` tries again. */
let hasFailed = false;
/** The size of the live kernels that are a reason for the arena to be large. */
let neededBytes = 0;
let collected: FinalizationRegistry<number> | undefined;

export function commonCore(): Core | undefined {
  if (!common && !hasFailed) {
    common = createCore('common', ARENA_BYTES);
    hasFailed = !common;
  }
  return common;
}

export async function prepareCore(module: unknown): Promise<void> {
  if (module === undefined) await compileAhead();
  else adoptModule(module);
  hasFailed = false;
  if (!NativeBuffer && commonCore()) await compileCopierAhead();
}

/** Counts this many bytes as needed for as long as `owner` lives. */
export function noteNeeded(owner: object, size: number): void {
  neededBytes += size;
  if (typeof FinalizationRegistry === 'undefined') return;
  collected ??= new FinalizationRegistry(noteCollected);
  collected.register(owner, size);
}

function noteCollected(size: number): void {
  neededBytes -= size;
  // The kernels of one collection are reported one by one, so this waits for the last.
  void Promise.resolve().then(shrinkIfSlack);
}

function shrinkIfSlack(): void {
  const core = common as Core;
  if (core.arenaBytes <= Math.max(ARENA_BYTES, neededBytes * MAX_SLACK)) return;
  const smaller = createCore('common', Math.max(ARENA_BYTES, padded(neededBytes * 2)));
  if (smaller) core.moveTo(smaller);
}

/** The common instance, with an arena that can hold this much beside others for as long as `owner` lives; if there can be one. */
export function commonCoreFor(owner: object, size: number): Core | undefined {
  const core = commonCore();
  if (!core || size * 2 <= ARENA_BYTES) return core;
  if (size * 2 > core.arenaBytes) core.growArena(padded(size * 2));
  if (size > core.arenaBytes) return undefined;
  noteNeeded(owner, size);
  return core;
}

/** An arena that is full, and mostly of kernels that were pushed out of it before, is too small for those in use. */
export function growIfCrowded(core: Core, size: number): void {
  if (!core.hasSpaceFor(size) && core.reloadedBytes * 2 > core.arenaBytes - size) core.growArena(core.arenaBytes * 2);
}
