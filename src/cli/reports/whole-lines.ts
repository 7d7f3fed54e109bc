// --lines: each matching line once, as grep prints it.

import { isUtf8 } from 'node:buffer';
import { compile } from '../..';
import { unitBytesOf } from '../../common/encoding';
import { hasCode } from '../../common/errors';
import type { LinesOptions, PackedLines } from '../../common/lines';
import { needleAt, startsOf } from '../../common/matches';
import { between } from '../../common/options';
import { type ChunkSource, lineCountOf, unpackLines } from '../../io';
import { hasContext } from '../arguments';
import { LegacyText } from '../input/legacy-text';
import { searchedEncodingOf } from '../input/text-file';
import { linesIn, matchesIn, type Outcome, type Search, sourceOf } from './search';

/** A string can hold little more than this. */
const MAX_LINE_MIB = 500;

/** The library would refuse the same, but in the words of its own options. */
function assertReadable({ file }: Search, { start, end, fromEnd, limit }: LinesOptions): void {
  if (file.direct) return;
  const isPipe = !file.isPacked && !file.regular;
  const why = `${isPipe ? 'a pipe' : file.isPacked ? 'gzip' : 'text that has to be converted'} can be read only from front to back`;
  if (!file.regular && (start ?? end) !== undefined)
    throw new Error(`--lines takes no --start or --end here, since ${why}`);
  if (fromEnd && (isPipe || limit === Infinity))
    throw new Error(`--from-end ${isPipe ? 'needs a file' : 'needs -m here'}, since ${why}`);
}

/** Where the first line from `offset` on begins. No legacy encoding has the byte of a line's end inside a character. */
async function lineStartFrom(search: Search, bytes: ChunkSource, offset: number): Promise<number> {
  if (offset === 0 || offset === Infinity) return offset;
  const { file, pattern } = search;
  const encoding = typeof file.encoding === 'string' ? file.encoding : 'utf8';
  const matcher = compile(file.endsLinesWithCr ? '\r' : '\n', { encoding });
  const unit = unitBytesOf(encoding);
  const options = { ...between(Math.max(0, offset - unit), Infinity), limit: 1 };
  for await (const { matches } of matchesIn(bytes, { ...search, pattern: { ...pattern, matcher } }, options, false))
    return (matches as Float64Array)[0] + unit;
  return Infinity;
}

/** Converting moves offsets, so such a file is cut down to the lines in the range beforehand. */
async function convertedLinesOf(search: Search, { start = 0, end = Infinity }: LinesOptions): Promise<ChunkSource> {
  const { file } = search;
  const { regular, encoding } = file;
  const legacy = typeof encoding === 'string' ? undefined : new LegacyText(encoding, between(0, Infinity), false);
  if (!regular) return sourceOf(search, legacy);
  const [from, to] = [await lineStartFrom(search, regular, start), await lineStartFrom(search, regular, end)];
  return sourceOf({ ...search, file: { ...file, chunks: () => regular.chunks(from, to) } }, legacy);
}

/** Hands each batch of lines to `take`, and resolves with how many there were. Without `take`, they are only counted. */
async function findLines(
  search: Search,
  options: LinesOptions,
  take?: (lines: PackedLines) => Promise<void>,
): Promise<number> {
  const { direct } = search.file;
  assertReadable(search, options);
  const source = direct ?? (await convertedLinesOf(search, options));
  const range = direct ? {} : { start: undefined, end: undefined };
  let count = 0;
  try {
    for await (const { lines } of linesIn(
      source,
      search,
      { ...options, ...range, maxLength: MAX_LINE_MIB * 2 ** 20 },
      !take,
    )) {
      count += lineCountOf(lines);
      await take?.(lines);
    }
  } catch (error) {
    if (!hasCode(error, 'ERR_KMP_MAX_LENGTH')) throw error;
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
    for (const batch of unpackLines(lines, searchedEncodingOf(file), { hasContext: hasContext(command) })) {
      await terminal.write(batch.map((line) => format.line(line)).join(''));
    }
  });
  return { hasMatch: count > 0, hasInvalidText };
}
