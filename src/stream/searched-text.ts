// The text that is searched: a source as it is, or unpacked, with the pattern in the encoding that its first bytes declare.

import { followingMark, isToBeUnpacked } from '../common/first-bytes';
import type { LineStreamOptions } from '../common/stream-options';
import type { CompiledPattern } from '../library';
import { Gunzip } from './gunzip';
import { ChunkReader } from './source';

export interface SearchedText {
  readonly reader: ChunkReader;
  readonly pattern: CompiledPattern;
  readonly isUnpacked: boolean;
  /** Once the chunks have ended: whether a failure ended them before the end of the text. */
  hasBrokenOff(): boolean;
  /** Tells `onProgress` how much has been searched, out of how much was expected. For gzip it is told of the packed bytes. */
  report(done: number, expected: number | undefined): void;
}

/** Reads the options at once, and returns a search that runs later. A failure to unpack comes after the results before it. */
export function withText<Result>(
  source: ChunkReader,
  compiled: CompiledPattern,
  options: Pick<LineStreamOptions, 'gunzip' | 'encoding' | 'onProgress' | 'limit'> | undefined,
  search: (text: SearchedText, stop: AbortSignal) => AsyncGenerator<Result, void>,
): (stop: AbortSignal) => AsyncGenerator<Result, void> {
  const { gunzip, encoding, onProgress, limit } = options ?? {};
  return async function* (stop: AbortSignal): AsyncGenerator<Result, void> {
    if (limit === 0) return;
    const isUnpacked = await isToBeUnpacked(source.peekable(stop), compiled, gunzip);
    const unpacker = isUnpacked ? new Gunzip(source.chunks(0, Infinity, stop)) : undefined;
    const reader = unpacker ? new ChunkReader(unpacker.chunks(), true, true).open() : source;
    const report: SearchedText['report'] = (searched, expected) => {
      const [done, total] = unpacker ? [unpacker.packedBytes, source.size] : [searched, expected];
      // A program's own option by this name has always been ignored here, so it must not become an error.
      // A Blob that has proved longer than its `size` has no known total.
      if (typeof onProgress === 'function') onProgress(done, done > (total as number) ? undefined : total);
    };
    try {
      const pattern = await followingMark(reader.peekable(stop), compiled, encoding);
      yield* search({ reader, pattern, isUnpacked, hasBrokenOff: () => unpacker?.failure !== undefined, report }, stop);
      if (unpacker?.failure !== undefined) throw unpacker.failure;
      // The last packed bytes give no text, so they have not been reported yet.
      if (unpacker) report(0, undefined);
    } finally {
      unpacker?.close();
    }
  };
}
