// The Wasm boundary: compiles the embedded binary, and makes memories and instances.

import { unsupported } from '../../common/errors';
import { NativeBuffer } from '../../common/node-buffer';
import { kindOf } from '../../common/words';
import { CORE_BASE64, CORE_HASH } from '../../generated/binary';
import { loadInstantiateSync } from '../../generated/loader';

/** See assembly/index.ts. */
export interface CoreExports {
  buildNext(pattern: number, length: number, unitBytes: number, table: number): void;
  refineToNextval(pattern: number, length: number, unitBytes: number, table: number): void;
  initNeedle(
    needle: number,
    length: number,
    table: number,
    grams: number,
    caseBits: number,
    caseTrie: number,
    caseStep: number,
  ): void;
  findFirst(needle: number, text: number, size: number): number;
  narrowWindow(units: number): void;
  swapBytes(start: number, size: number): void;
  learnEntry(entries: number, code: number, entry: number): void;
  foldText(
    table: number,
    source: number,
    from: number,
    to: number,
    encoding: number,
    shift: number,
    target: number,
    origins: number,
    length: number,
    space: number,
    followsSpace: number,
  ): number;
  scanNeedle: ScanExport;
  findLineFeeds(text: number, size: number, lineFeed: number, unitBytes: number): number;
  buildFilter(
    filter: number,
    count: number,
    boundsAt: number,
    bytesAt: number,
    roomAt: number,
    size: number,
    unitBytes: number,
    caseMode: number,
    isWholeWord: boolean,
    wordEncoding: number,
  ): number;
  scanFilter(
    filter: number,
    text: number,
    size: number,
    encoding: number,
    flags: number,
    align: number,
    alignedAt: number,
    reported: number,
    budget: number,
    creditPerByte: number,
  ): number;
  filterMessage(
    filter: number,
    text: number,
    size: number,
    encoding: number,
    flags: number,
    align: number,
    from: number,
    to: number,
  ): number;
  scanAutomaton(...given: [...Parameters<ScanExport>, reported: number, caseMode: number, caseTrie: number]): number;
}

export type ScanExport = (
  pattern: number,
  text: number,
  size: number,
  state: number,
  flags: number,
  align: number,
  alignedAt: number,
  maxHits: number,
) => number;

type MemoryKind = 'ordinary' | 'shared';

export type MemoryUse = keyof typeof memoriesLeft;

/**
 * Each memory reserves gigabytes of address space, and a Chromium page gets only some 120. So beside the common one, which
 * is replaced but never added to, only this many may be alive: for foldings, large needles and sets, and `allocate`.
 */
const memoriesLeft = { common: Infinity, folding: 1, tables: 6, allocation: 24 };
let collected: FinalizationRegistry<MemoryUse> | undefined;

/** What the core calls in the middle of a scan. See assembly/env.ts. */
export const callbacks: { followLink: ((link: number, byte: number) => number) | undefined } = {
  followLink: undefined,
};

const PAGE_BYTES = 65536;
/** Only the common memory grows. The wrapper shifts addresses as signed numbers, so they must stay below 2 GiB. */
const MAX_COMMON_PAGES = 32767;
const SHARED_FLAG = 2;

let instantiateSync: ReturnType<typeof loadInstantiateSync> | undefined;
let lastFailure: unknown;
let noMemoryUntil = 0;

export function binaryOf(base64: string): Uint8Array<ArrayBuffer> {
  if (NativeBuffer) return NativeBuffer.from(base64, 'base64');
  const decoded = atob(base64);
  const bytes = new Uint8Array(decoded.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = decoded.charCodeAt(index);
  return bytes;
}

/** A module says whether the memory that it imports is shared, by one bit. Setting it here spares a second binary. */
function binaryForSharedMemory(): Uint8Array<ArrayBuffer> {
  const binary = binaryOf(CORE_BASE64);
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

/**
 * The core for ordinary memory and for shared, each compiled when it is first needed. A failure is remembered as
 * undefined and not tried again, since a content security policy files a report each time.
 */
const modules = new Map<MemoryKind, WebAssembly.Module | undefined>();

function moduleFor(kind: MemoryKind): WebAssembly.Module | undefined {
  if (!modules.has(kind)) {
    const compile = (): WebAssembly.Module =>
      new WebAssembly.Module(kind === 'shared' ? binaryForSharedMemory() : binaryOf(CORE_BASE64));
    modules.set(kind, attempt(compile));
  }
  return modules.get(kind);
}

function followLink(link: number, byte: number): number | undefined {
  return callbacks.followLink?.(link, byte);
}

/** `base` is where the instance's working space begins. */
export function instantiate(kind: MemoryKind, memory: WebAssembly.Memory, base: number): CoreExports | undefined {
  const module = moduleFor(kind);
  if (!module) return undefined;
  return attempt(() => {
    instantiateSync ??= loadInstantiateSync();
    const env = { memory, base, classifyCharacter: kindOf, followLink };
    // The loader wraps each export in a slower function, for features that the core does not use.
    return instantiateSync(module, { env }).instance.exports as unknown as CoreExports;
  });
}

/** Undefined if there can be none. */
export function createMemory(kind: MemoryKind, use: MemoryUse, byteLength: number): WebAssembly.Memory | undefined {
  const initial = Math.ceil(byteLength / PAGE_BYTES);
  const maximum = use === 'common' ? MAX_COMMON_PAGES : initial;
  const started = Date.now();
  if (memoriesLeft[use] === 0 || !moduleFor(kind) || started < noMemoryUntil) return undefined;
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

/** Compiles the embedded core without blocking. */
export async function compileAhead(): Promise<void> {
  noMemoryUntil = 0;
  try {
    if (!modules.get('ordinary')) modules.set('ordinary', await WebAssembly.compile(binaryOf(CORE_BASE64)));
  } catch (error) {
    if (!modules.has('ordinary')) modules.set('ordinary', undefined);
    lastFailure = error;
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
  modules.set('ordinary', module as WebAssembly.Module);
}

export function failureToRun(): Error {
  return unsupported(`backend 'wasm' cannot run here (${lastFailure}); 'auto' falls back to JavaScript`, lastFailure);
}
