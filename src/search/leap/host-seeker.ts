import { NativeBuffer } from '../../engine/node-buffer';
import type { Text } from '../../engine/types';
import type { Seeker } from './leap';

/** The host's own search is quadratic in the needle's length, so it is never given a longer one than this. */
export const MAX_HOST_NEEDLE = 32;
/** A call into the host costs as much as it gains over the core on this many bytes, or units of a string. */
const TOLL_FOR_BYTES = 640;
const TOLL_FOR_STRINGS = 192;

/** Buffer#indexOf on any Uint8Array, which must be under 2 GiB. There must be a native Buffer. */
export function hostIndexOf(text: Uint8Array, needle: Uint8Array | number, from: number): number {
  return (NativeBuffer as NonNullable<typeof NativeBuffer>).prototype.indexOf.call(text, needle as number, from);
}

/**
 * Seeks a piece of the needle with the host's `indexOf`. With a native Buffer the piece is one unit, for which the host
 * runs at the speed of `memchr`; each time one proves common, the next is tried. Without, strings are so slow to copy
 * that the host is given as much of the needle as is safe.
 */
export class HostSeeker implements Seeker {
  readonly toll: number;
  readonly isExact: boolean;
  readonly beatsResident = false;
  readonly minDistance: number;
  private readonly needle: Text;
  private readonly pieceLength: number;
  private offset = 0;
  private piece: string | number;

  constructor(needle: Text) {
    const { length } = needle;
    this.needle = needle;
    this.pieceLength = NativeBuffer ? 1 : Math.min(length, MAX_HOST_NEEDLE);
    this.isExact = this.pieceLength === length;
    if (NativeBuffer) this.toll = length + (typeof needle === 'string' ? TOLL_FOR_STRINGS : TOLL_FOR_BYTES);
    else this.toll = this.isExact ? 0 : length >> 2;
    this.minDistance = length + this.toll;
    this.piece = this.pieceAt(0);
  }

  seek(text: Text, from: number): number {
    const { piece, offset } = this;
    const index =
      typeof text === 'string'
        ? text.indexOf(piece as string, from + offset)
        : hostIndexOf(text, piece as number, from + offset);
    return index < 0 ? text.length : index - offset;
  }

  rethink(): void {
    this.offset = (this.offset + this.pieceLength) % (this.needle.length - this.pieceLength + 1);
    this.piece = this.pieceAt(this.offset);
  }

  private pieceAt(offset: number): string | number {
    const { needle } = this;
    return typeof needle === 'string' ? needle.slice(offset, offset + this.pieceLength) : needle[offset];
  }
}
