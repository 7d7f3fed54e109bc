// A set's filter, which the core builds from the needles. assembly/set/filter/ describes it.

import { NARROWED, OUT_CREDIT, OUT_REPORTED, OVERLAPPING } from '../../../assembly/layout';
import {
  FEW_NEEDLES_TABLE_BYTES,
  FILTER_BYTES_PER_NEEDLE,
  FILTER_HEADER_BYTES,
  MAX_FEW_NEEDLES,
  MAX_FILTERED_NEEDLE,
  MIN_TABLE_BYTES,
} from '../../../assembly/set/layout';
import { type Encoding, unitBytesOf } from '../../common/encoding';
import type { Sequence } from '../../common/text';
import { caseModeOf } from '../case';
import { writeAscii } from '../string-window';
import type { EncodedSet, KernelCall, SetSearch } from '../types';
import { commonCore } from './common-core';
import { ARENA_BYTES, type Core, ENCODINGS, padded, type SharedMemory } from './core';
import { WasmKernel } from './kernel';
import { moduleFor } from './module';
import { SET_PART } from './set-part';
import { createSharedCore, joinSharedMemory } from './shared-memory';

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

function layoutOf({ bytes, bounds, caseMap }: EncodedSet): {
  boundsAt: number;
  bytesAt: number;
  roomAt: number;
  size: number;
} {
  const count = bounds.length - 1;
  const boundsAt = FILTER_HEADER_BYTES + (caseMap?.step ? caseMap.trie.byteLength : 0);
  const bytesAt = boundsAt + bounds.byteLength;
  const roomAt = padded(bytesAt + bytes.length);
  const tableBytes =
    count <= MAX_FEW_NEEDLES
      ? FEW_NEEDLES_TABLE_BYTES
      : Math.min(MAX_TABLE_BYTES, MIN_TABLE_BYTES + count * TABLE_BYTES_PER_NEEDLE);
  return { boundsAt, bytesAt, roomAt, size: padded(roomAt + count * FILTER_BYTES_PER_NEEDLE + tableBytes) };
}

/** A filter in shared memory, and its set with the needles that lie there. */
export interface SharedFilter {
  readonly memory: SharedMemory;
  readonly set: EncodedSet;
}

/** It holds no addresses and never changes, so any number of threads can search with one copy. */
export class WasmFilter extends WasmKernel {
  private shared: SharedFilter | undefined;

  constructor(
    private readonly set: EncodedSet,
    private readonly isWholeWord: boolean,
  ) {
    super(layoutOf(set).size, set.shift);
  }

  /** Undefined if the set cannot have one. */
  static of(set: EncodedSet, isWholeWord: boolean): WasmFilter | undefined {
    const canFilter =
      set.longest > 0 && set.longest <= MAX_FILTERED_NEEDLE && commonCore() && moduleFor(SET_PART, 'ordinary');
    return canFilter ? new WasmFilter(set, isWholeWord).withMemory() : undefined;
  }

  /** Moves it to shared memory, unless it is there already. Undefined if there can be none. */
  share(): SharedFilter | undefined {
    const core = this.shared ? undefined : createSharedCore('tables', 0, this.size);
    const memory = core?.shared;
    if (!memory) return this.shared;
    const { set, home, size } = this;
    const address = this.addressIn(home);
    core.bytes.set(home.bytes.subarray(address, address + size), memory.start);
    this.settleIn(core, memory.start);
    const { boundsAt, bytesAt } = layoutOf(set);
    const bounds = new Uint32Array(core.bytes.buffer, memory.start + boundsAt, set.bounds.length);
    const bytes = new Uint8Array(core.bytes.buffer, memory.start + bytesAt, set.bytes.length);
    this.shared = { memory, set: { ...set, bytes, bounds } };
    return this.shared;
  }

  /** In a worker: runs it where another thread has put it, for the request in progress. */
  join(memory: SharedMemory): void {
    const core = joinSharedMemory(memory);
    if (!core) throw new Error("the set's tables have no working space for this thread");
    this.settleIn(core, memory.start);
  }

  /**
   * Finds the matches in a whole short text, and leaves them in the hits of `home`. Returns their number, or -1 if that
   * would take too long.
   */
  searchMessage(text: Sequence, { encoding, overlapping, align }: SetSearch, from: number, to: number): number {
    const { home, shift } = this;
    const start = typeof text === 'string' ? home.loadUtf16(text) : home.loadBytes(text, 0, text.length);
    const address = this.addressIn(home);
    const size = text.length << shift;
    const flags = overlapping ? OVERLAPPING : 0;
    // With an `align` that is longer than the text, only the start is allowed either way.
    const stride = Math.min(align, size + 2);
    return home
      .exportsOf(SET_PART)
      .filterMessage(address, start, size, encoding, flags, stride, from << shift, to << shift);
  }

  /** A large filter is never built beside a text. Searching with it takes so much longer than copying the text does. */
  protected override coreAround(text: Uint8Array): Core | undefined {
    return this.size > ARENA_BYTES ? undefined : super.coreAround(text);
  }

  /** A filter that has been pushed out of an arena is built again, which is quicker than keeping a copy. */
  protected write(core: Core, address: number): number {
    const { set, isWholeWord } = this;
    const { bytes, bounds, caseMap, encoding } = set;
    const { boundsAt, bytesAt, roomAt, size } = layoutOf(set);
    if (caseMap?.step) core.words.set(caseMap.trie, (address + FILTER_HEADER_BYTES) >> 2);
    core.words.set(bounds, (address + boundsAt) >> 2);
    if (typeof bytes === 'string') writeAscii(bytes, core.bytes, address + bytesAt);
    else core.bytes.set(bytes, address + bytesAt);
    const wordEncoding = isWholeWord && !caseMap?.letters.has(IOTA) ? ENCODINGS[encoding] : -1;
    const count = bounds.length - 1;
    return core
      .exportsOf(SET_PART)
      .buildFilter(
        address,
        count,
        boundsAt,
        bytesAt,
        roomAt,
        size,
        unitBytesOf(encoding),
        caseModeOf(caseMap),
        isWholeWord,
        wordEncoding,
      );
  }

  protected scanIn(core: Core, address: number, start: number, size: number, call: KernelCall): number {
    const { encoding, flags, align, alignedAt, reported, credit, creditPerByte } = call;
    const budget = Math.min(credit, MAX_BUDGET);
    const found = core
      .exportsOf(SET_PART)
      .scanFilter(address, start, size, encoding, flags, align, alignedAt, reported, budget, creditPerByte);
    const left = core.output(OUT_CREDIT);
    call.credit = left < 0 ? left : credit - budget + left;
    if (flags & OVERLAPPING) call.reported = core.output(OUT_REPORTED);
    return found;
  }
}
