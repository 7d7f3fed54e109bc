// The SIMD prefilter. A probe is one byte of the needle at its offset. Each round tests 64 positions of the text against
// all the probes, and the positions that pass are the candidates.

import { assertInScratch, assertInText } from '../bounds';
import { base } from '../env';
import { SCRATCH } from '../layout';
import { sumOfLanes } from '../text/count';
import { Needle } from './needle';

export const ROUND_BYTES = 64;
/** An entry at SCRATCH stands for one round: 64 bits, one for each position that is a candidate, then its first position. */
export const ENTRY_BYTES = 16;

// AssemblyScript compiles a generic function once for each set of type arguments. These types stand for constants, so
// that each variant of the loop is compiled without the tests that it does not need.
type Exact = u8;
type Caseless = i8;
type OneProbe = u8;
type TwoProbes = u16;
type MoreProbes = u32;

function passes<Mode>(text: v128, wanted: v128, ignored: v128): v128 {
  return i8x16.eq(isSigned<Mode>() ? v128.or(text, ignored) : text, wanted);
}

function ignoredAt<Mode>(needle: Needle, probe: i32): v128 {
  return isSigned<Mode>() ? v128.load8_splat(needle.caseBits + needle.probe(probe)) : i8x16.splat(0);
}

function wantedAt<Mode>(needle: Needle, probe: i32): v128 {
  const byte = v128.load8_splat(needle.bytes + needle.probe(probe));
  return isSigned<Mode>() ? v128.or(byte, ignoredAt<Mode>(needle, probe)) : byte;
}

function assertProbesInText(needle: Needle, round: usize): void {
  if (ASC_NO_ASSERT) return;
  for (let probe = 0; probe < needle.probeCount; probe++) assertInText(round + needle.probe(probe), ROUND_BYTES);
}

/**
 * Lists the candidates at SCRATCH and returns the list's size in bytes; or with `onlyCounts`, returns their number.
 *
 * The first four probes are written out so that their vectors stay in registers. The tests of `probes` cost nothing,
 * since they always go the same way, and they stop V8 from loading everything at once and running out of registers.
 */
