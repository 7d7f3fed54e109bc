import { compile } from '../..';
import type { MarkedEncoding } from '../../common/bom';
import type { LegacyText } from './legacy-text';
import type { TextFile } from './text-file';

/** The encoding of the text that is searched. A legacy one is decoded first. */
export function searchedEncodingOf({ encoding }: TextFile): MarkedEncoding {
  return typeof encoding === 'string' ? encoding : 'utf16le';
}

/**
 * The text that is searched, from the file's very start. Lines that end in CR are made to end in LF, which moves no offset.
 * `onProgress` hears how many of the file's bytes have been read.
 */
export async function* readText(
  file: TextFile,
  legacy: LegacyText | undefined,
  onProgress: (done: number) => void,
): AsyncGenerator<Uint8Array, void> {
  async function* counted(): AsyncGenerator<Uint8Array, void> {
    let done = 0;
    for await (const chunk of file.chunks()) {
      yield chunk;
      done += chunk.length;
      onProgress(done);
    }
  }
  const text = legacy?.decode(counted()) ?? counted();
  if (!file.endsLinesWithCr) return yield* text;
  const replacer = compile('\r', { encoding: searchedEncodingOf(file) }).replacer<Uint8Array>('\n');
  for await (const chunk of text) yield replacer.push(chunk);
  yield replacer.end();
}
