// Folding turns a page's text into the form in which it is compared: white space collapsed as it is rendered, and by
// default without case or accents.

import { clusterAt, isSign, joinsPrevious, takesMarks, upToSign } from '../../common/character';
import { type FoldMode, foldCharacter } from '../../common/fold-character';
import { isWordCharacter, ZERO_WIDTH_SPACE } from '../../common/words';

/** Substitutes, of the same length, for white space that CSS does not collapse. */
const KEPT_SPACE = '\u2000';
const KEPT_TAB = '\v';
export const LINE_BREAK = '\u2028';

export function keepLineBreaks(text: string): string {
  return text.replaceAll('\n', LINE_BREAK);
}

export function keepWhiteSpace(text: string): string {
  return keepLineBreaks(text).replaceAll(' ', KEPT_SPACE).replaceAll('\t', KEPT_TAB);
}

/** A run's text with its white space as the reader sees it. */
export function visibleWhiteSpace(text: string): string {
  return text
    .replace(/[ \t\n\r\f]+/g, ' ')
    .replace(/ ?\u2028 ?/g, '\n')
    .replaceAll(KEPT_SPACE, ' ')
    .replaceAll(KEPT_TAB, '\t');
}

/** The flag of a unit that continues a character: no match may begin or end there. */
export const CONTINUES_CHARACTER = 1;
/** Folding can make a word character of one that is none, as of ™, or the other way round. These flags say what was written. */
export const WRITTEN_AS_WORD = 2;
export const WRITTEN_AS_NO_WORD = 4;
/** A zero-width space parts words, though it folds to nothing. These flags say that one came after a unit, or before it. */
export const ENDS_WORD = 8;
export const BEGINS_WORD = 16;
/** The flag of a sign on the letter before it, as common/character.ts has it: a match may end there, but not begin. */
export const CARRIED_SIGN = 32;

/** No unit folds to more than this many (U+FDFA does). */
export const MAX_GROWTH = 18;

// An entry in the table of units is the folded unit, with these bits above it. From NEWLINE up, the quick loop stops.
const COLLAPSIBLE_SHIFT = 16;
const NEWLINE = 2 << 16;
const COMPLEX = 4 << 16;
const UNSEEN = 8 << 16;
const SPACE = 0x20;
const { charCodeAt } = String.prototype;

interface FoldedCharacter {
  /** As it is written. */
  readonly length: number;
  readonly folded: string;
  readonly flag: number;
}

function flagOf(character: string, folded: string): number {
  const isWord = isWordCharacter(character);
  if ([...folded].every((each) => joinsPrevious(each, 0) || isWordCharacter(each) === isWord)) return 0;
  return isWord ? WRITTEN_AS_WORD : WRITTEN_AS_NO_WORD;
}

const FOLDED_NEWLINE: FoldedCharacter = { length: 1, folded: '\n', flag: 0 };

/** Where folded text goes. */
export interface Folded {
  readonly units: Uint16Array;
  /** The flags of each unit. They must start out as zeros. */
  readonly flags: Uint8Array;
  /** If wanted, where in the source the character of each unit starts and ends. */
  readonly starts?: Int32Array;
  readonly ends?: Int32Array;
}

/** Folds text for comparing. Nearly every unit folds to one other, by a table that fills as units are met. */
export class TextFolding implements FoldMode {
  readonly matchCase: boolean;
  readonly matchDiacritics: boolean;
  private readonly table: Int32Array = new Int32Array(0x10000).fill(UNSEEN);
  private readonly complex = new Map<string, FoldedCharacter>();
  /** Where the next unit goes, and 1 while collapsible white space is to be dropped. */
  private out = 0;
  private dropsSpace = 1;

  /** With `keepsWhiteSpace` it folds a text as it would after `keepWhiteSpace`, which is slow for a million rows. */
  constructor({ matchCase, matchDiacritics }: FoldMode, keepsWhiteSpace = false) {
    this.matchCase = matchCase;
    this.matchDiacritics = matchDiacritics;
    for (const space of ' \t\n\r\f') this.table[space.charCodeAt(0)] = SPACE | (1 << COLLAPSIBLE_SHIFT);
    this.table[LINE_BREAK.charCodeAt(0)] = 0x0a | NEWLINE;
    this.table[KEPT_TAB.charCodeAt(0)] = 0x09;
    if (!keepsWhiteSpace) return;
    this.table[SPACE] = SPACE;
    this.table[0x09] = 0x09;
    this.table[0x0a] = 0x0a | NEWLINE;
  }

  hasMode({ matchCase, matchDiacritics }: FoldMode): boolean {
    return matchCase === this.matchCase && matchDiacritics === this.matchDiacritics;
  }

