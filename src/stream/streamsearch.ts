import {
  assertNotEmpty,
  type Bytes,
  between,
  CompiledNeedle,
  DEFAULT_SETTINGS,
  FIRST_WINDOW,
  Scan,
  toText,
} from '../search';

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
  matches = 0;
  maxMatches: number = Infinity;
  private readonly callback: Callback;
  private readonly scan: Scan;
  /** Bytes held back are a prefix of the needle, so the needle stands in for a look-behind buffer. */
  private readonly needle: Data;
  private held = 0;

  constructor(needle: string | Bytes, callback: Callback) {
    if (typeof callback !== 'function') throw new TypeError('Missing match callback');
    const text = toText(needle, 'needle');
    const bytes = typeof text === 'string' ? new TextEncoder().encode(text) : new Uint8Array(text);
    const compiled = new CompiledNeedle(bytes, DEFAULT_SETTINGS);
    assertNotEmpty(compiled);
    this.callback = callback;
    this.needle = asData(bytes);
    this.scan = new Scan(compiled.bytePlan(), between(0, Infinity));
  }

  /**
   * Searches a chunk from `position` on; a string is read as latin1. Returns the index up to which it was used: its
   * length, or the end of the match that reached `maxMatches`. With `maxMatches` already reached, undefined.
   */
  push(chunk: string | Bytes, position?: number): number | undefined {
    const data = toData(chunk);
    if (!(this.matches < this.maxMatches)) return undefined;
    const { scan } = this;
    const { length } = this.needle;
    const from = Math.min(Math.max(Math.trunc(position || 0), 0), data.length);
    // The callback may search too, even with this object, so the scan is set up afresh for each step.
    let state = this.held;
    let reached = from;
    let passed = from;
    while (reached < data.length) {
      scan.state = state;
      // A caller that stops at each match would otherwise pay for a whole window each time.
      if (scan.remaining <= 0) scan.window = FIRST_WINDOW;
      scan.remaining = Math.ceil(this.maxMatches - this.matches);
      const found = scan.feed(data, reached, data.length, 0, false).step();
      ({ state, position: reached } = scan);
      const { base } = scan;
      const ends = found > 0 ? scan.hits.slice(0, found) : [];
      for (let slot = 0; slot < found; slot++) {
        const end = base + ends[slot];
        const start = end - length;
        if (this.held > 0 || start <= 0) {
          this.reportFirstMatch(data, passed, start);
        } else {
          this.matches++;
          this.callback(true, data, passed, start, true);
        }
        passed = end;
        if (!(this.matches < this.maxMatches)) return end;
      }
    }
    if (passed < data.length) this.reportRest(data, passed, state);
    return data.length;
  }

  /** Forgets the bytes held back, and the count of matches. */
  reset(): void {
    this.matches = 0;
    this.held = 0;
  }

  /** Passes on the bytes held back, then resets. */
  destroy(): void {
    if (this.held > 0) this.callback(false, this.needle, 0, this.held, false);
    this.reset();
  }

  /** A chunk's first match may begin among the bytes held back, or have nothing before it. */
  private reportFirstMatch(data: Data, passed: number, start: number): void {
    const { held } = this;
    this.held = 0;
    if (held > 0 && start >= passed) this.callback(false, this.needle, 0, held, false);
    this.matches++;
    const heldBefore = held - (passed - start);
    if (start < passed && heldBefore > 0) this.callback(true, this.needle, 0, heldBefore, false);
    else if (start >= passed && start > 0) this.callback(true, data, passed, start, true);
    else this.callback(true, undefined, 0, 0, true);
  }

  private reportRest(data: Data, passed: number, state: number): void {
    const end = data.length - state;
    const released = this.held - Math.max(0, passed - end);
    this.held = state;
    if (released > 0) this.callback(false, this.needle, 0, released, false);
    if (end >= passed && end > 0) this.callback(false, data, passed, end, true);
  }
}
