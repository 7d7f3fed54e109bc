import type { ChunkSource, Seekable } from './input';
import { TimeSlicer } from './time-slicer';

/** An array, to be searched in turns that leave the event loop free. */
export class MemorySource implements ChunkSource {
  readonly seekable: Seekable;
  private readonly slicer: TimeSlicer;

  constructor(
    private readonly bytes: Uint8Array,
    size: number,
    stop: AbortSignal,
  ) {
    this.seekable = { bytes, size };
    this.slicer = new TimeSlicer(stop);
  }

  chunks(start: number, end: number): AsyncGenerator<Uint8Array, void> {
    return this.slicer.chunksOf(this.bytes, start, Math.min(end, this.seekable.size));
  }
}
