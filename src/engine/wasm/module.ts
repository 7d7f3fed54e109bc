// The Wasm boundary: compiles the embedded binary, and makes instances of it.

import { NativeBuffer } from '../../common/node-buffer';
import { CORE_BASE64 } from '../../generated/binary';
import { loadInstantiateSync } from '../../generated/loader';

export interface CoreExports {
  buildNext(pattern: number, length: number, unitBytes: number, table: number): void;
  refineToNextval(pattern: number, length: number, unitBytes: number, table: number): void;
  initNeedle(needle: number, length: number, table: number, caseBits: number, foldTrie: number, foldStep: number): void;
  findFirst(needle: number, text: number, size: number): number;
  narrowWindow(units: number): void;
  scanNeedle: ScanExport;
  scanSet: ScanExport;
}

export type ScanExport = (
  program: number,
  text: number,
  size: number,
  state: number,
  flags: number,
  align: number,
  anchor: number,
  maxHits: number,
) => number;

export interface Instance {
  readonly exports: CoreExports;
  readonly buffer: ArrayBuffer;
}

const PAGE_BYTES = 65536;

let compiled: WebAssembly.Module | undefined;
/** Compiling is not tried again after a failure, since a content security policy files a report for each attempt. */
let compileFailed = false;
let instantiateSync: ReturnType<typeof loadInstantiateSync> | undefined;
let lastFailure: unknown;

function binary(): Uint8Array<ArrayBuffer> {
  if (NativeBuffer) return NativeBuffer.from(CORE_BASE64, 'base64');
  const decoded = atob(CORE_BASE64);
  const bytes = new Uint8Array(decoded.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = decoded.charCodeAt(index);
  return bytes;
}

/** An instance with a memory of its own, which never grows, so its views stay valid; or undefined if there can be none. */
export function instantiate(byteLength: number): Instance | undefined {
  if (!compiled && compileFailed) return undefined;
  try {
    compiled ??= new WebAssembly.Module(binary());
    // WebAssembly.Instance alone would do. @assemblyscript/loader is used because the project's brief names it.
    instantiateSync ??= loadInstantiateSync();
    const pages = Math.ceil(byteLength / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { instance } = instantiateSync(compiled, { env: { memory } });
    return { exports: instance.exports as unknown as CoreExports, buffer: memory.buffer };
  } catch (error) {
    compileFailed = !compiled;
    lastFailure = error;
    return undefined;
  }
}

/** Adopts a module that the host compiled, or compiles the embedded one without blocking. */
export async function provideModule(module: unknown): Promise<void> {
  if (module === undefined) {
    try {
      compiled ??= await WebAssembly.compile(binary());
    } catch (error) {
      compileFailed = true;
      lastFailure = error;
    }
    return;
  }
  let names: string[] = [];
  try {
    names = WebAssembly.Module.exports(module as WebAssembly.Module).map((entry) => entry.name);
  } catch {
    throw new TypeError('module must be a WebAssembly.Module');
  }
  if (!names.includes('scanNeedle')) {
    throw new RangeError('module must be compiled from kmp-wasm/core.wasm');
  }
  compiled = module as WebAssembly.Module;
}

export function failureToRun(): Error {
  return new Error(`backend 'wasm' cannot run here (${lastFailure}); 'auto' falls back to JavaScript`, {
    cause: lastFailure,
  });
}
