// Divides a set's needles into tiers, and chooses how each is looked for.
//
// A longer stride means fewer samples, but needs shorter grams, which occur by chance more often. And each tier is one more
// pass over the text, but lets its needles have a longer stride and key. Both choices are made by estimating the time that
// each way would take. The text is not known yet, but it probably resembles the needles.

import { base } from '../../env';
import { SCRATCH } from '../../layout';
import { MAX_FEW_NEEDLES } from '../layout';
import {
  BY_EARLIER_MARKS,
  BY_FINGERPRINT,
  BY_SAMPLES,
  Filter,
  MAX_ANCHOR,
  MAX_HASHED_BYTES,
  MAX_TIERS,
  NO_TIER,
  Tier,
} from './tables';

// Times, in nanoseconds.
const SAMPLE_TIME: f32 = 0.45;
const LONG_GRAM_TIME: f32 = 0.5;
/** What a sample takes more for each doubling of its table beyond the nearest cache, and beyond the next. */
const MEDIUM_TABLE_TIME: f32 = 0.04;
const LARGE_TABLE_TIME: f32 = 0.6;
const FINGERPRINT_TIME: f32 = 0.15;
/** What any tier takes for each byte, to list its marks. */
const LISTING_TIME: f32 = 0.03;
export const KEY_TIME: f32 = 3;
export const CANDIDATE_TIME: f32 = 18;

const FALSE_KEYS: f32 = 0.02;
/** A table of grams has a bit for each unit of the stride. */
const MAX_STRIDE_UNITS = 8;
const MIN_TABLE_BITS = 12;
const SMALL_TABLE_BITS = 15;
const MEDIUM_TABLE_BITS = 19;
const MAX_TABLE_BITS = 24;
/** A tier gets longer keys for its longer needles if this share of positions is expected to have one of its keys. */
const MANY_KEYS: f32 = 0.00005;
const MAX_KEY_LENGTHS = 3;
/** With more needles than this, a fingerprint lets too much through. */
export const MAX_FINGERPRINTED = 32;
const MIN_SAMPLED_FEW = 8;
/** Needles of this length and more are all alike to the plan. */
const LONG = 32;
const MEASURED_NEEDLES = 256;
const MEASURED_PAIRS = 64;
/** The bytes of a word depend on one another, so a run of them tells less than its bytes would one by one. */
const INDEPENDENT_SHARE: f32 = 0.8;

// Working space. The first four have a word for each length.
const COUNTS = SCRATCH;
const CHANCES = COUNTS + 256;
/** The least time for all the needles from a length on, and the length at which the first of their tiers then ends. */
const BEST_TIMES = CHANCES + 256;
const BEST_ENDS = BEST_TIMES + 256;
const BYTE_COUNTS = BEST_ENDS + 256;

function countOf(length: i32): i32 {
  return load<i32>(base + (length << 2), COUNTS);
}

/** That a run of this many bytes of the text equals a given one of a needle. */
function chanceOf(length: i32): f32 {
  return load<f32>(base + (length << 2), CHANCES);
}

/** A float's bits are close to its logarithm, which is all that an estimate needs. */
function roughPower(value: f32, exponent: f32): f32 {
  const one = reinterpret<i32>(<f32>1);
  return reinterpret<f32>(one + <i32>(<f32>(reinterpret<i32>(value) - one) * exponent));
}

function measureChances(filter: Filter): void {
  memory.fill(base + BYTE_COUNTS, 0, 1024);
  let total: f32 = 0;
  let telling: f32 = 0;
  let equalPairs: f32 = 0;
  for (let needle = 0; needle < filter.count; needle += 1 + filter.count / MEASURED_NEEDLES) {
    const entry = filter.entry(needle);
    for (let offset = 0; offset < min(<i32>entry.length, LONG); offset++, total++) {
      const byte = <i32>load<u8>(filter.at(entry.bytesAt + offset));
      // UTF-8's lead bytes and the high bytes of UTF-16 in most scripts tell next to nothing.
      if (filter.unitBytes === 1 ? byte >= 0xc0 : byte < 9) continue;
      const seen = load<i32>(base + (byte << 2), BYTE_COUNTS);
      store<i32>(base + (byte << 2), seen + 1, BYTE_COUNTS);
      equalPairs += <f32>seen * 2;
      telling++;
    }
  }
  const perByte = roughPower((equalPairs + 1) / (telling * telling + 1), (INDEPENDENT_SHARE * telling) / total);
  store<f32>(base, 1, CHANCES);
  for (let length = 1; length <= MAX_HASHED_BYTES; length++)
    store<f32>(base + (length << 2), chanceOf(length - 1) * perByte, CHANCES);
}

