// The stage in front of a scan. It folds a window of text into UTF-8, and notes for each byte which character it came from.
// A quick loop does nearly all of it; this file does the characters at which that stops, and teaches it those that it can.

import { ORIGIN_SHIFT, WINDOW_BYTES } from '../../assembly/layout';
import { joiningOf } from '../common/character';
import type { Encoding } from '../common/encoding';
import type { BackendChoice } from '../common/options';
import { concat } from '../common/text';
import { onBackend } from '../engine/kernels';
import type { FoldLoop, FoldOutput } from '../engine/types';
import { WasmFoldLoop } from '../engine/wasm/fold-loop';
import { CharacterReader } from '../scan/characters';
import { withoutEscapes } from './escapes';
import { JsFoldLoop } from './js-loop';
import { codePointAt, type FoldedCharacter, type FoldRules, unitSizeOf } from './rules';

/** The most text that is folded at once. */
export const MAX_WINDOW_UNITS = WINDOW_BYTES / 8;
/** The quick loop writes at most three bytes for each unit. Going on only up to here leaves space for that, and for any character. */
const FULL = MAX_WINDOW_UNITS * 3;
/** No character, with its marks, takes this many units. */
export const CHARACTER_BOUND = 1 << ORIGIN_SHIFT;

/** A window that a scan will come back to. It is copied only if something else is folded meanwhile. */
export interface HeldWindow {
  readonly length: number;
  copy?: { readonly bytes: Uint8Array; readonly origins: Int32Array };
}

export class Stage implements FoldOutput {
  readonly bytes: Uint8Array;
  readonly origins: Int32Array;
  length = 0;
  joinsWords = false;
  private held: HeldWindow | undefined;
  private readonly views = new Array<Uint8Array | undefined>(512).fill(undefined);

  constructor(readonly loop: FoldLoop) {
    this.bytes = loop.bytes;
    this.origins = loop.origins;
  }

  /**
   * Folds the characters from `from` on that end by `to`, or fewer, and returns where it stopped. The code point at `to` must
   * be known, since it may be a mark. `previous` is the last byte that was folded before.
   */
  fold(rules: FoldRules, text: CharacterReader, from: number, to: number, previous: number): number {
    const { loop, bytes } = this;
    const { chunk, chunkStart, encoding } = text;
    const { collapsed } = rules;
    this.setAside();
    this.length = 0;
    this.joinsWords = false;
    // What is left of the chunk before is not in one piece with this one, so the quick loop cannot read it.
    const quickFrom = Math.max(from, chunkStart + (chunkStart % unitSizeOf(text)));
    const loadFrom = Math.min(quickFrom - chunkStart, chunk.length);
    loop.load(rules, chunk, loadFrom, Math.max(loadFrom, to - chunkStart), quickFrom - from, encoding as Encoding);
    let at = from;
    while (at < to && this.length <= FULL) {
      if (at >= quickFrom) {
        const followsSpace = (this.length > 0 ? bytes[this.length - 1] : previous) === collapsed;
        const stop = from + loop.run(at - from, to - from, collapsed, followsSpace, this);
        at = stop > at && joiningOf(codePointAt(text, stop)) === 'mostly' ? this.takeBack(text, from, at, stop) : stop;
        if (at === to) break;
      }
      const character = rules.read(text, at);
      // Only at the very end can half a unit of UTF-16 be left.
      const size = text.knownEnd === Infinity ? Math.min(rules.size, chunkStart + chunk.length - at) : rules.size;
      if (at + size > to) break;
      this.write(character, ((at - from) << ORIGIN_SHIFT) | size, collapsed, previous);
      if (character.entry !== 0) loop.learn(text.characterAt(at), character.entry);
      at += size;
    }
    return at;
  }

  /** What was last folded. Making a view takes as long as folding a short message does, so those for short ones are kept. */
  get output(): Uint8Array {
    const view = this.views[this.length] ?? this.bytes.subarray(0, this.length);
    if (this.length < this.views.length) this.views[this.length] = view;
    return view;
  }

  hold(length: number): HeldWindow {
    this.setAside();
    this.held = { length };
    return this.held;
  }

  /** Puts a held window back in `bytes` and `origins`. */
  resume(window: HeldWindow): void {
    if (this.held === window || !window.copy) return;
    this.setAside();
    this.bytes.set(window.copy.bytes);
    this.origins.set(window.copy.origins);
    this.held = window;
  }

  release(): void {
    this.held = undefined;
  }

  private setAside(): void {
    const { held } = this;
    if (held) held.copy ??= { bytes: this.bytes.slice(0, held.length), origins: this.origins.slice(0, held.length) };
    this.held = undefined;
  }

  /** The quick loop ran from `start` up to a mark at `stop`. So its last character must be folded again, with that. */
  private takeBack(text: CharacterReader, windowStart: number, start: number, stop: number): number {
    const last = text.characterBefore(stop);
    const lastStart = stop - text.sizeOf(last);
    if (last < 0 || lastStart < start) return stop;
    while (this.length > 0 && this.origins[this.length - 1] >> ORIGIN_SHIFT >= lastStart - windowStart) this.length--;
    return lastStart;
  }

  private write(character: FoldedCharacter, origin: number, collapsed: number, previous: number): void {
    const { bytes, origins } = this;
    for (const byte of character.bytes) {
      if (byte === collapsed && (this.length > 0 ? bytes[this.length - 1] : previous) === collapsed) continue;
      bytes[this.length] = byte;
      origins[this.length++] = origin;
    }
    this.joinsWords ||= character.joinsWords;
  }
}

let onWasm: Stage | undefined;
let onJs: Stage | undefined;

function wasmStage(): Stage | undefined {
  const loop = onWasm ? undefined : WasmFoldLoop.create();
  if (loop) onWasm = new Stage(loop);
  return onWasm;
}

function jsStage(): Stage {
  onJs ??= new Stage(new JsFoldLoop());
  return onJs;
}

/** All the searches on one backend share a stage. */
export function stageFor(backend: BackendChoice): Stage {
  return onBackend(backend, wasmStage, jsStage);
}

/** All of a string, folded. The bytes are valid until anything else is folded. */
export function foldWhole(rules: FoldRules, written: string, backend: BackendChoice): Uint8Array {
  const text = rules.options.skipAnsi ? withoutEscapes(written) : written;
  const stage = stageFor(backend);
  const reader = new CharacterReader('string').add(text, 0, true);
  const pieces: Uint8Array[] = [];
  for (let at = 0, previous = 0; at < text.length; ) {
    at = stage.fold(rules, reader, at, Math.min(text.length, at + MAX_WINDOW_UNITS), previous);
    if (at === text.length && pieces.length === 0) return stage.output;
    pieces.push(stage.bytes.slice(0, stage.length));
    previous = stage.bytes[stage.length - 1] ?? previous;
  }
  return concat(pieces, Uint8Array);
}
