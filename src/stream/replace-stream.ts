import { type Bytes, copyOf, join, type Needle, type Text, toText } from '../common/text';
import { type Matcher, toCompiledPattern, toReplacement } from '../library';
import type { OutputChunk, UnknownChunk } from './chunk-type';
import { Cutter } from './cutter';

/**
 * Replaces each match in the chunks that pass through. They come out in the kind that they went in, strings or bytes.
 * @example response.body.pipeThrough(replaceStream('http:', 'https:'));
 * @throws {RangeError} for an empty needle.
 */
export function replaceStream<Input = UnknownChunk, Output = OutputChunk<Input>>(
  needle: Needle | Matcher,
  replacement: string | Bytes,
): TransformStream<Input, Output> {
  const compiled = toCompiledPattern(needle, undefined);
  const given = copyOf(toText(replacement, 'replacement'));
  const cutter = new Cutter(compiled);
  let inserted: Text | undefined;
  const send = (pieces: Text[], controller: TransformStreamDefaultController): void => {
    const joined = join(pieces, cutter.kind ?? '');
    if (joined.length > 0) controller.enqueue(joined);
  };
  return new TransformStream({
    transform(chunk: unknown, controller: TransformStreamDefaultController): void {
      inserted ??= toReplacement(given, toText(chunk, 'chunk'), compiled.options.encoding);
      const between = inserted;
      const pieces: Text[] = [];
      cutter.push(
        chunk,
        (before) => {
          for (const piece of before) pieces.push(piece);
          pieces.push(between);
        },
        () => send(pieces.concat(cutter.take(cutter.settledLength)), controller),
      );
    },
    flush(controller: TransformStreamDefaultController): void {
      send(cutter.take(Infinity), controller);
    },
  });
}
