// A match with the text on each side of it, for a list of results.

import { clustersOf } from '../../common/character';
import type { FoldedText } from '../text/folded-text';
import { visibleWhiteSpace } from '../text/text-folding';
import type { MatchInContext } from '../types';
import type { Occurrence } from './match-list';

/** No more characters than fit into `limit` code points, so that none is cut. */
function takeCharacters(characters: readonly string[], limit: number): string[] {
  let taken = 0;
  for (let size = 0; taken < characters.length; taken++) {
    size += [...characters[taken]].length;
    if (size > limit) break;
  }
  return characters.slice(0, taken);
}

/** The reach is generous, since a code point may be two units, and the character at a cut must be left out. */
function reachFor(context: number): number {
  return context * 2 + 64;
}

function textBefore(text: FoldedText, runIndex: number, offset: number, context: number): string {
  const reach = reachFor(context);
  let source = text.textOf(runIndex).slice(0, offset);
  let index = runIndex - 1;
  while (text.continues(index) && visibleWhiteSpace(source).length < reach) source = text.textOf(index--) + source;
  const characters = clustersOf(visibleWhiteSpace(source.replace(/^[ \t\n\r\f]+/, '')).slice(-reach));
  return takeCharacters(characters.reverse(), context).reverse().join('');
}

function textAfter(text: FoldedText, runIndex: number, offset: number, context: number): string {
  const reach = reachFor(context);
  let source = text.textOf(runIndex).slice(offset);
  let index = runIndex;
  while (text.continues(index) && visibleWhiteSpace(source).length < reach) source += text.textOf(++index);
  const shown = visibleWhiteSpace(source);
  const endsInCollapsedSpace = /[ \t\n\r\f]/.test(source.slice(-1)) && shown.endsWith(' ');
  const characters = clustersOf((endsInCollapsedSpace ? shown.slice(0, -1) : shown).slice(0, reach));
  return takeCharacters(characters, context).join('');
}

export function matchInContext(text: FoldedText, { start, end, term }: Occurrence, context: number): MatchInContext {
  const [first, last] = [text.sourceOf(start), text.sourceOf(end - 1)];
  let spanned = '';
  for (let run = first.run; run < last.run; run++) spanned += text.textOf(run);
  spanned += text.textOf(last.run).slice(0, last.end);
  return {
    term,
    before: textBefore(text, first.run, first.start, context),
    text: visibleWhiteSpace(spanned.slice(first.start)),
    after: textAfter(text, last.run, last.end, context),
  };
}
