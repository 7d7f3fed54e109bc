import type { LegacyEncoding } from './encodings';

const LONGEST_CHARACTER_BYTES = 4;
const STREAMING = { stream: true };

/**
 * Finds where in a multi-byte file a decoded character began. A second decoder follows the first through the same
 * bytes: in strides while it is far from the character, then a byte at a time.
 */
export class OffsetMap {
  private readonly trailingDecoder: TextDecoder;
  private readonly characterDecoder: TextDecoder;
  private readonly isStateful: boolean;
  private held: Uint8Array = new Uint8Array(0);
  /** The file offset of `held`, the bytes that the trailing decoder has read, and the code units that it has made of them. */
  private base = 0;
  private consumed = 0;
  private produced = 0;
  private latest = '';

  constructor(encoding: LegacyEncoding) {
    this.trailingDecoder = encoding.createDecoder();
    this.characterDecoder = encoding.createDecoder();
    this.isStateful = encoding.name === 'iso-2022-jp';
  }

  add(chunk: Uint8Array): void {
    const dropped = Math.max(0, this.consumed - LONGEST_CHARACTER_BYTES - this.base);
    this.held = Buffer.concat([this.held.subarray(dropped), chunk]);
    this.base += dropped;
  }

  /**
   * Skips ahead to just before this unit; no earlier one will be asked about. It cannot overshoot, since a byte yields at
   * most one unit, apart from the few bytes that the decoder may be holding.
   */
  approach(unit: number): void {
    while (unit - this.produced > LONGEST_CHARACTER_BYTES && this.read(unit - this.produced - LONGEST_CHARACTER_BYTES));
  }

  offsetOf(unit: number): number {
    this.approach(unit);
    while (this.produced <= unit && this.read(1));
    const character = this.latest.slice(unit - this.produced);
    if (this.isStateful) return this.consumed - (/^[\0-\x7f¥‾\uff61-\uff9f]/.test(character) ? 1 : 2);
    const end = this.consumed - this.base;
    for (let size = 1; size <= Math.min(end, LONGEST_CHARACTER_BYTES); size++) {
      if (this.characterDecoder.decode(this.held.subarray(end - size, end)).endsWith(character))
        return this.consumed - size;
    }
    return this.consumed - 1;
  }

  private read(size: number): boolean {
    const from = this.consumed - this.base;
    const bytes = this.held.subarray(from, from + size);
    this.latest = this.trailingDecoder.decode(bytes, STREAMING);
    this.produced += this.latest.length;
    this.consumed += bytes.length;
    return bytes.length > 0;
  }
}
