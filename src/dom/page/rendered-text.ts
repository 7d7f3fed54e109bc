// A text node's data as CSS shows it. The length stays the same, so that an offset in the result is one in the node.

import { elementsAround } from '../flat-tree';
import { keepLineBreaks, keepWhiteSpace } from '../text/text-folding';
import type { Rendering } from './rendering';

const LETTER = /\p{L}/gu;
const FIRST_LETTER = /(?<![\p{L}\p{N}\p{M}_]['\u2019]?)\p{L}/gu;

/** `before` is the end of the text that leads up to the node, which decides whether the node begins a word. */
function transformCase(node: Node, data: string, textTransform: string, before: string): string {
  const isLower = textTransform.includes('lowercase');
  const isCapitalized = textTransform.includes('capitalize');
  if (!isLower && !isCapitalized && !textTransform.includes('uppercase')) return data;
  // Turkish and Azeri pair i with İ, and ı with I.
  const locale = elementsAround(node)[0].matches(':lang(tr), :lang(az)') ? 'tr' : 'en';
  const transformed = (before + data).replace(isCapitalized ? FIRST_LETTER : LETTER, (letter) => {
    const changed = isLower ? letter.toLocaleLowerCase(locale) : letter.toLocaleUpperCase(locale);
    return changed.length === letter.length ? changed : letter;
  });
  return transformed.slice(before.length);
}

/** White space that is not to collapse is marked as such. */
export function renderedText(
  node: Node,
  data: string,
  { whiteSpace, textTransform }: Rendering,
  leadUp: { readonly lastAdded: string },
): string {
  const text = textTransform === 'none' ? data : transformCase(node, data, textTransform, leadUp.lastAdded.slice(-2));
  if (whiteSpace === 'collapse') return text;
  return whiteSpace === 'breaks' ? keepLineBreaks(text) : keepWhiteSpace(text);
}
