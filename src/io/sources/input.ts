// What a search needs of the place that its bytes come from.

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
  /**
   * The first bytes, which `chunks` gives again. A regular file gives `size` of them. A pipe may have nothing more for a
   * long time, so it is read only while `needsMore` says so.
   */
  peek(size: number, needsMore: (head: Uint8Array) => boolean): Promise<Uint8Array>;
  close(): Promise<void>;
}

export function arraySource(bytes: Uint8Array): ChunkSource {
  const { length } = bytes;
  return {
    seekable: { bytes, size: length },
    async *chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
      if (bytes.length < length)
        throw new TypeError('bytes must not be detached or shrunk while they are being searched');
      yield bytes.subarray(start, end);
    },
  };
}
