import { assertWithinNeedleLimit, wrongType } from '../common/checks';
import { createHeldText } from '../common/held-text';
import { NO_BYTES, ownCopyOf, type Sequence, toText } from '../common/text';

/**
 * The needles of a set, laid end to end. As separate objects, millions of short ones would fill the heap long before they
 * reached the limit on their size.
 */
export class NeedleList {
  readonly length: number;
  private readonly strings: string;
  private readonly bytes: Uint8Array;
  /** For each needle, how far the strings and the bytes have come at its start; and then the same for the end. */
  private readonly bounds: Uint32Array;

  /** Checks and copies a user's needles. */
  constructor(needles: unknown) {
    const isList =
      typeof needles === 'object' && needles !== null && Symbol.iterator in needles && !ArrayBuffer.isView(needles);
    if (!isList) throw wrongType('needles', 'an iterable of strings or bytes', needles);
    const strings = createHeldText('');
    const bytes = createHeldText(NO_BYTES);
    let bounds = new Uint32Array(16);
    let count = 0;
    for (const needle of needles as Iterable<unknown>) {
      const text =
        typeof needle === 'string' || needle instanceof Uint8Array ? needle : toText(needle, `needles[${count}]`);
      if (text.length === 0) throw new RangeError(`needles[${count}] must not be empty`);
      assertWithinNeedleLimit(strings.length + bytes.length + text.length, 'needles', 'compileSet');
      (typeof text === 'string' ? strings : bytes).append(text, 0, text.length);
      if (++count * 2 === bounds.length) {
        const full = bounds;
        bounds = new Uint32Array(full.length * 2);
        bounds.set(full);
      }
      bounds[count * 2] = strings.length;
      bounds[count * 2 + 1] = bytes.length;
    }
    this.length = count;
    this.strings = ownCopyOf(strings.take(strings.length)) as string;
    this.bytes = ownCopyOf(bytes.take(bytes.length)) as Uint8Array;
    this.bounds = bounds.slice(0, count * 2 + 2);
  }

  at(index: number): Sequence | undefined {
    const { bounds } = this;
    const at = index * 2;
    if (index >= this.length) return undefined;
    return bounds[at] < bounds[at + 2]
      ? this.strings.slice(bounds[at], bounds[at + 2])
      : this.bytes.subarray(bounds[at + 1], bounds[at + 3]);
  }

  *[Symbol.iterator](): IterableIterator<Sequence> {
    for (let index = 0; index < this.length; index++) yield this.at(index) as Sequence;
  }
}
