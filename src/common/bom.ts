// Byte-order marks: the bytes at the start of a file that declare its encoding.

export type MarkedEncoding = 'utf8' | 'utf16le' | 'utf16be';

export const BOMS: Readonly<Record<MarkedEncoding, readonly number[]>> = {
  utf8: [0xef, 0xbb, 0xbf],
  utf16le: [0xff, 0xfe],
  utf16be: [0xfe, 0xff],
};

export function bomOf(head: Uint8Array): MarkedEncoding | undefined {
  const encodings = Object.keys(BOMS) as MarkedEncoding[];
  return encodings.find((encoding) => BOMS[encoding].every((byte, index) => head[index] === byte));
}

/** Whether more bytes are needed to tell. A pipe is not waited on for them otherwise. */
export function couldStartBom(head: Uint8Array): boolean {
  return Object.values(BOMS).some(
    (bom) => head.length < bom.length && head.every((byte, index) => byte === bom[index]),
  );
}
