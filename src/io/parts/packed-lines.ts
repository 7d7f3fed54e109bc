// Reads the lines that a LineStore has packed. Each is followed by a line feed, so that many can be decoded at a time.

import { decode, type Encoding, encode, unitBytesOf } from '../../common/encoding';
import {
  LINE_END,
  LINE_FIELDS,
  LINE_FLAGS,
  LINE_LENGTH,
  LINE_NUMBER,
  LINE_START,
  LINE_TEXT_AT,
  type Line,
  type LineShape,
  type LineSink,
  type PackedLines,
  toLine,
  withoutMark,
} from '../../common/lines';
import { LineStore } from '../../library';
import { builtin } from '../builtins';

const { isAscii, isUtf8, transcode } = builtin('node:buffer');

/** Lines are handed out in batches of about this many bytes, so that a reader is done with them while they are young. */
const BATCH_BYTES = 16 * 1024;

export function createPacker(encoding: Encoding): LineStore {
  return new LineStore(encode('\n', encoding, 'line feed'));
}

/** V8 decodes UTF-8 at a few hundred MB/s once it has met a byte that is not ASCII. These ways are many times as fast. */
function decodeQuickly(bytes: Uint8Array, encoding: Encoding): string {
  if (encoding === 'utf8' && isAscii(bytes)) return decode(bytes, 0, bytes.length, 'latin1');
  if (encoding === 'utf8' && transcode && isUtf8(bytes)) return transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
  return decode(bytes, 0, bytes.length, encoding);
}

export function lineCountOf({ fields }: PackedLines): number {
  return fields.length / LINE_FIELDS;
}

/** Whether no line has a flag. */
export function isPlain({ fields }: PackedLines): boolean {
  for (let at = 0; at < fields.length; at += LINE_FIELDS) if (fields[at + LINE_FLAGS] !== 0) return false;
  return true;
}

export function renumber(lines: PackedLines, linesBefore: number): PackedLines {
  for (let at = 0; at < lines.fields.length; at += LINE_FIELDS) lines.fields[at + LINE_NUMBER] += linesBefore;
  return lines;
}

/** In the bytes that the sink is given, a line feed follows each line. */
export function eachLine({ bytes, fields }: PackedLines, sink: LineSink): void {
  for (let at = 0; at < fields.length; at += LINE_FIELDS) {
    // The fields are floats, and V8 indexes bytes more quickly by an integer.
    const from = fields[at + LINE_TEXT_AT] >>> 0;
    const to = (from + fields[at + LINE_LENGTH]) >>> 0;
    sink.addLine(
      fields[at + LINE_NUMBER],
      fields[at + LINE_START],
      fields[at + LINE_END],
      bytes,
      from,
      to,
      fields[at + LINE_FLAGS],
    );
  }
}

/** Makes the lines into objects. */
export function* unpackLines(
  { bytes, fields }: PackedLines,
  encoding: Encoding,
  shape: LineShape,
): Generator<Line[], void> {
  const unitBytes = unitBytesOf(encoding);
  const fieldCount = fields.length;
  for (let first = 0, end = 0; first < fieldCount; first = end) {
    const from = fields[first + LINE_TEXT_AT];
    let to = from;
    // A file's last line may end in half a UTF-16 unit. Nothing after that could be decoded with it, not even its line feed.
    for (; end < fieldCount && to - from < BATCH_BYTES && (to - from) % unitBytes === 0; end += LINE_FIELDS)
      to = fields[end + LINE_TEXT_AT] + fields[end + LINE_LENGTH];
    yield toLines(decodeQuickly(bytes.subarray(from, to), encoding), fields.subarray(first, end), shape);
  }
}

function toLines(joined: string, fields: Float64Array, shape: LineShape): Line[] {
  const lines: Line[] = [];
  for (let at = 0, from = 0; at < fields.length; at += LINE_FIELDS) {
    const to = at + LINE_FIELDS < fields.length ? joined.indexOf('\n', from) : joined.length;
    const start = fields[at + LINE_START];
    const text = withoutMark(joined.slice(from, to), start);
    lines.push(toLine(fields[at + LINE_NUMBER], start, fields[at + LINE_END], text, fields[at + LINE_FLAGS], shape));
    from = to + 1;
  }
  return lines;
}
