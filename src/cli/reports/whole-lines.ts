// --lines: each matching line once, as grep prints it.

import { isUtf8 } from 'node:buffer';
import type { LinesOptions } from '../../common/lines';
import { needleAt, startsOf } from '../../common/matches';
import { lineCountOf, type PackedLines, unpackLines } from '../../io';
import { hasContext } from '../arguments';
import { LegacyText } from '../input/legacy-text';
import { searchedEncodingOf } from '../input/text-file';
import { linesIn, type Outcome, type Search, sourceOf } from './search';

/** A string can hold little more than this. */
const MAX_LINE_MIB = 500;

/** The library would refuse the same, but in the words of its own options. */
function assertReadable({ file }: Search, { start, end, fromEnd, limit }: LinesOptions): void {
  if (file.direct) return;
  const isPipe = !file.isPacked && file.size === undefined;
  const why = `${isPipe ? 'a pipe' : file.isPacked ? 'gzip' : 'text that has to be converted'} can be read only from front to back`;
  if (start !== undefined || end !== undefined) throw new Error(`--lines takes no --start or --end here, since ${why}`);
  if (fromEnd && (isPipe || limit === Infinity))
    throw new Error(`--from-end ${isPipe ? 'needs a file' : 'needs -m here'}, since ${why}`);
}

/** Hands each batch of lines to `take`, and resolves with how many there were. Without `take`, they are only counted. */
async function findLines(
  search: Search,
  options: LinesOptions,
  take?: (lines: PackedLines) => Promise<void>,
): Promise<number> {
  const { command, file } = search;
  assertReadable(search, options);
  const legacy = typeof file.encoding === 'string' ? undefined : new LegacyText(file.encoding, command.options, false);
  let count = 0;
  try {
    for await (const { lines } of linesIn(
      sourceOf(search, legacy),
      search,
      { ...options, maxLength: MAX_LINE_MIB * 2 ** 20 },
      !take,
    )) {
      count += lineCountOf(lines);
      await take?.(lines);
    }
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('maxLength'))) throw error;
    throw new Error(`a line to be printed is longer than ${MAX_LINE_MIB} MiB; leave out --lines to see it clipped`);
  }
  return count;
}

/** Neither context nor order changes how many lines are selected. */
export function countLines(search: Search, limit: number): Promise<number> {
  const { invert, start, end } = search.command.lineOptions as LinesOptions;
  return findLines(search, { invert, start, end, limit });
}

export async function reportLineCount(search: Search): Promise<Outcome> {
  const count = await countLines(search, search.command.options.limit);
  await search.terminal.write(search.format.count(count, undefined));
  return { hasMatch: count > 0 };
}

export async function reportLines(search: Search): Promise<Outcome> {
  const { command, file, format, terminal, pattern } = search;
  let hasInvalidText = false;
  const options = command.lineOptions as LinesOptions;
  const count = await findLines(search, options, async (lines) => {
    if (pattern.suspects.size > 0) {
      const hits = pattern.matcher.findAll(lines.bytes);
      for (const index of startsOf(hits).keys()) pattern.suspects.delete(pattern.labelIndexes[needleAt(hits, index)]);
    }
    if (file.encoding === 'utf8') {
      hasInvalidText ||= !isUtf8(lines.bytes);
      // A program that reads the output gets the file's own bytes, valid or not.
      if (!command.json && !terminal.isScreen) return terminal.write(format.rawLines(lines));
    }
    for (const batch of unpackLines(lines, searchedEncodingOf(file), hasContext(command))) {
      await terminal.write(batch.map((line) => format.line(line)).join(''));
    }
  });
  return { hasMatch: count > 0, hasInvalidText };
}
