// The SIMD prefilter. A probe is one byte of the needle at its offset. Each round tests 64 positions of the text against
// all the probes, and the positions that pass are the candidates.

import { SCRATCH } from '../layout';
import { Needle } from './needle';

/** An entry at SCRATCH: 64 bits, one for each position that passed every probe, then the first position. */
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

/**
 * The first four probes are written out so that their vectors stay in registers. The tests of `probes` cost nothing,
 * since they always go the same way, and they stop V8 from loading everything at once and running out of registers.
 */
function listCandidatesAs<Mode, Most>(needle: Needle, text: usize, from: i32, to: i32): usize {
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
  const dense = i8x16.splat(<i8>needle.dense);
  const origin = text + needle.probe(0);
  const stop = origin + to;
  let entry: usize = SCRATCH;
  let round = origin + from;
  do {
    let a: v128, b: v128, c: v128, d: v128;
    // A loop of its own, small enough for V8 to unroll.
    while (true) {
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
      round += 64;
      if (round >= stop) return entry;
    }
    const low = i8x16.bitmask(a) | (i8x16.bitmask(b) << 16);
    const high = i8x16.bitmask(c) | (i8x16.bitmask(d) << 16);
    store<i32>(entry, low);
    store<i32>(entry, high, 4);
    store<usize>(entry, round - origin, 8);
    entry += <i32>((low | high) !== 0) * ENTRY_BYTES;
    round += 64;
  } while (round < stop);
  return entry;
}

/** Lists the positions from `from` to `to`, rounded up to a round of 64, that pass the probes. Returns the list's end. */
export function listCandidates(needle: Needle, text: usize, from: i32, to: i32): usize {
  const probes = needle.probeCount;
  if (needle.caseBits) {
    if (probes <= 2) return listCandidatesAs<Caseless, TwoProbes>(needle, text, from, to);
    return listCandidatesAs<Caseless, MoreProbes>(needle, text, from, to);
  }
  if (probes === 2) return listCandidatesAs<Exact, TwoProbes>(needle, text, from, to);
  if (probes === 1) return listCandidatesAs<Exact, OneProbe>(needle, text, from, to);
  return listCandidatesAs<Exact, MoreProbes>(needle, text, from, to);
}