  /**
   * Writes at `from`, where there must be space for MAX_GROWTH times the text, and returns the end. Collapsible white
   * space becomes one space, and none at the text's ends or beside a line break.
   */
  fold(text: string, target: Folded, from: number): number {
    this.out = from;
    this.dropsSpace = 1;
    let endsInSpace = false;
    let followsSimple = false;
    let beginsWord = false;
    for (let index = 0; index < text.length; ) {
      const stop = this.foldSimple(text, index, target);
      if (stop > index) {
        followsSimple = this.dropsSpace === 0;
        endsInSpace = !followsSimple && this.out > from && target.units[this.out - 1] !== 0x0a;
      }
      index = stop;
      if (index === text.length) break;
      const entry = this.table[text.charCodeAt(index)];
      if (entry === UNSEEN) {
        this.learn(text.charCodeAt(index));
        continue;
      }
      const joinsSimple = followsSimple && joinsPrevious(text, index) && takesMarks(text.charCodeAt(index - 1));
      if (entry === COMPLEX ? joinsSimple : endsInSpace) {
        // A mark takes back the unit before it, to be folded together; a line break takes back a space.
        this.out--;
        if (entry === COMPLEX) index--;
      }
      const character = entry === COMPLEX ? this.foldComplex(clusterAt(text, index)) : FOLDED_NEWLINE;
      if (text[index] === ZERO_WIDTH_SPACE && this.out > from) target.flags[this.out - 1] |= ENDS_WORD;
      else beginsWord ||= text[index] === ZERO_WIDTH_SPACE;
      const first = this.out;
      this.write(character, index, index + character.length, target);
      if (isSign(text.codePointAt(index) as number) && takesMarks(text.charCodeAt(index - 1)) && this.out > first)
        target.flags[first] |= CARRIED_SIGN;
      index += character.length;
      this.dropsSpace = entry === COMPLEX ? 0 : 1;
      endsInSpace = false;
      followsSimple = false;
    }
    const end = endsInSpace ? this.out - 1 : this.out;
    if (beginsWord && end > from) target.flags[from] |= BEGINS_WORD;
    return end;
  }

  /** A query's white space is taken as typed. */
  foldQuery(query: string): Uint16Array {
    const size = query.length * MAX_GROWTH;
    const target = { units: new Uint16Array(size), flags: new Uint8Array(size) };
    return target.units.slice(0, this.fold(keepWhiteSpace(query.replace(/\r\n?/g, '\n')), target, 0));
  }

  /** Goes on while each unit folds to one. Spaces fall unforeseeably, so they are collapsed without a branch. */
  private foldSimple(text: string, from: number, { units, starts, ends }: Folded): number {
    const { table } = this;
    let { out, dropsSpace } = this;
    let index = from;
    // V8 has many kinds of string, and a page brings them all. Then it would look up `length` and the method each time.
    for (const { length } = text; index < length; index++) {
      const entry = table[charCodeAt.call(text, index)];
      if (entry >= NEWLINE) break;
      if (starts !== undefined && ends !== undefined) {
        starts[out] = index;
        ends[out] = index + 1;
      }
      const isSpace = entry >> COLLAPSIBLE_SHIFT;
      units[out] = entry;
      out += 1 - (isSpace & dropsSpace);
      dropsSpace = isSpace;
    }
    this.out = out;
    this.dropsSpace = dropsSpace;
    return index;
  }

  private write(character: FoldedCharacter, start: number, end: number, { units, flags, starts, ends }: Folded): void {
    const { folded, flag } = character;
    for (let piece = 0; piece < folded.length; piece++, this.out++) {
      if (starts && ends) {
        starts[this.out] = start;
        ends[this.out] = end;
      }
      // Memory that is never written costs nothing.
      if (piece > 0 || flag !== 0) flags[this.out] = piece > 0 ? flag | CONTINUES_CHARACTER : flag;
      units[this.out] = folded.charCodeAt(piece);
    }
  }

  private learn(unit: number): void {
    const character = String.fromCharCode(unit);
    const folded =
      /\p{Cs}/u.test(character) || unit === 0 || joinsPrevious(character, 0) ? '' : foldCharacter(character, this);
    const isPlain = folded.length === 1 && flagOf(character, folded) === 0;
    this.table[unit] = isPlain ? folded.charCodeAt(0) : COMPLEX;
  }

  /** Folds the first character of a cluster. */
  private foldComplex(cluster: string): FoldedCharacter {
    let known = this.complex.get(cluster);
    if (known === undefined) {
      const character = upToSign(cluster);
      // NUL parts the blocks, so no text may hold it.
      const folded = foldCharacter(character, this).replaceAll('\0', '\ufffd');
      known = { length: character.length, folded, flag: flagOf(character, folded) };
      this.complex.set(cluster, known);
    }
    return known;
  }
}
