// The Wasm boundary: compiles the embedded binaries, and makes memories and instances.
//
// The core comes in three parts: for needles, for sets and for foldings. Each is a module of its own, so that a program bundles
// and compiles only those that it uses. Instances of several parts can share one memory.

import { unsupported } from '../../common/errors';
import { NativeBuffer } from '../../common/node-buffer';
import { CORE_HASH, NEEDLE_HEX } from '../../generated/binary';
import { loadInstantiateSync } from '../../generated/loader';
import type { NeedleExports } from './exports';

export type MemoryKind = 'ordinary' | 'shared';

export type MemoryUse = keyof typeof memoriesLeft;

/**
 * Each memory reserves gigabytes of address space, and a Chromium page gets only some 120. So beside the common one, which
 * is replaced but never added to, only this many may be alive: for foldings, large needles and sets, and `allocate`.
 */
const memoriesLeft = { common: Infinity, folding: 1, tables: 6, allocation: 24 };
let collected: FinalizationRegistry<MemoryUse> | undefined;

export interface CorePart<Exports = unknown> {
  readonly index: number;
  readonly hex: string;
  /** What it calls in the middle of a scan. See assembly/env.ts. */
  readonly imports: object;
  /**
   * For ordinary memory and for shared, each compiled when it is first needed. A failure is remembered as undefined and not
   * tried again, since a content security policy files a report each time.
   */
  readonly modules: Map<MemoryKind, WebAssembly.Module | undefined>;
  /** Only for its type. */
  readonly exports?: Exports;
}

/** The parts that this program has, which `init` compiles. */
const parts: CorePart[] = [];
/** A whole core that the host has compiled. It serves as every part. */
let adopted: WebAssembly.Module | undefined;

/** Mark each call as pure. A bundler then drops it, with its binary, from a program that does not use the part. */
export function definePart<Exports>(hex: string, imports: object = {}): CorePart<Exports> {
  const part = { index: parts.length, hex, imports, modules: new Map() };
  parts.push(part);
  return part;
}

export const NEEDLE_PART: CorePart<NeedleExports> = /* @__PURE__ */ definePart(NEEDLE_HEX);

const PAGE_BYTES = 65536;
/** Only the common memory grows. The wrapper shifts addresses as signed numbers, so they must stay below 2 GiB. */
const MAX_COMMON_PAGES = 32767;
const SHARED_FLAG = 2;

let instantiateSync: ReturnType<typeof loadInstantiateSync> | undefined;
let lastFailure: unknown;
let noMemoryUntil = 0;

/** The binaries are embedded in hexadecimal. Base64 is shorter, but hides repeated bytes from gzip, and so is a fifth heavier. */
export function binaryOf(hex: string): Uint8Array<ArrayBuffer> {
  if (NativeBuffer) return NativeBuffer.from(hex, 'hex');
  // Digits are 0x30 to 0x39, and small letters 0x61 to 0x66.
  const digitAt = (index: number): number => (hex.charCodeAt(index) & 15) + (hex.charCodeAt(index) >> 6) * 9;
  const bytes = new Uint8Array(hex.length / 2);
  for (let index = 0; index < bytes.length; index++) bytes[index] = digitAt(index * 2) * 16 + digitAt(index * 2 + 1);
  return bytes;
}

/** A module says whether the memory that it imports is shared, by one bit. Setting it here spares a second binary. */
function forSharedMemory(binary: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  // The import's name is followed by a byte for its kind, and then by its flags.
  const nameAt = String.fromCharCode(...binary.subarray(0, 1024)).indexOf('memory');
  binary[nameAt + 'memory'.length + 1] |= SHARED_FLAG;
  return binary;
}

