export type Root = Element | Document | ShadowRoot;
export type View = Window & typeof globalThis;

export interface FinderOptions {
  /** Names the highlights `NAME` and `NAME-current`; `'kmp'` by default. */
  name?: string;
  /** A selector for elements to leave out. */
  exclude?: string;
}

/** All are false by default. */
export interface FindOptions {
  matchCase?: boolean;
  matchDiacritics?: boolean;
  wholeWord?: boolean;
}

/** Fires `change` when `count` or `index` changes. */
export interface Finder extends EventTarget {
  /**
   * Paints the matches, and resolves with their count. It does not scroll: no match is current until `next` or
   * `previous`. A call overtaken by a newer one resolves with the newer one's count.
   */
  find(query: string | readonly string[], options?: FindOptions): Promise<number>;
  readonly count: number;
  /** The current match; -1 if there is none. */
  readonly index: number;
  /** Makes the next match current, wrapping round, and reveals it and scrolls to it. */
  next(): Range | null;
  previous(): Range | null;
  /** @throws {RangeError} unless there is a match with this index. */
  rangeAt(index: number): Range;
  clear(): void;
  /** Removes every highlight, style sheet, observer and listener. The finder cannot be used again. */
  destroy(): void;
}
