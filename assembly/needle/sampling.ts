// Skips text for a long needle. A gram is a run of 16 bytes. If one gram is read in each needle length of the text, every
// match covers one of those samples. So where the needle does not hold a sample, no match lies around it, and the text there
// is never read. Unlike probes, that also works where every byte is common, as in DNA.
//
// The samples lie at multiples of the stride. Each speaks for the starts after the sample before it, up to its own position.

import { assertInText, assertInWordBits } from '../bounds';
import { base } from '../env';
import { GRAM_TABLE_BYTES, SAMPLE_MARKS } from '../layout';
import { addToTable, hashMasked, isInTable } from '../text/hash';
import { Needle } from './needle';

const GRAM_BYTES = 16;
/** Only this much of a needle goes into the table, which keeps most of its bits clear. */
const MAX_SPAN = 1024;
const TABLE_SHIFT: u64 = 64 - ctz(GRAM_TABLE_BYTES / 4);
/** On less text than this, sampling does not pay for filling its table. */
const MIN_SAMPLED_TEXT = 8192;
/** With a shorter stride nearly every cache line is read all the same, so that two probes are as quick. */
const MIN_WIDE_STRIDE = 128;

/** How many samples the window in progress has; 0 if it is not sampled. */
export let sampleCount = 0;

function hashOf(gram: usize): u64 {
  return hashMasked(gram, u64.MAX_VALUE, u64.MAX_VALUE);
}

export function strideOf(needle: Needle): i32 {
  return min(needle.length, MAX_SPAN) - GRAM_BYTES + 1;
}

function fillTable(needle: Needle): void {
  memory.fill(needle.grams, 0, GRAM_TABLE_BYTES);
  for (let offset = 0; offset < strideOf(needle); offset++)
    addToTable(needle.grams, TABLE_SHIFT, hashOf(needle.bytes + offset));
  needle.hasGrams = true;
}

/**
 * Brings the samples into the cache. The processor does not fetch ahead for reads that lie wide apart, and while it waits for
 * them it can keep only a few hashes under way. Bare loads, from four places in turn, arrive side by side.
 */
function fetchSamples(text: usize, stride: i32, count: i32): void {
  const quarter = (count / 4) * stride;
  let any = i8x16.splat(0);
  for (let at = text; at < text + quarter; at += stride) {
    assertInText(at + quarter * 3, GRAM_BYTES);
    any = v128.or(any, v128.or(v128.load(at), v128.load(at + quarter)));
    any = v128.or(any, v128.or(v128.load(at + quarter * 2), v128.load(at + quarter * 3)));
  }
  // Loads whose values went nowhere would be compiled away.
  v128.store(base, any, SAMPLE_MARKS);
}

/** If a window is worth sampling, marks those of its samples that the needle may hold. */
export function sampleWindow(needle: Needle, text: usize, size: i32): void {
  const grams = needle.grams;
  const stride = strideOf(needle);
  sampleCount = 0;
  if (!grams || size < MIN_SAMPLED_TEXT || (stride < MIN_WIDE_STRIDE && needle.probeCount <= 2)) return;
  if (!needle.hasGrams) fillTable(needle);
  const count = (size - GRAM_BYTES) / stride + 1;
  if (stride >= MIN_WIDE_STRIDE) fetchSamples(text, stride, count);
  assertInText(text + (count - 1) * stride, GRAM_BYTES);
  assertInWordBits(base + SAMPLE_MARKS, count + 1);
  for (let sample = 0; sample < count; sample++)
    store<u8>(base + sample, isInTable(grams, TABLE_SHIFT, hashOf(text + sample * stride)), SAMPLE_MARKS);
  // No sample speaks for the window's last bytes, so a mark leaves them open.
  store<u8>(base + count, 1, SAMPLE_MARKS);
  sampleCount = count;
}

/** A bit for each of the next 16 samples. */
function marksFrom(sample: i32): i32 {
  assertInWordBits(base + SAMPLE_MARKS + sample, 16);
  return i8x16.bitmask(i8x16.ne(v128.load(base + sample, SAMPLE_MARKS), i8x16.splat(0)));
}

/** The first position from `from` on that the samples do not rule out as the start of a match, whole or partial. */
export function skipBySamples(needle: Needle, from: i32): i32 {
  const stride = strideOf(needle);
  let sample = (from + stride - 1) / stride;
  while (!marksFrom(sample)) sample += 16;
  return max(from, (sample + ctz(marksFrom(sample)) - 1) * stride + 1);
}
