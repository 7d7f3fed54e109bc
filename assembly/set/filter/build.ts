// Builds a set's filter from its needles, in one pass over them. Nothing is sorted.

import { base } from '../../env';
import { SORTED } from '../../layout';
import { entryAt } from '../../table';
import { commonPrefixAnywhere } from '../../text/compare';
import { addToTable, isInTable } from '../../text/hash';
import { firstWordSize, readWordsIn } from '../../text/words';
import { FILTER_BYTES_PER_NEEDLE } from '../layout';
import { MAX_WORD_BYTES } from './candidates';
import { buildFingerprint } from './fingerprint';
import { firstStageTime, MAX_FINGERPRINTED, planTiers } from './plan';
import { addGrams, setGramMask } from './samples';
import {
  BY_EARLIER_MARKS,
  BY_FINGERPRINT,
  BY_SAMPLES,
  BY_WORDS,
  Entry,
  Filter,
  keyHashOf,
  MASKS,
  MAX_ANCHOR,
  MAX_HASHED_BYTES,
  NO_TIER,
  Tier,
} from './tables';

/** What it takes to look up every word of a text, in nanoseconds for each byte. */
const WORDS_TIME: f32 = 0.7;
/** A key that this many needles share is crowded: the next needle looks for another. */
const CROWD = 3;
/** Phrases may share their first word up to this many. The rest are found as any other needle is. */
const WORD_CROWD = 8;
/** No more of a chain than this is looked at, so that building stays linear. */
const MAX_VISITED = 16;
/** How many anchors are tried after the needle's start. */
const OTHER_ANCHORS = 4;
const IS_DUPLICATE = -1;
const MIN_TABLE_BITS = 6;
/** A table of fewer keys than this is made roomy, since a few more words cost nothing and spare false candidates. */
const FEW_KEYS = 4096;

/** The room that is left for tables. */
let freeAt = 0;
let freeBytes = 0;

function bitsFor(count: i32): i32 {
  return 32 - clz(max(count, 2) - 1);
}

/** Takes room for a table of this many bytes, or as near that as leaves room for those to come. Returns its size's bits. */
function addTable(filter: Filter, wanted: i32, isLast: bool): i32 {
  let bits = max(bitsFor(wanted), MIN_TABLE_BITS);
  while (bits > MIN_TABLE_BITS && 1 << bits > (isLast ? freeBytes : freeBytes >> 1)) bits--;
  if (!ASC_NO_ASSERT) assert(1 << bits <= freeBytes);
  memory.fill(filter.at(freeAt), 0, 1 << bits);
  freeAt += 1 << bits;
  freeBytes -= 1 << bits;
  return bits;
}

function addTables(filter: Filter, tier: Tier, isLast: bool): void {
  tier.keysAt = freeAt;
  // That table is of words.
  tier.keyShift =
    66 - addTable(filter, tier.count * (tier.count < FEW_KEYS ? 16 : 2), isLast && tier.kind !== BY_SAMPLES);
  if (tier.kind !== BY_SAMPLES) return;
  tier.gramsAt = freeAt;
  tier.gramBits = addTable(filter, 1 << tier.gramBits, isLast);
  setGramMask(filter, tier);
}

/** How many needles have the key at this anchor already. If one is the same as this needle, it is linked to that instead. */
function crowdAt(filter: Filter, needle: i32, anchor: i32, keyLength: i32): i32 {
  const entry = filter.entry(needle);
  const bytes = filter.at(entry.bytesAt);
  const tier = filter.tier(entry.tier);
  const hash = keyHashOf(filter, bytes + anchor, keyLength);
  // Most keys are new, and the table of keys tells that without the cache misses of a chain.
  if (!isInTable(filter.at(tier.keysAt), tier.keyShift, hash)) return 0;
  const hashed = min(keyLength, MAX_HASHED_BYTES);
  let crowd = 0;
  let link = load<i32>(filter.headOf(hash));
  for (let visited = 0; link && visited < MAX_VISITED; visited++) {
    const other = filter.entry(link - 1);
    const otherBytes = filter.at(other.bytesAt);
    link = other.next;
    if (other.tier !== entry.tier || commonPrefixAnywhere(bytes + anchor, otherBytes + other.anchor, hashed) < hashed)
      continue;
    if (other.length === entry.length && commonPrefixAnywhere(bytes, otherBytes, entry.length) === <i32>entry.length) {
      entry.duplicate = other.duplicate;
      other.duplicate = needle + 1;
      return IS_DUPLICATE;
    }
    crowd++;
  }
  return crowd;
}

function addKey(filter: Filter, tier: Tier, needle: i32, anchor: i32, keyLength: i32): void {
  const entry = filter.entry(needle);
  const hash = keyHashOf(filter, filter.at(entry.bytesAt + anchor), keyLength);
  entry.anchor = <u8>anchor;
  entry.next = load<i32>(filter.headOf(hash));
  store<i32>(filter.headOf(hash), needle + 1);
  addToTable(filter.at(tier.keysAt), tier.keyShift, hash);
  filter.maxAnchor = max(filter.maxAnchor, anchor);
}

