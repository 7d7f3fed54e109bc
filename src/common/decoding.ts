import type { Encoding } from './encoding';
import { NativeBuffer } from './node-buffer';

/** `String.fromCharCode` takes its units as arguments, and there is a limit to those. */
const UNITS_PER_CALL = 8192;

const decoders: Partial<Record<Encoding, TextDecoder>> = {};

/** A character for each unit. For latin1 bytes TextDecoder will not do: to it, that name means windows-1252. */
export function stringOfUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += String.fromCharCode(...units.subarray(at, at + UNITS_PER_CALL));
  }
  return text;
}

/** For jest's jsdom, which has no TextDecoder. Unlike that, this keeps lone surrogates. It changes the bytes. */
function decodeUtf16WithBuffer(bytes: Uint8Array, encoding: Encoding): string {
  const units = (NativeBuffer as NonNullable<typeof NativeBuffer>).from(bytes.buffer, 0, bytes.length & ~1);
  if (encoding === 'utf16be') units.swap16();
  return units.ucs2Slice(0, units.length);
}

/** As `decode`, for UTF-8 and UTF-16. */
function decodeUnicode(bytes: Uint8Array, from: number, to: number, encoding: Encoding): string {
  if (NativeBuffer && encoding === 'utf8') return NativeBuffer.prototype.utf8Slice.call(bytes, from, to);
  // Browsers refuse to decode shared memory, so the bytes are copied.
  const copy = new Uint8Array(bytes.subarray(from, to));
  if (NativeBuffer && typeof TextDecoder === 'undefined') return decodeUtf16WithBuffer(copy, encoding);
  decoders[encoding] ??= new TextDecoder(encoding.replace('utf', 'utf-'), { ignoreBOM: true });
  return decoders[encoding].decode(copy);
}

/** Decodes bytes[from, to). What is not valid becomes U+FFFD, and a byte-order mark is kept. */
export function decode(bytes: Uint8Array, from: number, to: number, encoding: Encoding): string {
  if (encoding !== 'latin1') return decodeUnicode(bytes, from, to, encoding);
  return NativeBuffer
    ? NativeBuffer.prototype.latin1Slice.call(bytes, from, to)
    : stringOfUnits(bytes.subarray(from, to));
}
