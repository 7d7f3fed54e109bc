// The fast path for a set. It lists candidates a block at a time, and compares each with the few needles that share its
// key. That skips most of the text, and stays clear of the automaton's large table. But it could take quadratic time, so
// it is charged to a budget, and the automaton takes over when that runs out.

import { assertInHits, assertInText } from '../bounds';
import { call, isAligned, isOverlapping } from '../call';
import { base } from '../env';
import { HITS } from '../layout';
import { entryAt } from '../table';
import { commonPrefixIgnoring } from '../text/compare';
import { CANDIDATES, listCandidates, MAX_BLOCK_BYTES, markedCount } from './candidates';
import { digestAt, hash } from './hash';
import {
  FILTER_BUCKET_BITS,
  FILTER_BUCKETS_AT,
  FILTER_CREDIT,
  FILTER_KEY_MASKS,
  FILTER_MIXER,
  MAX_KEY_LENGTHS,
  RECORD_BYTES,
  RECORD_BYTES_AT,
  RECORD_CASE_BITS,
  RECORD_LENGTH,
  RECORD_NEEDLE,
} from './layout';

// The budget counts steps of the automaton on a small set.
const MARKED_COST = 7;
const CANDIDATE_COST = 40;
const RECORD_COST = 8;
/** What a hit would have cost the automaton, beyond its steps. */
const HIT_CREDIT = 15;
const FIRST_CREDIT = 2048;
const MAX_CREDIT = 32768;
/** Blocks start short, so that little is lost where the filter does not pay, or where the search stops early. */
const FIRST_BLOCK_BYTES = 512;

let credit = 0;

/** Whether a needle whose first 16 bytes agree with the text at this address does so to its end. */
function restMatches(filter: usize, record: usize, at: usize): bool {
  const length = load<i32>(record, RECORD_LENGTH);
  const bytes = filter + load<i32>(record, RECORD_BYTES_AT);
  const agreed = commonPrefixIgnoring(at, bytes, bytes + length, length);
  credit -= agreed >> 3;
  return agreed === length;
}

/**
 * Hits must be in the order of their ends, but overlapping matches are found by their starts. Only the longest match at
 * each end is a hit, and that is the one found first. Returns false if there is no space for another hit.
 */
function insertHit(end: i32, needle: i32, firstOpenHit: i32): bool {
  const hits = base + HITS;
  let slot = call.found;
  while (slot > firstOpenHit && load<i32>(hits + ((slot - 1) << 3)) > end) slot--;
  credit -= call.found - slot;
  if (slot > firstOpenHit && load<i32>(hits + ((slot - 1) << 3)) === end) return true;
  if (call.found === call.maxHits) return false;
  assertInHits(hits + (call.found << 3), 8);
  for (let moved = call.found++; moved > slot; moved--)
    store<u64>(hits + (moved << 3), load<u64>(hits + ((moved - 1) << 3)));
  store<i32>(hits + (slot << 3), end);
  store<i32>(hits + (slot << 3), needle, 4);
  credit += HIT_CREDIT;
  return true;
}

/**
 * Reports the matches that start in [from, stop), leaving out those that end by `reportedUpTo`. Returns a position from
 * which the automaton can go on at its root, because no reported match reaches across it. That is short of `stop` if
 * `maxHits` or the budget ran out.
 */
export function runFilter(filter: usize, text: usize, size: i32, from: i32, stop: i32, reportedUpTo: i32): i32 {
  const buckets = filter + entryAt(filter, FILTER_BUCKETS_AT);
  const bucketShift = <u64>(64 - entryAt(filter, FILTER_BUCKET_BITS));
  const overlapping = isOverlapping();
  // A cluster is a run of matches that overlap. If the filter must stop inside one, it takes back all the cluster's hits.
  let clusterStart = from;
  let clusterEnd = from;
  let hitsBeforeCluster = call.found;
  let blockSize = FIRST_BLOCK_BYTES;
  credit = FIRST_CREDIT;

  for (let block = from; block < stop; block += blockSize, blockSize = min(blockSize << 1, MAX_BLOCK_BYTES)) {
    const candidatesEnd = listCandidates(filter, text + block, min(blockSize, stop - block));
    credit = min(MAX_CREDIT, credit) + (blockSize >> 4) * entryAt(filter, FILTER_CREDIT);

    for (let candidate = base + CANDIDATES; candidate < candidatesEnd; candidate += 4) {
      const start = block + (load<i32>(candidate) >> 4);
      if ((start < clusterEnd && !overlapping) || !isAligned(start)) continue;
      if (start >= clusterEnd) {
        clusterStart = start;
        hitsBeforeCluster = call.found;
      }
      const at = text + start;
      assertInText(at, 16);
      const head = v128.load(at);
      const digest = digestAt(at);
      credit -= CANDIDATE_COST;

      // Longer keys come first, and longer needles within a bucket, so the first match is the longest.
      let lengths = load<i32>(candidate) & 15;
      do {
        const key = 31 - clz(lengths);
        lengths ^= 1 << key;
        const keyMask = load<u64>(filter + (key << 3), FILTER_KEY_MASKS);
        const bucket = <i32>hash(digest, keyMask, load<u64>(filter, FILTER_MIXER), bucketShift) * MAX_KEY_LENGTHS + key;
        const recordsEnd = filter + entryAt(buckets, bucket + 1);
        for (let record = filter + entryAt(buckets, bucket); record < recordsEnd; record += RECORD_BYTES) {
          credit -= RECORD_COST;
          const difference = v128.andnot(v128.xor(head, v128.load(record)), v128.load(record, RECORD_CASE_BITS));
          if (v128.any_true(difference)) continue;
          const end = start + load<i32>(record, RECORD_LENGTH);
          if (end > size) continue;
          const isMatch = end - start <= 16 || restMatches(filter, record, at);
          if (
            credit < 0 ||
            (isMatch && end > reportedUpTo && !insertHit(end, load<i32>(record, RECORD_NEEDLE), hitsBeforeCluster))
          ) {
            call.found = hitsBeforeCluster;
            return clusterStart;
          }
          if (!isMatch) continue;
          clusterEnd = max(clusterEnd, end);
          if (overlapping) continue;
          lengths = 0;
          break;
        }
      } while (lengths);
      if (credit < 0) {
        call.found = hitsBeforeCluster;
        return clusterStart;
      }
    }
    credit -= markedCount * MARKED_COST;
    if (credit < 0) return finishAt(min(block + blockSize, stop), clusterStart, clusterEnd, hitsBeforeCluster);
  }
  return finishAt(stop, clusterStart, clusterEnd, hitsBeforeCluster);
}

/** Where the automaton can go on, when all the starts before `position` have been dealt with. */
function finishAt(position: i32, clusterStart: i32, clusterEnd: i32, hitsBeforeCluster: i32): i32 {
  if (clusterEnd <= position || !isOverlapping()) return max(position, clusterEnd);
  call.found = hitsBeforeCluster;
  return clusterStart;
}
