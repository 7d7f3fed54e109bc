// Matching lines as bytes and numbers, before they are made into objects. In this form they pass between threads without
// a copy, give the garbage collector nothing to do while they wait their turn, and can be decoded many at a time.

import { BlockWriter } from '../../common/block-writer';
import { decode, type Encoding, encode, unitBytesOf } from '../../common/encoding';
import { type Line, withoutMark } from '../../common/lines';
import type { Sequence } from '../../common/text';
import { builtin } from '../builtins';

const { isAscii, isUtf8, transcode } = builtin('node:buffer');

export interface PackedLines {
  /** The lines' bytes, each followed by a line feed. */
  readonly bytes: Uint8Array;
  /** For each line: its number, start and end. */
  readonly fields: Float64Array;
}

const FIELDS = 3;
/** Lines are handed out in batches of about this many bytes, so that a reader is done with them while they are young. */
const BATCH_BYTES = 16 * 1024;

export class LinePacker {
  private readonly lineFeed: Uint8Array;
  private bytes: Uint8Array = new Uint8Array(0);
  private writer = new BlockWriter(this.bytes);
  size = 0;
  private fields = new Float64Array(0);
  private fieldCount = 0;

  constructor(encoding: Encoding) {
    this.lineFeed = encode('\n', encoding, 'line feed');
  }

  addLine(number: number, start: number, source: Sequence, from: number, to: number): void {
    const { lineFeed } = this;
    const size = this.size + to - from + lineFeed.length;
    if (size > this.bytes.length) this.growBytes(size);
    if (this.fieldCount === this.fields.length) this.growFields();
    this.writer.write(source as Uint8Array, from, to);
    this.writer.write(lineFeed, 0, lineFeed.length);
    this.size = size;
    this.fields[this.fieldCount++] = number;
    this.fields[this.fieldCount++] = start;
    this.fields[this.fieldCount++] = start + to - from;
  }

  /** The lines so far, which are valid until more are added. */
  take(): PackedLines {
    const packed = { bytes: this.bytes.subarray(0, this.size), fields: this.fields.subarray(0, this.fieldCount) };
    this.size = 0;
    this.fieldCount = 0;
    this.writer = new BlockWriter(this.bytes);
    return packed;
  }

  private growBytes(least: number): void {
    const old = this.bytes;
    // Zeroing it would take longer than filling it, and only what has been written is ever read.
    this.bytes = new Uint8Array(Buffer.allocUnsafeSlow(Math.max(least, old.length * 4)).buffer);
    this.writer = new BlockWriter(this.bytes);
    this.writer.write(old, 0, this.size);
  }

  private growFields(): void {
    const old = this.fields;
    this.fields = new Float64Array(Math.max(FIELDS * 16, old.length * 4));
    this.fields.set(old);
  }
}

/** V8 decodes UTF-8 at a few hundred MB/s once it has met a byte that is not ASCII. These ways are many times as fast. */
function decodeQuickly(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === 'utf8' && isAscii(bytes)) return decode(bytes, 0, bytes.length, 'latin1');
  if (encoding === 'utf8' && transcode && isUtf8(bytes)) return transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
  return decode(bytes, 0, bytes.length, encoding);
}

export function lineCountOf({ fields }: PackedLines): number {
  return fields.length / FIELDS;
}

/** Calls `visit` with each line's number and offset, and the range of `bytes` that holds it and its line feed. */
export function eachLine(
  { fields }: PackedLines,
  encoding: Encoding,
  visit: (number: number, start: number, from: number, to: number) => void,
): void {
  const lineFeedBytes = unitBytesOf(encoding);
  for (let at = 0, from = 0; at < fields.length; at += FIELDS) {
    const to = from + fields[at + 2] - fields[at + 1] + lineFeedBytes;
    visit(fields[at], fields[at + 1], from, to);
    from = to;
  }
}

export function firstLinesOf(lines: PackedLines, encoding: Encoding, count: number): PackedLines {
  const fields = lines.fields.subarray(0, count * FIELDS);
  let size = 0;
  eachLine({ ...lines, fields }, encoding, (_number, _start, _from, to) => {
    size = to;
  });
  return { bytes: lines.bytes.subarray(0, size), fields };
}

/** Makes the lines into objects. `linesBefore` is added to their numbers. */
export function* unpackLines(
  { bytes, fields }: PackedLines,
  encoding: Encoding,
  linesBefore: number,
): Generator<Line[], void> {
  const lineFeedBytes = unitBytesOf(encoding);
  const fieldCount = fields.length;
  for (let first = 0, from = 0; first < fieldCount; ) {
    let end = first;
    let to = from;
    for (; end < fieldCount && to - from < BATCH_BYTES; end += FIELDS)
      to += fields[end + 2] - fields[end + 1] + lineFeedBytes;
    // The last line feed is left out, since a file's last line may end in half a UTF-16 unit.
    yield toLines(
      decodeQuickly(bytes.subarray(from, to - lineFeedBytes), encoding),
      fields.subarray(first, end),
      linesBefore,
    );
    first = end;
    from = to;
  }
}

function toLines(joined: string, fields: Float64Array, linesBefore: number): Line[] {
  const lines: Line[] = [];
  for (let at = 0, from = 0; at < fields.length; at += FIELDS) {
    const to = at + FIELDS < fields.length ? joined.indexOf('\n', from) : joined.length;
    const start = fields[at + 1];
    lines.push({
      number: fields[at] + linesBefore,
      start,
      end: fields[at + 2],
      text: withoutMark(joined.slice(from, to), start),
    });
    from = to + 1;
  }
  return lines;
}
