// Works out the column of a match, and the piece of its line that is shown. A line may be too long to hold whole.
import { isAscii } from 'node:buffer';
import { allocate, compile, type Matcher } from '../..';
import { BOMS, type MarkedEncoding } from '../../common/encoding';
import { isLowSurrogate } from '../../common/text';
import { LineTracker } from '../../library';
import { decoderFor } from '../input/encodings';

/** Where a match starts, counted from 1 in lines and characters, and its line as it is shown. */
export interface MatchLocation {
  readonly line: number;
  readonly column: number;
  readonly text: string;
  /** The part of `text` that is the match. */
  readonly matchStart: number;
  readonly matchEnd: number;
}

/** In UTF-16 code units, so that every encoding clips alike. */
const MAX_SHOWN = 200;
const MAX_BEFORE_WHEN_CLIPPED = 60;
const ELLIPSIS = '…';

/** The location of the match of this length at `start` in a line's `text`, which is clipped if it is long. */
export function locationIn(line: number, column: number, text: string, start: number, length: number): MatchLocation {
  if (text.length <= MAX_SHOWN) return { line, column, text, matchStart: start, matchEnd: start + length };
  let from = Math.max(0, Math.min(start - MAX_BEFORE_WHEN_CLIPPED, text.length - MAX_SHOWN));
  let to = from + MAX_SHOWN;
  if (from > 0 && isLowSurrogate(text.charCodeAt(from))) from++;
  if (isLowSurrogate(text.charCodeAt(to))) to--;
  const opening = from > 0 ? ELLIPSIS : '';
  const shift = opening.length - from;
  return {
    line,
    column,
    text: opening + text.slice(from, to) + (to < text.length ? ELLIPSIS : ''),
    matchStart: start + shift,
    matchEnd: Math.min(start + length, to) + shift,
  };
}

/** Holds more than is shown of a line, and a cut character, in any encoding. */
const CONTEXT_BYTES = 640;
const REPLACEMENT_CHARACTER = '\ufffd';

/** Gives each match of a stream its MatchLocation. It keeps only the text near the matches still to be located. */
export class Locator {
  /** Whether a line that was located showed U+FFFD for bytes that are not UTF-8. */
  hasShownInvalidText = false;
  private readonly unitBytes: number;
  /** Where the high byte of a UTF-16 unit lies. */
  private readonly highByte: number;
  private readonly newline: Matcher;
  private readonly lines: LineTracker;
  private readonly decoder: TextDecoder;
  /** `held` is a part of `space`, which is used over and over. */
  private space: Uint8Array = new Uint8Array(0);
  private held: Uint8Array = this.space;
  /** Offsets in the stream: of `held`, and of the point that lines and columns are counted up to. */
  private base = 0;
  private cursor: number;
  private isEnded = false;
  private column = 1;
  /** Continuation bytes that the last UTF-8 lead byte announced and that are still to come. */
  private continuationsLeft = 0;

  constructor(encoding: MarkedEncoding, hasBom: boolean) {
    this.unitBytes = encoding === 'utf8' ? 1 : 2;
    this.highByte = encoding === 'utf16le' ? 1 : 0;
    this.newline = compile('\n', { encoding });
    this.decoder = decoderFor(encoding, { ignoreBOM: true });
    this.cursor = hasBom ? BOMS[encoding].length : 0;
    this.lines = new LineTracker({ encoding, backend: 'auto' }, { position: this.cursor, number: 1 });
  }

  add(chunk: Uint8Array): void {
    const size = this.held.length + chunk.length;
    if (size > this.space.length) this.space = allocate(size * 2);
    this.space.set(this.held);
    this.space.set(chunk, this.held.length);
    this.held = this.space.subarray(0, size);
  }

  end(): void {
    this.isEnded = true;
  }

  /** Whether enough text has come to show a match that starts here. */
  canLocate(start: number): boolean {
    const at = start - this.base;
    return this.isEnded || at + CONTEXT_BYTES <= this.held.length || this.newline.includes(this.held, at);
  }

  /** Matches must be located in the order of their starts. */
  locate(start: number, length: number): MatchLocation {
    this.countUpTo(start);
    const { held, base } = this;
    const at = start - base;
    const from = Math.min(at, Math.max(this.lines.lineStart - base, at - CONTEXT_BYTES));
    const ahead = held.subarray(at, at + CONTEXT_BYTES);
    const lineEnd = this.newline.indexOf(ahead);
    const to = at + (lineEnd < 0 ? ahead.length : lineEnd);
    const before = this.decoder.decode(held.subarray(from, at));
    const rest = this.decoder.decode(held.subarray(at, to)).replace(/\r$/, '');
    const matchLength = this.decoder.decode(ahead.subarray(0, length)).length;
    const location = locationIn(this.lines.number, this.column, before + rest, before.length, matchLength);
    if (this.unitBytes === 1 && location.text.includes(REPLACEMENT_CHARACTER))
      this.hasShownInvalidText ||= !Buffer.from(held.subarray(from, to)).includes(REPLACEMENT_CHARACTER);
    return location;
  }

  /** No match that is still to be located starts before this offset. */
  release(offset: number): void {
    const passed = Math.min(offset, this.base + this.held.length);
    const wholeUnits = passed - (passed % this.unitBytes);
    this.countUpTo(wholeUnits);
    const dropped = Math.max(0, wholeUnits - CONTEXT_BYTES - this.base);
    this.held = this.held.subarray(dropped);
    this.base += dropped;
  }

  private countUpTo(offset: number): void {
    if (offset <= this.cursor) return;
    const { held, base, lines } = this;
    lines.append(held, this.cursor - base, offset - base);
    if (lines.lineStart > this.cursor) {
      this.column = 1;
      this.continuationsLeft = 0;
    }
    const passed = held.subarray(Math.max(this.cursor, lines.lineStart) - base, offset - base);
    this.column += this.unitBytes === 2 ? this.countUtf16(passed) : this.countUtf8(passed);
    this.cursor = offset;
  }

  private countUtf16(bytes: Uint8Array): number {
    let count = 0;
    for (let index = this.highByte; index < bytes.length; index += 2) if ((bytes[index] & 0xfc) !== 0xdc) count++;
    return count;
  }

  private countUtf8(bytes: Uint8Array): number {
    if (bytes.length > 0 && isAscii(bytes)) {
      this.continuationsLeft = 0;
      return bytes.length;
    }
    let count = 0;
    let { continuationsLeft } = this;
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index];
      if (continuationsLeft > 0 && (byte & 0xc0) === 0x80) {
        continuationsLeft--;
      } else {
        count++;
        continuationsLeft = byte < 0xc2 || byte > 0xf4 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      }
    }
    this.continuationsLeft = continuationsLeft;
    return count;
  }
}
