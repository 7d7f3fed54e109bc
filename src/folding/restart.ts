// Where folding has to begin, for a search that starts in the middle of a text.

import type { Encoding } from '../common/encoding';
import { joiningOf, ZERO_WIDTH_JOINER } from '../common/fold-character';
import { isLowSurrogate } from '../common/text';
import { LONGEST_CHARACTER, WORD_CONTEXT } from '../common/words';
import { CharacterReader } from '../scan/characters';
import { codePointAt, type FoldRules, SPACE, unitSizeOf } from './rules';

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

/** The same for bytes that are not in memory, and with enough before it to tell where a word begins. */
export function firstNeededOf(
  rules: FoldRules,
  read: (from: number, to: number) => Uint8Array,
  encoding: Encoding,
  start: number,
  reach: number,
): number {
  for (let distance = 1024; distance < start && distance <= MAX_READ_BACK; distance *= 4) {
    const text = new CharacterReader(encoding).add(read(start - distance, start), start - distance);
    const restart = restartBefore(rules, text, start, reach);
    if (restart !== undefined) return Math.max(0, restart - WORD_CONTEXT);
  }
  return 0;
}
