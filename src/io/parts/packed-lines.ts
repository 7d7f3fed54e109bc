// Matching lines as bytes and numbers, before they are made into objects. In this form they pass between threads without
// a copy, give the garbage collector nothing to do while they wait their turn, and can be decoded many at a time.

import { BlockWriter } from '../../common/block-writer';
import { decode, type Encoding, encode, unitBytesOf } from '../../common/encoding';
import { IS_CONTEXT, type Line, type LineSink, toLine } from '../../common/lines';
import type { Sequence } from '../../common/text';
import { builtin } from '../builtins';

const { isAscii, isUtf8, transcode } = builtin('node:buffer');

export interface PackedLines {
  /** The lines' bytes, each followed by a line feed. */
  readonly bytes: Uint8Array;
  /** For each line: its number, start, end and flags. */
  readonly fields: Float64Array;
}

const FIELDS = 4;
/** Lines are handed out in batches of about this many bytes, so that a reader is done with them while they are young. */
const BATCH_BYTES = 16 * 1024;

export class LinePacker implements LineSink {
  private readonly lineFeed: Uint8Array;
  private bytes: Uint8Array = new Uint8Array(0);
  private writer = new BlockWriter(this.bytes);
  size = 0;
  private fields = new Float64Array(0);
  private fieldCount = 0;

  constructor(encoding: Encoding) {
    this.lineFeed = encode('\n', encoding, 'line feed');
  }

  addLine(number: number, start: number, source: Sequence, from: number, to: number, flags: number): void {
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
    this.fields[this.fieldCount++] = flags;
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

/** Whether no line has a flag. */
export function isPlain({ fields }: PackedLines): boolean {
  for (let at = 0; at < fields.length; at += FIELDS) if (fields[at + 3] !== 0) return false;
  return true;
}

export function renumber(lines: PackedLines, linesBefore: number): PackedLines {
  for (let at = 0; at < lines.fields.length; at += FIELDS) lines.fields[at] += linesBefore;
  return lines;
}

/** In the bytes that the sink is given, a line feed follows each line. */
export function eachLine({ bytes, fields }: PackedLines, encoding: Encoding, sink: LineSink): void {
  const lineFeedBytes = unitBytesOf(encoding);
  for (let at = 0, from = 0; at < fields.length; at += FIELDS) {
    // The fields are floats, and V8 indexes bytes more quickly by an integer.
    const to = (from + fields[at + 2] - fields[at + 1]) >>> 0;
    sink.addLine(fields[at], fields[at + 1], bytes, from, to, fields[at + 3]);
    from = to + lineFeedBytes;
  }
}

/** Makes the lines into objects. */
export function* unpackLines(
  { bytes, fields }: PackedLines,
  encoding: Encoding,
  hasContext: boolean,
): Generator<Line[], void> {
  const lineFeedBytes = unitBytesOf(encoding);
  const fieldCount = fields.length;
  for (let first = 0, from = 0; first < fieldCount; ) {
    let end = first;
    let to = from;
    // A file's last line may end in half a UTF-16 unit. Nothing after that could be decoded with it, not even its line feed.
    for (; end < fieldCount && to - from < BATCH_BYTES && (to - from) % lineFeedBytes === 0; end += FIELDS)
      to += fields[end + 2] - fields[end + 1] + lineFeedBytes;
    yield toLines(
      decodeQuickly(bytes.subarray(from, to - lineFeedBytes), encoding),
      fields.subarray(first, end),
      hasContext,
    );
    first = end;
    from = to;
  }
}

function toLines(joined: string, fields: Float64Array, hasContext: boolean): Line[] {
  const lines: Line[] = [];
  for (let at = 0, from = 0; at < fields.length; at += FIELDS) {
    const to = at + FIELDS < fields.length ? joined.indexOf('\n', from) : joined.length;
    const isContext = hasContext ? fields[at + 3] === IS_CONTEXT : undefined;
    lines.push(toLine(fields[at], fields[at + 1], fields[at + 2], joined.slice(from, to), isContext));
    from = to + 1;
  }
  return lines;
}
