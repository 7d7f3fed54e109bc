// The reports that show no text: -c, -l, -q and -b.

import type { MatchOptions } from '../arguments';
import { MatchFinder } from './match-finder';
import { matchesIn, type Outcome, type Search, sourceOf } from './search';
import { countLines } from './whole-lines';

async function countEach(search: Search, options: MatchOptions): Promise<number[]> {
  const counts = new Array<number>(Math.max(1, search.pattern.labelCount)).fill(0);
  if (options.limit === 0) return counts;
  await new MatchFinder(search, options, {
    needsOffsets: false,
    onMatches(matches): void {
      for (const { needle } of matches) counts[needle]++;
    },
  }).run();
  return counts;
}

async function countAll(search: Search, options: MatchOptions): Promise<number> {
  if (typeof search.file.encoding !== 'string')
    return (await countEach(search, options)).reduce((sum, count) => sum + count);
  let total = 0;
  for await (const { count } of matchesIn(sourceOf(search), search, options, true)) total += count;
  return total;
}

export async function reportCounts(search: Search): Promise<Outcome> {
  const { command, pattern, format, terminal } = search;
  const counts =
    pattern.labelCount > 1 ? await countEach(search, command.options) : [await countAll(search, command.options)];
  await terminal.write(counts.map((count, needle) => format.count(count, needle)).join(''));
  return { hasMatch: counts.some((count) => count > 0) };
}

export async function reportNothing(search: Search): Promise<Outcome> {
  const { options, lineOptions } = search.command;
  const limit = Math.min(options.limit, 1);
  return { hasMatch: (await (lineOptions ? countLines(search, limit) : countAll(search, { ...options, limit }))) > 0 };
}

export async function reportName(search: Search): Promise<Outcome> {
  const outcome = await reportNothing(search);
  if (outcome.hasMatch) await search.terminal.write(search.format.name());
  return outcome;
}

export async function reportOffsets(search: Search): Promise<Outcome> {
  const { command, format, terminal } = search;
  const finder = new MatchFinder(search, command.options, {
    needsOffsets: true,
    onMatches: (matches) => terminal.write(matches.map(({ offset, needle }) => format.offset(offset, needle)).join('')),
  });
  await finder.run();
  return { hasMatch: finder.matchCount > 0 };
}
