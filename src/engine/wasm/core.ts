// Instances of the core, and the one that most searches share.

import { ARENA, HIT_SLOTS, HITS, OUT_CONSUMED, OUT_STATE, PADDING, WINDOW } from '../../../assembly/layout';
import { NativeBuffer } from '../../common/node-buffer';
import type { Sequence } from '../../common/text';
import { StringWindow } from '../string-window';
import type { KernelCall } from '../types';
import { adoptModule, type CoreExports, compileAhead, createMemory, instantiate, type ScanExport } from './module';

/** The space for needles and sets in the shared instance, and in each that `allocate` makes. */
export const ARENA_BYTES = 2 * 1024 * 1024;

const MAX_ARENA_BYTES = 1024 * 1024 * 1024;

/** From this size on, a copy is worth the view that it takes to align its two ends alike. */
const MIN_ALIGNED_BYTES = 16384;

let lastEpoch = 0;

/**
 * One instance of the Wasm core. Its memory holds a window that text is copied to, an arena that caches needles and
 * sets, and after those any bytes that `allocate` has handed out.
 */
export class Core {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** Where the bytes that `allocate` has handed out begin. */
  userStart: number = Infinity;
  /** The export of that name; or if those bytes are one large array, a function that also chooses its read order. */
  scanNeedle: ScanExport;
  readonly arenaEnd: number;
  /** Changes whenever the arena is emptied. No two instances ever share a value. */
  epoch: number = ++lastEpoch;
  /** How much of the arena holds kernels that were pushed out of it and have come back. */
  reloadedBytes = 0;
  private arenaTop: number;
  private addresses: WeakMap<object, number> | undefined;
  readonly hits: Int32Array;
  private strings: StringWindow | undefined;

  constructor(
    memory: WebAssembly.Memory,
    readonly exports: CoreExports,
    readonly arenaBytes: number,
    /** Where the working space begins, which the addresses of assembly/layout.ts count from. */
    readonly base: number,
  ) {
    const { buffer } = memory;
    this.scanNeedle = exports.scanNeedle;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.hits = new Int32Array(buffer, base + HITS, HIT_SLOTS);
    this.arenaTop = base + ARENA;
    this.arenaEnd = this.arenaTop + arenaBytes;
  }

  hasSpaceFor(size: number): boolean {
    return this.arenaTop + size <= this.arenaEnd;
  }

  /** Returns the address of free space. When the arena is full it is emptied, and kernels still in use load themselves again. */
  reserve(size: number): number {
    if (!this.hasSpaceFor(size)) {
      this.arenaTop = this.base + ARENA;
      this.epoch = ++lastEpoch;
      this.addresses = undefined;
      this.reloadedBytes = 0;
    }
    const address = this.arenaTop;
    this.arenaTop += padded(size);
    return address;
  }

  /** Remembers where a kernel is loaded, until the arena is emptied. */
  track(kernel: object, address: number): void {
    this.addresses ??= new WeakMap();
    this.addresses.set(kernel, address);
  }

  addressOf(kernel: object): number | undefined {
    return this.addresses?.get(kernel);
  }

  /** Copies bytes into the window, and returns their address. */
  loadBytes(text: Uint8Array, from: number, to: number): number {
    const window = this.base + WINDOW;
    if (to - from === text.length && (to < MIN_ALIGNED_BYTES || text.byteOffset % 8 === 0)) {
      this.bytes.set(text, window);
      return window;
    }
    const offset = text.byteOffset + from;
    // V8 copies shared memory a byte at a time unless both ends are aligned alike.
    const address = window + (offset & 63);
    this.bytes.set(new Uint8Array(text.buffer, offset, to - from), address);
    return address;
  }

  load(text: Sequence, from: number, to: number, shift: number, call: KernelCall): number {
    if (typeof text !== 'string') return this.loadBytes(text, from, to);
    this.stringWindow().write(text.slice(from, to), shift, call);
    return this.base + WINDOW;
  }

  /** Copies a string into the window as UTF-16LE, and returns its address. */
  loadUtf16(text: string): number {
    this.stringWindow().writeUtf16(text);
    return this.base + WINDOW;
  }

  writeAscii(text: string, address: number): void {
    if (NativeBuffer) NativeBuffer.prototype.latin1Write.call(this.bytes, text, address, text.length);
    else for (let index = 0; index < text.length; index++) this.bytes[address + index] = text.charCodeAt(index);
  }

  private stringWindow(): StringWindow {
    this.strings ??= new StringWindow(this.bytes.buffer, this.base + WINDOW, this.exports.narrowWindow);
    return this.strings;
  }

  /** One of the OUT_* words. */
  output(address: number): number {
    return this.words[(this.base + address) >> 2];
  }

  readResults(call: KernelCall): void {
    call.consumed = this.output(OUT_CONSUMED);
    call.state = this.output(OUT_STATE);
    call.hits = this.hits;
  }
}

/** Rounds a size up to whole vectors. */
export function padded(size: number): number {
  return (size + 15) & ~15;
}

export function createCore(arenaBytes: number, userBytes = 0): Core | undefined {
  const memory = createMemory('ordinary', ARENA + arenaBytes + userBytes + PADDING);
  const exports = memory && instantiate('ordinary', memory, 0);
  return exports && new Core(memory, exports, arenaBytes, 0);
}

let shared: Core | undefined;
/** Failing is slow, so only `init` tries again. */
let hasFailed = false;

/** The instance that small needles and sets share. */
export function sharedCore(): Core | undefined {
  if (!shared && !hasFailed) {
    shared = createCore(ARENA_BYTES);
    hasFailed = !shared;
  }
  return shared;
}

/**
 * Call this before a kernel of this size is loaded. If the shared arena is full, and mostly of kernels that were pushed out
 * of it before, then it is too small for those in use, and an instance with a larger one takes over from the next call on.
 */
export function growIfCrowded(core: Core, size: number): void {
  const isCrowded = core === shared && !core.hasSpaceFor(size) && core.reloadedBytes * 2 > core.arenaBytes;
  if (isCrowded && core.arenaBytes < MAX_ARENA_BYTES) shared = createCore(core.arenaBytes * 2) ?? core;
}

export async function prepareCore(module: unknown): Promise<void> {
  if (module === undefined) await compileAhead();
  else adoptModule(module);
  hasFailed = false;
}
