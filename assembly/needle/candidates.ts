// The fast path for one needle: the prefilter lists candidates a block at a time, and each is compared with the needle.
// Comparing is charged to a budget, because on repetitive text it would take quadratic time.
import { assertInText } from '../bounds';
import { call, isAligned, isCountOnly, isOverlapping, storeHit } from '../call';
import { base } from '../env';
import { BLOCK_BYTES, SCRATCH } from '../layout';
import { entryAt } from '../table';
import { commonPrefix, commonPrefixIgnoring } from '../text/compare';
import { nextvalOf } from './kmp';
import { Needle } from './needle';
import { countCandidates, ENTRY_BYTES, listCandidates, ROUND_BYTES } from './prefilter';
import { evidence, FIRST_BLOCK_BYTES, tuneProbes } from './probes';
import { sampleCount, skipBySamples, strideOf } from './sampling';

/** The budget grows by this for each byte of text. A larger value would keep text here on which KMP is quicker. */
const CREDIT_PER_POSITION = 2;
/** Comparing recased text goes a byte at a time, so each byte is charged this much. */
const RECASE_COST = 4;
/** A search for one match starts with a short block, as the match may be near. */
const NEAR_BLOCK_BYTES = 128;
/** From this size on, a block gains more from loads that are in line with the cache than a short block before it costs. */
const MIN_ALIGNED_BLOCK_BYTES = 8192;
/** Sampling is worth its while if it skips this much at a time. */
const MIN_USEFUL_SKIP = 1024;

/** The budget, in bytes compared. A candidate's first 16 bytes are not charged, since they take constant time. */
let credit = 0;

/** Whether no occurrence of the needle can hide another: overlaps are wanted, or the needle cannot overlap itself. */
function isEveryOccurrenceAMatch(needle: Needle): bool {
  return isOverlapping() || entryAt(nextvalOf(needle), needle.length) === 0;
}

function noteMiss(failedAt: i32, failedBits: i32): void {
  evidence.misses++;
  evidence.failedAt = failedAt;
  evidence.failedBits = failedBits;
}

/** The rest of verifying, for a candidate whose first 16 bytes agree. */
function verifyRest(needle: Needle, start: i32): bool {
  const length = needle.length;
  const agreed = needle.caseBits
    ? commonPrefixIgnoring(call.text + start, needle.bytes, needle.caseBits, length)
    : commonPrefix(call.text + start, needle.bytes, length);
  credit -= agreed;
  if (agreed < length) {
    noteMiss(agreed, 1);
    return false;
  }
  if (!needle.caseStep) return true;
  credit -= length * RECASE_COST;
  return matchesWhenRecased(needle, start);
}

/**
 * Verifies the listed candidates from `from` on, until `maxHits` or the budget runs out. Returns the first position at
 * which a further match may start.
 */
function verifyCandidates(needle: Needle, entriesEnd: usize, from: i32): i32 {
  const text = call.text;
  const length = needle.length;
  const maxHits = call.maxHits;
  const stride = isOverlapping() ? 1 : length;
  const anyStartIsAligned = call.align === 1;
  const head = v128.load(needle.bytes);
  const headIgnored = needle.caseBits ? v128.load(needle.caseBits) : i8x16.splat(0);
  const headBits = (1 << min(length, 16)) - 1;
  const headDecides = length <= 16 && needle.caseStep === 0;
  let found = call.found;
  let nextStart = from;
  let entry = base + SCRATCH;
  let bits = load<u64>(entry);

  while (entry < entriesEnd) {
    const start = load<i32>(entry, 8) + <i32>ctz(bits);
    // The number of candidates in an entry is unpredictable, so the move to the next entry is made without a branch.
    bits &= bits - 1;
    entry += <i32>(bits === 0) * ENTRY_BYTES;
    bits = select<u64>(bits, load<u64>(entry), bits !== 0);
    if (start < nextStart || !(anyStartIsAligned || isAligned(start))) continue;

    assertInText(text + start, max(length, 16));
    const difference = v128.andnot(v128.xor(v128.load(text + start), head), headIgnored);
    const unequal = ~i8x16.bitmask(i8x16.eq(difference, i8x16.splat(0))) & headBits;
    if (unequal) {
      noteMiss(0, unequal);
      continue;
    }
    if (headDecides || verifyRest(needle, start)) {
      storeHit(found++, start + length);
      nextStart = start + stride;
    } else {
      nextStart = start + 1;
    }
    if (found === maxHits || credit < 0) break;
  }
  call.found = found;
  return nextStart;
}

/** Drops the candidates at or past `end` from the list's last round. Returns the list's new end. */
function trimCandidates(entriesEnd: usize, end: i32): usize {
  if (entriesEnd === base + SCRATCH) return entriesEnd;
  const last = entriesEnd - ENTRY_BYTES;
  const inside = end - load<i32>(last, 8);
  if (inside >= 64) return entriesEnd;
  const bits = load<u64>(last) & (((<u64>1) << inside) - 1);
  store<u64>(last, bits);
  return bits ? entriesEnd : last;
}

