// -b: the byte offset of each match.

import { MatchFinder } from './match-finder';
import type { Outcome, Search } from './search';

export async function reportOffsets(search: Search): Promise<Outcome> {
  const { command, format, terminal } = search;
  const finder = new MatchFinder(search, command.options, {
    needsOffsets: true,
    onMatches: (matches) => terminal.write(matches.map(({ offset, needle }) => format.offset(offset, needle)).join('')),
  });
  await finder.run();
  return { hasMatch: finder.matchCount > 0 };
}
