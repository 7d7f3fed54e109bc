// Lists the places in a block at which the text may have the key of one of a tier's needles. Each stage runs over a whole
// list and does not branch on what it finds, so that its cache misses overlap.

import { assertInScratch, assertInText, assertInWordBits } from '../../bounds';
import { base } from '../../env';
import { SCRATCH, SORTED, WORD_BITS } from '../../layout';
import { isInTable } from '../../text/hash';
import { listMarks } from '../marks';
import { markByFingerprint } from './fingerprint';
import { markBySamples } from './samples';
import { BY_EARLIER_MARKS, BY_FINGERPRINT, BY_WORDS, Filter, keyHashOf, Tier } from './tables';

/** A multiple of 64. */
export const BLOCK_BYTES = 4096;
/** A candidate is a word: the key's position in the text, times 256, plus its length. */
export const CANDIDATES = SCRATCH;
/** The places that passed the first stage. In a tier of words they are candidates already, and otherwise positions. */
const MARKED = SORTED;
/** A longer word is taken to be this long. It is what one load of WORD_BITS is sure to cover. */
export const MAX_WORD_BYTES = 56;

/** How many places passed the last first stage. */
export let markedCount = 0;

/** `scale` and `addend` turn an item of MARKED into a candidate. Returns the end of the list of those with a key. */
function keepThoseWithKeys(filter: Filter, tier: Tier, text: usize, scale: i32, addend: i32): usize {
  const table = filter.at(tier.keysAt);
  const shift = <u64>tier.keyShift;
  let end = base + CANDIDATES;
  for (let at = base + MARKED, stop = at + (markedCount << 2); at < stop; at += 4) {
    const candidate = load<i32>(at) * scale + addend;
    assertInText(text + (candidate >> 8), 16);
    assertInScratch(end, 4);
    store<i32>(end, candidate);
    end += isInTable(table, shift, keyHashOf(filter, text + (candidate >> 8), candidate & 0xff)) << 2;
  }
  return end;
}

/** The words of the text have been marked in WORD_BITS. */
function listWords(from: i32, to: i32): void {
  const wordBits = base + WORD_BITS;
  const marks = base + SCRATCH;
  let before: u64 = from ? load<u8>(wordBits + (from >> 3) - 1) >> 7 : 0;
  for (let first = from; first <= to; first += 64) {
    assertInWordBits(wordBits + (first >> 3), 8);
    const bits = load<u64>(wordBits + (first >> 3));
    store<u64>(marks + ((first - from) >> 3), bits & ~((bits << 1) | before));
    before = bits >> 63;
  }
  const end = listMarks(marks, to - from, base + MARKED);
  markedCount = <i32>(end - base - MARKED) >> 2;
  for (let at = base + MARKED; at < end; at += 4) {
    const start = from + load<i32>(at);
    const length = <i32>ctz(~(load<u64>(wordBits + (start >> 3)) >> (start & 7)) | ((<u64>1) << MAX_WORD_BYTES));
    store<i32>(at, (start << 8) | length);
  }
}

/** Lists the candidates in text[from, to) at CANDIDATES, and returns the list's end. Tiers must be asked in order. */
export function listCandidates(filter: Filter, tier: Tier, text: usize, from: i32, to: i32): usize {
  if (tier.kind === BY_WORDS) {
    listWords(from, to);
    return keepThoseWithKeys(filter, tier, text, 1, 0);
  }
  const marks = base + SCRATCH;
  const bytesPerMark = tier.kind === BY_FINGERPRINT ? 1 : filter.unitBytes;
  if (tier.kind !== BY_EARLIER_MARKS) {
    if (tier.kind === BY_FINGERPRINT) markByFingerprint(tier, text + from, text + to, marks);
    else markBySamples(filter, tier, text + from, text + to, marks);
    markedCount =
      <i32>(listMarks(marks, (to - from + bytesPerMark - 1) / bytesPerMark, base + MARKED) - base - MARKED) >> 2;
  }
  return keepThoseWithKeys(filter, tier, text, bytesPerMark << 8, (from << 8) | tier.keyLength);
}
