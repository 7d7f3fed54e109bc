// What the rest of the library knows of a backend. A kernel is the code that scans one window of text for one needle or
// set; there is a Wasm one and a JavaScript one of each.

import type { Sequence } from '../common/text';

/** How to bring letters to one case. assembly/text/fold.ts describes the trie. */
export interface Folding {
  readonly trie: Int32Array;
  /** 0 where each byte folds on its own; otherwise the bytes in a code unit. */
  readonly step: number;
}

/** How a haystack is turned into the bytes that a kernel compares. */
export interface TextForm {
  /** For strings, 1 means UTF-16LE. 0 means one byte for each code unit, with 0xff for every unit above that. */
  readonly shift: number;
  readonly folding: Folding | undefined;
}

export interface EncodedNeedle extends TextForm {
  /** Already folded. */
  readonly bytes: Uint8Array;
}

/** Needles laid end to end, already folded. Needle i is bytes[bounds[i], bounds[i + 1]), and is never empty. */
export interface EncodedSet extends TextForm {
  readonly bytes: Uint8Array;
  readonly bounds: Uint32Array;
}

/** The arguments and results of one window's scan. Positions are in bytes from the window's start. */
export interface KernelCall {
  /** In and out: how many bytes of the needle are matched so far, or the node of a set's automaton. */
  state: number;
  /** See assembly/layout.ts. */
  flags: number;
  /** Matches start only at multiples of `align` from `anchor`. */
  align: number;
  anchor: number;
  /** The scan stops after this many hits. */
  maxHits: number;
  /** In and out: whether the string has shown a unit above 0xff, so that it is not tested for one again. */
  sawWideUnit: boolean;
  /** Out: how many bytes were scanned. That is less than the window after `maxHits`, or if it ends in a cut letter. */
  consumed: number;
  /** Out: where each hit ends; for a set, pairs of that and the needle. Valid until any kernel scans again. */
  hits: Int32Array;
}

const NO_HITS = new Int32Array(0);

export function createKernelCall(): KernelCall {
  return { state: 0, flags: 0, align: 1, anchor: 0, maxHits: 1, sawWideUnit: false, consumed: 0, hits: NO_HITS };
}

/** A kernel holds no search's state, so searches may interleave. */
export interface Kernel {
  /** Scans text[from, to), a window at most, and returns the number of hits. */
  scan(text: Sequence, from: number, to: number, call: KernelCall): number;
}

export interface NeedleKernel extends Kernel {
  /** Roughly how fast it is on ordinary text, where the Wasm core is 1. */
  readonly relativeSpeed: number;
  /** The index in `text` of the first match within [from, to), a window at most; or -1. */
  first(text: Uint8Array, from: number, to: number): number;
  /** Whether the Wasm core searches this text where it lies, without a copy. */
  searchesInPlace(text: Uint8Array): boolean;
}

/** Where the first and the last line feed of some text are, as indexes in it. */
export interface LineFeeds {
  first: number;
  last: number;
}