/** Runs something that the host may refuse, and keeps the reason if it does. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    lastFailure = error;
    return undefined;
  }
}

/** Undefined if the host will not compile it. */
export function moduleFor({ hex, modules }: CorePart, kind: MemoryKind): WebAssembly.Module | undefined {
  if (adopted && kind === 'ordinary') return adopted;
  if (!modules.has(kind)) {
    const compile = (): WebAssembly.Module =>
      new WebAssembly.Module(kind === 'shared' ? forSharedMemory(binaryOf(hex)) : binaryOf(hex));
    modules.set(kind, attempt(compile));
  }
  return modules.get(kind);
}

function neverCalled(): void {}

/** `base` is where the instance's working space begins. */
export function instantiate<Exports>(
  part: CorePart<Exports>,
  kind: MemoryKind,
  memory: WebAssembly.Memory,
  base: number,
): Exports | undefined {
  const module = moduleFor(part, kind);
  if (!module) return undefined;
  return attempt(() => {
    instantiateSync ??= loadInstantiateSync();
    // A whole core imports these two even where it serves as another part than that for sets.
    const env = { memory, base, classifyCharacter: neverCalled, followLink: neverCalled, ...part.imports };
    // The loader wraps each export in a slower function, for features that the core does not use.
    return instantiateSync(module, { env }).instance.exports as Exports;
  });
}

/** Undefined if there can be none. */
export function createMemory(kind: MemoryKind, use: MemoryUse, byteLength: number): WebAssembly.Memory | undefined {
  const initial = Math.ceil(byteLength / PAGE_BYTES);
  const maximum = use === 'common' ? MAX_COMMON_PAGES : initial;
  const started = Date.now();
  if (memoriesLeft[use] === 0 || !moduleFor(NEEDLE_PART, kind) || started < noMemoryUntil) return undefined;
  const memory = attempt(() => new WebAssembly.Memory({ initial, maximum, shared: kind === 'shared' }));
  if (!memory) {
    // Before it gives up, V8 collects garbage several times. Waiting keeps that to a hundredth of the time.
    noMemoryUntil = Date.now() + (Date.now() - started) * 100;
    return undefined;
  }
  memoriesLeft[use]--;
  if (typeof FinalizationRegistry !== 'undefined') collected ??= new FinalizationRegistry(noteCollected);
  collected?.register(memory, use);
  return memory;
}

function noteCollected(use: MemoryUse): void {
  memoriesLeft[use]++;
}

/** Returns whether the host allowed it. If so, all views of the memory are void. */
export function growMemory(memory: WebAssembly.Memory, byteLength: number): boolean {
  return attempt(() => memory.grow(Math.ceil((byteLength - memory.buffer.byteLength) / PAGE_BYTES))) !== undefined;
}

/** Compiles the program's parts without blocking. */
export async function compileAhead(): Promise<void> {
  noMemoryUntil = 0;
  for (const { hex, modules } of adopted ? [] : parts) {
    try {
      if (!modules.get('ordinary')) modules.set('ordinary', await WebAssembly.compile(binaryOf(hex)));
    } catch (error) {
      if (!modules.has('ordinary')) modules.set('ordinary', undefined);
      lastFailure = error;
      return;
    }
  }
}

/** Takes a core that the host has compiled, in place of the embedded one. */
export function adoptModule(module: unknown): void {
  let hashes: ArrayBuffer[];
  try {
    hashes = WebAssembly.Module.customSections(module as WebAssembly.Module, 'kmp-wasm');
  } catch {
    throw new TypeError('module must be a WebAssembly.Module');
  }
  if (hashes.length !== 1 || String.fromCharCode(...new Uint8Array(hashes[0]).subarray(0, 64)) !== CORE_HASH) {
    throw new RangeError(
      'module must be compiled from kmp-wasm/core.wasm of this very version, since another core may give wrong answers',
    );
  }
  noMemoryUntil = 0;
  adopted = module as WebAssembly.Module;
}

export function failureToRun(): Error {
  return unsupported(`backend 'wasm' cannot run here (${lastFailure}); 'auto' falls back to JavaScript`, lastFailure);
}
