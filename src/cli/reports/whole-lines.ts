// --lines: each matching line once, as grep prints it.

import { isUtf8 } from 'node:buffer';
import type { Line } from '../..';
import { searchFileLines } from '../../node';
import { searchLines } from '../../stream';
import { LegacyText } from '../input/legacy-text';
import { type LineBytes, RereadBytes, RetainedBytes } from '../input/line-bytes';
import { readText } from '../input/text-reader';
import type { Outcome, Search } from './search';

/** A string can hold little more than this. */
const MAX_LINE_MIB = 500;
const MAX_LINE_BYTES = MAX_LINE_MIB * 2 ** 20;

/** Hands each batch of lines to `take`, and resolves with how many there were. */
async function findLines(
  search: Search,
  take: (lines: Line[], bytes: LineBytes) => Promise<void> | void,
): Promise<number> {
  const { command, file, pattern, onProgress } = search;
  const options = { limit: command.options.limit, maxLength: MAX_LINE_BYTES };
  const legacy = typeof file.encoding === 'string' ? undefined : new LegacyText(file.encoding, command.options, false);
  const retained = new RetainedBytes(MAX_LINE_BYTES);
  const reread = file.path === undefined ? undefined : new RereadBytes(file.path);
  const batches =
    file.path === undefined
      ? searchLines(retained.follow(readText(file, legacy, onProgress)), pattern.matcher, options)
      : searchFileLines(file.path, pattern.matcher, { ...options, threads: command.threads, onProgress });
  let count = 0;
  try {
    for await (const lines of batches) {
      count += lines.length;
      await take(lines, reread ?? retained);
    }
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('maxLength'))) throw error;
    throw new Error(`a matching line is longer than ${MAX_LINE_MIB} MiB; leave out --lines to see it clipped`);
  } finally {
    reread?.close();
  }
  return count;
}

export async function reportLineCount(search: Search): Promise<Outcome> {
  const count = await findLines(search, () => {});
  await search.terminal.write(search.format.count(count, undefined));
  return { hasMatch: count > 0 };
}

export async function reportLines(search: Search): Promise<Outcome> {
  const { command, file, format, terminal } = search;
  const keepsBytes = !command.json && !terminal.isScreen;
  let hasInvalidText = false;
  const count = await findLines(search, async (lines, lineBytes) => {
    const pieces: Uint8Array[] = [];
    let output = '';
    for (const line of lines) {
      // Decoding has turned any invalid bytes into U+FFFD, but a program that reads the output should get them as they were.
      const bytes = file.encoding === 'utf8' && line.text.includes('\ufffd') ? lineBytes.of(line) : undefined;
      const isInvalid = bytes !== undefined && !isUtf8(bytes);
      hasInvalidText ||= isInvalid;
      if (isInvalid && keepsBytes) {
        pieces.push(Buffer.from(output + format.linePrefix(line.number)), bytes);
        output = '\n';
      } else {
        output += format.line(line);
      }
    }
    await terminal.write(pieces.length > 0 ? Buffer.concat([...pieces, Buffer.from(output)]) : output);
  });
  return { hasMatch: count > 0, hasInvalidText };
}
