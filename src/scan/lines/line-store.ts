// The one place where lines wait: to turn out to be context, to be given in reverse, or to pass between threads.
//
// A sink sees a line's text only during its call, since that text lies in a chunk or a buffer which is about to be used again.
// So the store copies each line of bytes as it comes, and keeps no view of anything that it does not own. They lie end to end in
// one array, with their numbers in another, which gives the garbage collector nothing to do however many there are.
import { BlockWriter } from '../../common/block-writer';
import {
  LINE_END,
  LINE_FIELDS,
  LINE_FLAGS,
  LINE_LENGTH,
  LINE_NUMBER,
  LINE_START,
  LINE_TEXT_AT,
  type LineSink,
  type PackedLines,
} from '../../common/lines';
import { NativeBuffer } from '../../common/node-buffer';
import { NO_BYTES, type Sequence } from '../../common/text';

/** Arrays grow by large steps. The part that is never written takes no memory. */
const GROWTH = 4;
const MIN_LINES = 16;
/** The lines that are kept move to the front once the dropped ones take this many bytes more than they do. */
const MAX_SLACK_BYTES = 4096;

export class LineStore implements LineSink {
  /** The lines are those from index `head` up to `tail`. */
  private head = 0;
  private tail = 0;
  private fields = new Float64Array(0);
  /** Their text: `size` units in all, counting that of the dropped lines. */
  size = 0;
  private bytes: Uint8Array = new Uint8Array(0);
  private writer = new BlockWriter(this.bytes);
  private readonly strings: string[] = [];

  /** `separator` is written after each line of bytes. */
  constructor(private readonly separator: Uint8Array = NO_BYTES) {}

  get length(): number {
    return this.tail - this.head;
  }

  addLine(number: number, start: number, end: number, source: Sequence, from: number, to: number, flags: number): void {
    const { separator } = this;
    const at = this.tail * LINE_FIELDS;
    if (at === this.fields.length) this.growFields();
    const { fields, size } = this;
    fields[at + LINE_NUMBER] = number;
    fields[at + LINE_START] = start;
    fields[at + LINE_END] = end;
    fields[at + LINE_LENGTH] = to - from;
    fields[at + LINE_FLAGS] = flags;
    fields[at + LINE_TEXT_AT] = size;
    this.size += to - from + separator.length;
    if (typeof source === 'string') {
      this.strings[this.tail] = source.slice(from, to);
    } else {
      if (this.size > this.bytes.length) this.growBytes(size);
      this.writer.length = size;
      this.writer.write(source, from, to);
      if (separator.length > 0) this.writer.write(separator, 0, separator.length);
    }
    this.tail++;
  }

  fieldOf(index: number, field: number): number {
    return this.fields[(this.head + index) * LINE_FIELDS + field];
  }

  /** Hands one line to a sink, with `shift` added to its number. */
  give(index: number, sink: LineSink, shift = 0): void {
    const { fields } = this;
    const at = (this.head + index) * LINE_FIELDS;
    const string: string | undefined = this.strings.length > 0 ? this.strings[this.head + index] : undefined;
    // The fields are floats, and V8 indexes bytes more quickly by an integer.
    const from = string === undefined ? fields[at + LINE_TEXT_AT] >>> 0 : 0;
    const to = (from + fields[at + LINE_LENGTH]) >>> 0;
    const number = fields[at + LINE_NUMBER] + shift;
    sink.addLine(
      number,
      fields[at + LINE_START],
      fields[at + LINE_END],
      string ?? this.bytes,
      from,
      to,
      fields[at + LINE_FLAGS],
    );
  }

  /** Drops all but the last `count` lines. */
  keepLast(count: number): void {
    const { fields, tail } = this;
    const head = Math.max(this.head, tail - count);
    const dropped = head < tail ? fields[head * LINE_FIELDS + LINE_TEXT_AT] : this.size;
    // A slice of a string keeps all of that alive.
    if (this.strings.length > 0) this.strings.fill('', this.head, head);
    this.head = head;
    const lineBytes = LINE_FIELDS * fields.BYTES_PER_ELEMENT;
    if (dropped + head * lineBytes < this.size - dropped + (tail - head) * lineBytes + MAX_SLACK_BYTES) return;
    fields.copyWithin(0, head * LINE_FIELDS, tail * LINE_FIELDS);
    for (let at = 0; at < (tail - head) * LINE_FIELDS; at += LINE_FIELDS) fields[at + LINE_TEXT_AT] -= dropped;
    this.bytes.copyWithin(0, dropped, this.size);
    this.strings.splice(0, head);
    this.size -= dropped;
    this.head = 0;
    this.tail = tail - head;
  }

  clear(): void {
    this.head = 0;
    this.tail = 0;
    this.size = 0;
    if (this.strings.length > 0) this.strings.length = 0;
  }

  /** Takes out all the lines, which must be of bytes, with none dropped. They are valid until more are added. */
  take(): PackedLines {
    const lines = {
      bytes: this.bytes.subarray(0, this.size),
      fields: this.fields.subarray(0, this.tail * LINE_FIELDS),
    };
    this.clear();
    return lines;
  }

  private growFields(): void {
    const old = this.fields;
    this.fields = new Float64Array(Math.max(MIN_LINES * LINE_FIELDS, old.length * GROWTH));
    this.fields.set(old);
  }

  private growBytes(used: number): void {
    const old = this.bytes;
    const capacity = this.size + used * (GROWTH - 1);
    // Zeroing it would take longer than filling it, and only what has been written is ever read.
    this.bytes = NativeBuffer
      ? new Uint8Array(NativeBuffer.allocUnsafeSlow(capacity).buffer)
      : new Uint8Array(capacity);
    this.bytes.set(old.subarray(0, used));
    this.writer = new BlockWriter(this.bytes);
  }
}
