// The quick way to the usual output: the library finds and numbers the matching lines, with threads, and only those are
// searched again for the columns.

import type { Line } from '../..';
import { hasCode } from '../../common/errors';
import { needleAt, startsOf } from '../../common/matches';
import { unpackLines } from '../../io';
import type { MatchOptions } from '../arguments';
import { locationIn } from '../output/locations';
import { linesIn, type Search, sourceOf } from './search';

/** A longer line is not worth holding whole, since little of it is shown. */
const MAX_HELD_LINE_BYTES = 256 * 1024;
const LOW_SURROGATES = /[\udc00-\udfff]/g;

/** Whether a line's text is enough to find its matches again, and to say all that is printed about them. */
export function canGoByLines({ command, file, pattern }: Search): boolean {
  const { start, end, align, overlapping } = command.options;
  const isPlainSearch = start === 0 && end === Infinity && align === 1 && !overlapping && !command.hex && !command.json;
  return (
    isPlainSearch &&
    file.direct !== undefined &&
    file.encoding === 'utf8' &&
    !pattern.holdsLineBreak &&
    pattern.suspects.size === 0
  );
}

/** It gives up at a line that is too long, or whose text may not stand for its bytes. Resolves with what is left to do. */
export async function printByLines(search: Search): Promise<MatchOptions> {
  const rest = { ...search.command.options };
  try {
    for await (const found of linesIn(sourceOf(search), search, { maxLength: MAX_HELD_LINE_BYTES })) {
      for (const lines of unpackLines(found.lines, 'utf8', { hasContext: false })) {
        const joined = lines.map(({ text }) => text).join('\n');
        if (joined.includes('\ufffd') || joined.endsWith('\r') || joined.includes('\r\n')) return rest;
        const locations = formatLocations(search, lines, joined, rest.limit);
        await search.terminal.write(locations.join(''));
        rest.start = lines[lines.length - 1].end;
        rest.limit -= locations.length;
        if (rest.limit === 0) return rest;
      }
    }
    return { ...rest, limit: 0 };
  } catch (error) {
    if (hasCode(error, 'ERR_KMP_MAX_LENGTH')) return rest;
    throw error;
  }
}

/** `joined` is the lines' texts with a line feed between them, since one search of it is quicker than one for each. */
function formatLocations({ pattern, format }: Search, lines: Line[], joined: string, limit: number): string[] {
  const hits = pattern.matcher.findAll(joined, { limit });
  const starts = startsOf(hits);
  const hasPairs = joined.search(LOW_SURROGATES) >= 0;
  const locations: string[] = [];
  let lineStart = 0;
  for (const { number, text } of lines) {
    // A column counts characters, and a surrogate pair is one.
    let pairs = 0;
    let counted = 0;
    while (starts[locations.length] < lineStart + text.length) {
      const start = starts[locations.length] - lineStart;
      if (hasPairs) pairs += text.slice(counted, start).match(LOW_SURROGATES)?.length ?? 0;
      counted = start;
      const length = pattern.unitLengths[needleAt(hits, locations.length)];
      locations.push(format.location(locationIn(number, start - pairs + 1, text, start, length)));
    }
    lineStart += text.length + 1;
  }
  return locations;
}
