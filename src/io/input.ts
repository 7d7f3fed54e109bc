import type { MarkedEncoding } from './bom';

/** Bytes that can be read in chunks. */
export interface ChunkSource {
  /** Present only where any part can be read at any time. */
  readonly seekable?: { readonly fd: number; readonly size: number };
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
