// Builds the tables of the filter that runs in front of a set's automaton in the core. See assembly/set/filter.ts.

import {
  FILTER_BUCKET_BITS,
  FILTER_BUCKETS_AT,
  FILTER_CREDIT,
  FILTER_FIRST_SAMPLE,
  FILTER_GRAM_MASK,
  FILTER_GRAMS_AT,
  FILTER_HEADER_BYTES,
  FILTER_KEY_BITS,
  FILTER_KEY_COUNT,
  FILTER_KEY_MASKS,
  FILTER_KEYS_AT,
  FILTER_LONGEST,
  FILTER_MIXER,
  FILTER_PARTIALS_AT,
  FILTER_STRIDE,
  GRAM_BITS,
  MAX_KEY_LENGTHS,
  RECORD_BYTES,
  RECORD_BYTES_AT,
  RECORD_CASE_BITS,
  RECORD_LENGTH,
  RECORD_NEEDLE,
} from '../../../assembly/set/layout';
import type { EncodedSet } from '../types';
import { tablesOf } from './automaton';
import type { BuiltAutomaton } from './build-automaton';
import { writeFingerprint } from './fingerprint';
import { digestOf, GRAM_BYTE_MASK, gramHash, keyHash, MIXER } from './hash';
import { chooseSampling, type Sampling } from './sampling';

/** Beyond these, the filter's tables would take more memory than it is worth, or it would seldom get to run. */
const MAX_NEEDLES = 1 << 18;
const MAX_TOTAL_BYTES = 4 << 20;
const MAX_NEEDLE_BYTES = 32 << 10;

const MAX_KEY_BYTES = 16;
/** The two cases of a letter that folds as one byte differ in this bit alone. */
const CASE_BIT = 0x20;
/** Where the key lengths after the first are taken from, among the needles in order of length. */
const KEY_QUANTILES = [0.1, 0.35, 0.65];
/** Each key length costs time at every candidate, so there is one more only for each this many times as many needles. */
const NEEDLES_PER_KEY_LENGTH = 5;

const COST_WITHOUT_LANES = 6;

function bitsFor(count: number, least: number): number {
  return Math.max(least, Math.ceil(Math.log2(count)));
}

function chooseKeyLengths(lengths: Uint32Array, minSampledLength: number): number[] {
  const sorted = lengths.slice().sort();
  const wanted = Math.floor(Math.log(sorted.length) / Math.log(NEEDLES_PER_KEY_LENGTH));
  const quantiles = KEY_QUANTILES.slice(-Math.max(wanted, 1)).map((share) => sorted[Math.floor(sorted.length * share)]);
  // A few short needles must not leave the rest with a short key.
  const chosen = [sorted[0], Math.min(minSampledLength, quantiles[0]), ...quantiles];
  return [...new Set(chosen.map((length) => Math.min(length, MAX_KEY_BYTES)))].slice(0, MAX_KEY_LENGTHS);
}

/** What the automaton would take for each byte, in steps on a small set. It waits on memory once its table is large. */
function automatonCost(lanes: Int32Array | undefined): number {
  return lanes ? 1 + Math.min(0.5, lanes.byteLength / 2 ** 22) : COST_WITHOUT_LANES;
}

class FilterBuilder {
  readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly caseBits: Uint8Array;
  private readonly gram = new Uint8Array(8);
  private top: number = FILTER_HEADER_BYTES;

  constructor(
    private readonly set: EncodedSet,
    classes: Uint8Array,
    size: number,
  ) {
    this.words = new Int32Array(Math.ceil((FILTER_HEADER_BYTES + size) / 4));
    this.bytes = new Uint8Array(this.words.buffer);
    this.caseBits = classes.map((byteClass, byte) => (classes[byte ^ CASE_BIT] === byteClass ? CASE_BIT : 0));
  }

  /** Takes the next `size` bytes, and returns their offset. */
  reserve(size: number): number {
    this.top += size;
    return this.top - size;
  }

  writePrefilters(sampling: Sampling): void {
    const { bytes, bounds } = this.set;
    const { stride, gramLength, firstOffset, minLength } = sampling;
    const table = this.reserve(stride ? 1 << GRAM_BITS : 0);
    const short: Uint8Array[] = [];
    this.words[FILTER_STRIDE] = stride;
    this.words[FILTER_FIRST_SAMPLE] = firstOffset + stride - 1;
    this.words[FILTER_GRAMS_AT] = table;
    this.bytes.fill(GRAM_BYTE_MASK, FILTER_GRAM_MASK, FILTER_GRAM_MASK + gramLength);
    for (let needle = 0; needle + 1 < bounds.length; needle++) {
      const from = bounds[needle];
      const to = bounds[needle + 1];
      if (to - from < minLength) short.push(bytes.subarray(from, to));
      // The earliest start that a sample stands for is the one whose needle has it furthest in.
      else
        for (let bit = 0; bit < stride; bit++)
          this.addGram(table, from + firstOffset + stride - 1 - bit, gramLength, from, to, bit);
    }
    if (short.length > 0) writeFingerprint(this.words, short, this.caseBits);
  }

