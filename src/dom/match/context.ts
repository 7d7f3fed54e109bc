// A match with the text on each side of it, for a list of results.

import type { Run } from '../text/run';
import { charactersOf, visibleWhiteSpace } from '../text/text-folding';
import type { MatchInContext } from '../types';
import type { Results } from './results';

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

function textBefore(runs: readonly Run[], runIndex: number, offset: number, context: number): string {
  const reach = reachFor(context);
  let source = runs[runIndex].text.slice(0, offset);
  let index = runIndex - 1;
  while (runs[index]?.continues && visibleWhiteSpace(source).length < reach) source = runs[index--].text + source;
  const characters = charactersOf(visibleWhiteSpace(source.replace(/^[ \t\n\r\f]+/, '')).slice(-reach));
  return takeCharacters(characters.reverse(), context).reverse().join('');
}

function textAfter(runs: readonly Run[], runIndex: number, offset: number, context: number): string {
  const reach = reachFor(context);
  let source = runs[runIndex].text.slice(offset);
  let index = runIndex;
  while (runs[index].continues && visibleWhiteSpace(source).length < reach) source += runs[++index].text;
  const shown = visibleWhiteSpace(source);
  const endsInCollapsedSpace = /[ \t\n\r\f]/.test(source.slice(-1)) && shown.endsWith(' ');
  const characters = charactersOf((endsInCollapsedSpace ? shown.slice(0, -1) : shown).slice(0, reach));
  return takeCharacters(characters, context).join('');
}

export function matchInContext({ text, matches }: Results, index: number, context: number): MatchInContext {
  const { start, end, term } = matches.at(index);
  const { runs } = text;
  const [firstRun, lastRun] = [text.runIndexAt(start), text.runIndexAt(end - 1)];
  const from = text.sourceOf(start).start;
  const to = text.sourceOf(end - 1).end;
  const spanned = runs
    .slice(firstRun, lastRun + 1)
    .map((run) => run.text)
    .join('');
  return {
    term,
    before: textBefore(runs, firstRun, from, context),
    text: visibleWhiteSpace(spanned.slice(from, spanned.length - runs[lastRun].text.length + to)),
    after: textAfter(runs, lastRun, to, context),
  };
}
