// What the first bytes of an input say of it: that it is gzip, or that it has a byte-order mark. Files, Blobs and streams all
// go by these rules, so the same bytes give the same matches wherever they come from.

import { BOMS, bomOf, couldStartBom, type Encoding } from './encoding';
import { withCode } from './errors';
import { warnOnceOf } from './option-warnings';

export interface Peekable {
  /**
   * The first bytes, which reading gives again. An input that can be read at any place gives `size` of them. A pipe or stream
   * may have nothing more for a long time, so it is read only while `needsMore` says so.
   */
  peek(size: number, needsMore: (head: Uint8Array) => boolean): Promise<Uint8Array>;
}

export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b, 0x08];

/** Whether gzip begins at this offset, as far as the bytes go. */
export function couldStartGzip(bytes: Uint8Array, at = 0): boolean {
  return GZIP_MAGIC.every((byte, index) => at + index >= bytes.length || bytes[at + index] === byte);
}

export async function isGzip(input: Peekable): Promise<boolean> {
  const head = await input.peek(
    GZIP_MAGIC.length,
    (bytes) => bytes.length < GZIP_MAGIC.length && couldStartGzip(bytes),
  );
  return head.length >= GZIP_MAGIC.length && couldStartGzip(head);
}

export function gzipDamaged(cause: Error): Error {
  return withCode('ERR_KMP_GZIP_DAMAGED', new Error(`the gzip data is damaged: ${cause.message}`));
}

/** Whether the input is gzip, and the option `gunzip` asks for its text. Text that is sought in packed bytes gets a warning. */
export async function isToBeUnpacked(
  input: Peekable,
  pattern: { isAllStrings: boolean },
  gunzip: unknown,
): Promise<boolean> {
  if (gunzip === true) return isGzip(input);
  if (gunzip === undefined && pattern.isAllStrings && (await isGzip(input)))
    warnOnceOf(
      'gzip',
      'a gzip file was searched as it is, packed; give gunzip: true to search its text, or gunzip: false if that was meant',
    );
  return false;
}

/** The pattern in the encoding that the input's byte-order mark declares. The option `encoding` overrules that. */
export async function followingMark<
  Pattern extends { followsMark(): boolean; forMarkedEncoding(encoding: Encoding): Pattern },
>(input: Peekable, pattern: Pattern, encoding: unknown): Promise<Pattern> {
  const marked = !encoding && pattern.followsMark() && bomOf(await input.peek(BOMS.utf8.length, couldStartBom));
  return marked ? pattern.forMarkedEncoding(marked) : pattern;
}
