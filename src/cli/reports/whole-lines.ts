// --lines: each matching line once, as grep prints it.

import { isUtf8 } from 'node:buffer';
import { needleAt, startsOf } from '../../common/matches';
import { type LineProgress, lineCountOf, unpackLines } from '../../io';
import { LegacyText } from '../input/legacy-text';
import { searchedEncodingOf } from '../input/text-file';
import { linesIn, type Outcome, type Search, sourceOf } from './search';

/** A string can hold little more than this. */
const MAX_LINE_MIB = 500;

/** Hands each batch of lines to `take`, and resolves with how many there were. Without `take`, they are only counted. */
async function findLines(search: Search, take?: (found: LineProgress) => Promise<void>): Promise<number> {
  const { command, file } = search;
  const legacy = typeof file.encoding === 'string' ? undefined : new LegacyText(file.encoding, command.options, false);
  let count = 0;
  try {
    for await (const found of linesIn(
      sourceOf(search, legacy),
      search,
      command.options.limit,
      MAX_LINE_MIB * 2 ** 20,
      !take,
    )) {
      count += lineCountOf(found.lines);
      await take?.(found);
    }
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('maxLength'))) throw error;
    throw new Error(`a matching line is longer than ${MAX_LINE_MIB} MiB; leave out --lines to see it clipped`);
  }
  return count;
}

export async function reportLineCount(search: Search): Promise<Outcome> {
  const count = await findLines(search);
  await search.terminal.write(search.format.count(count, undefined));
  return { hasMatch: count > 0 };
}

export async function reportLines(search: Search): Promise<Outcome> {
  const { command, file, format, terminal, pattern } = search;
  let hasInvalidText = false;
  const count = await findLines(search, async ({ lines, linesBefore }) => {
    if (pattern.suspects.size > 0) {
      const hits = pattern.matcher.findAll(lines.bytes);
      for (const index of startsOf(hits).keys()) pattern.suspects.delete(pattern.labelIndexes[needleAt(hits, index)]);
    }
    if (file.encoding === 'utf8') {
      hasInvalidText ||= !isUtf8(lines.bytes);
      // A program that reads the output gets the file's own bytes, valid or not.
      if (!command.json && !terminal.isScreen) return terminal.write(format.rawLines(lines, linesBefore));
    }
    for (const batch of unpackLines(lines, searchedEncodingOf(file), linesBefore)) {
      await terminal.write(batch.map((line) => format.line(line)).join(''));
    }
  });
  return { hasMatch: count > 0, hasInvalidText };
}
