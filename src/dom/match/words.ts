import { isHighSurrogate } from '../../common/text';
import { wordClassOf } from '../../common/words';
import type { FoldedText } from '../text/folded-text';
import { CONTINUES_CHARACTER, FROM_SIGN } from '../text/text-folding';

/** Enough on each side for the dictionary to reach the same answer as it would on the whole sentence. */
const CONTEXT = 24;

type WordClass = ReturnType<typeof wordClassOf>;

/** Tells where words begin and end in a folded text. */
export class WordBreaks {
  private readonly kinds = new Map<number, WordClass>();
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
    if (before === 'none' || before !== after) return true;
    return before === 'unspaced' && this.isDictionaryBreak(position);
  }

  private kindAt(position: number): WordClass {
    const { text } = this;
    if (text.flags && text.flags[position] & FROM_SIGN) return 'none';
    const first = text.unitAt(position);
    const second = isHighSurrogate(first) ? text.unitAt(position + 1) : 0;
    const key = first | (second << 16);
    let kind = this.kinds.get(key);
    if (kind === undefined) {
      kind = wordClassOf(String.fromCodePoint(String.fromCharCode(first, second).codePointAt(0) as number));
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
