// Whole words in a page. The rule is the library's, as it applies with a folding: a match's own ends are judged as they are
// folded, and its neighbours as they are written. All that this adds is the browser's dictionary, for scripts without spaces.
import type { WordEdges } from '../../common/options';
import { isUnspacedLetter, ZERO_WIDTH_SPACE } from '../../common/words';
import { CharacterReader, WordBoundaries } from '../../library';
import type { FoldedText } from '../text/folded-text';
import {
  BEGINS_WORD,
  CARRIED_SIGN,
  CONTINUES_CHARACTER,
  ENDS_WORD,
  WRITTEN_AS_NO_WORD,
  WRITTEN_AS_WORD,
} from '../text/text-folding';

/** Enough on each side for the dictionary to reach the same answer as it would on the whole sentence. */
const CONTEXT = 24;
const [A_LETTER, A_SPACE] = [0x61, 0x20];
/** No script without spaces has a letter below this. */
const FIRST_UNSPACED = 0xe00;

/** Reads a folded text. With `asWritten`, a character whose kind folding has changed reads as one of its former kind. */
class FoldedReader extends CharacterReader {
  constructor(
    private readonly text: FoldedText,
    private readonly asWritten: boolean,
  ) {
    super('string');
  }

  override unitAt(position: number): number {
    const { text } = this;
    if (position < 0 || position >= text.units.length) return A_SPACE;
    const flags = this.asWritten && text.flags ? text.flags[position] : 0;
    return flags & WRITTEN_AS_WORD ? A_LETTER : flags & WRITTEN_AS_NO_WORD ? A_SPACE : text.unitAt(position);
  }
}

export class WordBreaks {
  private readonly reader: FoldedReader;
  private readonly folded: WordBoundaries;
  private readonly written: WordBoundaries;
  private segmenter: Intl.Segmenter | undefined;

  constructor(
    private readonly text: FoldedText,
    private readonly edges: WordEdges,
  ) {
    const usualWords = { ...edges, wordCharacters: '', nonWordCharacters: '' };
    this.reader = new FoldedReader(text, false);
    this.folded = new WordBoundaries(this.reader, usualWords);
    this.written = new WordBoundaries(new FoldedReader(text, true), usualWords);
  }

  allows(start: number, end: number): boolean {
    const { edges, written, folded } = this;
    return (
      (!edges.atWordStart || this.isBreak(start, written, folded)) &&
      (!edges.atWordEnd || this.isBreak(end, folded, written))
    );
  }

  private isBreak(position: number, before: WordBoundaries, after: WordBoundaries): boolean {
    if ((this.text.flags?.[position] ?? 0) & CARRIED_SIGN) return false;
    if (before.lookBack(position) === 'word' && after.lookAhead(position) === 'word')
      return this.hadZeroWidthSpace(position);
    return !this.isAmongUnspaced(position) || this.isDictionaryBreak(position);
  }

  private hadZeroWidthSpace(position: number): boolean {
    const { text } = this;
    const { flags } = text;
    if (flags && (flags[position - 1] & ENDS_WORD || flags[position] & BEGINS_WORD)) return true;
    // A run that has nothing else has no unit to carry a flag.
    for (let run = text.runIndexAt(position) - 1; text.runStarts[run] === position; run--)
      if (text.textOf(run).includes(ZERO_WIDTH_SPACE)) return true;
    return false;
  }

  private isAmongUnspaced(position: number): boolean {
    const { flags } = this.text;
    const isUnspacedAt = (at: number): boolean =>
      this.reader.unitAt(at) >= FIRST_UNSPACED &&
      isUnspacedLetter(String.fromCodePoint(Math.max(0, this.reader.characterAt(at))));
    // A character is of the kind of its first unit, whatever marks follow that.
    let start = position - 1;
    while (flags && start > 0 && flags[start] & (CONTINUES_CHARACTER | CARRIED_SIGN)) start--;
    return isUnspacedAt(position) && isUnspacedAt(start);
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