/** Finds how far the needles tend to begin alike, by comparing some that lie far apart in the list. */
function measureCommonStart(filter: Filter): i32 {
  const half = filter.count >> 1;
  for (let offset = 0; offset < MAX_ANCHOR; offset++) {
    let pairs = 0;
    let equal = 0;
    for (let needle = 0; needle < half; needle += 1 + half / MEASURED_PAIRS, pairs++) {
      const left = filter.entry(needle);
      const right = filter.entry(needle + half);
      if (offset >= <i32>min(left.length, right.length)) continue;
      equal += <i32>(load<u8>(filter.at(left.bytesAt + offset)) === load<u8>(filter.at(right.bytesAt + offset)));
    }
    if (equal * 5 < pairs) return offset;
  }
  return MAX_ANCHOR;
}

function chooseFingerprint(tier: Tier, count: i32, shortest: i32): void {
  tier.kind = BY_FINGERPRINT;
  tier.count = count;
  tier.shortest = shortest;
  tier.keyLength = min(shortest, MAX_HASHED_BYTES);
}

/** The share of positions that pass. A half-byte of text is one of a bucket's about once in ten, for each of its needles. */
function fingerprintPasses(count: i32, shortest: i32, longest: i32): f32 {
  const perBucket = <f32>((count + 7) >> 3);
  let passes: f32 = 0;
  let chance: f32 = 1 / perBucket;
  for (let length = 1; length <= longest; length++) {
    if (length <= 4) chance *= perBucket / 10;
    if (length >= shortest) passes += chance * <f32>countOf(length);
  }
  return min<f32>(passes, 1);
}

function tableTime(bits: i32): f32 {
  return (
    <f32>max(0, bits - SMALL_TABLE_BITS) * MEDIUM_TABLE_TIME + <f32>max(0, bits - MEDIUM_TABLE_BITS) * LARGE_TABLE_TIME
  );
}

/** A larger table lets fewer samples through by mistake, but is slower to read. */
function chooseTableBits(filter: Filter, tier: Tier): i32 {
  const grams = (<f32>tier.count * <f32>tier.stride) / <f32>filter.unitBytes;
  let bits = MIN_TABLE_BITS;
  while (
    bits < MAX_TABLE_BITS &&
    (grams / <f32>(2 << bits)) * KEY_TIME > max(tableTime(bits + 1) - tableTime(bits), 0.01)
  )
    bits++;
  return bits;
}

/** What the tier's first stage takes for each byte, whatever passes. */
export function firstStageTime(tier: Tier): f32 {
  if (tier.kind === BY_EARLIER_MARKS) return 0;
  if (tier.kind === BY_FINGERPRINT) return LISTING_TIME + FINGERPRINT_TIME;
  return (
    LISTING_TIME +
    (SAMPLE_TIME + (tier.gramLength > 8 ? LONG_GRAM_TIME : 0) + tableTime(tier.gramBits)) / <f32>tier.stride
  );
}

/** With `sticksOut`, the last gram of the shortest needles ends one byte past them, which allows a longer stride. */
function chooseSamples(filter: Filter, tier: Tier, gramLength: i32, sticksOut: bool): void {
  const unitBytes = filter.unitBytes;
  tier.kind = BY_SAMPLES;
  tier.gramLength = gramLength;
  tier.stride = min(MAX_STRIDE_UNITS * unitBytes, tier.shortest - gramLength + unitBytes + <i32>sticksOut) & -unitBytes;
  tier.gramBits = chooseTableBits(filter, tier);
}

/** The share of positions that pass, by having a needle's gram or by sharing its place in the table. */
function samplePasses(filter: Filter, tier: Tier, sticksOut: bool): f32 {
  const unitBytes = <f32>filter.unitBytes;
  const perGram = chanceOf(tier.gramLength) + 1 / <f32>(1 << tier.gramBits);
  const perShortGram = chanceOf(tier.gramLength - 1) + 16 / <f32>(1 << tier.gramBits);
  const stickingOut = sticksOut ? (<f32>countOf(tier.shortest) * perShortGram) / <f32>tier.stride : 0;
  return min<f32>(1, (<f32>tier.count * perGram) / unitBytes + stickingOut);
}

/** What the later stages take for each byte, if this share of positions passes the first. */
function laterTime(filter: Filter, tier: Tier, passes: f32): f32 {
  const withKeys = (<f32>tier.count * chanceOf(tier.keyLength)) / <f32>filter.unitBytes;
  // Where many needles share each key, they all have to be compared.
  return passes * KEY_TIME + (min(passes * max<f32>(1, withKeys), withKeys) + passes * FALSE_KEYS) * CANDIDATE_TIME;
}

