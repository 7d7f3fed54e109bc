// The fast path for one needle: the prefilter lists candidates a block at a time, and each is compared with the needle.
// Comparing is charged to a budget, because on repetitive text it would take quadratic time.

import { call, isAligned, isCountOnly, isOverlapping, storeHit } from '../call';
import { BLOCK_BYTES, SCRATCH } from '../layout';
import { entryAt } from '../table';
import { commonPrefix, commonPrefixIgnoring } from '../text/compare';
import { matchesWhenFolded } from './compare-folded';
import { Needle } from './needle';
import { ENTRY_BYTES, listCandidates } from './prefilter';
import { evidence, tuneProbes } from './probes';
import { nextvalOf } from './tables';

/** The budget grows by this for each byte of text. A larger value would keep text here on which KMP is quicker. */
const CREDIT_PER_POSITION = 2;
/** Comparing with case folding goes a byte at a time, so each byte is charged this much. */
const FOLD_COST = 4;
/** A search for one match starts with a short block, as the match may be near. */
const NEAR_BLOCK_BYTES = 128;
/** New probes are tried on a short block. The block then doubles each time that they are kept. */
const TRIAL_BLOCK_BYTES = 2048;

/** The budget, in bytes compared. A candidate's first 16 bytes are not charged, since they take constant time. */
let credit = 0;

/** Whether every occurrence of the needle is a match and only their number is wanted, so that none need be visited. */
function countsEveryCandidate(needle: Needle): bool {
  return isCountOnly() && call.align === 1 && (isOverlapping() || entryAt(nextvalOf(needle), needle.length) === 0);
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
  if (!needle.foldStep) return true;
  credit -= length * FOLD_COST;
  return matchesWhenFolded(needle, start);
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
  const headDecides = length <= 16 && needle.foldStep === 0;
  let found = call.found;
  let nextStart = from;
  let entry: usize = SCRATCH;
  let bits = load<u64>(entry);

  while (entry < entriesEnd) {
    const start = load<i32>(entry, 8) + <i32>ctz(bits);
    // The number of candidates in an entry is unpredictable, so the move to the next entry is made without a branch.
    bits &= bits - 1;
    entry += <i32>(bits === 0) * ENTRY_BYTES;
    bits = select<u64>(bits, load<u64>(entry), bits !== 0);
    if (start < nextStart || !(anyStartIsAligned || isAligned(start))) continue;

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
  if (entriesEnd === <usize>SCRATCH) return entriesEnd;
  const last = entriesEnd - ENTRY_BYTES;
  const inside = end - load<i32>(last, 8);
  if (inside >= 64) return entriesEnd;
  const bits = load<u64>(last) & (((<u64>1) << inside) - 1);
  store<u64>(last, bits);
  return bits ? entriesEnd : last;
}

/**
 * Finds the matches that start in [from, stop). Returns the first position not yet dealt with, which is short of
 * `stop` if `maxHits` or the budget ran out.
 */
export function filter(needle: Needle, from: i32, stop: i32): i32 {
  let block = call.maxHits === 1 ? NEAR_BLOCK_BYTES : TRIAL_BLOCK_BYTES;
  let position = from;
  credit = needle.length;

  while (position < stop) {
    const blockEnd = min(stop, position + block);
    const scanned = blockEnd - position;
    const foundBefore = call.found;
    const entriesEnd = trimCandidates(listCandidates(needle, call.text, position, blockEnd), blockEnd);
    // Candidates count as dense when more than one round in 16 has some.
    needle.dense = <i32>((<i32>entriesEnd - SCRATCH) * 64 > scanned);
    credit += scanned * CREDIT_PER_POSITION;
    evidence.misses = 0;

    const probesCoverNeedle = needle.probeCount === needle.length && needle.foldStep === 0;
    if (probesCoverNeedle && call.maxHits - foundBefore > scanned && countsEveryCandidate(needle)) {
      let found = foundBefore;
      for (let entry: usize = SCRATCH; entry < entriesEnd; entry += ENTRY_BYTES) found += <i32>popcnt(load<u64>(entry));
      call.found = found;
    } else if (entriesEnd > <usize>SCRATCH) {
      position = verifyCandidates(needle, entriesEnd, position);
    }

    const retuned = tuneProbes(
      needle,
      call.text + blockEnd - scanned,
      scanned,
      probesCoverNeedle ? 0 : call.found - foundBefore,
    );
    if (call.found === call.maxHits || credit < 0) break;
    position = max(position, blockEnd);
    block = retuned ? TRIAL_BLOCK_BYTES : min(block << 1, BLOCK_BYTES);
  }
  return position;
}
