import { unitBytesOf } from '../common/encoding';
import type { CheckedCompileOptions } from '../common/options';
import type { Sequence } from '../common/text';
import type { LineFeeds } from './types';
import { commonCore } from './wasm/common-core';
import { WasmLineFeeds } from './wasm/line-feeds';

export type LineOptions = Pick<CheckedCompileOptions, 'encoding' | 'backend'>;

const LINE_FEED = 0x0a;
/** Up to this many bytes, a loop is quicker than a call of the core. */
const SHORT_RANGE = 12;
const { indexOf, lastIndexOf } = Uint8Array.prototype;

/** Counts the line feeds in a range of text, and finds the first and the last of them. */
export class LineFeedFinder implements LineFeeds {
  /** After a `find` that counted any: their indexes in the text. */
  first = 0;
  last = 0;
  /** Which byte of a unit holds its low bits. */
  private readonly lowByte: number;
  private readonly unitBytes: number;
  private readonly inCore: WasmLineFeeds | undefined;

  constructor({ encoding, backend }: LineOptions) {
    this.lowByte = encoding === 'utf16be' ? 1 : 0;
    this.unitBytes = unitBytesOf(encoding);
    const lineFeed = encoding === 'utf16be' ? LINE_FEED << 8 : LINE_FEED;
    this.inCore = backend !== 'js' && commonCore() ? new WasmLineFeeds(lineFeed, this.unitBytes) : undefined;
  }

  /** Returns the number of line feeds in text[from, to). In UTF-16, `from` must be where a unit starts. */
  find(text: Sequence, from: number, to: number): number {
    if (typeof text === 'string') return this.findInString(text, from, to);
    const end = this.unitBytes === 2 ? to - ((to - from) % 2) : to;
    if (!this.inCore || end - from <= SHORT_RANGE) return this.findByLoop(text, from, end);
    return this.inCore.find(text, from, end, this);
  }

  /** The index of the first line feed from `from` on, or -1. */
  next(text: Sequence, from: number): number {
    if (typeof text === 'string') return text.indexOf('\n', from);
    // Buffer's own method gives wrong offsets past 2 GiB.
    let at = indexOf.call(text, LINE_FEED, from + this.lowByte);
    while (at >= 0 && !this.isLineFeed(text, at - this.lowByte, from)) at = indexOf.call(text, LINE_FEED, at + 1);
    return at < 0 ? -1 : at - this.lowByte;
  }

  /** The index of the last line feed before `to`. There must be one. */
  before(text: Sequence, to: number): number {
    if (typeof text === 'string') return text.lastIndexOf('\n', to - 1);
    let at = lastIndexOf.call(text, LINE_FEED, to - 1);
    while (!this.isLineFeed(text, at - this.lowByte, to)) at = lastIndexOf.call(text, LINE_FEED, at - 1);
    return at - this.lowByte;
  }

  /** Lets go of the text. */
  forgetText(): void {
    this.inCore?.forgetText();
  }

  private isLineFeed(text: Uint8Array, index: number, unitStart: number): boolean {
    return this.unitBytes === 1 || ((index - unitStart) % 2 === 0 && text[index + 1 - this.lowByte] === 0);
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
    const { unitBytes, lowByte } = this;
    let count = 0;
    for (let index = from; index < to; index += unitBytes) {
      if (text[index + lowByte] !== LINE_FEED || (unitBytes === 2 && text[index + 1 - lowByte] !== 0)) continue;
      if (count++ === 0) this.first = index;
      this.last = index;
    }
    return count;
  }
}
