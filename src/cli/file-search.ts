// Searches one file: opens it, has the right report print what it finds, and adds a hint if the result may mislead.

import { fstatSync, statSync } from 'node:fs';
import type { Mode, SearchCommand } from './arguments';
import { compressionHint } from './input/compression';
import type { FileEncoding } from './input/encodings';
import { type Hints, NOT_UTF8 } from './input/hint';
import type { GivenNeedles } from './input/needles';
import { openPath } from './input/open';
import { searchedEncodingOf, type TextFile, toTextFile } from './input/text-file';
import { Formatter, type Style } from './output/format';
import { STANDARD_OUTPUT } from './output/standard-output';
import type { Terminal } from './output/terminal';
import { reportLocations } from './reports/locations';
import { reportCounts, reportName, reportNothing, reportOffsets } from './reports/numbers';
import type { Outcome, Report } from './reports/search';
import { reportLineCount, reportLines } from './reports/whole-lines';

/** What every file of one run shares. */
export interface Run {
  readonly command: SearchCommand;
  readonly needles: GivenNeedles;
  readonly encoding: FileEncoding | 'none' | undefined;
  readonly hints: Hints;
  readonly terminal: Terminal;
  readonly gaps: Style['gaps'];
}

const REPORTS: Readonly<Record<Mode, Report>> = {
  locations: reportLocations,
  lines: reportLines,
  offsets: reportOffsets,
  count: reportCounts,
  lineCount: reportLineCount,
  names: reportName,
  quiet: reportNothing,
};
/** These print while they read, so a file that took their output could feed them for ever. */
const PRINTING_MODES: readonly Mode[] = ['locations', 'lines', 'offsets'];

function isStandardOutput(path: string): boolean {
  const output = fstatSync(STANDARD_OUTPUT);
  // Some file systems have no inode numbers, and give 0 for every file.
  if (!output.isFile() || output.ino === 0) return false;
  const input = path === '-' ? fstatSync(0) : statSync(path);
  return input.ino === output.ino && input.dev === output.dev;
}

/** Resolves with whether anything matched. */
export async function searchOneFile(run: Run, path: string, name: string): Promise<boolean> {
  const { command, needles, terminal } = run;
  const opened = await openPath(path);
  try {
    if (PRINTING_MODES.includes(command.mode) && isStandardOutput(path))
      throw new Error('the input file is also the output; write to another file');
    const file = await toTextFile(opened, command, run.encoding);
    const outcome = await REPORTS[command.mode]({
      command,
      file,
      terminal,
      pattern: needles.patternFor(searchedEncodingOf(file), file.endsLinesWithCr),
      format: new Formatter(name, {
        json: command.json,
        colour: terminal.hasColour,
        isScreen: terminal.isScreen,
        namesFiles: command.paths.length > 1,
        numbersLines: command.numbersLines,
        gaps: run.gaps,
        labels: needles.labels,
      }),
      onProgress: (done, total = file.regular?.seekable?.size) => terminal.progress(name, done, total),
    });
    // As with grep, a match answers -q whatever follows it.
    if (file.damage && !(command.mode === 'quiet' && outcome.hasMatch)) throw file.damage;
    // Some reports do not learn which needles matched, and none does past a limit.
    const isUntold = command.mode === 'names' || command.mode === 'lineCount' || command.options.limit !== Infinity;
    if (command.lineOptions?.invert || (outcome.hasMatch && (isUntold || needles.labels.length === 1)))
      needles.suspects.clear();
    const hint = await hintFor(run, file, outcome);
    if (hint) terminal.warn(`${name}: ${outcome.hasMatch ? '' : 'no match, but '}${hint}`);
    return outcome.hasMatch;
  } finally {
    await opened.close();
  }
}

async function hintFor(
  { command, hints, encoding }: Run,
  file: TextFile,
  outcome: Outcome,
): Promise<string | undefined> {
  if (command.hex || encoding === 'none' || command.mode === 'quiet' || command.options.limit === 0) return undefined;
  const packed = compressionHint(file.head);
  if (packed || command.lineOptions?.invert) return packed;
  if (!outcome.hasMatch) return hints.withoutMatch(file);
  // A file with zeros is binary, and no encoding would suit it.
  const invalid = outcome.hasInvalidText && !file.head.includes(0) ? NOT_UTF8 : undefined;
  return (await hints.besideMatches(file)) ?? invalid;
}
