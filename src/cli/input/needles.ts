import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { Text } from '../../common/text';
import { bomOf, type MarkedEncoding } from '../../io';
import { type CompiledPattern, compile, compileSet, toCompiledPattern } from '../../library';
import { type SearchCommand, UsageError } from '../arguments';
import { describeFailure } from '../output/escape';
import { decoderFor, type FileEncoding } from './encodings';
import { guessWideEncoding } from './hint';

/** The needles as the user gave them, and the spellings that are searched for. */
export class Needles {
  readonly labels: readonly string[];
  /** For each spelling, the index of its label. */
  readonly labelIndexes: number[] = [];
  private readonly spellings: Text[] = [];
  private readonly ignoreCase: boolean;
  private readonly patterns = new Map<MarkedEncoding, CompiledPattern>();

  constructor(labels: readonly string[], { hex, ignoreCase }: SearchCommand) {
    this.labels = labels;
    this.ignoreCase = ignoreCase;
    labels.forEach((label, labelIndex) => {
      // A line break in a needle stands for the file's own, whichever that is.
      for (const spelling of hex ? [parseHex(label)] : new Set([label, label.replace(/\r?\n/g, '\r\n')])) {
        this.spellings.push(spelling);
        this.labelIndexes.push(labelIndex);
      }
    });
    this.patternFor('utf8');
  }

  patternFor(encoding: MarkedEncoding): CompiledPattern {
    const { spellings, patterns } = this;
    let pattern = patterns.get(encoding);
    if (!pattern) {
      const options = { ignoreCase: this.ignoreCase, encoding };
      const matcher = spellings.length === 1 ? compile(spellings[0], options) : compileSet(spellings, options);
      pattern = toCompiledPattern(matcher, undefined);
      patterns.set(encoding, pattern);
    }
    return pattern;
  }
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
  const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path)).catch((error: unknown) => {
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
  return lines.filter((line) => line.trim() !== '');
}

export async function readNeedles(command: SearchCommand, encoding: FileEncoding | undefined): Promise<Needles> {
  const labels = new Set<string>();
  for (const { isFile, value } of command.needleSources) {
    if (!isFile && value === '') throw new UsageError('a needle must not be empty');
    for (const label of isFile ? await linesOf(value, encoding) : [value]) labels.add(label);
  }
  return new Needles([...labels], command);
}
