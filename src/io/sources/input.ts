import type { MarkedEncoding } from '../../common/bom';

/** Bytes of which any part can be read at any time: a regular file, or an array. */
export type Seekable = { readonly size: number } & ({ readonly fd: number } | { readonly bytes: Uint8Array });

/** Bytes that can be read in chunks. */
export interface ChunkSource {
  readonly seekable?: Seekable;
  /**
   * The bytes in [start, end). A source that is not seekable gives all of its bytes instead, and leaves the clipping to
   * the scan. Each chunk is valid until the next is asked for.
   */
  chunks(start: number, end: number): AsyncGenerator<Uint8Array, void>;
}

/** A file or pipe being read. */
export interface Input extends ChunkSource {
  /** The encoding that a byte-order mark at the start declares. */
  markedEncoding(): Promise<MarkedEncoding | undefined>;
  close(): Promise<void>;
}
