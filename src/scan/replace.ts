// Replacing and splitting in a whole text.

import { type Encoding, encode } from '../common/encoding';
import { wrongType } from '../common/errors';
import { needleAt, startsOf } from '../common/matches';
import type { CheckedSearchOptions } from '../common/options';
import { sliceOf, type Text, toText } from '../common/text';
import type { CompiledPattern } from '../pattern/pattern';
import { findAllMatches } from './find';

/** Below this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 32;

/** A replacement in the haystack's own kind. */
export function toReplacement(replacement: unknown, haystack: Text, encoding: Encoding): Text {
  const text = toText(replacement, 'replacement');
  if (typeof haystack !== 'string') return encode(text, encoding, 'replacement');
  if (typeof text !== 'string') throw wrongType('replacement', 'a string when the haystack is a string', replacement);
  return text;
}

/** `replacements` has one for each needle. */
export function replaceMatches(
  pattern: CompiledPattern,
  text: Text,
  options: CheckedSearchOptions,
  replacements: readonly Text[],
): Text {
  const { lengths } = pattern.plan(typeof text === 'string', false, options.align);
  const matches = findAllMatches(pattern, text, options);
  const starts = startsOf(matches);
  let from = 0;
  if (typeof text === 'string') {
    let edited = '';
    for (let index = 0; index < starts.length; index++) {
      const needle = needleAt(matches, index);
      edited += text.slice(from, starts[index]) + replacements[needle];
      from = starts[index] + lengths[needle];
    }
    return edited + text.slice(from);
  }
  let size = text.length;
  for (let index = 0; index < starts.length; index++) {
    const needle = needleAt(matches, index);
    size += replacements[needle].length - lengths[needle];
  }
  const edited = new Uint8Array(size);
  let offset = 0;
  const append = (source: Uint8Array, start: number, end: number): void => {
    if (end - start < SHORT_COPY) {
      for (let index = start; index < end; index++) edited[offset++] = source[index];
    } else {
      edited.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), offset);
      offset += end - start;
    }
  };
  for (let index = 0; index < starts.length; index++) {
    const needle = needleAt(matches, index);
    const replacement = replacements[needle] as Uint8Array;
    append(text, from, starts[index]);
    append(replacement, 0, replacement.length);
    from = starts[index] + lengths[needle];
  }
  append(text, from, text.length);
  return edited;
}

export function splitAtMatches(pattern: CompiledPattern, text: Text, options: CheckedSearchOptions): Text[] {
  const { lengths } = pattern.plan(typeof text === 'string', false, options.align);
  const matches = findAllMatches(pattern, text, options);
  const pieces: Text[] = [];
  let from = 0;
  startsOf(matches).forEach((start, index) => {
    pieces.push(sliceOf(text, from, start));
    from = start + lengths[needleAt(matches, index)];
  });
  pieces.push(sliceOf(text, from));
  return pieces;
}