  writeKeys(keyLengths: readonly number[], lengths: Uint32Array, keyBits: number, bucketBits: number): void {
    const { words } = this;
    const keys = this.reserve(1 << keyBits);
    const bucketCount = MAX_KEY_LENGTHS << bucketBits;
    const buckets = this.reserve(bucketCount * 4 + 16);
    words[FILTER_KEY_COUNT] = keyLengths.length;
    words[FILTER_KEY_BITS] = keyBits;
    words[FILTER_KEYS_AT] = keys;
    words[FILTER_BUCKET_BITS] = bucketBits;
    words[FILTER_BUCKETS_AT] = buckets;
    const allBits = new Uint8Array(MAX_KEY_BYTES).fill(0xff);
    keyLengths.forEach((length, key) => {
      words.set(digestOf(allBits, 0, length), FILTER_KEY_MASKS / 4 + key * 2);
    });

    const bucketOf = lengths.map((length, needle) => {
      let key = keyLengths.length - 1;
      while (keyLengths[key] > length) key--;
      const hash = keyHash(this.set.bytes, this.set.bounds[needle], keyLengths[key]);
      this.bytes[keys + (hash >>> (32 - keyBits))] |= 1 << key;
      return (hash >>> (32 - bucketBits)) * MAX_KEY_LENGTHS + key;
    });
    const order = lengths.map((_, needle) => needle);
    order.sort((left, right) => bucketOf[left] - bucketOf[right] || lengths[right] - lengths[left] || left - right);
    const records = this.reserve(order.length * RECORD_BYTES);
    for (let bucket = 0, rank = 0; bucket <= bucketCount; bucket++) {
      while (rank < order.length && bucketOf[order[rank]] < bucket) rank++;
      words[(buckets >> 2) + bucket] = records + rank * RECORD_BYTES;
    }
    order.forEach((needle, rank) => {
      this.writeRecord(records + rank * RECORD_BYTES, needle, lengths[needle]);
    });
  }

  /** The gram at `at` of the needle in [from, to). If one of its bytes lies outside that, every value of it is added. */
  private addGram(table: number, at: number, length: number, from: number, to: number, bit: number): void {
    const { gram } = this;
    for (let index = 0; index < length; index++) gram[index] = this.set.bytes[at + index];
    const unknown = at < from ? 0 : at + length > to ? length - 1 : -1;
    for (let value = 0; value <= (unknown < 0 ? 0 : GRAM_BYTE_MASK); value++) {
      if (unknown >= 0) gram[unknown] = value;
      this.bytes[table + gramHash(gram, 0, length)] |= 1 << bit;
    }
  }

  private writeRecord(record: number, needle: number, length: number): void {
    const from = this.set.bounds[needle];
    // Past the end of a short needle, every bit is ignored.
    this.bytes.fill(0xff, record + RECORD_CASE_BITS, record + RECORD_CASE_BITS + 16);
    this.copyWithCaseBits(from, Math.min(length, 16), record, record + RECORD_CASE_BITS);
    this.words[(record + RECORD_LENGTH) >> 2] = length;
    this.words[(record + RECORD_NEEDLE) >> 2] = needle;
    if (length <= 16) return;
    const whole = this.reserve(length * 2);
    this.words[(record + RECORD_BYTES_AT) >> 2] = whole;
    this.copyWithCaseBits(from, length, whole, whole + length);
  }

  private copyWithCaseBits(from: number, length: number, bytesAt: number, caseBitsAt: number): void {
    for (let index = 0; index < length; index++) {
      const byte = this.set.bytes[from + index];
      this.bytes[bytesAt + index] = byte;
      this.bytes[caseBitsAt + index] = this.caseBits[byte];
    }
  }
}

/** Undefined for a set that is better left to the automaton alone. */
export function buildFilter(
  set: EncodedSet,
  built: BuiltAutomaton,
  lanes: Int32Array | undefined,
): Int32Array | undefined {
  const { bounds } = set;
  const count = bounds.length - 1;
  if (count === 0 || count > MAX_NEEDLES || set.bytes.length > MAX_TOTAL_BYTES) return undefined;
  const lengths = bounds.subarray(1).map((end, needle) => end - bounds[needle]);
  const longest = lengths.reduce((most, length) => Math.max(most, length));
  const sampling = chooseSampling(set);
  const saving = automatonCost(lanes) - sampling.cost;
  if (longest > MAX_NEEDLE_BYTES || saving <= 0) return undefined;

  const { partialLength } = built.links;
  const keyBits = bitsFor(count * 16, 10);
  const bucketBits = bitsFor(count, 2);
  const partialBytes = Math.ceil(partialLength.length / 4) * 16;
  const tableBytes = (sampling.stride ? 1 << GRAM_BITS : 0) + (1 << keyBits) + (MAX_KEY_LENGTHS << bucketBits) * 4 + 16;
  const needleBytes = lengths.reduce((sum, length) => sum + RECORD_BYTES + (length > 16 ? length * 2 : 0), 0);
  const builder = new FilterBuilder(
    set,
    tablesOf(built.automaton.image).classes,
    partialBytes + tableBytes + needleBytes,
  );
  const { words } = builder;
  words.set(MIXER, FILTER_MIXER / 4);
  words[FILTER_LONGEST] = longest;
  words[FILTER_CREDIT] = Math.ceil(saving * 16);
  words[FILTER_PARTIALS_AT] = builder.reserve(partialBytes);
  words.set(partialLength, words[FILTER_PARTIALS_AT] >> 2);
  builder.writePrefilters(sampling);
  builder.writeKeys(chooseKeyLengths(lengths, sampling.minLength), lengths, keyBits, bucketBits);
  return words;
}
