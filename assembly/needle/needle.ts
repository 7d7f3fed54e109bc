import { NEEDLE_HEADER_BYTES } from '../layout';

/**
 * The header in front of a needle's bytes. The offsets of its probes follow these fields, and the two together must fit
 * in NEEDLE_HEADER_BYTES.
 */
@unmanaged
export class Needle {
  length: i32;
  /** The address of the nextval table, with length + 1 entries. Most searches never need it, so it is built on first use. */
  table: usize;
  hasTable: bool;
  /** The address of the table for sampling, which is filled on first use too; 0 if the needle is not sampled. */
  grams: usize;
  hasGrams: bool;
  /** For each byte, the bits in which its case variants differ; 0 in an exact search. */
  caseBits: usize;
  caseTrie: usize;
  /** 0 if ignoring `caseBits` is enough to compare letters. Otherwise the text must be recased, in units of this many bytes. */
  caseStep: i32;
  probeCount: i32;
  /** The time lost to false candidates, in bytes of scanning. When it grows too large, the probes are changed. */
  waste: i32;
  /** How many times a probe has been replaced since they were last guessed. */
  swaps: i32;
  bytesUntilNewGuess: i32;
  hasTriedSingleProbe: bool;
  /** Whether the last block had so many candidates that a branch on them would mispredict. */
  dense: i32;
  /** The size of the next block. */
  blockBytes: i32;

  get bytes(): usize {
    return changetype<usize>(this) + NEEDLE_HEADER_BYTES;
  }

  probe(index: i32): usize {
    return load<usize>(changetype<usize>(this) + (index << 2), offsetof<Needle>());
  }

  setProbe(index: i32, offset: usize): void {
    store<usize>(changetype<usize>(this) + (index << 2), offset, offsetof<Needle>());
  }
}
