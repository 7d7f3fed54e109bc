// Guesses why a search found nothing: usually the file is not in the encoding that it was read in.

import { isUtf8 } from 'node:buffer';
import { compileSet, type Encoding } from '../..';
import { decoderFor } from './encodings';
import type { Sample, TextFile } from './text-file';
import { guessWideEncoding, UTF16_LABELS } from './wide-encodings';

export const NOT_UTF8 =
  'the file is not valid UTF-8; name its encoding with --encoding, such as windows-1252, gbk or shift_jis';
/** Zeros and other controls, and what a decoder makes of a broken surrogate pair. */
const NOT_TEXT = /[^\t-\r -\ufffc]/;
/** A long list would be compiled again for each file without a match. */
const MAX_NEEDLES_TRIED = 100;

interface Sought {
  readonly needles: readonly string[];
  readonly ignoreCase: boolean;
}

export function noMatchHint(file: TextFile, sample: Sample, sought: Sought): string | undefined {
  return encodingHint(file, sample, sought) ?? spellingHint(decoderFor(file.encoding).decode(sample.head), sought);
}

function encodingHint(
  { encoding, isMarked }: TextFile,
  { head, nonAscii }: Sample,
  sought: Sought,
): string | undefined {
  const guessed = guessWideEncoding(head);
  if (guessed === 'UTF-32') return 'the file is UTF-32, which cannot be searched as text; convert it to UTF-8';
  if (isMarked) {
    const isBinary = NOT_TEXT.test(decoderFor(encoding).decode(head, { stream: true })) || holds(head, sought, 'utf8');
    return encoding !== 'utf8' && isBinary
      ? 'the file was read as UTF-16, since it starts like a byte-order mark; if it is binary, add --encoding none'
      : undefined;
  }
  const labels = head.includes(0) || !isUtf8UpToCut(head) ? UTF16_LABELS : [];
  const wide = labels.find((label) => holds(head, sought, label.replace('-', '') as Encoding)) ?? guessed;
  if (wide && wide.replace('-', '') !== encoding)
    return `the file looks like UTF-16 without a byte-order mark; try --encoding ${wide}`;
  if (wide || !nonAscii || head.includes(0)) return undefined;
  if (isUtf8UpToCut(nonAscii))
    return encoding === 'utf8' ? undefined : 'the file looks like UTF-8; try without --encoding';
  return encoding === 'utf8' ? NOT_UTF8 : undefined;
}

/** A needle of one character is left out, since its few bytes turn up anywhere by chance. */
function holds(bytes: Uint8Array, { needles, ignoreCase }: Sought, encoding: Encoding): boolean {
  const telling = needles.slice(0, MAX_NEEDLES_TRIED).filter((needle) => needle.length > 1);
  return telling.length > 0 && compileSet(telling, { ignoreCase, encoding }).includes(bytes);
}

/** Accented letters can be spelled two ways that look the same, and an exact search tells them apart. */
function spellingHint(text: string, { needles, ignoreCase }: Sought): string | undefined {
  for (const [form, how] of [
    ['NFD', 'as separate marks'],
    ['NFC', 'composed'],
  ]) {
    const respelled = needles
      .filter((needle) => needle !== needle.normalize(form))
      .map((needle) => needle.normalize(form));
    if (respelled.length > 0 && compileSet(respelled, { ignoreCase }).includes(text))
      return `the file has the same text with its accents ${how} (${form}); spell the needle that way`;
  }
  return undefined;
}

/** A full sample, like a full chunk, may end inside a character. */
function isUtf8UpToCut(bytes: Uint8Array): boolean {
  return [0, 1, 2, 3].some(
    (cut) => (cut === 0 || bytes.length > 1024) && isUtf8(bytes.subarray(0, bytes.length - cut)),
  );
}
