import { OUT_FIRST_LINE_FEED, OUT_LAST_LINE_FEED, WINDOW_BYTES } from '../../assembly/layout';
import { type Encoding, unitBytesOf } from '../common/encoding';
import type { CheckedCompileOptions } from '../common/options';
import type { Text } from '../common/text';
import { ownerOf } from './wasm/allocations';
import { type Core, sharedCore } from './wasm/core';
import { extrasOf } from './wasm/extras';
import type { ExtraExports } from './wasm/module';

const LINE_FEED = 0x0a;
/** Up to this many bytes, a loop is quicker than a call of the core. */
const SHORT_RANGE = 12;

/** Counts the line feeds in a range of text, and finds the first and the last of them. */
export class LineFeedFinder {
  /** After a `find` that counted any: their indexes in the text. */
  first = 0;
  last = 0;
  private readonly encoding: Encoding;
  private readonly unitBytes: number;
  private readonly core: Core | undefined;
  /** The bytes that were last searched, and the core in whose memory they lie, if any. Finding that out is slow. */
  private lastText: Uint8Array | undefined;
  private owner: Core | undefined;
  private address = 0;

  constructor({ encoding, backend }: CheckedCompileOptions) {
    this.encoding = encoding;
    this.unitBytes = unitBytesOf(encoding);
    const core = backend === 'js' ? undefined : sharedCore();
    this.core = core && extrasOf(core) && core;
  }

  /** Returns the number of line feeds in text[from, to). In UTF-16, `from` must be where a unit starts. */
  find(text: Text, from: number, to: number): number {
    if (typeof text === 'string') return this.findInString(text, from, to);
    const end = this.unitBytes === 2 ? to - ((to - from) % 2) : to;
    if (!this.core || end - from <= SHORT_RANGE) return this.findByLoop(text, from, end);
    return this.findInCore(this.core, text, from, end);
  }

  /** Lets go of the text. */
  forgetText(): void {
    this.lastText = undefined;
    this.owner = undefined;
  }

  private findInString(text: string, from: number, to: number): number {
    const range = text.slice(from, to);
    let count = 0;
    for (let index = range.indexOf('\n'); index >= 0; index = range.indexOf('\n', index + 1)) {
      if (count++ === 0) this.first = from + index;
      this.last = from + index;
    }
    return count;
  }

  private findByLoop(text: Uint8Array, from: number, to: number): number {
    const { unitBytes } = this;
    const lowByte = this.encoding === 'utf16be' ? 1 : 0;
    let count = 0;
    for (let index = from; index < to; index += unitBytes) {
      if (text[index + lowByte] !== LINE_FEED || (unitBytes === 2 && text[index + 1 - lowByte] !== 0)) continue;
      if (count++ === 0) this.first = index;
      this.last = index;
    }
    return count;
  }

  private findInCore(defaultCore: Core, text: Uint8Array, from: number, to: number): number {
    if (text !== this.lastText) {
      this.lastText = text;
      this.owner = ownerOf(text);
      this.address = text.byteOffset;
    }
    const core = this.owner ?? defaultCore;
    const lineFeed = this.encoding === 'utf16be' ? LINE_FEED << 8 : LINE_FEED;
    let count = 0;
    for (let start = from; start < to; start += WINDOW_BYTES) {
      const end = Math.min(to, start + WINDOW_BYTES);
      const address = this.owner ? this.address + start : core.loadBytes(text, start, end);
      const found = (extrasOf(core) as ExtraExports).findLineFeeds(address, end - start, lineFeed, this.unitBytes);
      if (found === 0) continue;
      if (count === 0) this.first = start + core.output(OUT_FIRST_LINE_FEED);
      this.last = start + core.output(OUT_LAST_LINE_FEED);
      count += found;
    }
    return count;
  }
}
