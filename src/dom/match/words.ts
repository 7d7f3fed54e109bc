import { isHighSurrogate } from '../../common/text';
import type { FoldedText } from '../text/folded-text';
import { CONTINUES_CHARACTER, FROM_SIGN } from '../text/text-folding';

const WORD_PART = /^[\p{L}\p{N}_]/u;
/** Scripts that put no spaces between words, so that only a dictionary can tell. */
const UNSPACED = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** Enough on each side for the dictionary to reach the same answer as it would on the whole sentence. */
const CONTEXT = 24;

const NOT_WORD = 1;
const SPACED_WORD = 2;
const UNSPACED_WORD = 3;

/** Tells where words begin and end in a folded text. */
export class WordBreaks {
  private readonly kinds = new Map<number, number>();
  private segmenter: Intl.Segmenter | undefined;

  constructor(private readonly text: FoldedText) {}

  isAt(position: number): boolean {
    if (position === 0) return true;
    const { flags } = this.text;
    // A character is of the kind of its first unit, whatever marks follow that.
    let start = position - 1;
    while (flags && start > 0 && flags[start] & CONTINUES_CHARACTER) start--;
    const before = this.kindAt(start);
    const after = this.kindAt(position);
    if (before === NOT_WORD || before !== after) return true;
    return before === UNSPACED_WORD && this.isDictionaryBreak(position);
  }

  private kindAt(position: number): number {
    const { text } = this;
    if (text.flags && text.flags[position] & FROM_SIGN) return NOT_WORD;
    const first = text.unitAt(position);
    const second = isHighSurrogate(first) ? text.unitAt(position + 1) : 0;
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
    const { text } = this;
    const { run, start } = text.sourceOf(position);
    const source = text.textOf(run);
    const earlier = start < CONTEXT && text.continues(run - 1) ? text.textOf(run - 1) : '';
    const before = (earlier + source.slice(0, start)).slice(-CONTEXT);
    this.segmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
    return (
      this.segmenter.segment(before + source.slice(start, start + CONTEXT)).containing(before.length)?.index ===
      before.length
    );
  }
}
