// A set's filter, which the core builds from the needles. assembly/set/filter/ describes it.

import {
  LATIN1,
  NARROWED,
  OUT_CREDIT,
  OUT_REPORTED,
  OVERLAPPING,
  UTF8,
  UTF16BE,
  UTF16LE,
} from '../../../assembly/layout';
import {
  FEW_NEEDLES_TABLE_BYTES,
  FILTER_BYTES_PER_NEEDLE,
  FILTER_HEADER_BYTES,
  MAX_FEW_NEEDLES,
  MIN_TABLE_BYTES,
} from '../../../assembly/set/layout';
import { type Encoding, unitBytesOf } from '../../common/encoding';
import type { Sequence } from '../../common/text';
import { foldModeOf } from '../fold';
import type { EncodedSet, KernelCall } from '../types';
import { type Core, padded } from './core';
import { coreForSize } from './kernel';
import { SetBlock } from './set-block';

const ENCODINGS: Readonly<Record<Encoding, number>> = {
  latin1: LATIN1,
  utf8: UTF8,
  utf16le: UTF16LE,
  utf16be: UTF16BE,
};
/** Room for a needle's grams and its key, in tables that are rounded up to a power of two. What is not used costs nothing. */
const TABLE_BYTES_PER_NEEDLE = 192;
/** Beyond this the tables are let fill up, since a look-up in a larger one would cost more than it saved. */
const MAX_TABLE_BYTES = 32 * 1024 * 1024;
/** The core counts a budget in 32 bits, and no one window needs more than this. */
const MAX_BUDGET = 2 ** 26;
/** Ignoring case, this letter equals the mark U+0345. A word of the text may then end where its needle's word does not. */
const IOTA = 'ι';

/** The core's number for the encoding that a haystack is searched in. */
export function coreEncodingOf(encoding: Encoding, forStrings: boolean): number {
  return forStrings && encoding === 'latin1' ? NARROWED : ENCODINGS[encoding];
}

function layoutOf({ bytes, bounds, folding }: EncodedSet): {
  boundsAt: number;
  bytesAt: number;
  roomAt: number;
  size: number;
} {
  const count = bounds.length - 1;
  const boundsAt = FILTER_HEADER_BYTES + (folding?.step ? folding.trie.byteLength : 0);
  const bytesAt = boundsAt + bounds.byteLength;
  const roomAt = padded(bytesAt + bytes.length);
  const tableBytes =
    count <= MAX_FEW_NEEDLES
      ? FEW_NEEDLES_TABLE_BYTES
      : Math.min(MAX_TABLE_BYTES, MIN_TABLE_BYTES + count * TABLE_BYTES_PER_NEEDLE);
  return { boundsAt, bytesAt, roomAt, size: padded(roomAt + count * FILTER_BYTES_PER_NEEDLE + tableBytes) };
}

export class WasmFilter extends SetBlock {
  /** The matches of the last message, as pairs of an end and a needle. They are valid until anything else searches. */
  hits: Int32Array | undefined;
  /** A filter in an arena is built again whenever it has been pushed out, which is quicker than keeping a copy. */
  private set: EncodedSet | undefined;
  private isWholeWord = false;

  /** Undefined if no instance can be had for it. */
  static of(set: EncodedSet, isWholeWord: boolean): WasmFilter | undefined {
    const { size } = layoutOf(set);
    const core = coreForSize(size);
    if (!core) return undefined;
    const filter = new WasmFilter(core, size, set.shift);
    filter.set = set;
    filter.isWholeWord = isWholeWord;
    if (filter.ownCore) filter.settleIn(core, filter.addressIn(core));
    return filter;
  }

  /** Finds the matches in a whole short text, and returns their number; or -1 if that would take too long. */
  searchMessage(text: Sequence, encoding: number): number {
    const core = this.homeCore();
    const start = typeof text === 'string' ? core.loadUtf16(text) : core.loadBytes(text, 0, text.length);
    this.hits = core.hits;
    return core.exports.filterMessage(this.addressIn(core), start, text.length << this.shift, encoding);
  }

  protected override settleIn(core: Core, address: number): void {
    super.settleIn(core, address);
    this.set = undefined;
    this.hits = undefined;
  }

  protected override write(core: Core, address: number): void {
    const { set, isWholeWord } = this;
    if (!set) {
      super.write(core, address);
      return;
    }
    const { bytes, bounds, folding, encoding } = set;
    const { boundsAt, bytesAt, roomAt, size } = layoutOf(set);
    if (folding?.step) core.words.set(folding.trie, (address + FILTER_HEADER_BYTES) >> 2);
    core.words.set(bounds, (address + boundsAt) >> 2);
    if (typeof bytes === 'string') core.writeAscii(bytes, address + bytesAt);
    else core.bytes.set(bytes, address + bytesAt);
    const wordEncoding = isWholeWord && !folding?.letters.has(IOTA) ? ENCODINGS[encoding] : -1;
    const count = bounds.length - 1;
    core.exports.buildFilter(
      address,
      count,
      boundsAt,
      bytesAt,
      roomAt,
      size,
      unitBytesOf(encoding),
      foldModeOf(folding),
      isWholeWord,
      wordEncoding,
    );
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { encoding, flags, align, anchor, reported, credit, creditPerByte } = call;
    const budget = Math.min(credit, MAX_BUDGET);
    const found = core.exports.scanFilter(
      address,
      start,
      size,
      encoding,
      flags,
      align,
      anchor,
      reported,
      budget,
      creditPerByte,
    );
    const left = core.output(OUT_CREDIT);
    call.credit = left < 0 ? left : credit - budget + left;
    if (flags & OVERLAPPING) call.reported = core.output(OUT_REPORTED);
    return found;
  }
}
