// The entry to match/: searches folded texts for a query's terms.

import type { SetHits } from '../../common/matches';
import { between, judgesWords } from '../../common/options';
import { type CompiledPattern, patternOfBytes } from '../../library';
import type { Work } from '../scheduling';
import { type Alphabet, spellIn } from '../text/alphabet';
import type { FoldedText } from '../text/folded-text';
import { CARRIED_SIGN, CONTINUES_CHARACTER, type TextFolding } from '../text/text-folding';
import { MatchList } from './match-list';
import type { Query } from './results';
import { WordBreaks } from './words';

interface FoldedTerm {
  readonly units: Uint16Array;
  /** Its index in the query. */
  readonly index: number;
}

/** The terms that can occur in one alphabet, or in UTF-16. */
interface Compiled {
  readonly terms: readonly FoldedTerm[];
  readonly pattern: CompiledPattern;
}

const UNITS_PER_PAUSE = 128 * 1024;
/** A dictionary look-up takes a thousand times as long as the other checks. */
const WORD_CHECKS_PER_PAUSE = 256;

/** Leaves out the terms that fold to nothing, or to the same as an earlier one. */
function foldTerms(folding: TextFolding, terms: readonly string[]): FoldedTerm[] {
  const distinct = new Map<string, FoldedTerm>();
  terms.forEach((term, index) => {
    const units = folding.foldQuery(term);
    const key = units.join();
    if (units.length > 0 && !distinct.has(key)) distinct.set(key, { units, index });
  });
  return [...distinct.values()];
}

function compileTerms(all: readonly FoldedTerm[], alphabet: Alphabet | undefined): Compiled {
  const spelled = all.map(({ units }) => (alphabet ? spellIn(alphabet, units) : units));
  const terms = all.filter((_, index) => spelled[index]);
  return { terms, pattern: patternOfBytes(spelled.filter((needle) => needle !== undefined)) };
}

function bytesOf({ buffer, byteOffset, byteLength }: Uint16Array | Uint8Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export class TermSearch {
  private readonly terms: readonly FoldedTerm[];
  private readonly compiled = new Map<Alphabet | undefined, Compiled>();

  constructor(
    readonly query: Query,
    folding: TextFolding,
  ) {
    this.terms = foldTerms(folding, query.terms);
  }

  *matchesIn(text: FoldedText): Work<MatchList> {
    const { units, flags } = text;
    const { terms, pattern } = this.compiledFor(text);
    const list = new MatchList();
    if (terms.length === 0) return list;
    // Every occurrence is asked for, since one that cuts a character or a word must not hide one that does not.
    const scan = pattern.createScan({ ...between(0, Infinity), overlapping: true, align: units.BYTES_PER_ELEMENT });
    const bytesToUnits = Math.log2(units.BYTES_PER_ELEMENT);
    const words = judgesWords(this.query) ? new WordBreaks(text, this.query) : undefined;
    const keepWhole = ({ starts, needles }: SetHits, from: number, to: number): void => {
      for (let index = from; index < to; index++) {
        const term = terms[needles[index]];
        const start = starts[index] >>> bytesToUnits;
        const end = start + term.units.length;
        const cutsCharacter =
          flags !== undefined &&
          (((flags[start] | flags[end]) & CONTINUES_CHARACTER) | (flags[start] & CARRIED_SIGN)) !== 0;
        if (!cutsCharacter && (!words || words.allows(start, end))) list.insert(start, end, term.index);
      }
    };
    for (let position = 0; position < units.length; position += UNITS_PER_PAUSE) {
      const found = scan.feed(bytesOf(units.subarray(position, position + UNITS_PER_PAUSE))).collect() as SetHits;
      const { starts } = found;
      const batch = words ? WORD_CHECKS_PER_PAUSE : UNITS_PER_PAUSE;
      list.reserve(starts.length, Math.min(1, (position + UNITS_PER_PAUSE) / units.length));
      let from = 0;
      do {
        keepWhole(found, from, Math.min(starts.length, from + batch));
        from += batch;
        yield;
      } while (from < starts.length);
    }
    list.removeOverlapping();
    return list;
  }

  /**
   * The number of matches, if the core can tell it alone: that is, if no occurrence needs to be looked at. `jointUnits` are
   * those of the text's characters that have several.
   */
  quickCountIn(text: FoldedText, jointUnits: ReadonlySet<number>): number | undefined {
    const { terms, pattern } = this.compiledFor(text);
    if (terms.length === 0) return 0;
    if (terms.length > 1 || judgesWords(this.query)) return undefined;
    const [{ units }] = terms;
    if (jointUnits.has(units[0]) || jointUnits.has(units[units.length - 1])) return undefined;
    const range = { ...between(0, Infinity), align: text.units.BYTES_PER_ELEMENT };
    return pattern.createScan(range).feed(bytesOf(text.units), true).count();
  }

  private compiledFor({ alphabet }: FoldedText): Compiled {
    const compiled = this.compiled.get(alphabet) ?? compileTerms(this.terms, alphabet);
    this.compiled.set(alphabet, compiled);
    return compiled;
  }
}
