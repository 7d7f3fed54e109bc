import { isAscii } from 'node:buffer';
import { unitBytesOf } from '../../common/encoding';
import { BOMS, type MarkedEncoding } from '../../io';
import { compile, type Matcher } from '../../library';
import { decoderFor } from '../input/encodings';

/** Where a match starts, counted from 1 in lines and characters, and its line in three parts, clipped. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly before: string;
  readonly match: string;
  readonly after: string;
}

/** In UTF-16 code units, so that every encoding clips alike. */
const MAX_SHOWN = 200;
const MAX_BEFORE_WHEN_CLIPPED = 60;
/** Holds more than MAX_SHOWN units, and a cut character, in any encoding. */
const CONTEXT_BYTES = 640;
const ELLIPSIS = '…';

/** Follows a stream's lines and columns. It keeps only the text near the matches still to be placed. */
export class LineTracker {
  private readonly unitBytes: number;
  /** Where the high byte of a UTF-16 unit lies. */
  private readonly highByte: number;
  private readonly newline: Matcher;
  private readonly decoder: TextDecoder;
  private held: Uint8Array = new Uint8Array(0);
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
    this.unitBytes = unitBytesOf(encoding);
    this.highByte = encoding === 'utf16le' ? 1 : 0;
    this.newline = compile('\n', { encoding });
    this.decoder = decoderFor(encoding, { ignoreBOM: true });
    this.cursor = hasBom ? BOMS[encoding].length : 0;
    this.lineStart = this.cursor;
  }

  add(chunk: Uint8Array): void {
    this.held = Buffer.concat([this.held, chunk]);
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
    const rest = this.decoder.decode(lineEnd < 0 ? ahead : ahead.subarray(0, lineEnd)).replace(/\r$/, '');
    const matchLength = this.decoder.decode(ahead.subarray(0, length)).length;
    return {
      line: this.line,
      column: this.column,
      ...clip(this.decoder.decode(held.subarray(from, at)), rest, matchLength),
    };
  }

  /** No match that is still to be placed starts before this offset. */
  release(offset: number): void {
    const wholeUnits = offset - (offset % this.unitBytes);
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

/** `rest` is the line from the match's start on. */
function clip(wholeBefore: string, wholeRest: string, matchLength: number): Pick<Place, 'before' | 'match' | 'after'> {
  let before = wholeBefore;
  let rest = wholeRest;
  let tail = '';
  if (before.length + rest.length > MAX_SHOWN) {
    const kept = Math.min(before.length, Math.max(MAX_BEFORE_WHEN_CLIPPED, MAX_SHOWN - rest.length));
    if (kept < before.length) before = ELLIPSIS + before.slice(-kept).replace(/^\p{Cs}/u, '');
    if (kept + rest.length > MAX_SHOWN) {
      rest = rest.slice(0, MAX_SHOWN - kept).replace(/\p{Cs}$/u, '');
      tail = ELLIPSIS;
    }
  }
  return { before, match: rest.slice(0, matchLength), after: rest.slice(matchLength) + tail };
}
