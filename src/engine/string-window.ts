import { WINDOW_BYTES } from '../../assembly/layout';
import { writeUtf16 } from '../common/encoding';
import { NativeBuffer, type NodeBuffer } from '../common/node-buffer';
import type { KernelCall } from './types';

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

/** Lays a piece of a string out as bytes, by the quickest means that the host has. */
export class StringWindow {
  readonly bytes: Uint8Array;
  private readonly native: NodeBuffer | undefined;
  private encoder: TextEncoder | undefined;

  /** `narrow` packs UTF-16LE units in the window into one byte each, as TextForm's `shift` describes. */
  constructor(
    buffer: ArrayBufferLike,
    byteOffset: number,
    private readonly narrow: (units: number) => void,
  ) {
    this.bytes = new Uint8Array(buffer, byteOffset, WINDOW_BYTES);
    this.native = NativeBuffer?.from(buffer, byteOffset, WINDOW_BYTES);
  }

  write(text: string, from: number, to: number, shift: number, call: KernelCall): void {
    const piece = text.slice(from, to);
    if (shift === 0 && !call.isWide && (piece.length > SHORT_PIECE || !this.native)) {
      if (this.writeIfNarrow(piece, text)) return;
      call.isWide = true;
    }
    this.writeUtf16(piece);
    if (shift === 0) this.narrow(piece.length);
  }

  writeUtf16(piece: string): void {
    if (this.native) this.native.ucs2Write(piece, 0, piece.length * 2);
    else writeUtf16(piece, this.bytes);
  }

  private writeIfNarrow(piece: string, text: string): boolean {
    if (this.native) {
      if (mayHaveWideUnit(piece, text)) return false;
      this.native.latin1Write(piece, 0, piece.length);
      return true;
    }
    this.encoder ??= new TextEncoder();
    const { read, written } = this.encoder.encodeInto(piece, this.bytes);
    return read === piece.length && written === read;
  }
}
