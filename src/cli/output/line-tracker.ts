import { isAscii } from 'node:buffer';
import { allocate, compile, type Matcher } from '../..';
import { BOMS, type MarkedEncoding } from '../../common/bom';
import { decoderFor } from '../input/encodings';
import { type Place, placeIn } from './clip';

/** Holds more than is shown of a line, and a cut character, in any encoding. */
const CONTEXT_BYTES = 640;
const REPLACEMENT_CHARACTER = '\ufffd';

/** Follows a stream's lines and columns. It keeps only the text near the matches still to be placed. */
export class LineTracker {
  /** Whether a line that was placed showed U+FFFD for bytes that are not UTF-8. */
  hasShownInvalidText = false;
  private readonly unitBytes: number;
  /** Where the high byte of a UTF-16 unit lies. */
  private readonly highByte: number;
  private readonly newline: Matcher;
  private readonly decoder: TextDecoder;
  /** `held` is a part of `space`, which is used over and over. */
  private space: Uint8Array = new Uint8Array(0);
  private held: Uint8Array = this.space;
  /** Offsets in the stream: of `held`, of the point counted up to, and of the start of that point's line. */
  private base = 0;
  private cursor: number;
  private lineStart: number;
  private isEnded = false;
  private line = 1;
  private column = 1;
  /** Continuation bytes that the last UTF-8 lead byte announced and that are still to come. */
  private continuationsLeft = 0;

  constructor(encoding: MarkedEncoding, hasBom: boolean) {
    this.unitBytes = encoding === 'utf8' ? 1 : 2;
    this.highByte = encoding === 'utf16le' ? 1 : 0;
    this.newline = compile('\n', { encoding });
    this.decoder = decoderFor(encoding, { ignoreBOM: true });
    this.cursor = hasBom ? BOMS[encoding].length : 0;
    this.lineStart = this.cursor;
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
  canPlace(start: number): boolean {
    const at = start - this.base;
    return this.isEnded || at + CONTEXT_BYTES <= this.held.length || this.newline.includes(this.held, at);
  }

  /** Matches must be placed in the order of their starts. */
  place(start: number, length: number): Place {
    this.countUpTo(start);
    const { held, base } = this;
    const at = start - base;
    const from = Math.min(at, Math.max(this.lineStart - base, at - CONTEXT_BYTES));
    const ahead = held.subarray(at, at + CONTEXT_BYTES);
    const lineEnd = this.newline.indexOf(ahead);
    const to = at + (lineEnd < 0 ? ahead.length : lineEnd);
    const before = this.decoder.decode(held.subarray(from, at));
    const rest = this.decoder.decode(held.subarray(at, to)).replace(/\r$/, '');
    const matchLength = this.decoder.decode(ahead.subarray(0, length)).length;
    const place = placeIn(this.line, this.column, before + rest, before.length, matchLength);
    if (this.unitBytes === 1 && place.text.includes(REPLACEMENT_CHARACTER))
      this.hasShownInvalidText ||= !Buffer.from(held.subarray(from, to)).includes(REPLACEMENT_CHARACTER);
    return place;
  }

  /** No match that is still to be placed starts before this offset. */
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
    let passed = this.held.subarray(this.cursor - this.base, offset - this.base);
    const lastNewline = this.newline.lastIndexOf(passed);
    if (lastNewline >= 0) {
      this.line += this.newline.count(passed);
      this.lineStart = this.cursor + lastNewline + this.unitBytes;
      this.column = 1;
      this.continuationsLeft = 0;
      passed = passed.subarray(lastNewline + this.unitBytes);
    }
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
