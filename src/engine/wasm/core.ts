// An instance of the core, with its memory.

import { ARENA, HIT_SLOTS, HITS, LATIN1, PADDING, UTF8, UTF16BE, UTF16LE, WINDOW } from '../../../assembly/layout';
import type { Encoding } from '../../common/encoding';
import { NativeBuffer } from '../../common/node-buffer';
import type { Sequence } from '../../common/text';
import { StringWindow } from '../string-window';
import type { KernelCall } from '../types';
import type { NeedleExports } from './exports';
import {
  type CorePart,
  createMemory,
  failureToRun,
  growMemory,
  instantiate,
  type MemoryKind,
  type MemoryUse,
  NEEDLE_PART,
} from './module';
import { copierFor } from './string-builtins';

/** The space for needles and sets that the common instance starts with, and that each one of `allocate` has. */
export const ARENA_BYTES = 2 * 1024 * 1024;

/** From this size on, a copy is worth the view that it takes to align its two ends alike. */
const MIN_ALIGNED_BYTES = 16384;

/** The core's number for each. */
export const ENCODINGS: Readonly<Record<Encoding, number>> = {
  latin1: LATIN1,
  utf8: UTF8,
  utf16le: UTF16LE,
  utf16be: UTF16BE,
};

/** What another thread needs in order to search in a memory. See shared-memory.ts. */
export interface SharedMemory {
  readonly memory: WebAssembly.Memory;
  /** Of each working space. */
  readonly arenaBytes: number;
  /** Where what is shared begins. */
  readonly start: number;
}

let lastEpoch = 0;

/**
 * One instance of the Wasm core. Its memory holds a window that text is copied to, an arena that caches needles and
 * sets, and after those any bytes that `allocate` has handed out.
 */
export class Core {
  bytes!: Uint8Array;
  words!: Int32Array;
  hits!: Int32Array;
  /** Those of the part for needles, which every instance has. */
  exports!: NeedleExports;
  arenaBytes = 0;
  /** Set if other threads can work in its memory too. */
  shared: SharedMemory | undefined;

  /** Changes whenever the arena is emptied. No two instances ever share a value. */
  epoch = 0;
  /** How much of the arena holds kernels that were pushed out of it and have come back. */
  reloadedBytes = 0;
  private memory!: WebAssembly.Memory;
  /** By their index. */
  private otherParts: unknown[] = [];
  private arenaTop = 0;
  private addresses: WeakMap<object, number> | undefined;
  private strings: StringWindow | undefined;

  constructor(
    memory: WebAssembly.Memory,
    exports: NeedleExports,
    arenaBytes: number,
    /** Where the working space begins, which the addresses of assembly/layout.ts count from. */
    readonly base: number,
    private readonly kind: MemoryKind,
  ) {
    this.attach(memory, exports, arenaBytes);
  }

  get arenaEnd(): number {
    return this.base + ARENA + this.arenaBytes;
  }

  /** Where the bytes begin that no search writes to: those that `allocate` hands out, or a shared filter. */
  get userStart(): number {
    return this.shared?.start ?? this.arenaEnd;
  }

  exportsOf<Exports>(part: CorePart<Exports>): Exports {
    this.otherParts[part.index] ??= instantiate(part, this.kind, this.memory, this.base);
    const exports = this.otherParts[part.index];
    if (!exports) throw failureToRun();
    return exports as Exports;
  }

  /** Takes over another's memory in place of its own, since a memory cannot shrink. */
  moveTo({ memory, exports, arenaBytes }: Core): void {
    this.attach(memory, exports, arenaBytes);
  }

  /** Makes the arena larger if the host allows that. What it holds stays where it is. */
  growArena(arenaBytes: number): void {
    if (growMemory(this.memory, ARENA + arenaBytes + PADDING)) this.makeViews(arenaBytes);
  }

  private attach(memory: WebAssembly.Memory, exports: NeedleExports, arenaBytes: number): void {
    this.memory = memory;
    this.exports = exports;
    this.otherParts = [];
    this.makeViews(arenaBytes);
    this.emptyArena();
  }

  private makeViews(arenaBytes: number): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.hits = new Int32Array(buffer, this.base + HITS, HIT_SLOTS);
    this.strings = undefined;
    this.arenaBytes = arenaBytes;
  }

  private emptyArena(): void {
    this.arenaTop = this.base + ARENA;
    this.epoch = ++lastEpoch;
    this.addresses = undefined;
    this.reloadedBytes = 0;
  }

  hasSpaceFor(size: number): boolean {
    return this.arenaTop + size <= this.arenaEnd;
  }

  /** Returns the address of free space. When the arena is full it is emptied, and kernels still in use load themselves again. */
  spaceFor(size: number): number {
    if (!this.hasSpaceFor(size)) this.emptyArena();
    return this.arenaTop;
  }

  /** Says how much of that space has been used. */
  keep(size: number): void {
    this.arenaTop += padded(size);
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
    this.stringWindow().write(text, from, to, shift, call);
    return this.base + WINDOW;
  }

  /** Copies a string into the window as UTF-16LE, and returns its address. */
  loadUtf16(text: string): number {
    this.stringWindow().writeUtf16(text);
    return this.base + WINDOW;
  }

  private stringWindow(): StringWindow {
    this.strings ??= new StringWindow(
      this.bytes.buffer,
      this.base + WINDOW,
      this.exports.narrowWindow,
      NativeBuffer ? undefined : copierFor(this.memory),
    );
    return this.strings;
  }

  /** One of the OUT_* words. */
  output(address: number): number {
    return this.words[(this.base + address) >> 2];
  }
}

/** Rounds a size up to whole vectors. */
export function padded(size: number): number {
  return (size + 15) & ~15;
}

/** An instance whose working space begins at `base` of this memory. */
export function startCore(
  memory: WebAssembly.Memory,
  kind: MemoryKind,
  arenaBytes: number,
  base = 0,
): Core | undefined {
  const exports = instantiate(NEEDLE_PART, kind, memory, base);
  return exports && new Core(memory, exports, arenaBytes, base, kind);
}

/** An instance with a memory of its own, which has `userBytes` to spare after the arena. */
export function createCore(use: MemoryUse, arenaBytes: number, userBytes = 0): Core | undefined {
  const memory = createMemory('ordinary', use, ARENA + arenaBytes + userBytes + PADDING);
  return memory && startCore(memory, 'ordinary', arenaBytes);
}
