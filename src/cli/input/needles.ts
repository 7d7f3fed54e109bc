// Reads the needles from the command line and from lists, and compiles them for each kind of file.

import { compile, compileSet, createFolding, type Matcher, type MatcherSet } from '../..';
import type { MarkedEncoding } from '../../common/encoding';
import { assertNeedleSize, assertSetSize } from '../../common/limits';
import { type SearchCommand, UsageError } from '../arguments';
import { describeFailure } from '../output/escape';
import type { FileEncoding } from './encodings';
import { readNeedleFile } from './needle-file';

/** The needles, compiled for one kind of file. A label is a needle as the user gave it, and may have two spellings. */
export interface NeedlePattern {
  readonly matcher: Matcher | MatcherSet;
  readonly labelCount: number;
  /** For each spelling: the index of its label, and its length in bytes and in a string's code units. */
  readonly labelIndexes: readonly number[];
  readonly lengths: readonly number[];
  readonly unitLengths: readonly number[];
  /** As in GivenNeedles. */
  readonly suspects: Set<number>;
  /** Whether a match may take in something that is no part of a line's text: CR, LF or a byte-order mark. */
  readonly holdsLineBreak: boolean;
}

export class GivenNeedles {
  private readonly patterns = new Map<string, NeedlePattern>();

  constructor(
    readonly labels: readonly string[],
    /** The labels from a list that end in a space, which is easily overlooked there. Each is taken out once it has matched. */
    readonly suspects: Set<number>,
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
    const { hex, fold, skipAnsi, ignoreCase, wholeWord } = this.command;
    const spellings: (string | Uint8Array)[] = [];
    const labelIndexes: number[] = [];
    this.labels.forEach((label, index) => {
      for (const spelling of hex ? [parseHex(label)] : fold ? [label] : spellingsOf(label, endsLinesWithCr)) {
        spellings.push(spelling);
        labelIndexes.push(index);
      }
    });
    const exact = { matchCase: !ignoreCase, matchDiacritics: true, matchWhiteSpace: true };
    const folding = fold || skipAnsi ? createFolding({ skipAnsi, ...(!fold && exact) }) : undefined;
    const options = { ignoreCase, wholeWord, encoding, folding };
    const lengths = spellings.map((spelling) => Buffer.byteLength(spelling, encoding === 'utf8' ? 'utf8' : 'utf16le'));
    return {
      // Only a set says where a folded match ends.
      matcher: spellings.length === 1 && !folding ? compile(spellings[0], options) : compileSet(spellings, options),
      labelCount: this.labels.length,
      labelIndexes,
      lengths,
      unitLengths: spellings.map(({ length }) => length),
      suspects: this.suspects,
      holdsLineBreak: folding !== undefined || spellings.some((spelling) => /[\r\n\ufeff]/.test(spelling.toString())),
    };
  }
}

/** A line break in a needle stands for the file's own. Lines that end in CR are searched as if they ended in LF. */
function spellingsOf(label: string, endsLinesWithCr: boolean): string[] {
  if (endsLinesWithCr) return [label.replace(/\r\n?/g, '\n')];
  const withCrLf = label.replace(/\r?\n/g, '\r\n');
  return withCrLf === label ? [label] : [label, withCrLf];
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

export async function readNeedles(command: SearchCommand, encoding: FileEncoding | undefined): Promise<GivenNeedles> {
  let labels = new Set<string>();
  let size = 0;
  const add = (label: string): void => {
    // Between hexadecimal digits white space means nothing, so a line of it is as good as empty.
    if (labels.has(label) || (command.hex && label.trim() === '')) return;
    const length = command.hex ? parseHex(label).length : Buffer.byteLength(label);
    size += length;
    assertNeedleSize(length, 'a needle');
    assertSetSize(labels.add(label).size, size);
  };
  for (const { isFile, value } of command.needleSources) {
    if (!isFile) {
      if (value === '') throw new UsageError('a needle must not be empty');
      labels.add(value);
      continue;
    }
    const before = { count: labels.size, size };
    const restart = (): void => {
      labels = new Set([...labels].slice(0, before.count));
      size = before.size;
    };
    await readNeedleFile(value, encoding, { add, restart }).catch((error: unknown) => {
      throw error instanceof UsageError ? error : new Error(`${value}: ${describeFailure(error)}`);
    });
  }
  const all = [...labels];
  const typed = new Set(command.needleSources.map(({ isFile, value }) => !isFile && value));
  const suspects = new Set<number>();
  for (const [index, label] of command.hex ? [] : all.entries())
    if (label.endsWith(' ') && !typed.has(label)) suspects.add(index);
  return new GivenNeedles(all, suspects, command);
}
