// Chooses how a set's filter samples the text. A longer stride means fewer samples, but needs shorter grams, which occur
// by chance more often. The choice is made by estimating the time that each would take.

import { GRAM_BITS } from '../../../assembly/set/layout';
import type { EncodedSet } from '../types';
import { GRAM_BYTE_MASK, gramHash } from './hash';

export interface Sampling {
  /** 0 if nothing is sampled. */
  readonly stride: number;
  readonly gramLength: number;
  /** The offset in a needle of the first of its `stride` grams. At -1, that gram begins with a byte that can be anything. */
  readonly firstOffset: number;
  /** Needles that are shorter than this are found by their fingerprints instead. */
  readonly minLength: number;
  /** The time that the first stage takes for each byte, in steps of the automaton. */
  readonly cost: number;
}

const MAX_GRAM_LENGTH = 8;
const MAX_STRIDE = 4;
/** With more needles than this, the fingerprint lets too much through. */
const MAX_FINGERPRINTED = 24;
const MAX_GRAMS_COMPARED = 4096;

// In steps of the automaton.
const SAMPLE_COST = 1.1;
const MARKED_COST = 7;
const FINGERPRINT_COST = 0.4;
const COST_PER_FINGERPRINT = 0.006;

/**
 * For each length, the chance that a gram of the text equals a given gram of a needle. The text is not known yet, but
 * it probably resembles the needles, so this is measured among them.
 */
function chancesOfEqualGrams({ bytes, bounds }: EncodedSet): number[] {
  const chances = [1];
  const counts = new Uint16Array(1 << GRAM_BITS);
  const needleStep = Math.ceil(bytes.length / MAX_GRAMS_COMPARED);
  for (let length = 1; length <= MAX_GRAM_LENGTH; length++) {
    let total = 0;
    let equalPairs = 0;
    counts.fill(0);
    for (let needle = 0; needle + 1 < bounds.length; needle += needleStep) {
      for (let at = bounds[needle]; at + length <= bounds[needle + 1] && total < MAX_GRAMS_COMPARED; at++, total++) {
        equalPairs += counts[gramHash(bytes, at, length)]++;
      }
    }
    const measured = total > 1 ? (equalPairs * 2) / (total * (total - 1)) : 0;
    chances.push(Math.min(chances[length - 1], Math.max(measured, chances[length - 1] / 32)));
  }
  return chances;
}

/** `countByLength` has the number of needles of each length, with all the longest at its last index. */
function markedShare(sampling: Sampling, countByLength: Int32Array, chances: readonly number[]): number {
  const { stride, gramLength, firstOffset, minLength } = sampling;
  let share = 0;
  for (let length = minLength; length < countByLength.length; length++) {
    for (let offset = firstOffset; offset < firstOffset + stride; offset++) {
      const known = Math.min(offset + gramLength, length) - Math.max(offset, 0);
      const tableShare = (GRAM_BYTE_MASK + 1) ** (gramLength - known) / 2 ** GRAM_BITS;
      share += countByLength[length] * (chances[known] + tableShare);
    }
  }
  return -Math.expm1(-share / stride);
}

export function chooseSampling(set: EncodedSet): Sampling {
  const needleCount = set.bounds.length - 1;
  const fingerprintCost = (count: number): number => (count ? FINGERPRINT_COST + count * COST_PER_FINGERPRINT : 0);
  let best: Sampling = {
    stride: 0,
    gramLength: 0,
    firstOffset: 0,
    minLength: Infinity,
    cost: fingerprintCost(needleCount),
  };
  let leastCost = needleCount <= MAX_FINGERPRINTED ? best.cost : Infinity;
  if (needleCount <= MAX_FINGERPRINTED / 3) return best;

  const countByLength = new Int32Array(MAX_GRAM_LENGTH + MAX_STRIDE + 1);
  for (let needle = 0; needle < needleCount; needle++) {
    countByLength[Math.min(set.bounds[needle + 1] - set.bounds[needle], countByLength.length - 1)]++;
  }
  const chances = chancesOfEqualGrams(set);
  for (
    let minLength = 1, shorter = 0;
    minLength < countByLength.length && shorter <= MAX_FINGERPRINTED;
    shorter += countByLength[minLength++]
  ) {
    if (countByLength[minLength] === 0) continue;
    for (let stride = 1; stride <= MAX_STRIDE; stride++) {
      for (const firstOffset of [0, -1]) {
        // The last gram of the shortest needle may end one byte past it, but no gram may stick out at both ends.
        const longestGram = Math.min(MAX_GRAM_LENGTH, minLength + 1, minLength + 2 - stride - firstOffset);
        for (let gramLength = 2; gramLength <= longestGram; gramLength++) {
          const sampling = {
            stride,
            gramLength,
            firstOffset,
            minLength,
            cost: SAMPLE_COST / stride + fingerprintCost(shorter),
          };
          const cost = sampling.cost + markedShare(sampling, countByLength, chances) * MARKED_COST;
          if (cost < leastCost) [best, leastCost] = [sampling, cost];
        }
      }
    }
  }
  return best;
}