function runProbesAs<Mode, Most>(needle: Needle, text: usize, from: i32, to: i32, onlyCounts: bool): i32 {
  const wanted0 = wantedAt<Mode>(needle, 0);
  const ignored0 = ignoredAt<Mode>(needle, 0);
  const wanted1 = wantedAt<Mode>(needle, 1);
  const ignored1 = ignoredAt<Mode>(needle, 1);
  const gap1 = needle.probe(1) - needle.probe(0);
  const wanted2 = wantedAt<Mode>(needle, 2);
  const ignored2 = ignoredAt<Mode>(needle, 2);
  const gap2 = needle.probe(2) - needle.probe(0);
  const wanted3 = wantedAt<Mode>(needle, 3);
  const ignored3 = ignoredAt<Mode>(needle, 3);
  const gap3 = needle.probe(3) - needle.probe(0);
  const probes = needle.probeCount;
  const dense = i8x16.splat(<i8>(needle.dense | <i32>onlyCounts));
  const origin = text + needle.probe(0);
  const stop = origin + to;

  let counts = i16x8.splat(0);
  let entry = base + SCRATCH;
  let round = origin + from;
  do {
    let a: v128, b: v128, c: v128, d: v128;
    // Most rounds have no candidate. A loop of their own keeps them from paying for the rest.
    do {
      assertProbesInText(needle, round - needle.probe(0));
      a = passes<Mode>(v128.load(round), wanted0, ignored0);
      b = passes<Mode>(v128.load(round, 16), wanted0, ignored0);
      c = passes<Mode>(v128.load(round, 32), wanted0, ignored0);
      d = passes<Mode>(v128.load(round, 48), wanted0, ignored0);
      if (sizeof<Most>() > 1) {
        a = v128.and(a, passes<Mode>(v128.load(round + gap1), wanted1, ignored1));
        b = v128.and(b, passes<Mode>(v128.load(round + gap1, 16), wanted1, ignored1));
        c = v128.and(c, passes<Mode>(v128.load(round + gap1, 32), wanted1, ignored1));
        d = v128.and(d, passes<Mode>(v128.load(round + gap1, 48), wanted1, ignored1));
      }
      if (sizeof<Most>() > 2) {
        a = v128.and(a, passes<Mode>(v128.load(round + gap2), wanted2, ignored2));
        b = v128.and(b, passes<Mode>(v128.load(round + gap2, 16), wanted2, ignored2));
        c = v128.and(c, passes<Mode>(v128.load(round + gap2, 32), wanted2, ignored2));
        d = v128.and(d, passes<Mode>(v128.load(round + gap2, 48), wanted2, ignored2));
      }
      if (sizeof<Most>() > 2 && probes > 3) {
        a = v128.and(a, passes<Mode>(v128.load(round + gap3), wanted3, ignored3));
        b = v128.and(b, passes<Mode>(v128.load(round + gap3, 16), wanted3, ignored3));
        c = v128.and(c, passes<Mode>(v128.load(round + gap3, 32), wanted3, ignored3));
        d = v128.and(d, passes<Mode>(v128.load(round + gap3, 48), wanted3, ignored3));
        for (let probe = 4; probe < probes; probe++) {
          const at = round - needle.probe(0) + needle.probe(probe);
          const wanted = wantedAt<Mode>(needle, probe);
          const ignored = ignoredAt<Mode>(needle, probe);
          a = v128.and(a, passes<Mode>(v128.load(at), wanted, ignored));
          b = v128.and(b, passes<Mode>(v128.load(at, 16), wanted, ignored));
          c = v128.and(c, passes<Mode>(v128.load(at, 32), wanted, ignored));
          d = v128.and(d, passes<Mode>(v128.load(at, 48), wanted, ignored));
        }
      }
      // Among dense candidates a branch on them would mispredict, so every round is written.
      if (v128.any_true(v128.or(v128.or(v128.or(a, dense), b), v128.or(c, d)))) break;
      round += ROUND_BYTES;
    } while (round < stop);
    // If the block ended without a candidate, the four vectors are empty and nothing comes of this.
    if (onlyCounts) {
      counts = i16x8.sub(counts, i16x8.extadd_pairwise_i8x16_s(i8x16.add(i8x16.add(a, b), i8x16.add(c, d))));
    } else {
      const low = i8x16.bitmask(a) | (i8x16.bitmask(b) << 16);
      const high = i8x16.bitmask(c) | (i8x16.bitmask(d) << 16);
      assertInScratch(entry, ENTRY_BYTES);
      store<i32>(entry, low);
      store<i32>(entry, high, 4);
      store<usize>(entry, round - origin, 8);
      entry += <i32>((low | high) !== 0) * ENTRY_BYTES;
    }
    round += ROUND_BYTES;
  } while (round < stop);
  return onlyCounts ? sumOfLanes(counts) : <i32>(entry - base - SCRATCH);
}

function runProbes(needle: Needle, text: usize, from: i32, to: i32, onlyCounts: bool): i32 {
  const probes = needle.probeCount;
  if (needle.caseBits) {
    if (probes <= 2) return runProbesAs<Caseless, TwoProbes>(needle, text, from, to, onlyCounts);
    return runProbesAs<Caseless, MoreProbes>(needle, text, from, to, onlyCounts);
  }
  if (probes === 1) return runProbesAs<Exact, OneProbe>(needle, text, from, to, onlyCounts);
  if (probes === 2) return runProbesAs<Exact, TwoProbes>(needle, text, from, to, onlyCounts);
  return runProbesAs<Exact, MoreProbes>(needle, text, from, to, onlyCounts);
}

/** The number of positions from `from` to `to` that pass the probes. That must be a whole number of rounds. */
export function countCandidates(needle: Needle, text: usize, from: i32, to: i32): i32 {
  return runProbes(needle, text, from, to, true);
}

/** Lists the positions from `from` to `to`, rounded up to a round, that pass the probes. Returns the list's end. */
export function listCandidates(needle: Needle, text: usize, from: i32, to: i32): usize {
  return base + SCRATCH + runProbes(needle, text, from, to, false);
}
