// Tells UTF-16 and UTF-32 from other bytes, by their look.

type Utf16 = 'utf-16le' | 'utf-16be';

const UTF16_LABELS: readonly Utf16[] = ['utf-16le', 'utf-16be'];
export const EXAMINED_BYTES = 64 * 1024;
/** Han characters, kana, their punctuation, and ASCII. */
const EAST_ASIAN = /[\t\n\r -~\u2010-\u2026\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/g;
/** In UTF-16 each of these has a byte that is a control character, which text in other encodings lacks. */
const EAST_ASIAN_BREAK = /[\n、。，]/;

function isMarkedUtf32(head: Uint8Array): boolean {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const units = Array.from({ length: Math.min(head.length >> 2, 64) }, (_, index) => index * 4);
  return [true, false].some(
    (isLittleEndian) =>
      units.length > 0 &&
      view.getUint32(0, isLittleEndian) === 0xfeff &&
      units.every((at) => view.getUint32(at, isLittleEndian) <= 0x10ffff),
  );
}

/** Most languages have many spaces, digits or Latin letters, and one half of each of those is zero. */
function byZeroHalves(head: Uint8Array): Utf16 | undefined {
  const size = head.length & ~1;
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

function byEastAsianText(head: Uint8Array): Utf16 | undefined {
  if (!head.some((byte) => byte <= 0x02 || byte === 0xff)) return undefined;
  return UTF16_LABELS.find((label) => {
    const text = new TextDecoder(label).decode(head);
    return EAST_ASIAN_BREAK.test(text) && text.replace(EAST_ASIAN, '').length * 10 < text.length;
  });
}

/** UTF-32 by its mark, or UTF-16 without one. */
export function guessWideEncoding(bytes: Uint8Array): 'UTF-32' | Utf16 | undefined {
  const head = bytes.subarray(0, EXAMINED_BYTES);
  // Chinese comes first, since the zero half of a common character such as 一 (U+4E00) points to the other byte order.
  return isMarkedUtf32(head) ? 'UTF-32' : (byEastAsianText(head) ?? byZeroHalves(head));
}
