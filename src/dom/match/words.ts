import { isHighSurrogate } from '../../common/text';
import type { PageText } from '../text/page-text';
import { CONTINUES_CHARACTER, FROM_SIGN } from '../text/text-folding';

const WORD_PART = /^[\p{L}\p{N}_]/u;
/** Scripts that put no spaces between words, so that only a dictionary can tell. */
const UNSPACED = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** Enough on each side for the dictionary to reach the same answer as it would on the whole sentence. */
const CONTEXT = 24;

const NOT_WORD = 1;
const SPACED_WORD = 2;
const UNSPACED_WORD = 3;

/** Tells where words begin and end in a page's text. */
export class WordBreaks {
  private readonly kinds = new Map<number, number>();
  private segmenter: Intl.Segmenter | undefined;

  constructor(private readonly text: PageText) {}

  isAt(position: number): boolean {
    if (position === 0) return true;
    const { flags } = this.text.store;
    // A character is of the kind of its first unit, whatever marks follow that.
    let start = position - 1;
    while (start > 0 && flags[start] & CONTINUES_CHARACTER) start--;
    const before = this.kindAt(start);
    const after = this.kindAt(position);
    if (before === NOT_WORD || before !== after) return true;
    return before === UNSPACED_WORD && this.isDictionaryBreak(position);
  }

  private kindAt(position: number): number {
    const { units, flags } = this.text.store;
    if (flags[position] & FROM_SIGN) return NOT_WORD;
    const first = units[position];
    const second = isHighSurrogate(first) ? units[position + 1] : 0;
    const key = first | (second << 16);
    let kind = this.kinds.get(key);
    if (kind === undefined) {
      const character = String.fromCharCode(first, second);
      if (!WORD_PART.test(character)) kind = NOT_WORD;
      else kind = UNSPACED.test(character) ? UNSPACED_WORD : SPACED_WORD;
      this.kinds.set(key, kind);
    }
    return kind;
  }

  /** Asked of the page's own text, since folding loses what the dictionary goes by. */
  private isDictionaryBreak(position: number): boolean {
    if (!Intl.Segmenter) return true;
    const { run, start } = this.text.sourceOf(position);
    const earlier = this.text.runs[this.text.runIndexAt(position) - 1];
    const before = ((earlier?.continues && start < CONTEXT ? earlier.text : '') + run.text.slice(0, start)).slice(
      -CONTEXT,
    );
    this.segmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
    return (
      this.segmenter.segment(before + run.text.slice(start, start + CONTEXT)).containing(before.length)?.index ===
      before.length
    );
  }
}
