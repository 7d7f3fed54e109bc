import { WINDOW_BYTES } from '../../assembly/layout';
import { writeUtf16 } from '../common/encoding';
import { NativeBuffer, type NodeBuffer } from '../common/node-buffer';
import { keepingRegExpState } from '../common/regexp-state';
import type { KernelCall } from './types';

// V8 answers this at once for a string that it stores as one byte a character.
const WIDE_UNIT = /[\u0100-\uffff]/;

/** Up to this length, writing two bytes for each unit and packing them is quicker than finding out whether one would do. */
const SHORT_PIECE = 2048;

/** Lays a piece of a string out as bytes, by the quickest means that the host has. */
export class StringWindow {
  readonly bytes: Uint8Array;
  private readonly native: NodeBuffer | undefined;
  private readonly narrow: (units: number) => void;
  private encoder: TextEncoder | undefined;

  /** `narrow` packs UTF-16LE units in the window into one byte each, as TextForm's `shift` describes. */
  constructor(buffer: ArrayBufferLike, byteOffset: number, narrow: (units: number) => void) {
    this.bytes = new Uint8Array(buffer, byteOffset, WINDOW_BYTES);
    this.native = NativeBuffer?.from(buffer, byteOffset, WINDOW_BYTES);
    this.narrow = narrow;
  }

  write(piece: string, shift: number, call: KernelCall): void {
    if (shift === 0 && !call.sawWideUnit && (piece.length > SHORT_PIECE || !this.native)) {
      if (this.writeIfNarrow(piece)) return;
      call.sawWideUnit = true;
    }
    if (this.native) this.native.ucs2Write(piece, 0, piece.length * 2);
    else writeUtf16(piece, this.bytes);
    if (shift === 0) this.narrow(piece.length);
  }

  private writeIfNarrow(piece: string): boolean {
    if (this.native) {
      if (keepingRegExpState(() => WIDE_UNIT.test(piece))) return false;
      this.native.latin1Write(piece, 0, piece.length);
      return true;
    }
    this.encoder ??= new TextEncoder();
    const { read, written } = this.encoder.encodeInto(piece, this.bytes);
    return read === piece.length && written === read;
  }
}
