// The way back from an offset in folded text to one in the original, and whether a match may start or end there.
//
// The stage notes an origin for each byte that it writes: where that byte's character starts in the original, and its size. For
// the string `Aß  b`, whose second space is dropped:
//
//   folded offset   0  1  2  3  4
//   folded byte     a  s  s  _  b
//   starts at       0  1  1  2  4
//   size            1  1  1  1  1
//
// A match of `ss` at [1, 3) starts where its first byte's character does, and ends where its last byte's does: [1, 2). No match may
// start or end at 2, because the bytes on both sides of that have the same origin.
//
// The stage holds only one window, but a match may have begun in an earlier one. The invariant is that every folded offset from
// the `needed` of the last `leaveWindow` on can be asked about. So on leaving a window, the answers for the bytes that may still
// belong to a match are worked out and kept. Usually that is a few bytes, and at most about a needle's length.
//
// With `skipAnsi`, what is folded is not the original but the source that an EscapeFilter makes of it. Origins, `sourceEnd` and the
// looks for words are all in that source. Only `startOf`, `endOf` and `reached` go the rest of the way back.
import { ORIGIN_SHIFT, WORD } from '../../assembly/layout';
import { isSign, takesMarks } from '../common/character';
import { type CheckedCompileOptions, judgesWords } from '../common/options';
import { CharacterReader } from '../scan/characters';
import type { Boundaries } from '../scan/select/selectors';
import { WordBoundaries } from '../scan/select/word-boundaries';
import type { EscapeFilter } from './escape-filter';
import type { FoldRules } from './rules';
import { CHARACTER_BOUND, type Stage } from './stage';

/** In `earlierSizes`, these flags lie below the size of a character. */
const CAN_START = 1;
const CAN_END = 2;
const SIZE_UNIT = 4;
/** A partial match can be 16 MiB long, so the rings grow by small steps. */
const GROWTH = 1.25;
const NO_STARTS = new Float64Array(0);
const NO_SIZES = new Uint16Array(0);

export class OffsetMap implements Boundaries {
  /** The stage's window, in folded bytes. */
  windowStart = 0;
  windowEnd = 0;
  /** The same in the text that is folded. */
  private sourceStart = 0;
  sourceEnd = 0;
  /** The last byte that was folded. A space at the start of the next window is dropped after another. */
  lastByte = 0;
  /**
   * What is still needed of earlier windows: for each folded byte, where its character starts in the original, and that
   * character's size and flags. They are rings, in which a byte lies at its offset modulo their length.
   */
  private earlierStarts = NO_STARTS;
  private earlierSizes: Uint16Array | Float64Array = NO_SIZES;
  /** Only where words matter. */
  private readonly words: { readonly written: WordBoundaries; readonly folded: WordBoundaries } | undefined;
  /** The bytes up to `checkedEnd` have been looked at for a character that folds to several code points. */
  private checkedEnd = 0;
  private lastSeveral = -1;

  constructor(
    readonly stage: Stage,
    private readonly rules: FoldRules,
    readonly text: CharacterReader,
    private readonly options: CheckedCompileOptions,
    private readonly escapes?: EscapeFilter,
  ) {
    if (!judgesWords(options)) return;
    const folded = new CharacterReader('utf8').add(stage.bytes, 0, true);
    this.words = { written: new WordBoundaries(text, options), folded: new WordBoundaries(folded, options) };
  }

  /** How far folding has come in the original. */
  get reached(): number {
    return this.escapes?.startOf(this.sourceEnd) ?? this.sourceEnd;
  }

  /** Starts afresh at this offset of the source. */
  beginAt(offset: number): void {
    this.windowEnd = 0;
    this.sourceEnd = offset;
    this.lastByte = 0;
  }

  /** Folds the next window, which ends by `to`. */
  foldUpTo(to: number): void {
    const { stage } = this;
    this.windowStart = this.windowEnd;
    this.sourceStart = this.sourceEnd;
    this.sourceEnd = stage.fold(this.rules, this.text, this.sourceStart, to, this.lastByte);
    this.windowEnd += stage.length;
    if (stage.length > 0) this.lastByte = stage.bytes[stage.length - 1];
  }

  /** Lets go of the window. From now on it is asked only about the folded bytes from `needed` on. */
  leaveWindow(needed: number): void {
    const { windowStart, windowEnd } = this;
    if (windowEnd - needed > this.earlierStarts.length) this.growRings(needed);
    const { earlierStarts, earlierSizes } = this;
    for (let at = Math.max(needed, windowStart); at < windowEnd; at++) {
      const start = this.startOf(at);
      const flags = (this.canStartAt(at) ? CAN_START : 0) | (this.canEndAt(at + 1) ? CAN_END : 0);
      earlierStarts[at % earlierStarts.length] = start;
      earlierSizes[at % earlierSizes.length] = (this.endOf(at + 1) - start) * SIZE_UNIT + flags;
    }
    this.windowStart = windowEnd;
  }