/** Sets a tier up in the quickest way for the needles of these lengths, and returns its time for each byte. */
function planTier(filter: Filter, tier: Tier, count: i32, shortest: i32, longest: i32): f32 {
  chooseFingerprint(tier, count, shortest);
  let least = f32.MAX_VALUE;
  if (count <= MAX_FINGERPRINTED)
    least = firstStageTime(tier) + laterTime(filter, tier, fingerprintPasses(count, shortest, longest));
  let bestGramLength = 0;
  let bestSticksOut = false;
  for (let gramLength = 1; gramLength <= tier.keyLength; gramLength++) {
    for (let sticksOut = 0; sticksOut <= <i32>(filter.unitBytes === 1 && gramLength > 1); sticksOut++) {
      chooseSamples(filter, tier, gramLength, <bool>sticksOut);
      const time = firstStageTime(tier) + laterTime(filter, tier, samplePasses(filter, tier, <bool>sticksOut));
      if (time >= least) continue;
      least = time;
      bestGramLength = gramLength;
      bestSticksOut = <bool>sticksOut;
    }
  }
  if (bestGramLength) chooseSamples(filter, tier, bestGramLength, bestSticksOut);
  else tier.kind = BY_FINGERPRINT;
  return least;
}

/** Finds the quickest tiers for the needles from each length on, working down from the longest. */
function findBestTiers(filter: Filter, draft: Tier): void {
  store<f32>(base + ((LONG + 1) << 2), 0, BEST_TIMES);
  for (let shortest = LONG; shortest > 0; shortest--) {
    let least = countOf(shortest) ? f32.MAX_VALUE : load<f32>(base + ((shortest + 1) << 2), BEST_TIMES);
    for (let longest = shortest, count = 0; longest <= LONG && countOf(shortest); longest++) {
      if (!countOf(longest)) continue;
      count += countOf(longest);
      const time =
        planTier(filter, draft, count, shortest, longest) + load<f32>(base + ((longest + 1) << 2), BEST_TIMES);
      if (time < least) store<i32>(base + (shortest << 2), longest, BEST_ENDS);
      least = min(least, time);
    }
    store<f32>(base + (shortest << 2), least, BEST_TIMES);
  }
}

/** Words that only begin as a needle does are common in text. So the longer half of a tier gets a longer key, and so on. */
function addLongerKeys(filter: Filter, sampled: Tier, longest: i32, isOneToFollow: bool): void {
  let tier = sampled;
  let left = sampled.count;
  for (let keys = 1; keys < MAX_KEY_LENGTHS && filter.tierCount + <i32>isOneToFollow < MAX_TIERS; keys++) {
    if (tier.keyLength === MAX_HASHED_BYTES || <f32>left * chanceOf(tier.keyLength) < MANY_KEYS) return;
    let length = tier.shortest;
    let shorter = 0;
    while (length <= longest && (length < tier.shortest + 2 || shorter * 3 < left)) shorter += countOf(length++);
    if (shorter === left) return;
    left -= shorter;
    tier = filter.tier(filter.tierCount++);
    chooseFingerprint(tier, left, length);
    tier.kind = BY_EARLIER_MARKS;
  }
}

/** Adds tiers for the needles that have none yet, the shortest first. Returns their time for each byte of text. */
export function planTiers(filter: Filter): f32 {
  memory.fill(base + COUNTS, 0, (LONG + 1) << 2);
  let left = 0;
  let shortest = LONG;
  for (let needle = 0; needle < filter.count; needle++) {
    const entry = filter.entry(needle);
    if (entry.tier !== NO_TIER) continue;
    const length = min(<i32>entry.length, LONG);
    store<i32>(base + (length << 2), countOf(length) + 1, COUNTS);
    shortest = min(shortest, length);
    left++;
  }
  if (left === 0) return 0;
  // For so few, planning would take longer than most searches do. Only long ones can gain from it, by a long stride.
  if (left <= MAX_FEW_NEEDLES && shortest < MIN_SAMPLED_FEW) {
    chooseFingerprint(filter.tier(filter.tierCount++), left, shortest);
    return FINGERPRINT_TIME;
  }

  measureChances(filter);
  if (left <= MAX_FEW_NEEDLES) return planTier(filter, filter.tier(filter.tierCount++), left, shortest, LONG);
  filter.firstAnchor = measureCommonStart(filter);
  findBestTiers(filter, filter.tier(filter.tierCount));
  let time: f32 = 0;
  for (; left > 0; shortest++) {
    if (!countOf(shortest)) continue;
    const longest = filter.tierCount === MAX_TIERS - 1 ? LONG : load<i32>(base + (shortest << 2), BEST_ENDS);
    let count = 0;
    for (let length = shortest; length <= longest; length++) count += countOf(length);
    const tier = filter.tier(filter.tierCount++);
    time += planTier(filter, tier, count, shortest, longest);
    if (tier.kind === BY_SAMPLES) addLongerKeys(filter, tier, longest, left > count);
    left -= count;
    shortest = longest;
  }
  return time;
}
