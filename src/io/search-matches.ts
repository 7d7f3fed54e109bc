// Counts or lists the matches in a file, a pipe or an array.

import { sliceMatches } from '../common/matches';
import { type Found, MatchPartSearch, type MatchSearch, type PartMatches, reachOf } from './parts/match-part';
import type { ChunkSource } from './sources/input';
import { type Running, Schedule } from './threads/schedule';

/** Some more matches, and how far the search has come. */
export interface Progress extends Found {
  readonly reached: number;
}

export function searchInput(
  source: ChunkSource,
  search: MatchSearch,
  running: Running,
): AsyncGenerator<Progress, void> {
  const { pattern, countOnly } = search;
  const range = { from: search.options.start, to: search.options.end };
  // A part cannot know how many matches come before it, so the limit is applied afterwards.
  const options = { ...search.options, limit: Infinity };
  const task = { kind: 'matches', options, countOnly } as const;
  const schedule =
    search.options.limit > 0 && Schedule.create(source, { ...running, pattern, task, range, reach: reachOf(search) });
  if (schedule)
    return withinLimit(searchInParts(source, { pattern, options, countOnly }, schedule), search.options.limit);
  return searchPart(source, new MatchPartSearch(search, range, source.seekable ? undefined : 0));
}

async function* searchPart(source: ChunkSource, part: MatchPartSearch): AsyncGenerator<Progress, void> {
  if (part.isDone) return;
  for await (const chunk of source.chunks(part.range.from, part.range.to)) {
    for (const { count, matches } of part.feed(chunk)) yield { count, matches, reached: part.reached };
    if (part.isDone) return;
  }
  const last = part.end();
  if (last.count > 0) yield { ...last, reached: part.reached };
}

/**
 * A part that is searched ahead of its turn assumes that no match runs into it from the part before. Where one does, and
 * it covers the part's first match, that assumption was wrong and the part is searched again.
 */
async function* searchInParts(
  source: ChunkSource,
  search: MatchSearch,
  schedule: Schedule,
): AsyncGenerator<Progress, void> {
  const { overlapping } = search.options;
  let lastEnd = 0;
  for await (const { part, result } of schedule.parts<PartMatches>()) {
    if (result && (overlapping || result.firstStart >= lastEnd)) {
      lastEnd = result.lastEnd;
      yield { count: result.count, matches: result.matches, reached: part.to };
      continue;
    }
    const inTurn = new MatchPartSearch(search, {
      from: overlapping ? part.from : Math.max(part.from, lastEnd),
      to: part.to,
    });
    for await (const progress of searchPart(source, inTurn)) {
      const { count, matches, reached } = progress;
      yield { count, matches, reached: Math.max(part.from, reached) };
    }
    lastEnd = inTurn.lastEnd;
  }
}

async function* withinLimit(all: AsyncGenerator<Progress, void>, limit: number): AsyncGenerator<Progress, void> {
  let matchesLeft = limit;
  for await (const progress of all) {
    if (progress.count >= matchesLeft) {
      yield {
        ...progress,
        count: matchesLeft,
        matches: progress.matches && sliceMatches(progress.matches, 0, matchesLeft),
      };
      return;
    }
    matchesLeft -= progress.count;
    yield progress;
  }
}
