import type { Finder } from '../types';

/** Every text that the bar shows or speaks. They are plain text, never markup. */
export interface FindBarLabels {
  /** The field's spoken name. */
  field: string;
  placeholder: string;
  previous: string;
  next: string;
  close: string;
  matchCase: string;
  matchDiacritics: string;
  wholeWord: string;
  /** What the three toggles show. */
  matchCaseSymbol: string;
  matchDiacriticsSymbol: string;
  wholeWordSymbol: string;
  /** The spoken name of the previous and next buttons together. */
  stepping: string;
  /** The spoken name of the toggles together. */
  options: string;
  /** The status when a match is current. In a string, `{index}` and `{count}` stand for the numbers. Both count from 1. */
  position: string | ((index: number, count: number) => string);
  /** The status when there are matches but none is current. In a string, `{count}` stands for their number. */
  count: string | ((count: number) => string);
  noMatches: string;
  /** The status while a search takes long, as the first in a long list does. */
  searching?: string;
  /** The status after an error, such as a `for` that names no element. */
  failed: string;
}

/** `<kmp-find-bar>`. It fires `change` when its matches or the current one have changed, and `close`. */
export interface FindBarElement extends HTMLElement {
  /** The query. Setting it searches. The attribute `value` gives the first one. */
  value: string;
  /** The attribute `for`: the id of the element to search. */
  htmlFor: string;
  /** The attribute `hotkey`: whether the bar floats, and opens on Ctrl+F. */
  hotkey: boolean;
  /** The attribute `name`: the name of the highlights. */
  name: string;
  /** The attribute `exclude`: a selector for elements to leave out. */
  exclude: string;
  /** The attribute `frames`: whether frames are searched. */
  frames: boolean;
  /** The attribute `fields`: whether the values of form fields are searched. */
  fields: boolean;
  /** The finder that the bar uses, for a list of results. It is null until the first search, and may be replaced. */
  readonly finder: Finder | null;
  /**
   * The labels in use. Those that are set here replace the built-in ones, which are English or Chinese by `lang`.
   * @throws {TypeError} for a label of the wrong type.
   * @example bar.labels = { placeholder: 'Suchen', position: '{index} von {count}' };
   */
  labels: Partial<FindBarLabels>;
  /** Shows the bar, focuses it, selects the query and searches it. */
  open(): void;
  /** Clears the highlights, gives the focus back and fires `close`, which bubbles. With `hotkey` it hides the bar. */
  close(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    'kmp-find-bar': FindBarElement;
  }
}
