export { COUNT_ONLY, HIT_SLOTS, LAST, OVERLAPPING, WINDOW_BYTES } from '../../assembly/layout';

export type Backend = 'wasm' | 'js';
export type BackendChoice = Backend | 'auto';
export type Text = string | Uint8Array;

/** How to bring letters to one case. assembly/fold.ts describes the trie. */
export interface Folding {
  readonly trie: Int32Array;
  /** 0 where each byte folds on its own; otherwise the bytes in a code unit. */
  readonly step: number;
}

/** What a kernel must know of the text that it is given. */
export interface TextForm {
  /** How a string is laid out as bytes: 1 is UTF-16LE, 0 a byte a unit with 0xff for every unit above that. */
  readonly shift: number;
  readonly folding: Folding | undefined;
}

export interface Pattern extends TextForm {
  /** Already folded, and never empty. */
  readonly bytes: Uint8Array;
}

/** The arguments and results of one window's scan. Positions are in bytes from the window's start. */
export interface Pass {
  /** In and out: the bytes matched so far, or a set's node. */
  state: number;
  flags: number;
  /** Matches start only at multiples of `align` from `anchor`. */
  align: number;
  anchor: number;
  /** The scan stops after this many hits. */
  room: number;
  /** In and out: whether the string has shown a unit above 0xff. */
  sawWideUnit: boolean;
  /** Out: short of the window's size if the room ran out or the window ends inside a letter that folds. */
  consumed: number;
  /** Out: where each hit ends; for a set, pairs of that and the needle. Valid until any kernel scans again. */
  hits: Int32Array;
}

/** A needle or a set, ready to run on one backend. A kernel holds no search's state, so searches may interleave. */
export interface Kernel {
  /** Scans text[from, to), a window at most, and returns the number of hits. */
  scan(text: Text, from: number, to: number, pass: Pass): number;
  /** Whether this text is searched where it lies, at the speed of memory. */
  isResident(text: Uint8Array): boolean;
}

export interface NeedleKernel extends Kernel {
  /** The index in `text` of the first match within [from, to), a window at most; or -1. */
  first(text: Uint8Array, from: number, to: number): number;
}
