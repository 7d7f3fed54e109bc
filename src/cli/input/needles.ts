// Reads the needles from the command line and from lists, and compiles them for each kind of file.

import { isUtf8 } from 'node:buffer';
import { compile, compileSet, type Matcher, type MatcherSet } from '../..';
import { bomOf, type MarkedEncoding } from '../../common/encoding';
import { builtin } from '../../io';
import { type SearchCommand, UsageError } from '../arguments';
import { describeFailure } from '../output/escape';
import { decoderFor, type FileEncoding } from './encodings';
import { guessWideEncoding } from './wide-encodings';

/** The needles, compiled for one kind of file. A label is a needle as the user gave it, and may have two spellings. */
export interface NeedlePattern {
  readonly matcher: Matcher | MatcherSet;
  readonly labelCount: number;
  /** For each spelling: the index of its label, and its length in bytes and in a string's code units. */
  readonly labelIndexes: readonly number[];
  readonly lengths: readonly number[];
  readonly unitLengths: readonly number[];
  /** In bytes. */
  readonly longest: number;
  /** Whether a match may take in something that is no part of a line's text: CR, LF or a byte-order mark. */
  readonly holdsLineBreak: boolean;
}

export class GivenNeedles {
  private readonly patterns = new Map<string, NeedlePattern>();

  constructor(
    readonly labels: readonly string[],
    private readonly command: SearchCommand,
  ) {
    // A needle that cannot be used is reported once, before any file is opened.
    this.patternFor('utf8', false);
  }

  patternFor(encoding: MarkedEncoding, endsLinesWithCr: boolean): NeedlePattern {
    const key = `${encoding} ${endsLinesWithCr}`;
    const pattern = this.patterns.get(key) ?? this.compile(encoding, endsLinesWithCr);
    this.patterns.set(key, pattern);
    return pattern;
  }

  private compile(encoding: MarkedEncoding, endsLinesWithCr: boolean): NeedlePattern {
    const { hex, ignoreCase, wholeWord } = this.command;
    const byLabel = this.labels.map((label): (string | Uint8Array)[] =>
      hex ? [parseHex(label)] : spellingsOf(label, endsLinesWithCr),
    );
    const spellings = byLabel.flat();
    const options = { ignoreCase, wholeWord, encoding };
    const lengths = spellings.map((spelling) => Buffer.byteLength(spelling, encoding === 'utf8' ? 'utf8' : 'utf16le'));
    return {
      matcher: spellings.length === 1 ? compile(spellings[0], options) : compileSet(spellings, options),
      labelCount: this.labels.length,
      labelIndexes: byLabel.flatMap((ofLabel, index) => ofLabel.map(() => index)),
      lengths,
      unitLengths: spellings.map(({ length }) => length),
      longest: lengths.reduce((most, length) => Math.max(most, length), 0),
      holdsLineBreak: spellings.some((spelling) => /[\r\n\ufeff]/.test(spelling.toString())),
    };
  }
}

/** A line break in a needle stands for the file's own. Lines that end in CR are searched as if they ended in LF. */
function spellingsOf(label: string, endsLinesWithCr: boolean): string[] {
  return endsLinesWithCr ? [label.replace(/\r\n?/g, '\n')] : [...new Set([label, label.replace(/\r?\n/g, '\r\n')])];
}

function parseHex(label: string): Uint8Array {
  const groups = label
    .trim()
    .split(/[\s,:]+/)
    .map((group) => group.replace(/^0x/i, ''));
  if (!groups.every((group) => /^([\da-f]{2})+$/i.test(group))) {
    throw new UsageError(`with --hex a needle must be pairs of hexadecimal digits; got "${label}"`);
  }
  return Buffer.from(groups.join(''), 'hex');
}

async function linesOf(path: string, fallback: FileEncoding | undefined): Promise<string[]> {
  const reading =
    path === '-' ? builtin('node:stream/consumers').buffer(process.stdin) : builtin('node:fs/promises').readFile(path);
  const bytes = await reading.catch((error: unknown) => {
    throw new Error(`${path}: ${describeFailure(error)}`);
  });
  const wide = guessWideEncoding(bytes);
  // The list need not be in the encoding of the files, and text in another is hardly ever valid UTF-8.
  const encoding = wide === 'UTF-32' ? undefined : (bomOf(bytes) ?? (isUtf8(bytes) && !wide ? 'utf8' : fallback));
  if (!encoding)
    throw new Error(`${path}: the needles are ${wide ? `in ${wide}` : 'not valid UTF-8'}; save them as UTF-8`);
  const lines = decoderFor(encoding)
    .decode(bytes)
    .split(/\r\n|\r|\n/);
  // Lists that were joined by `cat` may each begin with a byte-order mark.
  return lines.map((line) => line.replace(/^\ufeff+/, '')).filter((line) => line !== '');
}

export async function readNeedles(command: SearchCommand, encoding: FileEncoding | undefined): Promise<GivenNeedles> {
  const labels = new Set<string>();
  for (const { isFile, value } of command.needleSources) {
    if (!isFile && value === '') throw new UsageError('a needle must not be empty');
    for (const label of isFile ? await linesOf(value, encoding) : [value]) {
      // Between hexadecimal digits white space means nothing, so a line of it is as good as empty.
      if (!isFile || !command.hex || label.trim() !== '') labels.add(label);
    }
  }
  return new GivenNeedles([...labels], command);
}
