// The usual output: line, column and text for each match.
import type { MatchOptions } from '../arguments';
import { searchedEncodingOf } from '../input/text-file';
import { Locator } from '../output/locations';
import { canGoByLines, printByLines } from './locations-by-lines';
import { MatchFinder } from './match-finder';
import type { Match } from './match-order';
import type { Outcome, Search } from './search';

/** Output is written in pieces of about this length, so that dense matches in long lines do not pile up. */
const FLUSH_LENGTH = 64 * 1024;

export async function reportLocations(search: Search): Promise<Outcome> {
  const { options } = search.command;
  const rest = options.limit > 0 && canGoByLines(search) ? await printByLines(search) : options;
  const outcome = rest.limit > 0 ? await printByMatches(search, rest) : { hasMatch: false };
  return { ...outcome, hasMatch: outcome.hasMatch || rest.start > options.start };
}

/** The way that always works: lines are counted here, as the text passes on its way to the search. */
async function printByMatches(search: Search, options: MatchOptions): Promise<Outcome> {
  const { command, file, format, terminal } = search;
  const locator = new Locator(searchedEncodingOf(file), file.isMarked);
  /** Matches whose lines have not yet been read in full. */
  let unprinted: Match[] = [];

  async function print(matches: Match[]): Promise<void> {
    const queue = unprinted.concat(matches);
    let output = '';
    let printed = 0;
    for (; printed < queue.length && locator.canLocate(queue[printed].start); printed++) {
      const { start, length, offset, needle } = queue[printed];
      const location = locator.locate(start, length);
      output += command.json ? format.locationRecord(location, offset, needle) : format.location(location);
      if (output.length < FLUSH_LENGTH) continue;
      await terminal.write(output);
      output = '';
    }
    unprinted = queue.slice(printed);
    await terminal.write(output);
  }

  const finder = new MatchFinder(search, options, {
    needsOffsets: command.json,
    onText: (chunk) => locator.add(chunk),
    async onMatches(matches, settled): Promise<void> {
      await print(matches);
      locator.release(Math.min(unprinted[0]?.start ?? settled, settled));
    },
  });
  await finder.run();
  while (unprinted.length > 0) {
    if (!(await finder.read())) locator.end();
    await print([]);
  }
  return { hasMatch: finder.matchCount > 0, hasInvalidText: locator.hasShownInvalidText };
}
