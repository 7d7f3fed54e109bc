import type { ChunkSource, Seekable } from './input';
import { Pace } from './pace';

/** An array, to be searched in turns that leave the event loop free. */
export class MemorySource implements ChunkSource {
  readonly seekable: Seekable;
  private readonly bytes: Uint8Array;
  private readonly pace: Pace;

  constructor(bytes: Uint8Array, size: number, stop: AbortSignal) {
    this.seekable = { bytes, size };
    this.bytes = bytes;
    this.pace = new Pace(stop);
  }

  chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    return this.pace.chunksOf(this.bytes, start, Math.min(end, this.seekable.size));
  }
}
