import {
  type CompiledNeedle,
  type Matcher,
  type Needle,
  NeedleStream,
  type Options,
  type Query,
  signalOption,
  sliceOf,
  stoppable,
  streamQueryOf,
  toCompiledNeedle,
  toText,
  unlessAborted,
} from '../search';
import { openSource, type Reader, type Source } from './source';

async function* search(
  reader: Reader,
  needle: CompiledNeedle,
  query: Query,
  stop: AbortSignal,
): AsyncGenerator<Float64Array, void> {
  let stream: NeedleStream | undefined;
  let position = 0;
  stop.throwIfAborted();
  while (position < query.end && query.limit > 0 && !stream?.isDone) {
    stop.throwIfAborted();
    const { done, value } = await unlessAborted(reader.read(), stop);
    if (done) return;
    const chunk = toText(value, 'chunk');
    stream ??= new NeedleStream(needle.planFor(chunk), query, query.start);
    const starts = stream.push(sliceOf(chunk, Math.max(0, query.start - position), query.end - position));
    position += chunk.length;
    if (starts.length > 0) yield starts;
  }
}

/**
 * The offsets of the matches in a stream, in batches that are never empty. The source is read only as batches are asked
 * for, and is cancelled when the search ends early.
 * @example for await (const offsets of searchStream(response.body, 'ERROR')) console.log(offsets.length);
 * @throws {RangeError} for an empty needle, or a negative `start` or `end`.
 */
export function searchStream(
  source: Source,
  needle: Needle | Matcher,
  options?: Options & { signal?: AbortSignal },
): AsyncIterableIterator<Float64Array> {
  const compiled = toCompiledNeedle(needle, options);
  const query = streamQueryOf(options, compiled.settings);
  const signal = signalOption(options?.signal);
  const reader = openSource(source);
  return stoppable((stop) => search(reader, compiled, query, stop), signal, reader.release);
}
