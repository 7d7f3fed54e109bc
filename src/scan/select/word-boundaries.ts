// Tells whether an offset lies inside a word, from the characters on its two sides.
import { FORMAT, MARK, MAX_LOOKED_PAST, NOT_WORD, WORD } from '../../../assembly/layout';
import type { CheckedCompileOptions, WordEdges } from '../../common/options';
import { customKindOf, LONGEST_CHARACTER, WORD_CONTEXT } from '../../common/words';
import { type CharacterReader, NOT_YET } from '../characters';
import type { Boundaries } from './selectors';

/** What a look to one side of an offset finds. */
type Side = 'word' | 'no word' | 'unknown';

export class WordBoundaries implements Boundaries {
  readonly kindOf: (codePoint: number) => number;
  /** How many marks and format characters the last look went past. */
  private passed = 0;

  constructor(
    private readonly text: CharacterReader,
    private readonly options: WordEdges & Pick<CheckedCompileOptions, 'wordCharacters' | 'nonWordCharacters'>,
  ) {
    this.kindOf = customKindOf(options.wordCharacters, options.nonWordCharacters);
  }

  canStartAt(offset: number): boolean {
    return !this.options.atWordStart || this.isEdge(offset);
  }

  canEndAt(offset: number): boolean {
    return !this.options.atWordEnd || this.isEdge(offset);
  }

  private isEdge(offset: number): boolean {
    return this.lookBack(offset) !== 'word' || this.lookAhead(offset) !== 'word';
  }

  /** A needle that is only a piece of a character, or only format characters, can also start where it is not yet known. */
  needsMoreText(end: number): boolean {
    if (end + WORD_CONTEXT <= this.text.knownEnd) return false;
    for (let offset = end; offset > end - LONGEST_CHARACTER; offset--) {
      if (this.lookAhead(offset) !== 'unknown') continue;
      const matters = offset < end || this.options.atWordEnd;
      if ((matters && this.lookBack(offset) === 'word') || this.kindOf(this.text.characterBefore(offset)) === FORMAT)
        return true;
    }
    return false;
  }

  /** Any look that leaves the range passes through an offset near one of its ends, so the looks from those are enough. */
  surroundingsOf(start: number, end: number): string {
    let key = '';
    for (let distance = 0; distance < LONGEST_CHARACTER; distance++) {
      key += `${this.lookBack(start + distance)}${this.passed}`;
      key += `${this.lookAhead(end - distance)}${this.passed}`;
    }
    return key;
  }

  /** It looks at nothing before `least`. */
  lookBack(offset: number, least = 0): Side {
    const { text } = this;
    let at = offset;
    for (this.passed = 0; this.passed <= MAX_LOOKED_PAST && at > least; this.passed++) {
      const codePoint = text.characterBefore(at);
      const kind = this.kindOf(codePoint);
      if (kind === WORD || kind === NOT_WORD) return kind === WORD ? 'word' : 'no word';
      at -= text.sizeOf(codePoint);
    }
    return 'no word';
  }

  /** A mark counts as a word character here, since this look matters only after one, which the mark is then on. */
  lookAhead(offset: number, most = Infinity): Side {
    const { text } = this;
    let at = offset;
    for (this.passed = 0; this.passed <= MAX_LOOKED_PAST && at < most; this.passed++) {
      const codePoint = text.characterAt(at);
      if (codePoint === NOT_YET) return 'unknown';
      const kind = this.kindOf(codePoint);
      if (kind !== FORMAT) return kind === WORD || kind === MARK ? 'word' : 'no word';
      at += text.sizeOf(codePoint);
    }
    return 'no word';
  }
}
