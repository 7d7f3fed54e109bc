// Prepares `ignoreCase`. To recase text is to bring each of its letters to one canonical case. Unlike a folding, that moves no offset.
import { canHold, decode, type Encoding, encode, isAllBelow, unitBytesOf } from '../common/encoding';
import { NO_BYTES, type Sequence } from '../common/text';
import { applyTrie, CASE_BITS, TO_CANONICAL } from '../engine/case';
import type { CaseMap } from '../engine/types';

const NODE_WORDS = 256;

/** The encoded variants of one letter. The first is the canonical one. */
type Letter = readonly Uint8Array[];

/** The distinct characters of some texts. Invalid bytes show up as characters that have no case. */
function charactersOf(texts: Iterable<Sequence>, encoding: Encoding): Set<string> {
  const codePoints = new Set<number>();
  // Most lists keep to a few dozen characters. Remembering the last of each low byte spares nearly all the set's look-ups.
  const recent = new Array<number>(256).fill(-1);
  for (const text of texts) {
    const decoded = typeof text === 'string' ? text : decode(text, 0, text.length, encoding);
    for (let index = 0; index < decoded.length; index++) {
      const codePoint = decoded.codePointAt(index) as number;
      if (codePoint > 0xffff) index++;
      if (recent[codePoint & 0xff] !== codePoint) codePoints.add(codePoint);
      recent[codePoint & 0xff] = codePoint;
    }
  }
  return new Set(Array.from(codePoints, (codePoint) => String.fromCodePoint(codePoint)));
}

let ascii: CaseMap | undefined;

/** Recases every letter of ASCII, and nothing else. */
export function asciiCaseMap(): CaseMap {
  ascii ??= recaseNeedles(['abcdefghijklmnopqrstuvwxyz'], NO_BYTES, [0], 'latin1') as CaseMap;
  return ascii;
}

/**
 * Recases `encoded`, the needles' bytes laid end to end, in place, and returns what recases a haystack to match: undefined if no needle
 * has case. Only the needles' own letters are recased, since no other can be part of a match.
 */
export function recaseNeedles(
  needles: Iterable<Sequence>,
  encoded: Uint8Array,
  bounds: ArrayLike<number>,
  encoding: Encoding,
): CaseMap | undefined {
  const characters = charactersOf(needles, encoding);
  const letters = new Map<string, Letter>();
  for (const character of characters) {
    const variants = caseVariants(character).filter((variant) => canHold(encoding, variant));
    if (variants.length > 1)
      letters.set(
        variants[0],
        variants.map((variant) => encode(variant, encoding, 'needle')),
      );
  }
  if (letters.size === 0) return undefined;

  // Each byte can be recased on its own, unless a letter takes several bytes or half of a UTF-16 unit looks like a letter.
  const unitBytes = unitBytesOf(encoding);
  const bytewise =
    encoding === 'latin1' || isAllBelow([...(unitBytes === 1 ? letters.keys() : characters)].join(''), 0x80);
  const step = bytewise ? 0 : unitBytes;
  const trieLetters = [...letters.values()].map((letter) =>
    bytewise ? letter.map((bytes) => bytes.filter((byte) => byte !== 0)) : letter,
  );
  const trie = buildTrie(trieLetters);
  const innerPieces = trieLetters.flat().flatMap((bytes) => piecesAfterFirstUnit(bytes, unitBytes));
  const innerFirstBytes = new Set(innerPieces.map((piece) => piece[0]));
  for (let needle = 0; needle + 1 < bounds.length; needle++) {
    const from = bounds[needle];
    const to = bounds[needle + 1];
    const startsInside =
      innerFirstBytes.has(encoded[from]) &&
      innerPieces.some((piece) => piece.every((byte, index) => from + index >= to || byte === encoded[from + index]));
    if (startsInside || applyTrie(trie, step, encoded, from, to, TO_CANONICAL) < to) {
      throw new RangeError(
        'with ignoreCase, a needle must not begin or end with a fragment of a letter that it also holds whole',
      );
    }
  }
  return { trie, step, letters: new Set(letters.keys()), isAscii: isAllBelow([...letters.keys()].join(''), 0x80) };
}

function piecesAfterFirstUnit(bytes: Uint8Array, unitBytes: number): Uint8Array[] {
  const pieces: Uint8Array[] = [];
  for (let offset = unitBytes; offset < bytes.length; offset += unitBytes) pieces.push(bytes.subarray(offset));
  return pieces;
}

function buildTrie(letters: readonly Letter[]): Int32Array {
  const words: number[] = new Array(NODE_WORDS).fill(0);
  for (const letter of letters) {
    const packed = letter.map((bytes) => bytes.reduceRight((word, byte) => (word << 8) | byte, 0));
    const caseBits = packed.reduce((bits, word) => bits | (word ^ packed[0]), 0);
    letter.forEach((bytes, variant) => {
      let node = 0;
      for (const byte of bytes.subarray(0, -1)) {
        words[node + byte] ||= words.push(...new Array(NODE_WORDS).fill(0)) - NODE_WORDS;
        node = words[node + byte];
      }
      const leaf = words.push(0, 0) - 2;
      words[node + bytes[bytes.length - 1]] = -leaf;
      words[leaf + TO_CANONICAL] = packed[variant] ^ packed[0];
      words[leaf + CASE_BITS] = caseBits;
    });
  }
  return Int32Array.from(words);
}

/** Where each UTF-8 length begins. Nothing past the last bound has case. */
const LENGTH_BOUNDS = [0, 0x80, 0x800, 0x10000, 0x20000];
const BLOCK = 128;

const casedByLength: string[] = [];
let known: Map<string, readonly string[]> | undefined;

function casedCharacters(utf8Length: number): string {
  let cased = '';
  const points: number[] = [];
  for (let first = LENGTH_BOUNDS[utf8Length - 1]; first < LENGTH_BOUNDS[utf8Length]; first += BLOCK) {
    for (let index = 0; index < BLOCK; index++) points[index] = first + index;
    const block = String.fromCodePoint(...points);
    if (hasCase(block)) cased += block;
  }
  return cased;
}

function hasCase(text: string): boolean {
  return text.toLowerCase() !== text || text.toUpperCase() !== text;
}

/**
 * Every character that equals this one under `ignoreCase`, itself included, from the highest code point down.
 * The host's regular expressions are asked, so no table is shipped and none falls behind the host's Unicode version.
 */
export function caseVariants(character: string): readonly string[] {
  if (!hasCase(character)) return [character];
  if (character < '\x80') return [character.toLowerCase(), character.toUpperCase()];
  known ??= new Map();
  let variants = known.get(character);
  if (!variants) {
    const point = character.codePointAt(0) as number;
    const utf8Length = LENGTH_BOUNDS.findIndex((bound) => point < bound);
    casedByLength[utf8Length] ??= casedCharacters(utf8Length);
    variants = casedByLength[utf8Length].match(new RegExp(character, 'giu'))?.reverse() ?? [character];
    for (const variant of variants) known.set(variant, variants);
  }
  return variants;
}
