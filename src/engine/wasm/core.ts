import { ARENA, HIT_SLOTS, HITS, OUT_CONSUMED, OUT_STATE, PADDING, WINDOW } from '../../../assembly/layout';
import type { Text } from '../../common/text';
import { StringWindow } from '../string-window';
import type { KernelCall } from '../types';
import { BASICS, type BasicExports, createMemory, type ExtraExports, provideModule, type ScanExport } from './module';

/** The space for needles and sets in the shared instance, and in each that `allocate` makes. */
export const ARENA_BYTES = 2 * 1024 * 1024;

let lastEpoch = 0;

/**
 * One instance of the Wasm core. Its memory holds a window that text is copied to, an arena that caches needles and
 * sets, and after those any bytes that `allocate` has handed out.
 */
export class Core {
  readonly memory: WebAssembly.Memory;
  readonly exports: BasicExports;
  /** See extras.ts. */
  extras: ExtraExports | undefined;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** Where the working space begins, which the addresses of assembly/layout.ts count from. */
  readonly base: number;
  /** Where the bytes that `allocate` has handed out begin. */
  userStart: number = Infinity;
  /** The export of that name; or if those bytes are one large array, a function that also chooses its read order. */
  scanNeedle: ScanExport;
  readonly arenaBytes: number;
  readonly arenaEnd: number;
  /** Changes whenever the arena is emptied. No two instances ever share a value. */
  epoch: number = ++lastEpoch;
  private arenaTop: number;
  private addresses: WeakMap<object, number> | undefined;
  private readonly hits: Int32Array;
  private strings: StringWindow | undefined;

  constructor(memory: WebAssembly.Memory, exports: BasicExports, arenaBytes: number, base: number) {
    const { buffer } = memory;
    this.memory = memory;
    this.base = base;
    this.exports = exports;
    this.scanNeedle = exports.scanNeedle;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.hits = new Int32Array(buffer, base + HITS, HIT_SLOTS);
    this.arenaBytes = arenaBytes;
    this.arenaTop = base + ARENA;
    this.arenaEnd = this.arenaTop + arenaBytes;
  }

  /** Returns the address of free space. When the arena is full it is emptied, and kernels still in use load themselves again. */
  reserve(size: number): number {
    if (this.arenaTop + size > this.arenaEnd) {
      this.arenaTop = this.base + ARENA;
      this.epoch = ++lastEpoch;
      this.addresses = undefined;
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

  /** Copies bytes into the window, and returns their address. A core that has text in its memory is never asked to. */
  loadBytes(text: Uint8Array, from: number, to: number): number {
    if (to - from === text.length) {
      this.bytes.set(text, WINDOW);
      return WINDOW;
    }
    const offset = text.byteOffset + from;
    // V8 copies shared memory a byte at a time unless both ends are aligned alike.
    const address = WINDOW + (offset & 63);
    this.bytes.set(new Uint8Array(text.buffer, offset, to - from), address);
    return address;
  }

  load(text: Text, from: number, to: number, shift: number, call: KernelCall): number {
    if (typeof text !== 'string') return this.loadBytes(text, from, to);
    this.strings ??= new StringWindow(this.bytes.buffer, WINDOW, this.exports.narrowWindow);
    this.strings.write(text.slice(from, to), shift, call);
    return WINDOW;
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
  const memory = createMemory(ARENA + arenaBytes + userBytes + PADDING, false);
  const exports = memory && BASICS.instantiate(memory, 0);
  return exports && new Core(memory, exports, arenaBytes, 0);
}

/** The instance that small needles and sets share. It is null after a failure: failing is slow, so only `init` retries. */
let shared: Core | null | undefined;

export function sharedCore(): Core | undefined {
  if (shared === undefined) shared = createCore(ARENA_BYTES) ?? null;
  return shared ?? undefined;
}

export async function prepareCore(module: unknown): Promise<void> {
  await provideModule(module);
  shared ??= undefined;
}
