// The Wasm boundary: compiles the embedded binaries, and makes memories and instances.

import { NativeBuffer } from '../../common/node-buffer';
import { BASICS_BASE64, EXTRAS_BASE64 } from '../../generated/binary';
import { loadInstantiateSync } from '../../generated/loader';

/** See assembly/basics.ts. */
export interface BasicExports {
  buildNext(pattern: number, length: number, unitBytes: number, table: number): void;
  refineToNextval(pattern: number, length: number, unitBytes: number, table: number): void;
  initNeedle(needle: number, length: number, table: number, caseBits: number, foldTrie: number, foldStep: number): void;
  findFirst(needle: number, text: number, size: number): number;
  narrowWindow(units: number): void;
  scanNeedle: ScanExport;
}

/** See assembly/extras.ts. */
export interface ExtraExports {
  findLineFeeds(text: number, size: number, lineFeed: number, unitBytes: number): number;
  scanSet: ScanExport;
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

const PAGE_BYTES = 65536;
const SHARED_FLAG = 2;

let instantiateSync: ReturnType<typeof loadInstantiateSync> | undefined;
let lastFailure: unknown;
let noMemoryUntil = 0;

function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  if (NativeBuffer) return NativeBuffer.from(base64, 'base64');
  const decoded = atob(base64);
  const bytes = new Uint8Array(decoded.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = decoded.charCodeAt(index);
  return bytes;
}

/** A module says whether the memory that it imports is shared, by one bit. Setting it here spares a second binary. */
function forSharedMemory(base64: string): Uint8Array<ArrayBuffer> {
  const binary = fromBase64(base64);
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

type Instantiate = (
  module: WebAssembly.Module,
  imports: { env: { memory: WebAssembly.Memory; base: number } },
) => WebAssembly.Instance;

const directly: Instantiate = (module, imports) => new WebAssembly.Instance(module, imports);

/**
 * The core needs none of @assemblyscript/loader's helpers. The loader is used because the project's brief names it. It
 * weighs 2 KB, so it loads only the extras, and bundlers can leave it out along with them.
 */
const withLoader: Instantiate = (module, imports) => {
  instantiateSync ??= loadInstantiateSync();
  return instantiateSync(module, imports).instance;
};

/** A module that is compiled when it is first needed. */
export class EmbeddedModule<Exports> {
  private readonly binary: () => Uint8Array<ArrayBuffer>;
  private readonly createInstance: Instantiate;
  /** Null after a failure. Compiling is not tried again, since a content security policy files a report each time. */
  private compiled: WebAssembly.Module | null | undefined;

  constructor(binary: () => Uint8Array<ArrayBuffer>, createInstance: Instantiate) {
    this.createInstance = createInstance;
    this.binary = binary;
  }

  get canRun(): boolean {
    if (this.compiled === undefined) this.compiled = attempt(() => new WebAssembly.Module(this.binary())) ?? null;
    return this.compiled !== null;
  }

  /** `base` is where the instance's working space begins. */
  instantiate(memory: WebAssembly.Memory, base: number): Exports | undefined {
    if (!this.canRun) return undefined;
    return attempt(
      () => this.createInstance(this.compiled as WebAssembly.Module, { env: { memory, base } }).exports as Exports,
    );
  }

  async compileAhead(): Promise<void> {
    try {
      this.compiled ??= await WebAssembly.compile(this.binary());
    } catch (error) {
      this.compiled ??= null;
      lastFailure = error;
    }
  }

  replaceWith(module: WebAssembly.Module): void {
    this.compiled = module;
  }
}

export const BASICS = /* @__PURE__ */ new EmbeddedModule<BasicExports>(() => fromBase64(BASICS_BASE64), directly);
export const EXTRAS = /* @__PURE__ */ new EmbeddedModule<ExtraExports>(() => fromBase64(EXTRAS_BASE64), withLoader);
export const SHARED_BASICS = /* @__PURE__ */ new EmbeddedModule<BasicExports>(
  () => forSharedMemory(BASICS_BASE64),
  directly,
);
export const SHARED_EXTRAS = /* @__PURE__ */ new EmbeddedModule<ExtraExports>(
  () => forSharedMemory(EXTRAS_BASE64),
  withLoader,
);

/** A memory that never grows, so that views of it stay valid; or undefined if there can be none. */
export function createMemory(byteLength: number, shared: boolean): WebAssembly.Memory | undefined {
  const pages = Math.ceil(byteLength / PAGE_BYTES);
  const started = Date.now();
  if (!BASICS.canRun || started < noMemoryUntil) return undefined;
  const memory = attempt(() => new WebAssembly.Memory({ initial: pages, maximum: pages, shared }));
  // Before it gives up, V8 collects garbage several times. Waiting keeps that to a hundredth of the time.
  if (!memory) noMemoryUntil = Date.now() + (Date.now() - started) * 100;
  return memory;
}

/** Adopts a module of the whole core that the host compiled, or compiles the embedded ones without blocking. */
export async function provideModule(module: unknown): Promise<void> {
  noMemoryUntil = 0;
  if (module === undefined) {
    await BASICS.compileAhead();
    if (BASICS.canRun) await EXTRAS.compileAhead();
    return;
  }
  let names: string[] = [];
  try {
    names = WebAssembly.Module.exports(module as WebAssembly.Module).map((entry) => entry.name);
  } catch {
    throw new TypeError('module must be a WebAssembly.Module');
  }
  if (!names.includes('scanNeedle')) throw new RangeError('module must be compiled from kmp-wasm/core.wasm');
  BASICS.replaceWith(module as WebAssembly.Module);
  EXTRAS.replaceWith(module as WebAssembly.Module);
}

export function failureToRun(): Error {
  return new Error(`backend 'wasm' cannot run here (${lastFailure}); 'auto' falls back to JavaScript`, {
    cause: lastFailure,
  });
}
