// -c, -l and -q: how many matches a file has, or whether it has any.

import { startsOf } from '../../common/matches';
import { countFile } from '../../node';
import { searchStream } from '../../stream';
import type { MatchOptions } from '../arguments';
import { readText } from '../input/text-reader';
import { MatchFinder } from './match-finder';
import type { Outcome, Search } from './search';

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
  const { file, pattern, command, onProgress } = search;
  if (file.path !== undefined)
    return countFile(file.path, pattern.matcher, { ...options, threads: command.threads, onProgress });
  if (typeof file.encoding !== 'string') return (await countEach(search, options)).reduce((sum, count) => sum + count);
  let total = 0;
  for await (const hits of searchStream(readText(file, undefined, onProgress), pattern.matcher, options))
    total += startsOf(hits).length;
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
  const { options } = search.command;
  return { hasMatch: (await countAll(search, { ...options, limit: Math.min(options.limit, 1) })) > 0 };
}

export async function reportName(search: Search): Promise<Outcome> {
  const outcome = await reportNothing(search);
  if (outcome.hasMatch) await search.terminal.write(search.format.name());
  return outcome;
}
