import { type CheckedLineOptions, type Line, LineList } from '../common/lines';
import { type CompiledPattern, LineJob } from '../library';
import type { ChunkSource } from './input';
import { readRangeSync } from './read';

/** Finds the matching lines of a file or pipe. `onProgress` hears how many bytes have been searched. */
export async function* searchInputLines(
  input: ChunkSource,
  pattern: CompiledPattern,
  { limit, maxLength }: CheckedLineOptions,
  onProgress: (done: number) => void,
): AsyncGenerator<Line[], void> {
  const { seekable } = input;
  const lines = new LineList(pattern.options.encoding, limit);
  const readAgain = seekable && ((from: number, to: number): Uint8Array => readRangeSync(seekable.fd, from, to));
  const job = new LineJob(pattern, { maxLength, readAgain }, lines);
  let position = 0;
  if (lines.isFull) return;
  for await (const chunk of input.chunks(0, seekable?.size ?? Infinity)) {
    yield* lines.batchesOf(job.feed(chunk));
    position += chunk.length;
    onProgress(position);
    if (lines.isFull) return;
  }
  yield* lines.batchesOf(job.end());
}
