import type { Text } from '../engine/types';
import { encode } from './encoding';
import { wrongType } from './errors';
import { sliceOf, toText } from './text';
import type { Encoding } from './types';

/** Below this many bytes, a loop is quicker than making a view to copy from. */
const SHORT_COPY = 32;

/** A replacement in the haystack's own kind. */
export function toReplacement(replacement: unknown, haystack: Text, encoding: Encoding): Text {
  const text = toText(replacement, 'replacement');
  if (typeof haystack !== 'string') return encode(text, encoding, 'replacement');
  if (typeof text !== 'string') throw wrongType('replacement', 'a string when the haystack is a string', replacement);
  return text;
}

/** Matches in ascending order that do not overlap, and what is to stand in their place. */
export interface Edits {
  readonly starts: Float64Array;
  lengthAt(index: number): number;
  replacementAt(index: number): Text;
}

export function applyEdits(text: Text, { starts, lengthAt, replacementAt }: Edits): Text {
  let from = 0;
  if (typeof text === 'string') {
    let edited = '';
    for (let index = 0; index < starts.length; index++) {
      edited += text.slice(from, starts[index]) + replacementAt(index);
      from = starts[index] + lengthAt(index);
    }
    return edited + text.slice(from);
  }
  let size = text.length;
  for (let index = 0; index < starts.length; index++) size += replacementAt(index).length - lengthAt(index);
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
    const replacement = replacementAt(index) as Uint8Array;
    append(text, from, starts[index]);
    append(replacement, 0, replacement.length);
    from = starts[index] + lengthAt(index);
  }
  append(text, from, text.length);
  return edited;
}

export function splitAt(text: Text, starts: Float64Array, length: number): Text[] {
  const pieces: Text[] = [];
  let from = 0;
  for (const start of starts) {
    pieces.push(sliceOf(text, from, start));
    from = start + length;
  }
  pieces.push(sliceOf(text, from));
  return pieces;
}
