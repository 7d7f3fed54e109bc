// The names and default colours of the highlights.

import type { Query } from '../match/results';

/** A highlight's name, and how it looks unless the page says otherwise. */
export interface HighlightStyle {
  readonly name: string;
  readonly background: string;
  /** Where highlights overlap, the highest is on top. */
  readonly priority: number;
  readonly isCurrent?: boolean;
}

const MATCH = '#ffe55c';
const CURRENT = '#ff9632';
/** Light enough for black text, and none like the current match's orange. */
const TERMS = [MATCH, '#9ce8a4', '#9fd8ff', '#ffb3d9', '#d0bcff', '#7fe7dc', '#d7e887', '#dcc7aa'];

export function matchStyle(name: string): HighlightStyle {
  return { name, background: MATCH, priority: 0 };
}

export function currentStyle(name: string): HighlightStyle {
  return { name: `${name}-current`, background: CURRENT, priority: 1, isCurrent: true };
}

/** A shorter term lies on top, or one that is a part of another would never show. */
export function termStyle(name: string, terms: readonly string[], index: number): HighlightStyle {
  return { name: `${name}-${index}`, background: TERMS[index % TERMS.length], priority: -terms[index].length };
}

/** The style for a match of one of a query's terms. */
export function styleOfTerm(name: string, { terms, termHighlights }: Query, term: number): HighlightStyle {
  return termHighlights ? termStyle(name, terms, term) : matchStyle(name);
}
