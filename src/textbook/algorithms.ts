import { failureTable } from '../library';
import { goodSuffixShifts, lastPlaces } from './shifts';
import type { Units } from './tables';

/** Compares one unit of the text with one of the pattern. All comparing goes through it, so that it can be traced. */
export type Compare = (textIndex: number, patternIndex: number) => boolean;

/** Returns the index of the first match, or -1. */
export type Implementation = (text: Units, pattern: Units, compare: Compare) => number;

function matchesAt(start: number, pattern: Units, compare: Compare): boolean {
  let place = 0;
  while (place < pattern.length && compare(start + place, place)) place++;
  return place === pattern.length;
}

/** Tries every start in turn. */
export function naive(text: Units, pattern: Units, compare: Compare): number {
  for (let start = 0; start + pattern.length <= text.length; start++) {
    if (matchesAt(start, pattern, compare)) return start;
  }
  return -1;
}

/** Never steps back in the text: after a mismatch, the table says which place in the pattern to compare instead. */
function knuthMorrisPratt(text: Units, pattern: Units, compare: Compare, table: Int32Array): number {
  let index = 0;
  let place = 0;
  while (index < text.length && place < pattern.length) {
    if (place === -1 || compare(index, place)) {
      index++;
      place++;
    } else {
      place = table[place];
    }
  }
  return place === pattern.length ? index - place : -1;
}

export function kmpWithNext(text: Units, pattern: Units, compare: Compare): number {
  return knuthMorrisPratt(text, pattern, compare, failureTable(pattern, false, 'auto'));
}

export function kmpWithNextval(text: Units, pattern: Units, compare: Compare): number {
  return knuthMorrisPratt(text, pattern, compare, failureTable(pattern, true, 'auto'));
}

/** Compares from the right, and shifts by the larger of what the bad character and the good suffix allow. */
export function boyerMoore(text: Units, pattern: Units, compare: Compare): number {
  const places = lastPlaces(pattern);
  const suffixShifts = goodSuffixShifts(pattern);
  for (let start = 0; start + pattern.length <= text.length; ) {
    let place = pattern.length - 1;
    while (place >= 0 && compare(start + place, place)) place--;
    if (place < 0) return start;
    const badCharacterShift = place - (places.get(text[start + place]) ?? -1);
    start += Math.max(badCharacterShift, suffixShifts[place]);
  }
  return -1;
}

/** After a mismatch, lines the unit just past the pattern up with its last place in the pattern. */
export function sunday(text: Units, pattern: Units, compare: Compare): number {
  const places = lastPlaces(pattern);
  for (let start = 0; start + pattern.length <= text.length; ) {
    if (matchesAt(start, pattern, compare)) return start;
    start += pattern.length - (places.get(text[start + pattern.length]) ?? -1);
  }
  return -1;
}