/** Needles that begin alike get their keys from further on: from the end, or failing that from places in between. */
function addNeedle(filter: Filter, tier: Tier, sampler: Tier, needle: i32): void {
  const entry = filter.entry(needle);
  const isSampled = sampler.kind === BY_SAMPLES;
  const span = max(tier.keyLength, min(sampler.shortest, sampler.stride - filter.unitBytes + sampler.gramLength));
  const lastAnchor = isSampled ? min(MAX_ANCHOR, <i32>entry.length - span) : 0;
  let anchor = min(filter.firstAnchor, lastAnchor) & -filter.unitBytes;
  let least = crowdAt(filter, needle, anchor, tier.keyLength);
  for (let share = OTHER_ANCHORS; share > 0 && least >= CROWD && lastAnchor > 0; share--) {
    const other = ((lastAnchor * share) / OTHER_ANCHORS) & -filter.unitBytes;
    const crowd = crowdAt(filter, needle, other, tier.keyLength);
    if (crowd < least) anchor = other;
    least = min(least, crowd);
  }
  if (least === IS_DUPLICATE) return;
  addKey(filter, tier, needle, anchor, tier.keyLength);
  if (isSampled) addGrams(filter, sampler, entry);
}

/** A whole word starts where a word of the text does, so a needle that begins with a word can have that as its key. */
function addWordTier(filter: Filter, encoding: i32): void {
  const tier = filter.tier(0);
  tier.kind = BY_WORDS;
  tier.count = filter.count;
  addTables(filter, tier, false);
  filter.tierCount = 0;
  for (let needle = 0; needle < filter.count; needle++) {
    const entry = filter.entry(needle);
    readWordsIn(filter.at(entry.bytesAt), entry.length, encoding);
    const keyLength = min(firstWordSize(), MAX_WORD_BYTES);
    entry.tier = 0;
    const crowd = keyLength ? crowdAt(filter, needle, 0, keyLength) : WORD_CROWD;
    if (crowd >= WORD_CROWD) entry.tier = NO_TIER;
    else if (crowd !== IS_DUPLICATE) addKey(filter, tier, needle, 0, keyLength);
    filter.tierCount |= <i32>(crowd < WORD_CROWD);
  }
}

function addOtherNeedles(filter: Filter, firstTier: i32): void {
  // For each tier, the needles of its fingerprint.
  const lists = base + SORTED;
  for (let index = firstTier; index < filter.tierCount; index++) {
    const tier = filter.tier(index);
    addTables(filter, tier, index === filter.tierCount - 1);
    filter.cost += firstStageTime(tier);
    if (tier.kind === BY_FINGERPRINT) tier.count = 0;
  }
  for (let needle = 0; needle < filter.count; needle++) {
    const entry = filter.entry(needle);
    if (entry.tier !== NO_TIER) continue;
    let index = filter.tierCount - 1;
    while (filter.tier(index).shortest > <i32>entry.length) index--;
    const tier = filter.tier(index);
    entry.tier = <u8>index;
    let sampler = index;
    while (filter.tier(sampler).kind === BY_EARLIER_MARKS) sampler--;
    addNeedle(filter, tier, filter.tier(sampler), needle);
    if (tier.kind === BY_FINGERPRINT) store<i32>(lists + ((index * MAX_FINGERPRINTED + tier.count++) << 2), needle);
  }
  for (let index = firstTier; index < filter.tierCount; index++) {
    const tier = filter.tier(index);
    if (tier.kind === BY_FINGERPRINT) buildFingerprint(filter, tier, lists + ((index * MAX_FINGERPRINTED) << 2));
  }
}

/**
 * The wrapper has written the needles at `bytesAt`, already recased, and their bounds at `boundsAt`. The tables go from
 * `roomAt` up to `size`. `wordEncoding` is the needles' encoding if they may be found by their first words, and otherwise -1.
 * Returns the size that the filter has come to.
 */
export function buildFilter(
  filter: Filter,
  count: i32,
  boundsAt: i32,
  bytesAt: i32,
  roomAt: i32,
  size: i32,
  unitBytes: i32,
  caseMode: i32,
  isWholeWord: bool,
  wordEncoding: i32,
): i32 {
  const headBits = bitsFor(count);
  filter.count = count;
  filter.longest = 0;
  filter.maxAnchor = 0;
  filter.firstAnchor = 0;
  filter.unitBytes = unitBytes;
  filter.caseMode = caseMode;
  filter.isWholeWord = isWholeWord;
  filter.tierCount = 0;
  filter.entriesAt = roomAt;
  filter.headsAt = roomAt + count * offsetof<Entry>();
  filter.headShift = 64 - headBits;
  v128.store(filter.at(MASKS), i8x16.splat(-1));
  v128.store(filter.at(MASKS + MAX_HASHED_BYTES), i8x16.splat(0));
  memory.fill(filter.at(filter.headsAt), 0, 4 << headBits);
  freeAt = roomAt + count * FILTER_BYTES_PER_NEEDLE;
  freeBytes = size - freeAt;

  for (let needle = 0; needle < count; needle++) {
    const entry = filter.entry(needle);
    const start = entryAt(filter.at(boundsAt), needle);
    const length = entryAt(filter.at(boundsAt), needle + 1) - start;
    entry.duplicate = 0;
    entry.bytesAt = bytesAt + start;
    entry.length = <u16>length;
    entry.tier = NO_TIER;
    filter.longest = max(filter.longest, length);
  }
  let firstTier = 0;
  if (planTiers(filter) > WORDS_TIME && wordEncoding >= 0) {
    addWordTier(filter, wordEncoding);
    firstTier = filter.tierCount;
    planTiers(filter);
  }
  filter.cost = <f32>firstTier * WORDS_TIME;
  addOtherNeedles(filter, firstTier);
  return freeAt;
}
