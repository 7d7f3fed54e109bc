import { OUT_FIRST_LINE_FEED, OUT_LAST_LINE_FEED, WINDOW_BYTES } from '../../../assembly/layout';
import type { LineFeeds } from '../types';
import { ownerOf } from './allocations';
import { commonCore } from './common-core';
import type { Core } from './core';

/** Has the core look for line feeds in bytes. */
export class WasmLineFeeds {
  /** The bytes that were last searched, and the core in whose memory they lie, if any. Finding that out is slow. */
  private lastText: Uint8Array | undefined;
  private owner: Core | undefined;
  private address = 0;

  /** `lineFeed` is the unit as it reads from little-endian memory. */
  constructor(
    private readonly lineFeed: number,
    private readonly unitBytes: number,
  ) {}

  /** Returns the number of line feeds in text[from, to), and if there are any, notes their places in `found`. */
  find(text: Uint8Array, from: number, to: number, found: LineFeeds): number {
    if (text !== this.lastText) {
      this.lastText = text;
      this.owner = ownerOf(text);
      this.address = text.byteOffset;
    }
    const core = this.owner ?? (commonCore() as Core);
    let total = 0;
    for (let start = from; start < to; start += WINDOW_BYTES) {
      const end = Math.min(to, start + WINDOW_BYTES);
      const address = this.owner ? this.address + start : core.loadBytes(text, start, end);
      const count = core.exports.findLineFeeds(address, end - start, this.lineFeed, this.unitBytes);
      if (count === 0) continue;
      if (total === 0) found.first = start + core.output(OUT_FIRST_LINE_FEED);
      found.last = start + core.output(OUT_LAST_LINE_FEED);
      total += count;
    }
    return total;
  }

  forgetText(): void {
    this.lastText = undefined;
    this.owner = undefined;
  }
}