/** As verifyCandidates, where the probes cover a needle that overlaps itself. It skips the overlaps without a branch. */
function takeCandidates(needle: Needle, entriesEnd: usize, from: i32): i32 {
  const length = needle.length;
  const maxHits = call.maxHits;
  const overlapped = ((<u64>1) << length) - 1;
  let found = call.found;
  let nextStart = from;
  let entry = base + SCRATCH;
  let bits = load<u64>(entry);
  while (entry < entriesEnd && found < maxHits) {
    const bit = ctz(bits);
    const start = load<i32>(entry, 8) + <i32>bit;
    // Only a match from the entry before can still overlap this one.
    const isFree = start >= nextStart;
    storeHit(found, start + length);
    found += <i32>isFree;
    nextStart = select<i32>(start + length, nextStart, isFree);
    bits &= ~(select<u64>(overlapped, 1, isFree) << bit);
    entry += <i32>(bits === 0) * ENTRY_BYTES;
    bits = select<u64>(bits, load<u64>(entry), bits !== 0);
  }
  call.found = found;
  return nextStart;
}

/** Shortens a long block to a size on which the prefilter is at its quickest. What is cut off goes into the next. */
function blockSize(needle: Needle, position: i32, most: i32): i32 {
  if (most < MIN_ALIGNED_BLOCK_BYTES) return isCountOnly() && most >= FIRST_BLOCK_BYTES ? most & -ROUND_BYTES : most;
  // One short block brings the first probe's loads in line with the cache, for all the blocks after it.
  const misalignment = <i32>(call.text + position + needle.probe(0)) & (ROUND_BYTES - 1);
  if (misalignment) return ROUND_BYTES - misalignment;
  return most & -ROUND_BYTES;
}

/** Finds the matches that start in [from, to). Returns the first position at which a further match may start. */
function searchBlock(needle: Needle, from: i32, to: i32, probesCoverNeedle: bool): i32 {
  const size = to - from;
  const allOccur = probesCoverNeedle && call.align === 1;
  const allMatch = allOccur && isEveryOccurrenceAMatch(needle);
  if (allMatch && size % ROUND_BYTES === 0 && call.maxHits - call.found > size && isCountOnly()) {
    call.found += countCandidates(needle, call.text, from, to);
    return from;
  }
  const entriesEnd = trimCandidates(listCandidates(needle, call.text, from, to), to);
  // Candidates count as dense when more than one round in 16 has some.
  needle.dense = <i32>(<i32>(entriesEnd - base - SCRATCH) * 64 > size);
  if (entriesEnd === base + SCRATCH) return from;
  return allOccur && !allMatch ? takeCandidates(needle, entriesEnd, from) : verifyCandidates(needle, entriesEnd, from);
}

/**
 * Finds the matches that start in [from, stop). Returns the first position not yet dealt with, which is short of
 * `stop` if `maxHits` or the budget ran out.
 */
export function searchCandidates(needle: Needle, from: i32, stop: i32): i32 {
  let block = call.maxHits === 1 ? NEAR_BLOCK_BYTES : needle.blockBytes;
  let position = from;
  credit = needle.length;

  while (position < stop) {
    if (sampleCount) {
      const skipped = skipBySamples(needle, position) - position;
      position += skipped;
      credit += skipped * CREDIT_PER_POSITION;
      if (position >= stop) break;
      // The probes need only look at the starts that the last sample has left open. But where samples pass too often, the
      // blocks go on growing, so that few are taken.
      if (skipped >= MIN_USEFUL_SKIP) block = strideOf(needle);
    }
    const blockStart = position;
    const size = blockSize(needle, position, min(stop - position, block));
    const foundBefore = call.found;
    const probesCoverNeedle = needle.probeCount === needle.length && needle.caseStep === 0;
    credit += size * CREDIT_PER_POSITION;
    evidence.misses = 0;
    position = searchBlock(needle, blockStart, blockStart + size, probesCoverNeedle);

    const retuned = tuneProbes(needle, call.text + blockStart, size, probesCoverNeedle ? 0 : call.found - foundBefore);
    if (credit < 0) needle.blockBytes = FIRST_BLOCK_BYTES;
    if (call.found === call.maxHits || credit < 0) break;
    position = max(position, blockStart + size);
    block = retuned ? FIRST_BLOCK_BYTES : min(block << 1, BLOCK_BYTES);
    needle.blockBytes = max(block, FIRST_BLOCK_BYTES);
  }
  return position;
}

/** Whether the needle occurs at `start` once the text there is recased. */
function matchesWhenRecased(needle: Needle, start: i32): bool {
  const text = call.text + start;
  const trie = needle.caseTrie;
  let position = 0;
  while (position < needle.length) {
    let next = position;
    let link = 0;
    do link = load<i32>(trie + ((link + load<u8>(text + next++)) << 2));
    while (link > 0);
    const size = link ? next - position : min(needle.caseStep, needle.length - position);
    assertInText(text + position, 4);
    const recased = load<i32>(text + position) ^ (link ? load<i32>(trie - (link << 2)) : 0);
    if ((recased ^ load<i32>(needle.bytes + position)) << (32 - size * 8)) return false;
    position += size;
  }
  return position === needle.length;
}
