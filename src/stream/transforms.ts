// The web streams that replace and split.

import type { ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
import { type Bytes, copyOf, type Haystack, type Sequence, toText } from '../common/text';
import { createReplacer, createSplitJob, type Pattern, type Replacement, type SplitJob } from '../library';

// biome-ignore lint/suspicious/noExplicitAny: programs that never say what their chunks are must keep compiling
export type UnknownChunk = any;

/** What comes out of a transform stream for what goes in: strings for strings, and a Uint8Array for any bytes. */
export type OutputChunk<Input> = unknown extends Input
  ? UnknownChunk
  : [Input] extends [string]
    ? string
    : [Input] extends [Bytes]
      ? ReturnType<Uint8Array['slice']>
      : UnknownChunk;

/**
 * Makes a web stream that replaces each match. It holds back only the end of a chunk that may belong to a match.
 * @param pattern A needle, a matcher or a set.
 * @param replacement A string, bytes, or a function of the match. A set also takes an array with one for each needle.
 * @returns A stream whose chunks come out in the kind that they went in: strings, or bytes.
 * @throws {RangeError} for an empty needle.
 * @example response.body.pipeThrough(replaceStream(compileSet(secrets), '***', { overlapping: true }));
 */
export function replaceStream<Input = UnknownChunk, Output = OutputChunk<Input>>(
  pattern: Pattern,
  replacement: Replacement<OutputChunk<Input>> | readonly (string | Bytes)[],
  options?: ReplaceStreamOptions,
): TransformStream<Input, Output> {
  const replacer = createReplacer('replaceStream', pattern, replacement, options);
  const send = (text: Sequence, controller: TransformStreamDefaultController): void => {
    if (text.length > 0) controller.enqueue(text);
  };
  return new TransformStream({
    transform: (chunk, controller) => send(replacer.push(chunk as Haystack), controller),
    flush: (controller) => send(replacer.end(), controller),
  });
}

/**
 * Finds each record only when it is asked for. So a chunk's records never pile up, and none is lost to an error that
 * comes after it: erroring a stream would empty its queue.
 */
function recordsOf(chunks: ReadableStream<Sequence>, job: SplitJob): ReadableStream<Sequence> {
  const reader = chunks.getReader();
  let isEnded = false;
  async function pull(controller: ReadableStreamDefaultController<Sequence>): Promise<void> {
    try {
      let record = job.nextRecord();
      while (record === undefined && !isEnded) {
        const { done, value } = await reader.read();
        isEnded = done;
        if (done) job.end();
        else job.feed(value);
        record = job.nextRecord();
      }
      if (record === undefined) controller.close();
      else controller.enqueue(copyOf(record));
    } catch (error) {
      await reader.cancel(error).catch(() => {});
      throw error;
    }
  }
  return new ReadableStream({ pull, cancel: (reason) => reader.cancel(reason) }, { highWaterMark: 0 });
}

/**
 * Makes a web stream that gives one chunk for each record between matches, as `split()` does. So input that ends in a
 * match ends with an empty record.
 * @param pattern A needle, a matcher or a set.
 * @returns A stream whose records are of the kind that went in: strings, or bytes.
 * @throws {RangeError} for an empty needle.
 * @example await response.body.pipeThrough(splitStream('\n')).pipeTo(new WritableStream({ write: console.log }));
 */
export function splitStream<Input = UnknownChunk, Output = OutputChunk<Input>>(
  pattern: Pattern,
  options?: SplitStreamOptions,
): TransformStream<Input, Output> {
  const job = createSplitJob('splitStream', pattern, options);
  // The writer may reuse a chunk once it has been taken, which is before its records are read.
  const stream = new TransformStream<unknown, Sequence>({
    transform: (chunk, controller) => controller.enqueue(copyOf(toText(chunk, 'chunk'))),
  });
  return Object.defineProperty(stream, 'readable', { value: recordsOf(stream.readable, job) }) as TransformStream;
}
