import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { bomOf, type MarkedEncoding } from '../node/bom';
import { CompiledSet, type Text } from '../search';
import { type SearchCommand, UsageError } from './arguments';
import { decoderFor, type FileEncoding } from './encodings';
import { describeFailure } from './escape';
import { guessWideEncoding } from './hint';

/** The needles as the user gave them, and the spellings that are searched for. */
export class Needles {
  readonly labels: readonly string[];
  /** For each spelling, the index of its label. */
  readonly owners: number[] = [];
  readonly spellings: Text[] = [];
  private readonly ignoreCase: boolean;
  private readonly sets = new Map<MarkedEncoding, CompiledSet>();

  constructor(labels: readonly string[], { hex, ignoreCase }: SearchCommand) {
    this.labels = labels;
    this.ignoreCase = ignoreCase;
    labels.forEach((label, owner) => {
      // A line break in a needle stands for the file's own, whichever that is.
      for (const spelling of hex ? [parseHex(label)] : new Set([label, label.replace(/\r?\n/g, '\r\n')])) {
        this.spellings.push(spelling);
        this.owners.push(owner);
      }
    });
    this.setFor('utf8');
  }

  setFor(encoding: MarkedEncoding): CompiledSet {
    const set =
      this.sets.get(encoding) ??
      new CompiledSet(this.spellings, { ignoreCase: this.ignoreCase, encoding, backend: 'auto' });
    this.sets.set(encoding, set);
    return set;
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
