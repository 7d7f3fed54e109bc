import {
  type Bytes,
  copyOf,
  join,
  type Matcher,
  type Needle,
  type Text,
  toCompiledNeedle,
  toReplacement,
  toText,
} from '../search';
import { Cutter } from './cutter';

/**
 * Replaces each match in the chunks that pass through. They come out in the kind that they went in, strings or bytes.
 * @example response.body.pipeThrough(replaceStream('http:', 'https:'));
 * @throws {RangeError} for an empty needle.
 */
export function replaceStream(needle: Needle | Matcher, replacement: string | Bytes): TransformStream {
  const compiled = toCompiledNeedle(needle, undefined);
  const given = copyOf(toText(replacement, 'replacement'));
  const cutter = new Cutter(compiled);
  let inserted: Text | undefined;
  const send = (pieces: Text[], controller: TransformStreamDefaultController): void => {
    const joined = join(pieces, cutter.kind ?? '');
    if (joined.length > 0) controller.enqueue(joined);
  };
  return new TransformStream({
    transform(chunk: unknown, controller: TransformStreamDefaultController): void {
      inserted ??= toReplacement(given, toText(chunk, 'chunk'), compiled.settings.encoding);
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
