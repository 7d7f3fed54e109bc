// Copies strings to where a kernel can read them. Outside Node this takes longer than the search does, so the quickest way that
// the host has is used. Which those are is found out by trying them:
//
// | Way                            | Where                                    | For                                      |
// | ------------------------------ | ---------------------------------------- | ---------------------------------------- |
// | Buffer's own methods           | Node, Bun and Deno                       | Any text, at the speed of memory         |
// | Wasm's builtins for strings    | Chromium and Firefox, unless Wasm is off | Any text but the very shortest           |
// | `TextEncoder#encodeInto`       | Nearly everywhere                        | Long ASCII, if a byte a unit is wanted   |
// | A loop over `charCodeAt`       | Everywhere                               | The rest                                 |
//
// Every way copies code units as they are, so a lone surrogate stays one.
import { WINDOW_BYTES } from '../../assembly/layout';
import { NativeBuffer, type NodeBuffer } from '../common/node-buffer';
import type { CopyString, KernelCall } from './types';

/** Below this length, the loop is done before a call of the builtin has begun to copy. */
const MIN_BUILTIN_UNITS = 16;
/** The same for `encodeInto`. */
const MIN_ENCODED_UNITS = 128;

const WIDE_UNIT = /[\u0100-\uffff]/;

/** Up to this length, writing two bytes for each unit and packing them is quicker than finding out whether one would do. */
const SHORT_PIECE = 2048;

const SAMPLED_UNITS = 32;

/**
 * Only a RegExp can tell quickly that a piece has no unit above 0xff. But it is slow if the rest of the text has one, and a
 * match overwrites `RegExp.$1`. So a few of the text's units are looked at first, which finds a BOM and most other scripts.
 */
function mayHaveWideUnit(piece: string, text: string): boolean {
  const step = Math.ceil(text.length / SAMPLED_UNITS);
  // The stride varies, so that text with a regular period is not sampled at the same place each time.
  for (let at = 0, turn = 0; at < text.length; at += step + turn++) if (text.charCodeAt(at) > 0xff) return true;
  // The host keeps the input of the last match alive, and with it the whole haystack. The second match lets go of it.
  return WIDE_UNIT.test(piece) && WIDE_UNIT.test('\u0100');
}

let encoder: TextEncoder | undefined;

/** Returns false, having written something else, if the text is not ASCII or the host cannot do it. */
function encodeIfAscii(text: string, target: Uint8Array): boolean {
  try {
    encoder ??= new TextEncoder();
    const { read, written } = encoder.encodeInto(text, target);
    return read === text.length && written === read;
  } catch {
    return false;
  }
}

/** For text that is known to be ASCII, of any length. */
export function writeAscii(text: string, bytes: Uint8Array, at: number): void {
  if (NativeBuffer) NativeBuffer.prototype.latin1Write.call(bytes, text, at, text.length);
  else if (text.length < MIN_ENCODED_UNITS || !encodeIfAscii(text, bytes.subarray(at, at + text.length)))
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
}

/** Lays a piece of a string out as bytes. */
export class StringWindow {
  readonly bytes: Uint8Array;
  readonly units: Uint16Array;
  private readonly native: NodeBuffer | undefined;

  /** `narrow` packs UTF-16LE units in the window into one byte each, as TextForm's `shift` describes. */
  constructor(
    buffer: ArrayBufferLike,
    private readonly address: number,
    private readonly narrow: (units: number) => void,
    private readonly copyByBuiltin?: CopyString,
  ) {
    this.bytes = new Uint8Array(buffer, address, WINDOW_BYTES);
    this.units = new Uint16Array(buffer, address, WINDOW_BYTES / 2);
    this.native = NativeBuffer?.from(buffer, address, WINDOW_BYTES);
  }

  write(text: string, from: number, to: number, shift: number, call: KernelCall): void {
    const piece = text.slice(from, to);
    if (shift === 0 && !call.isWide && piece.length > (this.native ? SHORT_PIECE : MIN_ENCODED_UNITS)) {
      if (this.writeIfNarrow(piece, text)) return;
      call.isWide = true;
    }
    this.writeUtf16(piece);
    if (shift === 0) this.narrow(piece.length);
  }

  writeUtf16(piece: string): void {
    const { native, units } = this;
    const { length } = piece;
    if (native) native.ucs2Write(piece, 0, length * 2);
    else if (this.copyByBuiltin && length >= MIN_BUILTIN_UNITS) this.copyByBuiltin(piece, this.address);
    // These units get the processor's byte order. The only hosts on big-endian processors are servers, which have a Buffer.
    else for (let index = 0; index < length; index++) units[index] = piece.charCodeAt(index);
  }

  private writeIfNarrow(piece: string, text: string): boolean {
    if (!this.native) return !this.copyByBuiltin && encodeIfAscii(piece, this.bytes);
    if (mayHaveWideUnit(piece, text)) return false;
    this.native.latin1Write(piece, 0, piece.length);
    return true;
  }
}
