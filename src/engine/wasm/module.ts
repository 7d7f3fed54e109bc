// The Wasm boundary: compiles the embedded binary, and makes memories and instances.

import { NativeBuffer } from '../../common/node-buffer';
import { kindOf } from '../../common/words';
import { CORE_BASE64 } from '../../generated/binary';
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
    foldTrie: number,
    foldStep: number,
  ): void;
  findFirst(needle: number, text: number, size: number): number;
  narrowWindow(units: number): void;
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
    foldMode: number,
    isWholeWord: boolean,
    wordEncoding: number,
  ): void;
  scanFilter(
    filter: number,
    text: number,
    size: number,
    encoding: number,
    flags: number,
    align: number,
    anchor: number,
    reported: number,
    budget: number,
    creditPerByte: number,
  ): number;
  filterMessage(filter: number, text: number, size: number, encoding: number): number;
  scanAutomaton(...given: [...Parameters<ScanExport>, reported: number]): number;
}

export type ScanExport = (
  pattern: number,
  text: number,
  size: number,
  state: number,
  flags: number,
  align: number,
  anchor: number,
  maxHits: number,
) => number;

type MemoryKind = 'ordinary' | 'shared';

const PAGE_BYTES = 65536;
const SHARED_FLAG = 2;

let instantiateSync: ReturnType<typeof loadInstantiateSync> | undefined;
let lastFailure: unknown;
let noMemoryUntil = 0;

function embeddedBinary(): Uint8Array<ArrayBuffer> {
  if (NativeBuffer) return NativeBuffer.from(CORE_BASE64, 'base64');
  const decoded = atob(CORE_BASE64);
  const bytes = new Uint8Array(decoded.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = decoded.charCodeAt(index);
  return bytes;
}

/** A module says whether the memory that it imports is shared, by one bit. Setting it here spares a second binary. */
function binaryForSharedMemory(): Uint8Array<ArrayBuffer> {
  const binary = embeddedBinary();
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
      new WebAssembly.Module(kind === 'shared' ? binaryForSharedMemory() : embeddedBinary());
    modules.set(kind, attempt(compile));
  }
  return modules.get(kind);
}

/** `base` is where the instance's working space begins. */
export function instantiate(kind: MemoryKind, memory: WebAssembly.Memory, base: number): CoreExports | undefined {
  const module = moduleFor(kind);
  if (!module) return undefined;
  return attempt(() => {
    instantiateSync ??= loadInstantiateSync();
    const env = { memory, base, classifyCharacter: kindOf };
    // The loader wraps each export in a slower function, for features that the core does not use.
    return instantiateSync(module, { env }).instance.exports as unknown as CoreExports;
  });
}

/** A memory that never grows, so that views of it stay valid; or undefined if there can be none. */
export function createMemory(kind: MemoryKind, byteLength: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(byteLength / PAGE_BYTES);
  const started = Date.now();
  if (!moduleFor(kind) || started < noMemoryUntil) return undefined;
  const memory = attempt(() => new WebAssembly.Memory({ initial: pages, maximum: pages, shared: kind === 'shared' }));
  // Before it gives up, V8 collects garbage several times. Waiting keeps that to a hundredth of the time.
  if (!memory) noMemoryUntil = Date.now() + (Date.now() - started) * 100;
  return memory;
}

/** Compiles the embedded core without blocking. */
export async function compileAhead(): Promise<void> {
  noMemoryUntil = 0;
  try {
    if (!modules.get('ordinary')) modules.set('ordinary', await WebAssembly.compile(embeddedBinary()));
  } catch (error) {
    if (!modules.has('ordinary')) modules.set('ordinary', undefined);
    lastFailure = error;
  }
}

/** Takes a core that the host has compiled, in place of the embedded one. */
export function adoptModule(module: unknown): void {
  let names: string[];
  try {
    names = WebAssembly.Module.exports(module as WebAssembly.Module).map((entry) => entry.name);
  } catch {
    throw new TypeError('module must be a WebAssembly.Module');
  }
  if (!names.includes('scanNeedle')) throw new RangeError('module must be compiled from kmp-wasm/core.wasm');
  noMemoryUntil = 0;
  modules.set('ordinary', module as WebAssembly.Module);
}

export function failureToRun(): Error {
  return new Error(`backend 'wasm' cannot run here (${lastFailure}); 'auto' falls back to JavaScript`, {
    cause: lastFailure,
  });
}
