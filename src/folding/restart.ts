// Where folding has to begin, for a search that starts in the middle of a text.

import { MAX_ESCAPE_UNITS } from '../../assembly/layout';
import { joiningOf, ZERO_WIDTH_JOINER } from '../common/character';
import type { Encoding } from '../common/encoding';
import { isLowSurrogate, type Sequence } from '../common/text';
import { LONGEST_CHARACTER, WORD_CONTEXT } from '../common/words';
import { CharacterReader } from '../scan/characters';
import { lastEscapeIn, strip } from './escapes';
import { codePointAt, type FoldRules, SPACE, unitSizeOf } from './rules';

const FIRST_READ_BACK = 256;
/** A file is read from its beginning if this much before `start` is not enough. */
const MAX_READ_BACK = 1 << 20;

/**
 * An offset at which a character surely begins, with more than `reach` folded bytes between it and `start`; or undefined if
 * the chunk has none. Even without a reach it takes one, which says whether a space at `start` is dropped.
 */
export function restartBefore(
  rules: FoldRules,
  text: CharacterReader,
  start: number,
  reach: number,
): number | undefined {
  const unit = unitSizeOf(text);
  let kept = 0;
  for (let at = start - (start % unit) - unit; at >= text.chunkStart + LONGEST_CHARACTER; at -= unit) {
    const code = codePointAt(text, at);
    const joining = joiningOf(code);
    const mayJoin = joining === 'mostly' || (joining !== 'never' && text.characterBefore(at) === ZERO_WIDTH_JOINER);
    if (code < 0 || isLowSurrogate(code) || mayJoin) continue;
    const { bytes } = rules.read(text, at);
    if (at + rules.size + LONGEST_CHARACTER > start) continue;
    for (const byte of bytes) if (byte !== SPACE) kept++;
    if (kept > reach) return at;
  }
  return undefined;
}

/**
 * The same for text that is read a range at a time, from `least` on. The offset lies inside no escape sequence, and leaves
 * enough after it to tell where a word begins.
 */
export function firstNeededOf(
  rules: FoldRules,
  read: (from: number, to: number) => Sequence,
  encoding: Encoding,
  start: number,
  reach: number,
  least = 0,
): number {
  // Even offsets keep to the units of UTF-16.
  const end = start - (start % 2);
  for (let distance = FIRST_READ_BACK; distance < end - least && distance <= MAX_READ_BACK; distance *= 4) {
    let from = end - distance;
    if (rules.options.skipAnsi) {
      const earliest = Math.max(least, from - MAX_ESCAPE_UNITS);
      from = earliest + lastEscapeIn(read(earliest, from), encoding);
    }
    const before = rules.options.skipAnsi ? strip(read(from, end), encoding).text : read(from, end);
    const text = new CharacterReader(typeof before === 'string' ? 'string' : encoding).add(before, 0);
    if ((restartBefore(rules, text, before.length, reach) ?? 0) >= WORD_CONTEXT) return from;
  }
  return least;
}