  /** Where a match starts in the original, if it starts here in the folded text. */
  startOf(offset: number): number {
    if (offset >= this.windowEnd) return this.reached;
    if (offset < this.windowStart) return this.earlierStarts[offset % this.earlierStarts.length];
    const start = this.characterStartAt(offset - this.windowStart);
    return this.escapes ? this.escapes.startOf(start) : start;
  }

  /** Where a match ends in the original, if it ends here in the folded text. */
  endOf(offset: number): number {
    if (offset <= this.windowStart)
      return this.startOf(offset - 1) + Math.floor(this.earlierSize(offset - 1) / SIZE_UNIT);
    const end = this.characterEndAt(offset - 1 - this.windowStart);
    return this.escapes ? this.escapes.endOf(end) : end;
  }

  canStartAt(offset: number): boolean {
    const { words } = this;
    const { origins } = this.stage;
    const index = offset - this.windowStart;
    if (index < 0) return (this.earlierSize(offset) & CAN_START) !== 0;
    if (index > 0 && origins[index - 1] === origins[index]) return false;
    const start = this.characterStartAt(index);
    if (this.hasCarriedSign(start)) return false;
    if (!this.options.atWordStart || words?.written.lookBack(start) !== 'word') return true;
    // A word comes before, as it is written. So the match cuts it if its own first character, as folded, is a word's too.
    let end = index + 1;
    while (end < this.windowEnd - this.windowStart && origins[end] === origins[index]) end++;
    return words.folded.lookAhead(index, end) !== 'word';
  }

  canEndAt(offset: number): boolean {
    const { words } = this;
    const { origins } = this.stage;
    const index = offset - this.windowStart;
    if (index <= 0) return (this.earlierSize(offset - 1) & CAN_END) !== 0;
    if (offset < this.windowEnd && origins[index - 1] === origins[index]) return false;
    if (!this.options.atWordEnd) return true;
    const end = this.characterEndAt(index - 1);
    if (words?.written.lookAhead(end) !== 'word') return true;
    if (this.hasCarriedSign(end)) return false;
    // A sign is of the kind of the letter that it is on, which is a character further back.
    if (this.hasCarriedSign(this.characterStartAt(index - 1))) return words.written.lookBack(end) !== 'word';
    let start = index - 1;
    while (start > 0 && origins[start - 1] === origins[index - 1]) start--;
    return words.folded.lookBack(index, start) !== 'word';
  }

  /** Whether a match that began with the next character to be folded would begin inside a word, if that folds to this byte. */
  isNextInsideWord(firstByte: number): boolean {
    const written = this.options.atWordStart && firstByte < 0x80 ? this.words?.written : undefined;
    return written?.kindOf(firstByte) === WORD && written.lookBack(this.sourceEnd) === 'word';
  }

  /** A character is folded only once all that decides about it is known. */
  needsMoreText(): boolean {
    return false;
  }

  /**
   * Lets the selector remember which needle it chose in a stretch of folded text. That is safe only if the same bytes always allow
   * the same starts: so not for whole words, nor where `ss` may have been either two letters or one `ß`.
   */
  surroundingsOf(start: number, end: number): string | undefined {
    if (this.words) return undefined;
    const { bytes } = this.stage;
    // What lies in earlier windows cannot be looked at any more.
    if (this.checkedEnd < this.windowStart) this.lastSeveral = this.windowStart - 1;
    for (let at = Math.max(this.checkedEnd, this.windowStart); at < end; at++) {
      if ((bytes[at - this.windowStart] & 0xc0) !== 0x80 && !this.canStartAt(at)) this.lastSeveral = at;
    }
    this.checkedEnd = Math.max(this.checkedEnd, end, this.windowStart);
    return this.lastSeveral < start ? '' : undefined;
  }

  /** Where in the source the character starts that the window's byte at `index` comes from. */
  private characterStartAt(index: number): number {
    return this.sourceStart + (this.stage.origins[index] >> ORIGIN_SHIFT);
  }

  private characterEndAt(index: number): number {
    return this.characterStartAt(index) + (this.stage.origins[index] & (CHARACTER_BOUND - 1));
  }

  private hasCarriedSign(offset: number): boolean {
    return isSign(this.text.characterAt(offset)) && takesMarks(this.text.characterBefore(offset));
  }

  private earlierSize(offset: number): number {
    return this.earlierSizes[offset % this.earlierSizes.length];
  }

  private growRings(needed: number): void {
    const capacity = Math.ceil((this.windowEnd - needed) * GROWTH);
    const starts = new Float64Array(capacity);
    // Any number of escape sequences may lie between a letter and its marks.
    const sizes = this.escapes ? new Float64Array(capacity) : new Uint16Array(capacity);
    for (let at = needed; at < this.windowStart; at++) {
      starts[at % capacity] = this.startOf(at);
      sizes[at % capacity] = this.earlierSize(at);
    }
    this.earlierStarts = starts;
    this.earlierSizes = sizes;
  }
}
