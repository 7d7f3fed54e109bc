// Prepares `ignoreCase`. To fold text is to bring each of its letters to one canonical case.

import { decodeUnicode } from '../common/decoding';
import { canHold, type Encoding, encode, isAllBelow, unitBytesOf } from '../common/encoding';
import type { Sequence } from '../common/text';
import { applyTrie, CASE_BITS, TO_CANONICAL } from '../engine/fold';
import type { Folding } from '../engine/types';
import { caseVariants } from './case-variants';

const NODE_WORDS = 256;

/** The encoded variants of one letter. The first is the canonical one. */
type Letter = readonly Uint8Array[];

/** The characters in some text. Invalid bytes show up as characters that have no case. */
function charactersOf(text: Sequence, encoding: Encoding): Iterable<string> {
  if (typeof text === 'string') return text;
  return encoding === 'latin1' ? String.fromCharCode(...new Set(text)) : decodeUnicode(text, 0, text.length, encoding);
}

/**
 * Folds `encoded`, the needles' bytes laid end to end, in place, and returns what folds a haystack to match: undefined if no needle
 * has case. Only the needles' own letters are folded, since no other can be part of a match.
 */
export function foldNeedles(
  needles: Iterable<Sequence>,
  encoded: Uint8Array,
  bounds: ArrayLike<number>,
  encoding: Encoding,
): Folding | undefined {
  const characters = new Set<string>();
  for (const needle of needles) for (const character of charactersOf(needle, encoding)) characters.add(character);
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

  // Each byte can be folded on its own, unless a letter takes several bytes or half of a UTF-16 unit looks like a letter.
  const unitBytes = unitBytesOf(encoding);
  const bytewise =
    encoding === 'latin1' || isAllBelow([...(unitBytes === 1 ? letters.keys() : characters)].join(''), 0x80);
  const step = bytewise ? 0 : unitBytes;
  const trieLetters = [...letters.values()].map((letter) =>
    bytewise ? letter.map((bytes) => bytes.filter((byte) => byte !== 0)) : letter,
  );
  const trie = buildTrie(trieLetters);
  const innerParts = trieLetters.flat().flatMap((bytes) => partsAfterFirstUnit(bytes, unitBytes));
  const innerFirstBytes = new Set(innerParts.map((part) => part[0]));
  for (let needle = 0; needle + 1 < bounds.length; needle++) {
    const bytes = encoded.subarray(bounds[needle], bounds[needle + 1]);
    const startsInside =
      innerFirstBytes.has(bytes[0]) &&
      innerParts.some((part) => part.every((byte, index) => index >= bytes.length || byte === bytes[index]));
    if (startsInside || applyTrie(trie, step, bytes, 0, bytes.length, TO_CANONICAL) < bytes.length) {
      throw new RangeError('with ignoreCase, a needle must not begin or end with a fragment of a letter being folded');
    }
  }
  return { trie, step };
}

function partsAfterFirstUnit(bytes: Uint8Array, unitBytes: number): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let offset = unitBytes; offset < bytes.length; offset += unitBytes) parts.push(bytes.subarray(offset));
  return parts;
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
