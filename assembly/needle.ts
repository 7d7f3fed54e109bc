import { NEEDLE_HEADER_BYTES } from './layout';

/** Precedes a needle's bytes. With the probe offsets that follow its fields, it must fit in NEEDLE_HEADER_BYTES. */
@unmanaged
export class Needle {
  length: i32;
  /** Room for length + 1 entries. Most searches never leave the filter, so it is filled on first use. */
  table: usize;
  hasTable: bool;
  /** For each byte, the bits in which its case variants differ; 0 in an exact search. */
  caseBits: usize;
  foldTrie: usize;
  /** 0 where caseBits alone decide a match; otherwise the bytes in a code unit. */
  foldStep: i32;
  probeCount: i32;
  /** How far false candidates have outrun the bytes scanned. */
  debt: i32;
  swaps: i32;
  untilReset: i32;
  /** Whether the last block had so many candidates that a branch on them would mispredict. */
  dense: i32;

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
