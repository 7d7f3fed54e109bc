// What the rest of the library knows of a backend. A kernel is the code that scans one window of text for one needle or
// set; there is a Wasm one and a JavaScript one of each.

import type { Encoding } from '../common/encoding';
import type { Sequence } from '../common/text';

/** How to bring letters to one case. assembly/text/case.ts describes the trie. */
export interface CaseMap {
  readonly trie: Int32Array;
  /** 0 where each byte recases on its own; otherwise the bytes in a code unit. */
  readonly step: number;
  /** The letters that it recases, in their canonical case. */
  readonly letters: ReadonlySet<string>;
  /** Whether those are all ASCII. */
  readonly isAscii: boolean;
}

/** How a haystack is turned into the bytes that a kernel compares. */
export interface TextForm {
  /** For strings, 1 means UTF-16LE. 0 means one byte for each code unit, with 0xff for every unit above that. */
  readonly shift: number;
  readonly caseMap: CaseMap | undefined;
}

export interface EncodedNeedle extends TextForm {
  /** Already recased. */
  readonly bytes: Uint8Array;
}

/** Needles laid end to end. Needle i is bytes[bounds[i], bounds[i + 1]), and is never empty. */
export interface JoinedNeedles {
  readonly bytes: Uint8Array;
  readonly bounds: Uint32Array;
}

export interface EncodedSet extends TextForm, Omit<JoinedNeedles, 'bytes'> {
  /** Already recased. ASCII may be left as a string, which spares a copy on its way to the core. */
  readonly bytes: Sequence;
  readonly encoding: Encoding;
  /** In bytes. */
  readonly longest: number;
}

/** The kind of search that a set's kernel is for. */
export interface SetSearch {
  /** The core's number for the text's encoding. */
  readonly encoding: number;
  readonly shift: number;
  readonly overlapping: boolean;
  /** In bytes. */
  readonly align: number;
  readonly isWholeWord: boolean;
}

/** What a kernel's state says of the matches that are under way. The state 0 stands for none. */
export interface PartialMatches {
  /** The length in bytes of the longest. */
  partialLengthOf(state: number): number;
  /** The state in which that one has been given up. A negative one stands for 0. */
  failOf(state: number): number;
  /** Whether that one can go on with these bytes. For the state 0, whether a needle begins with them. */
  leadsOn(state: number, next: readonly number[]): boolean;
}

/** What it takes to turn an automaton's hits and states into matches. */
export interface SetLinks extends PartialMatches {
  /** With `overlapping`, for each needle: the next one that ends wherever it does (a duplicate or a suffix), or -1. */
  readonly nextSuffix: Int32Array;
  /** The most needles in one chain of `nextSuffix`, of those that have been reached. */
  readonly mostEndingTogether: number;
}

/** The arguments and results of one window's scan. Positions are in bytes from the window's start. */
export interface KernelCall {
  /** In and out: how many bytes of the needle are matched so far, or the node of a set's automaton. */
  state: number;
  /** See assembly/layout.ts. */
  flags: number;
  /** Matches start only at multiples of `align` from `alignedAt`. */
  align: number;
  alignedAt: number;
  /** The scan stops after this many hits. */
  maxHits: number;
  /** In and out: whether the string has been found to have units above 0xff, so that it is not tested again. */
  isWide: boolean;
  /** For a set: whether a step may leave the end of its window unread, to spare running the automaton on it. */
  mayHoldBack: boolean;
  /** For a set: whether every match that ends at a hit is to be listed, so that a step must take few enough hits. */
  listsSuffixes: boolean;
  /** For a set with `overlapping`, in and out: the hits that end by this position have been reported before. */
  reported: number;
  /** For a set's filter, in: the encoding of the text, as assembly/layout.ts numbers them. */
  encoding: number;
  /** For a set's filter, in nanoseconds. In and out: what is left of its budget. In: what each byte adds to that. */
  credit: number;
  creditPerByte: number;
  /** Out: set if the hits are an automaton's, where each stands for its needle's suffixes too. */
  links: SetLinks | undefined;
  /** Out: how many bytes have been dealt with. The next window begins there. */
  consumed: number;
  /** Out: where each hit ends; for a set, pairs of that and the needle. Valid until any kernel scans again. */
  hits: Int32Array;
}

export const NO_HITS = new Int32Array(0);

export function createKernelCall(): KernelCall {
  return {
    state: 0,
    flags: 0,
    align: 1,
    alignedAt: 0,
    maxHits: 1,
    isWide: false,
    mayHoldBack: false,
    listsSuffixes: false,
    reported: 0,
    encoding: 0,
    credit: 0,
    creditPerByte: 0,
    links: undefined,
    consumed: 0,
    hits: NO_HITS,
  };
}

/** A kernel holds no search's state, so searches may interleave. */
export interface Kernel {
  /** Scans text[from, to), a window at most, and returns the number of hits. */
  scan(text: Sequence, from: number, to: number, call: KernelCall): number;
}

export interface NeedleKernel extends Kernel {
  readonly isCore: boolean;
  /** The index in `text` of the first match within [from, to), a window at most; or -1. */
  first(text: Uint8Array, from: number, to: number): number;
  /** Whether the Wasm core searches this text where it lies, without a copy. */
  searchesInPlace(text: Uint8Array): boolean;
}

/** Writes a string of at most a window as UTF-16LE, at an address of a Wasm memory. It may write over a few bytes after it. */
export type CopyString = (text: string, address: number) => void;

/** Where the first and the last line feed of some text are, as indexes in it. */
export interface LineFeeds {
  first: number;
  last: number;
}

/** How much a folding has written, and whether any of that has ENTRY_JOINS_WORDS. */
export interface FoldOutput {
  length: number;
  joinsWords: boolean;
}

/** A piece of text without its escape sequences. */
export interface Stripped {
  readonly text: Sequence;
  /** For each sequence, its place in `text` and the length of all of them so far. Valid until anything else searches. */
  readonly gaps: ArrayLike<number>;
  /** How much of the piece was read. The rest begins a sequence that may go on. */
  readonly consumed: number;
}

/** Folds the characters that its table has, as `foldText` in assembly/text/folding.ts describes. */
export interface FoldLoop {
  readonly bytes: Uint8Array;
  readonly origins: Int32Array;
  /** Takes text[from, to), whose first unit is to count as `offset`, and turns to the table of these rules. */
  load(rules: object, text: Sequence, from: number, to: number, offset: number, encoding: Encoding): void;
  /** Returns the offset at which it stopped. */
  run(from: number, to: number, space: number, followsSpace: boolean, output: FoldOutput): number;
  learn(code: number, entry: number): void;
  /** Takes whole units, at most HIT_SLOTS of them. Undefined if JavaScript would do it sooner. */
  strip?(piece: Sequence, encoding: Encoding): Stripped | undefined;
}
