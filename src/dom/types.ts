/** What a finder searches under. */
export type Root = Element | Document | ShadowRoot;

/** The options of `createFinder`. */
export interface FinderOptions {
  /**
   * Matches are painted as the CSS highlights `NAME` and `NAME-current`.
   * @defaultValue `'kmp'`
   */
  name?: string;
  /**
   * A CSS selector for elements to leave out, with all that they hold.
   * @defaultValue none
   */
  exclude?: string;
  /**
   * Also searches frames of the same origin, in document order. Other frames are skipped.
   * @defaultValue `false`
   */
  frames?: boolean;
  /**
   * Also searches the values of textareas and text inputs, but never passwords.
   * @defaultValue `false`
   */
  fields?: boolean;
}

/** The options of one `find`. */
export interface FindOptions {
  /**
   * Tells upper case from lower.
   * @defaultValue `false`
   */
  matchCase?: boolean;
  /**
   * Tells accented letters from plain ones.
   * @defaultValue `false`
   */
  matchDiacritics?: boolean;
  /**
   * Only matches that neither begin nor end inside a word.
   * @defaultValue `false`
   */
  wholeWord?: boolean;
  /**
   * Only matches that do not begin inside a word, as suits a query that is still being typed.
   * @defaultValue `false`
   */
  atWordStart?: boolean;
  /**
   * Only matches that do not end inside a word.
   * @defaultValue `false`
   */
  atWordEnd?: boolean;
  /**
   * Paints term i of the query as the highlight `NAME-i` in place of `NAME`, each with a default colour.
   * @defaultValue `false`
   */
  termHighlights?: boolean;
}

/** The options of `matchAt`. */
export interface MatchAtOptions {
  /**
   * How many characters to give on each side, at most.
   * @defaultValue `40`
   */
  context?: number;
}

/** A match and the text around it in its block, as the page spells them. They are plain text, never markup. */
export interface MatchInContext {
  /** The index in the query of the term that matched. */
  term: number;
  before: string;
  text: string;
  after: string;
  /** For a match in a `searchableList`, its row. */
  row?: number;
  /** For a match in a `searchableList`, its cell, which is 0 in a row that is one string. */
  cell?: number;
}

/** Searches and highlights a page's rendered text. It fires `change` when `count`, `index` or a match's block changes. */
export interface Finder extends EventTarget {
  /**
   * Finds and paints the matches. It does not scroll: no match is current until `next` or `previous`.
   * @param query A term, or a list of terms of which any may match.
   * @returns The number of matches. A call that is overtaken by a newer one resolves with the newer one's number.
   * @example await finder.find(['owl', 'lark'], { wholeWord: true });
   */
  find(query: string | readonly string[], options?: FindOptions): Promise<number>;
  /** The number of matches. */
  readonly count: number;
  /** The index of the current match, or -1 if there is none. */
  readonly index: number;
  /**
   * Makes the next match current, wrapping round at the end. It opens whatever hides the match, and scrolls to it.
   * @returns A range over the match, or null if there are no matches.
   */
  next(): Range | null;
  /** As `next`, but backwards. */
  previous(): Range | null;
  /**
   * Makes the match with this index current, as `next` does.
   * @returns A range over the match.
   * @throws {RangeError} unless there is a match with this index.
   */
  goTo(index: number): Range;
  /**
   * Gives a match with the text around it, for a list of results.
   * @throws {RangeError} unless there is a match with this index.
   * @example const { before, text, after } = finder.matchAt(0, { context: 20 });
   */
  matchAt(index: number, options?: MatchAtOptions): MatchInContext;
  /**
   * Makes a new range over a match, without making it current. For a match in a field, it selects the field.
   * For one in a list's row that is not drawn, it selects the list's element, as do those of `next` and `goTo`.
   * @throws {RangeError} unless there is a match with this index.
   */
  rangeAt(index: number): Range;
  /** Removes the matches and their highlights. */
  clear(): void;
  /** Removes every highlight, style sheet, observer and listener. The finder cannot be used again. */
  destroy(): void;
}

/** Describes the rows of a list that draws only some of them. Rows and cells count from 0. */
export interface ListSource {
  /** The number of rows. */
  count(): number;
  /**
   * A row's text, or that of each of its cells. It is plain text, never markup; a number is as `String` writes it,
   * and a cell that is null or undefined is empty. No match crosses a row or a cell.
   */
  text(row: number): string | number | null | readonly (string | number | null | undefined)[];
  /** Scrolls a cell into view. It may be drawn some frames later. */
  reveal(row: number, cell: number): void | Promise<void>;
  /**
   * The element that shows a cell now, or null if it is not drawn.
   * @defaultValue the list's descendant whose `data-index` is `row`
   */
  element?(row: number, cell: number): Element | null;
  /**
   * A row's identity, by which the current match is found again after a change.
   * @defaultValue the row's number
   */
  key?(row: number): unknown;
}

/** What `searchableList` returns. */
export interface SearchableList {
  /**
   * Tells that the rows have changed.
   * @param from The rows before this one have not, and are not read again. By default it is 0.
   */
  changed(from?: number): void;
  /** From now on the element's content is searched, as any other. */
  destroy(): void;
}
