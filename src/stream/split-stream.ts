import { integerOption, optionsOf } from '../common/checks';
import { join, type Needle, type Text } from '../common/text';
import { type Matcher, toCompiledPattern } from '../library';
import type { OutputChunk, UnknownChunk } from './chunk-type';
import { Cutter } from './cutter';

const DEFAULT_MAX_LENGTH = 64 * 1024 * 1024;

type Batch = (Text | RangeError)[];

/**
 * Hands out the batches' records one at a time. An error waits its turn among them: erroring a stream empties its
 * queue, which would lose the good records before a long one.
 */
function oneByOne(batches: ReadableStream<Batch>): ReadableStream<Text> {
  const reader = batches.getReader();
  let batch: Batch = [];
  let next = 0;
  const source: UnderlyingDefaultSource<Text> = {
    async pull(controller: ReadableStreamDefaultController<Text>): Promise<void> {
      if (next === batch.length) {
        const { done, value } = await reader.read();
        if (done) return controller.close();
        batch = value;
        next = 0;
      }
      const record = batch[next++];
      if (!(record instanceof RangeError)) return controller.enqueue(record);
      await reader.cancel(record).catch(() => {});
      throw record;
    },
    cancel: (reason: unknown) => reader.cancel(reason),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

/**
 * Gives one chunk for each record between matches, as `split()` does, so a stream that ends in a match ends with an
 * empty record. A record longer than `maxLength` (64 MiB by default) errors the stream with a RangeError.
 * @example for await (const line of response.body.pipeThrough(splitStream('\n'))) console.log(line.length);
 * @throws {RangeError} for an empty needle.
 */
export function splitStream<Input = UnknownChunk, Output = OutputChunk<Input>>(
  needle: Needle | Matcher,
  options?: { maxLength?: number },
): TransformStream<Input, Output> {
  const compiled = toCompiledPattern(needle, undefined);
  const given = optionsOf(options).maxLength;
  const maxLength = given === Infinity ? given : integerOption(given, 'maxLength', 0, DEFAULT_MAX_LENGTH);
  const cutter = new Cutter(compiled);
  const tooLong = (): RangeError => new RangeError(`a record is longer than maxLength, which is ${maxLength}`);
  const recordOf = (pieces: Text[]): Text | RangeError => {
    const record = join(pieces, cutter.kind ?? compiled.needles[0]);
    return record.length > maxLength ? tooLong() : record;
  };
  const stream = new TransformStream<unknown, Batch>({
    transform(chunk: unknown, controller: TransformStreamDefaultController<Batch>): void {
      const batch: Batch = [];
      cutter.push(chunk, (before) => batch.push(recordOf(before)));
      if (cutter.settledLength > maxLength) batch.push(tooLong());
      if (batch.length > 0) controller.enqueue(batch);
    },
    flush(controller: TransformStreamDefaultController<Batch>): void {
      controller.enqueue([recordOf(cutter.take(Infinity))]);
    },
  });
  return Object.defineProperty(stream, 'readable', { value: oneByOne(stream.readable) }) as TransformStream;
}
