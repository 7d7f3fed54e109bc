import { encodeUtf8 } from '../common/encoding';
import type { Batch } from '../common/matches';
import { between } from '../common/options';
import { type Bytes, toText } from '../common/text';
import { type CompiledPattern, type Scan, toCompiledPattern } from '../library';

/** A Buffer where there is one, as streamsearch's users expect. */
type Data = typeof globalThis extends { Buffer: { alloc(size: number): infer NodeBuffer } } ? NodeBuffer : Uint8Array;

/**
 * `data[start, end)`, if `data` is given, is no part of a match and comes before the match that `isMatch` reports.
 * Unless `isSafeData`, it must be copied if it is to be kept.
 */
type Callback = (isMatch: boolean, data: Data | undefined, start: number, end: number, isSafeData: boolean) => void;

function asData(bytes: Uint8Array): Data {
  if (typeof Buffer === 'undefined' || Buffer.isBuffer(bytes)) return bytes as Data;
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) as Data;
}

function toData(chunk: string | Bytes): Data {
  const text = Array.isArray(chunk) ? Uint8Array.from(chunk) : toText(chunk, 'chunk');
  if (typeof text !== 'string') return asData(text);
  if (typeof Buffer !== 'undefined') return Buffer.from(text, 'latin1');
  return asData(new Uint8Array(text.length).map((_, index) => text.charCodeAt(index)));
}

/**
 * A replacement for the class of streamsearch 1.1.0.
 * @example new StreamSearch('\r\n', (isMatch, data, start, end) => {}).push(chunk);
 * @throws {TypeError} without a callback, or for a needle that is neither a string nor bytes.
 */
export default class StreamSearch {
  /** How many matches there have been since the last `reset`. */
  matches = 0;
  /**
   * `push` stops once there have been this many matches.
   * @defaultValue `Infinity`
   */
  maxMatches: number = Infinity;
  private readonly callback: Callback;
  private readonly pattern: CompiledPattern;
  /** The scan that has read exactly what was pushed. There is none during a push, or after one that stopped early. */
  private scan: Scan | undefined;
  /** Bytes held back are a prefix of the needle, so the needle stands in for a look-behind buffer. */
  private readonly needle: Uint8Array;
  private held = 0;

  /**
   * @param needle A string, which is encoded as UTF-8, or bytes.
   * @param callback Hears of each match, and of all the data between the matches.
   */
  constructor(needle: string | Bytes, callback: Callback) {
    if (typeof callback !== 'function') throw new TypeError('Missing match callback');
    const text = toText(needle, 'needle');
    const bytes = typeof text === 'string' ? encodeUtf8(text) : new Uint8Array(text);
    this.pattern = toCompiledPattern(bytes, undefined);
    this.callback = callback;
    this.needle = bytes;
  }

  /**
   * Searches the next chunk.
   * @param chunk Bytes, or a string, which is read as latin1.
   * @param position Where in the chunk to start; 0 by default.
   * @returns The index up to which the chunk was used: its length, or the end of the match that reached `maxMatches`.
   *   Undefined if `maxMatches` had already been reached.
   */
  push(chunk: string | Bytes, position?: number): number | undefined {
    const data = toData(chunk);
    if (!(this.matches < this.maxMatches)) return undefined;
    const from = Math.min(Math.max(Math.trunc(position || 0), 0), data.length);
    // The callback may push to this same object. Taking the scan away makes such a push start one of its own.
    const scan = this.scan ?? this.resumedScan();
    this.scan = undefined;
    const origin = scan.position - from;
    let passed = from;
    scan.feed(from === 0 ? data : data.subarray(from));
    for (let batch = scan.nextBatch(this.matchesLeft()); batch; batch = scan.nextBatch(this.matchesLeft())) {
      passed = this.reportMatches(data, passed, batch, origin);
      if (!(this.matches < this.maxMatches)) return passed;
    }
    this.scan = scan;
    if (passed < data.length) this.reportRest(data, passed, scan.position - scan.settled);
    return data.length;
  }

  /** Forgets the bytes held back, and the count of matches. */
  reset(): void {
    this.matches = 0;
    this.held = 0;
    this.scan = undefined;
  }

  /** Passes on the bytes held back, then resets. */
  destroy(): void {
    if (this.held > 0) this.passOnHeld(false, this.held);
    this.reset();
  }

  /** The callback gets a copy, since it may write to what it is given. */
  private passOnHeld(isMatch: boolean, length: number): void {
    this.callback(isMatch, asData(this.needle.slice(0, length)), 0, length, false);
  }

  private matchesLeft(): number {
    return Math.ceil(this.maxMatches - this.matches);
  }

  private resumedScan(): Scan {
    const scan = this.pattern.createScan(between(0, Infinity), { isLazy: true });
    if (this.held > 0) scan.feed(this.needle.subarray(0, this.held)).count();
    return scan;
  }

  /** `origin` is the offset of data[0] in the scan. Returns the end of the last match reported. */
  private reportMatches(data: Data, from: number, batch: Batch, origin: number): number {
    const { length } = this.needle;
    let passed = from;
    for (let index = 0; index < batch.length && this.matches < this.maxMatches; index++) {
      const start = batch.startAt(index) - origin;
      if (this.held > 0 || start <= 0) {
        this.reportFirstMatch(data, passed, start);
      } else {
        this.matches++;
        this.callback(true, data, passed, start, true);
      }
      passed = start + length;
    }
    return passed;
  }

  /** A chunk's first match may begin among the bytes held back, or have nothing before it. */
  private reportFirstMatch(data: Data, passed: number, start: number): void {
    const { held } = this;
    this.held = 0;
    if (held > 0 && start >= passed) this.passOnHeld(false, held);
    this.matches++;
    const heldBefore = held - (passed - start);
    if (start < passed && heldBefore > 0) this.passOnHeld(true, heldBefore);
    else if (start >= passed && start > 0) this.callback(true, data, passed, start, true);
    else this.callback(true, undefined, 0, 0, true);
  }

  private reportRest(data: Data, passed: number, partialLength: number): void {
    const end = data.length - partialLength;
    const released = this.held - Math.max(0, passed - end);
    this.held = partialLength;
    if (released > 0) this.passOnHeld(false, released);
    if (end >= passed && end > 0) this.callback(false, data, passed, end, true);
  }
}
