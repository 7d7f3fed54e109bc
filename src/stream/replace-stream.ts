import type { ReplaceStreamOptions } from '../common/stream-options';
import type { Bytes, Haystack, Text } from '../common/text';
import { createReplacer, type Pattern, type Replacement } from '../library';
import type { OutputChunk, UnknownChunk } from './chunk-type';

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
  const replacer = createReplacer(pattern, replacement, options);
  const send = (text: Text, controller: TransformStreamDefaultController): void => {
    if (text.length > 0) controller.enqueue(text);
  };
  return new TransformStream({
    transform: (chunk, controller) => send(replacer.push(chunk as Haystack), controller),
    flush: (controller) => send(replacer.end(), controller),
  });
}
