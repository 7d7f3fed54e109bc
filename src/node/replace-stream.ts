import type { Transform, TransformCallback } from 'node:stream';
import type { ReplaceStreamOptions } from '../common/stream-options';
import type { Bytes, Sequence } from '../common/text';
import { builtin } from '../io';
import { createReplacer, type Pattern, type Replacement } from '../library';
import { ChunkEncoder } from './chunk-encoder';

function passOn(replace: () => Sequence, done: TransformCallback): void {
  let replaced: Sequence;
  try {
    replaced = replace();
  } catch (error) {
    // To Node, an error that is null or undefined would mean success.
    done((error || new Error(`the replacement function threw ${error}`)) as Error);
    return;
  }
  done(null, replaced.length > 0 ? replaced : undefined);
}

/**
 * Makes a Node stream that replaces each match. It holds back only the end of a chunk that may belong to a match.
 * @param pattern A needle, a matcher or a set.
 * @param replacement A string, bytes, or a function of the match. A set also takes an array with one for each needle.
 * @returns A Transform, for `pipe()` and `pipeline()`, that gives Buffers.
 * @throws {RangeError} for an empty needle.
 * @example child.stdout.pipe(createReplaceStream(compileSet(secrets), '***', { overlapping: true })).pipe(process.stdout);
 */
export function createReplaceStream(
  pattern: Pattern,
  replacement: Replacement<Uint8Array> | readonly (string | Bytes)[],
  options?: ReplaceStreamOptions,
): Transform {
  const replacer = createReplacer('createReplaceStream', pattern, replacement, options);
  const encoder = new ChunkEncoder();
  const { Transform } = builtin('node:stream');
  return new Transform({
    decodeStrings: false,
    transform: (chunk, encoding, done) => passOn(() => replacer.push(encoder.encode(chunk, encoding)), done),
    flush: (done) => passOn(() => replacer.end(encoder.end()), done),
  });
}
