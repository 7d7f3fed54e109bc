import type { SplitStreamOptions } from '../common/stream-options';
import { copyOf, type Text, toText } from '../common/text';
import { createSplitJob, type Pattern, type SplitJob } from '../library';
import type { OutputChunk, UnknownChunk } from './chunk-type';

/**
 * Finds each record only when it is asked for. So a chunk's records never pile up, and none is lost to an error that
 * comes after it: erroring a stream would empty its queue.
 */
function recordsOf(chunks: ReadableStream<Text>, job: SplitJob): ReadableStream<Text> {
  const reader = chunks.getReader();
  let isEnded = false;
  async function pull(controller: ReadableStreamDefaultController<Text>): Promise<void> {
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
 * @example for await (const line of response.body.pipeThrough(splitStream('\n'))) console.log(line.length);
 */
export function splitStream<Input = UnknownChunk, Output = OutputChunk<Input>>(
  pattern: Pattern,
  options?: SplitStreamOptions,
): TransformStream<Input, Output> {
  const job = createSplitJob(pattern, options);
  // The writer may reuse a chunk once it has been taken, which is before its records are read.
  const stream = new TransformStream<unknown, Text>({
    transform: (chunk, controller) => controller.enqueue(copyOf(toText(chunk, 'chunk'))),
  });
  return Object.defineProperty(stream, 'readable', { value: recordsOf(stream.readable, job) }) as TransformStream;
}
