// What every report is given and gives back, and the two searches that reports are built on: for matches, and for
// lines.

import { checkLineOptions, type LinesOptions } from '../../common/lines';
import { checkSearchOptions } from '../../common/options';
import {
  type ChunkSource,
  type LineProgress,
  lineCountOf,
  type Progress,
  searchInput,
  searchInputLines,
} from '../../io';
import { toCompiledPattern } from '../../library';
import type { MatchOptions, SearchCommand } from '../arguments';
import type { LegacyText } from '../input/legacy-text';
import type { NeedlePattern } from '../input/needles';
import { NEVER_STOPPED } from '../input/open';
import { readText, type TextFile } from '../input/text-file';
import type { Formatter } from '../output/format';
import type { Terminal } from '../output/terminal';

/** All that a report needs, to search one file and print what it finds. */
export interface Search {
  readonly command: SearchCommand;
  readonly file: TextFile;
  readonly pattern: NeedlePattern;
  readonly format: Formatter;
  readonly terminal: Terminal;
  onProgress(done: number, total?: number): void;
}

export interface Outcome {
  readonly hasMatch: boolean;
  /** Whether some text that was printed is not valid in the file's encoding. */
  readonly hasInvalidText?: boolean;
}

/** One kind of output. */
export type Report = (search: Search) => Promise<Outcome>;

/** The text that is searched: the file itself where that will do. */
export function sourceOf({ file, onProgress }: Search, legacy?: LegacyText): ChunkSource {
  return file.direct ?? { chunks: () => readText(file, legacy, onProgress), hasBrokenOff: file.hasBrokenOff };
}

export async function* matchesIn(
  source: ChunkSource,
  { command, pattern, onProgress }: Search,
  given: MatchOptions,
  countOnly: boolean,
): AsyncGenerator<Progress, void> {
  const compiled = toCompiledPattern(pattern.matcher, undefined);
  const options = checkSearchOptions(given, source.seekable?.size ?? Infinity, compiled.options);
  const running = { threads: command.threads, stop: NEVER_STOPPED };
  for await (const progress of searchInput(source, { pattern: compiled, options, countOnly }, running)) {
    if (source.seekable) onProgress(progress.reached - options.start, options.end - options.start);
    if (progress.count > 0) yield progress;
  }
}

export async function* linesIn(
  source: ChunkSource,
  { command, pattern, file, onProgress }: Search,
  given: LinesOptions & { readonly maxLength: number },
  omitsText = false,
): AsyncGenerator<LineProgress, void> {
  const compiled = toCompiledPattern(pattern.matcher, undefined);
  const options = checkLineOptions(given, compiled, source.seekable?.size, file.isPacked || file.regular !== undefined);
  const running = { threads: command.threads, stop: NEVER_STOPPED };
  for await (const progress of searchInputLines(source, compiled, { ...options, omitsText }, running)) {
    if (source.seekable) onProgress(progress.searched, options.end - options.start);
    if (lineCountOf(progress.lines) > 0) yield progress;
  }
}
