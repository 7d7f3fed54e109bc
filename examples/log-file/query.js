// Turns what the reader has typed into what searchLines takes.
import { compile, compileSet, createFolding } from 'kmp-wasm';

/** Case and colour codes make no difference. */
const OPTIONS = { folding: createFolding({ skipAnsi: true, matchDiacritics: true }) };
/** A phrase or a word, with any minus before it. Quotes inside a word, as in `"status":500`, are plain text. */
const TERM = /(-?)(?:"([^"]*)(?:"(?!\S)|$)|(\S+))/g;

/** This bounds the memory that a file without line breaks can take. */
export const MAX_LINE_BYTES = 4 << 20;

/** A character takes up to three bytes for each of its code units, so a shorter line is surely whole. */
export const mayBeCut = (text) => text.length * 3 >= MAX_LINE_BYTES - 8;

/** Returns undefined if there is nothing to search for. `marked` finds what is to be marked in a line. */
export function parseQuery(typed, needsAll) {
  const [wanted, unwanted] = [[], []];
  for (const [, minus, phrase, word = phrase] of typed.matchAll(TERM))
    if (word.trim()) (minus ? unwanted : wanted).push(word);
  const [marked, banned] = [compileSet(wanted, OPTIONS), compileSet(unwanted, OPTIONS)];
  if (wanted.length === 0)
    return unwanted.length > 0 ? { pattern: banned, options: { invert: true }, marked } : undefined;

  const required = needsAll && wanted.length > 1 ? wanted.map((word) => compile(word, OPTIONS)) : [];
  // A word may lie beyond the cut, so such a line is shown rather than missed.
  const hasAll = (text) => mayBeCut(text) || required.every((word) => word.includes(text));
  const isFiltered = required.length + unwanted.length > 0;
  const lineFilter = isFiltered ? (text) => hasAll(text) && !banned.includes(text) : undefined;
  return { pattern: marked, options: { lineFilter }, marked };
}
