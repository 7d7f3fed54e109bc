// Counts or lists the matches in a file, a pipe or an array.

import { sliceMatches } from '../common/matches';
import type { CompiledPattern } from '../library';
import {
  type Found,
  MatchPartSearch,
  type MatchSearch,
  type PartMatches,
  reachOf,
  type WholeSearch,
  wholeSearchOf,
} from './parts/match-part';
import type { ChunkSource } from './sources/input';
import { QueuedSearch, type Running } from './threads/queue';
import { type Spread, spreadOver } from './threads/spread';

/** Some more matches, and how far the search has come. */
export interface Progress extends Found {
  readonly reached: number;
}

export function searchInput(
  source: ChunkSource,
  search: MatchSearch & { readonly pattern: CompiledPattern },
  { threads, stop }: Running,
): AsyncGenerator<Progress, void> {
  const { pattern, countOnly } = search;
  const { start, end, limit } = search.options;
  const range = { from: start, to: end };
  // A part cannot know how many matches come before it, so the limit is applied afterwards.
  const options = { ...search.options, limit: Infinity };
  const task = { kind: 'matches', options, countOnly } as const;
  const queued = new QueuedSearch(stop, source.seekable && end - start);
  const spread =
    limit > 0 &&
    !pattern.isSerial &&
    spreadOver(source, { pattern, task, range, reach: reachOf(search), threads }, queued);
  if (!spread) return searchPart(source, wholeSearchOf(search, source.seekable), queued);
  const all = searchInParts(source, { pattern, options, countOnly }, spread, queued);
  return limit === Infinity ? all : withinLimit(all, limit);
}

async function* searchPart(
  source: ChunkSource,
  part: WholeSearch,
  queued: QueuedSearch,
): AsyncGenerator<Progress, void> {
  if (part.isDone) return;
  let unreported = 0;
  for await (const chunk of queued.chunksOf(source, part.range.from, part.range.to)) {
    let isFirstBatch = true;
    for (const { count, matches, settled } of part.feed(chunk)) {
      if (isFirstBatch) queued.noteSearched(chunk);
      isFirstBatch = false;
      unreported += count;
      const hasOffsets = matches !== undefined && count > 0;
      if (!hasOffsets && !part.isDone && !queued.takeReport()) continue;
      yield { count: unreported, matches, settled, reached: part.reached };
      unreported = 0;
    }
    if (part.isDone) return;
    source.onSettled?.(part.settled);
  }
  // A match that was waiting for more text stays undecided: `cat` may have gone on to be `category`.
  if (source.hasBrokenOff?.()) return;
  const { count, matches, settled } = part.end();
  yield { count: unreported + count, matches, settled, reached: part.reached };
}

/**
 * A part that is searched ahead of its turn assumes that no match runs into it from the part before. Where one does, and
 * it covers the part's first match, that assumption was wrong and the part is searched again.
 */
async function* searchInParts(
  source: ChunkSource,
  search: MatchSearch,
  spread: Spread,
  queued: QueuedSearch,
): AsyncGenerator<Progress, void> {
  const { overlapping } = search.options;
  const reach = reachOf(search);
  let lastEnd = 0;
  for await (const { part, result } of spread.parts<PartMatches>()) {
    if (result && (overlapping || result.firstStart >= lastEnd)) {
      lastEnd = result.lastEnd;
      yield { count: result.count, matches: result.matches, settled: part.to - reach, reached: part.to };
      continue;
    }
    const inTurn = new MatchPartSearch(search, {
      from: overlapping ? part.from : Math.max(part.from, lastEnd),
      to: part.to,
    });
    for await (const progress of searchPart(source, inTurn, queued)) {
      const settled = Math.min(progress.settled, part.to - reach);
      yield { ...progress, settled, reached: Math.max(part.from, progress.reached) };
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
