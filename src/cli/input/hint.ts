// Guesses why a search found nothing: usually the file is not in the encoding that it was read in.

import { isAscii, isUtf8 } from 'node:buffer';
import { compileSet } from '../../library';
import type { FileEncoding } from './encodings';

const SAMPLE_BYTES = 64 * 1024;
const UTF32_BOMS = ['fffe0000', '0000feff'];

/** UTF-32 by its mark, or UTF-16 without one, by the zero half of its spaces, digits and line breaks. */
export function guessWideEncoding(head: Uint8Array): 'UTF-32' | 'utf-16le' | 'utf-16be' | undefined {
  if (UTF32_BOMS.includes(Buffer.from(head.subarray(0, 4)).toString('hex'))) return 'UTF-32';
  const size = Math.min(head.length, SAMPLE_BYTES) & ~1;
  let little = 0;
  let big = 0;
  for (let index = 0; index < size; index += 2) {
    const [first, second] = [head[index], head[index + 1]];
    if (first === 0 && second === 0) return undefined;
    if (second === 0) little++;
    if (first === 0) big++;
  }
  if (Math.max(little, big) * 40 < size || Math.min(little, big) * 4 >= Math.max(little, big)) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

/** Keeps the parts of a file that say most about its encoding: its start, and its first bytes that are not ASCII. */
export class EncodingSample {
  private head: Uint8Array = new Uint8Array(0);
  private nonAscii: Uint8Array | undefined;

  add(chunk: Uint8Array): void {
    if (this.head.length < SAMPLE_BYTES) this.head = Buffer.concat([this.head, chunk.subarray(0, SAMPLE_BYTES)]);
    if (this.nonAscii || isAscii(chunk)) return;
    const start = chunk.findIndex((byte) => byte >= 0x80);
    this.nonAscii = Buffer.from(chunk.subarray(start, start + SAMPLE_BYTES));
  }

  /** Accented letters can be spelled two ways that look the same, and an exact search tells them apart. */
  spellingHint(needles: readonly string[], decoder: TextDecoder, ignoreCase: boolean): string | undefined {
    const text = decoder.decode(this.head);
    for (const [form, how] of [
      ['NFD', 'as separate marks'],
      ['NFC', 'composed'],
    ]) {
      const respelled = needles
        .filter((needle) => needle !== needle.normalize(form))
        .map((needle) => needle.normalize(form));
      if (respelled.length > 0 && compileSet(respelled, { ignoreCase }).includes(text)) {
        return `the file has the same text with its accents ${how} (${form}); spell the needle that way`;
      }
    }
    return undefined;
  }

  /** Why a search as `encoding` may have found nothing. */
  hint(encoding: FileEncoding, isMarked: boolean): string | undefined {
    const wide = guessWideEncoding(this.head);
    if (wide === 'UTF-32') return 'the file is UTF-32, which cannot be searched as text; convert it to UTF-8';
    if (isMarked) return undefined;
    if (wide && wide.replace('-', '') !== encoding) {
      return `the file looks like UTF-16 without a byte-order mark; try --encoding ${wide}`;
    }
    if (wide || !this.nonAscii || this.head.includes(0)) return undefined;
    if (isUtf8UpToCut(this.nonAscii)) {
      return encoding === 'utf8' ? undefined : 'the file looks like UTF-8; try without --encoding';
    }
    if (encoding !== 'utf8') return undefined;
    return 'the file is not valid UTF-8; name its encoding with --encoding, such as windows-1252, gbk or shift_jis';
  }
}

/** A full sample, like a full chunk, may end inside a character. */
function isUtf8UpToCut(bytes: Uint8Array): boolean {
  return [0, 1, 2, 3].some(
    (cut) => (cut === 0 || bytes.length > 1024) && isUtf8(bytes.subarray(0, bytes.length - cut)),
  );
}
