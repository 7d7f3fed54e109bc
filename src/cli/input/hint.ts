// Guesses why a needle was not found: usually the file is not in the encoding that it was read in.

import { isUtf8 } from 'node:buffer';
import { compileSet, type Encoding, includes, type MatcherSet } from '../..';
import { decoderFor, type FileEncoding } from './encodings';
import { type Sample, searchedEncodingOf, type TextFile } from './text-file';
import { guessWideEncoding } from './wide-encodings';

export const NOT_UTF8 =
  'the file is not valid UTF-8; name its encoding with --encoding, such as windows-1252, gbk or shift_jis';
/** Zeros and other controls, and what a decoder makes of a broken surrogate pair. */
const NOT_TEXT = /[^\t-\r -\ufffc]/;
/** A long list would be compiled again for each file without a match. */
const MAX_NEEDLES_TRIED = 100;

interface Sought {
  readonly needles: readonly string[];
  readonly ignoreCase: boolean;
  readonly fold: boolean;
}

/** Accented letters can be spelled two ways that look the same, and an exact search tells them apart. */
const FORMS = { NFD: 'as separate marks', NFC: 'composed' };
const NOT_ASCII = /[^\0-\x7f]/;

interface Respelled {
  readonly how: string;
  readonly needles: readonly string[];
  readonly set: MatcherSet;
}

/** The hints for the needles of one run. */
export class Hints {
  /** Only these can be missed in a file where others match. */
  private readonly nonAscii: readonly string[];
  private readonly respelled = new Map<Encoding, Respelled[]>();

  constructor(private readonly sought: Sought) {
    this.nonAscii = sought.needles.filter((needle) => NOT_ASCII.test(needle));
  }

  async withoutMatch(file: TextFile): Promise<string | undefined> {
    const sample = await file.sample();
    return encodingHint(file, sample) ?? (await this.spellingHint(file, sample))?.hint;
  }

  /** That one needle has matched does not show that the others could. */
  async besideMatches(file: TextFile): Promise<string | undefined> {
    if (this.nonAscii.length === 0) return undefined;
    const sample = await file.sample();
    const hint = file.isMarked ? undefined : byteEncodingHint(file.encoding, sample);
    const text = hint && (await startOf(file));
    const { ignoreCase } = this.sought;
    const needle =
      text && this.nonAscii.slice(0, MAX_NEEDLES_TRIED).find((each) => !includes(text, each, { ignoreCase }));
    const missed = needle ? { needle, hint } : await this.spellingHint(file, sample);
    return missed && `"${missed.needle}" may have been missed, since ${missed.hint}`;
  }

  private async spellingHint(file: TextFile, sample: Sample): Promise<{ needle: string; hint: string } | undefined> {
    if (this.sought.fold || (!sample.nonAscii && file.encoding === 'utf8')) return undefined;
    for (const { how, needles, set } of this.respelledFor(searchedEncodingOf(file))) {
      const [match] = set.matches(await startOf(file));
      if (!match) continue;
      return {
        needle: needles[match.needle],
        hint: `the file has the same text with its accents ${how}; add --fold, or spell the needle that way`,
      };
    }
    return undefined;
  }

  private respelledFor(encoding: Encoding): Respelled[] {
    const { ignoreCase } = this.sought;
    const respell = ([form, how]: [string, string]): Respelled[] => {
      const given = new Set(this.nonAscii);
      const needles = this.nonAscii.filter((needle) => !given.has(needle.normalize(form)));
      const spellings = needles.map((needle) => needle.normalize(form));
      return needles.length > 0
        ? [{ how: `${how} (${form})`, needles, set: compileSet(spellings, { ignoreCase, encoding }) }]
        : [];
    };
    const known = this.respelled.get(encoding) ?? Object.entries(FORMS).flatMap(respell);
    this.respelled.set(encoding, known);
    return known;
  }
}

/** The file's start as it is searched. Only a legacy encoding needs decoding for that. */
async function startOf(file: TextFile): Promise<string | Uint8Array> {
  const start = await file.start();
  return typeof file.encoding === 'string' ? start : decoderFor(file.encoding).decode(start);
}

function encodingHint({ encoding, isMarked }: TextFile, sample: Sample): string | undefined {
  const { head } = sample;
  const wide = guessWideEncoding(head);
  if (wide === 'UTF-32') return 'the file is UTF-32, which cannot be searched as text; convert it to UTF-8';
  if (isMarked) {
    const isBinary = NOT_TEXT.test(decoderFor(encoding).decode(head, { stream: true }));
    return encoding !== 'utf8' && isBinary
      ? 'the file was read as UTF-16, since it starts like a byte-order mark; if it is binary, add --encoding none'
      : undefined;
  }

  if (wide && wide.replace('-', '') !== encoding)
    return `the file looks like UTF-16 without a byte-order mark; try --encoding ${wide}`;
  return wide ? undefined : byteEncodingHint(encoding, sample);
}

/** Tells UTF-8 from a legacy encoding. A file with zeros is binary or UTF-16, and neither would suit it. */
function byteEncodingHint(encoding: FileEncoding, { head, nonAscii }: Sample): string | undefined {
  if (!nonAscii || head.includes(0)) return undefined;
  if (isUtf8UpToCut(nonAscii))
    return encoding === 'utf8' ? undefined : 'the file looks like UTF-8; try without --encoding';
  return encoding === 'utf8' ? NOT_UTF8 : undefined;
}

/** A full sample, like a full chunk, may end inside a character. */
function isUtf8UpToCut(bytes: Uint8Array): boolean {
  return [0, 1, 2, 3].some(
    (cut) => (cut === 0 || bytes.length > 1024) && isUtf8(bytes.subarray(0, bytes.length - cut)),
  );
}
