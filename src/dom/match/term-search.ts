// The way into match/: searches the folded text for a query's terms.

import { compile, compileSet } from '../../library';
import type { Work } from '../scheduling';
import type { PageText } from '../text/page-text';
import { CONTINUES_CHARACTER } from '../text/text-folding';
import { MatchList } from './match-list';
import { type Query, Results } from './results';
import { WordBreaks } from './words';

interface FoldedTerm {
  readonly units: Uint16Array;
  /** Its index in the query. */
  readonly index: number;
}

const UNITS_PER_PAUSE = 128 * 1024;
/** A dictionary look-up takes a thousand times as long as the other checks. */
const WORD_CHECKS_PER_PAUSE = 256;

/** Leaves out the terms that fold to nothing, or to the same as an earlier one. */
function foldTerms(text: PageText, terms: readonly string[]): FoldedTerm[] {
  const distinct = new Map<string, FoldedTerm>();
  terms.forEach((term, index) => {
    const units = text.folding.foldQuery(term);
    const key = units.join();
    if (units.length > 0 && !distinct.has(key)) distinct.set(key, { units, index });
  });
  return [...distinct.values()];
}

/** Every occurrence is asked for, since one that cuts a character or a word must not hide one that does not. */
function scannerFor(
  terms: readonly FoldedTerm[],
): (chunk: Uint16Array) => { starts: Float64Array; needles?: Uint32Array } {
  const options = { overlapping: true, align: 2 };
  if (terms.length > 1) {
    const scanner = compileSet(terms.map(({ units }) => units)).scanner(options);
    return (chunk) => scanner.push(chunk);
  }
  const scanner = compile(terms[0].units).scanner(options);
  return (chunk) => ({ starts: scanner.push(chunk) });
}

export function* findMatches(text: PageText, query: Query): Work<Results> {
  const terms = foldTerms(text, query.terms);
  const list = new MatchList();
  if (terms.length === 0) return new Results(text, query, list);
  const { units } = text;
  const { flags } = text.store;
  const words = query.wholeWord ? new WordBreaks(text) : undefined;
  const scan = scannerFor(terms);
  const keepWhole = (starts: Float64Array, needles: Uint32Array | undefined, from: number, to: number): void => {
    for (let index = from; index < to; index++) {
      const term = terms[needles ? needles[index] : 0];
      const start = starts[index] >>> 1;
      const end = start + term.units.length;
      const cutsCharacter = ((flags[start] | flags[end]) & CONTINUES_CHARACTER) !== 0;
      if (!cutsCharacter && (!words || (words.isAt(start) && words.isAt(end)))) list.insert(start, end, term.index);
    }
  };
  for (let position = 0; position < units.length; position += UNITS_PER_PAUSE) {
    const { starts, needles } = scan(units.subarray(position, position + UNITS_PER_PAUSE));
    const batch = words ? WORD_CHECKS_PER_PAUSE : UNITS_PER_PAUSE;
    list.reserve(starts.length, Math.min(1, (position + UNITS_PER_PAUSE) / units.length));
    let from = 0;
    do {
      keepWhole(starts, needles, from, Math.min(starts.length, from + batch));
      from += batch;
      yield;
    } while (from < starts.length);
  }
  return new Results(text, query, list);
}
