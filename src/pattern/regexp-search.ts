// Has the host's RegExp look for a needle in any case, or for a few needles at once. Where strings are slow to copy, it can be
// done before the copy would be.
//
// A RegExp may take a step for each of its characters at each position of the text. So it is only ever given a bounded number of
// them, which keeps the time linear.
import type { Sequence } from '../common/text';
import { caseVariants } from './ignore-case';
import { MAX_HOST_NEEDLE, type Prefilter } from './prefilters';

/** Verifying one unit takes as long as copying and scanning this many. */
const UNITS_PER_VERIFIED_UNIT = 8;
const ANYTHING = /(?:)/;

/** Every unit is written as an escape, so that nothing in a needle can mean something to the RegExp. */
function escaped(text: string): string {
  let source = '';
  for (let index = 0; index < text.length; index++)
    source += `\\u${text.charCodeAt(index).toString(16).padStart(4, '0')}`;
  return source;
}

/** The flag `i` has other ideas of case than we do, such as that the Kelvin sign is a `k`, with `u`, and that `𐐀` has no case, without. So each letter's cases are listed. */
export function sourceOf(needle: string, ignoresCase: boolean): string {
  const inAnyCase = (character: string): string => {
    const variants = caseVariants(character).map(escaped);
    return character.length === 1 ? `[${variants.join('')}]` : `(?:${variants.join('|')})`;
  };
  return ignoresCase ? Array.from(needle, inAnyCase).join('') : escaped(needle);
}

/** The host keeps the text of the last match alive, as `RegExp.input`. Another match lets go of it. */
export function forgetLastMatch(): void {
  ANYTHING.test('');
}

/** Its candidates are the places where the beginning of the needle occurs, in any case. */
export class CaselessPrefilter implements Prefilter {
  readonly isExact: boolean;
  readonly candidateCost: number;
  readonly forgetText: () => void = forgetLastMatch;
  private readonly pattern: RegExp;
  private readonly pieceLength: number;

  /** `callCost` is what a call of the host takes, in units of text. */
  constructor(
    private readonly needle: string,
    callCost: number,
  ) {
    const piece = [...needle.slice(0, MAX_HOST_NEEDLE * 2)].slice(0, MAX_HOST_NEEDLE).join('');
    this.pattern = new RegExp(sourceOf(piece, true), 'g');
    this.pieceLength = piece.length;
    this.isExact = piece.length === needle.length;
    this.candidateCost = callCost + (this.isExact ? 0 : needle.length * UNITS_PER_VERIFIED_UNIT);
  }

  nextCandidate(text: Sequence, from: number): number {
    const { pattern } = this;
    pattern.lastIndex = from;
    return pattern.test(text as string) ? pattern.lastIndex - this.pieceLength : -1;
  }

  listMatches(text: Sequence, from: number, stride: number, starts: Int32Array, most: number): number {
    const { pattern, pieceLength } = this;
    let count = 0;
    pattern.lastIndex = from;
    while (count < most && pattern.test(text as string)) {
      starts[count++] = pattern.lastIndex - pieceLength;
      if (stride < pieceLength) pattern.lastIndex -= pieceLength - stride;
    }
    return count;
  }

  occursAt(text: Sequence, start: number): boolean {
    let at = start + this.pieceLength;
    for (const character of this.needle.slice(this.pieceLength)) {
      const found = (text as string).slice(at, at + character.length);
      if (found !== character && !caseVariants(character).includes(found)) return false;
      at += character.length;
    }
    return true;
  }
}
