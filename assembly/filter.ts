import { commonPrefix, commonPrefixIgnoring } from './compare';
import { matchesWhenFolded } from './fold';
import { BLOCK_BYTES, SCRATCH } from './layout';
import { Needle } from './needle';
import { evidence, tuneProbes } from './probes';
import { isAligned, isCountOnly, isOverlapping, scan, storeHit } from './scan';
import { ENTRY_BYTES, sift } from './sift';
import { entryAt, nextvalOf } from './tables';

/** Bytes of verifying that each position passed pays for. With more, periodic text stays here though KMP is quicker. */
const CREDIT_PER_POSITION = 2;
/** Folding goes a byte at a time. */
const FOLD_COST = 4;
/** A search for one match starts with a short block, as the match may be near. */
const NEAR_BLOCK_BYTES = 128;
/** New probes are tried on a short block. Blocks double while the probes stand. */
const TRIAL_BLOCK_BYTES = 2048;

/** The budget, in bytes of verifying. The first 16 bytes of a candidate are free: they cost a constant a position. */
let credit = 0;

/** Whether every candidate that passes all-covering probes counts, so that they need not be visited one by one. */
function countsEveryCandidate(needle: Needle): bool {
  return isCountOnly() && scan.align === 1 && (isOverlapping() || entryAt(nextvalOf(needle), needle.length) === 0);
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
    ? commonPrefixIgnoring(scan.text + start, needle.bytes, needle.caseBits, length)
    : commonPrefix(scan.text + start, needle.bytes, length);
  credit -= agreed;
  if (agreed < length) {
    noteMiss(agreed, 1);
    return false;
  }
  if (!needle.foldStep) return true;
  credit -= length * FOLD_COST;
  return matchesWhenFolded(needle, start);
}

/** Verifies the listed candidates from `from` on, while room and budget last. Returns the first position left open. */
function verifyCandidates(needle: Needle, entriesEnd: usize, from: i32): i32 {
  const text = scan.text;
  const length = needle.length;
  const room = scan.room;
  const stride = isOverlapping() ? 1 : length;
  const isUnaligned = scan.align === 1;
  const head = v128.load(needle.bytes);
  const headIgnored = needle.caseBits ? v128.load(needle.caseBits) : i8x16.splat(0);
  const headBits = (1 << min(length, 16)) - 1;
  const headDecides = length <= 16 && needle.foldStep === 0;
  let found = scan.found;
  let open = from;
  let entry: usize = SCRATCH;
  let bits = load<u64>(entry);

  while (entry < entriesEnd) {
    const start = load<i32>(entry, 8) + <i32>ctz(bits);
    // Rounds hold unforeseeable numbers of candidates, so moving on to the next is done without a branch.
    bits &= bits - 1;
    entry += <i32>(bits === 0) * ENTRY_BYTES;
    bits = select<u64>(bits, load<u64>(entry), bits !== 0);
    if (start < open || !(isUnaligned || isAligned(start))) continue;

    const difference = v128.andnot(v128.xor(v128.load(text + start), head), headIgnored);
    const unequal = ~i8x16.bitmask(i8x16.eq(difference, i8x16.splat(0))) & headBits;
    if (unequal) {
      noteMiss(0, unequal);
      continue;
    }
    if (headDecides || verifyRest(needle, start)) {
      storeHit(found++, start + length);
      open = start + stride;
    } else {
      open = start + 1;
    }
    if (found === room || credit < 0) break;
  }
  scan.found = found;
  return open;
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
 * `stop` if the room or the budget ran out.
 */
export function filter(needle: Needle, from: i32, stop: i32): i32 {
  let block = scan.room === 1 ? NEAR_BLOCK_BYTES : TRIAL_BLOCK_BYTES;
  let position = from;
  credit = needle.length;

  while (position < stop) {
    const blockEnd = min(stop, position + block);
    const scanned = blockEnd - position;
    const foundBefore = scan.found;
    const entriesEnd = trimCandidates(sift(needle, scan.text, position, blockEnd), blockEnd);
    // More than one round in 16.
    needle.dense = <i32>((<i32>entriesEnd - SCRATCH) * 64 > scanned);
    credit += scanned * CREDIT_PER_POSITION;
    evidence.misses = 0;

    const covered = needle.probeCount === needle.length && needle.foldStep === 0;
    if (covered && scan.room - foundBefore > scanned && countsEveryCandidate(needle)) {
      let found = foundBefore;
      for (let entry: usize = SCRATCH; entry < entriesEnd; entry += ENTRY_BYTES) found += <i32>popcnt(load<u64>(entry));
      scan.found = found;
    } else if (entriesEnd > <usize>SCRATCH) {
      position = verifyCandidates(needle, entriesEnd, position);
    }

    const retuned = tuneProbes(needle, scan.text + blockEnd - scanned, scanned, covered ? 0 : scan.found - foundBefore);
    if (scan.found === scan.room || credit < 0) break;
    position = max(position, blockEnd);
    block = retuned ? TRIAL_BLOCK_BYTES : min(block << 1, BLOCK_BYTES);
  }
  return position;
}
