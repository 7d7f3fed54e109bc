import { NativeBuffer } from '../common/node-buffer';
import type { Sequence } from '../common/text';
import type { Prefilter } from './prefilter';

/** The host's own search can take a needle's length at each position, so it is never given a longer one than this. */
export const MAX_HOST_NEEDLE = 32;
/** Buffer#indexOf returns wrong offsets in a haystack of this size or more. */
export const MAX_HOST_HAYSTACK = 2 ** 31;
/** What one call of the host costs, in units of text that the Wasm core could have scanned instead. */
const CALL_COST_IN_BYTES = 1024;
const CALL_COST_IN_STRINGS = 192;

/** Buffer#indexOf on any Uint8Array. There must be a native Buffer. */
export function hostIndexOf(text: Uint8Array, byte: number, from: number): number {
  return (NativeBuffer as NonNullable<typeof NativeBuffer>).prototype.indexOf.call(text, byte, from);
}

/**
 * Finds candidates by giving a piece of the needle to the host's `indexOf`. Where the kernel is quick, the piece is one
 * unit, which the host finds with `memchr`; each time a unit proves common, the next one is tried. Where copying to the
 * kernel is slow, the host is given as much of the needle as is safe.
 */
export class HostPrefilter implements Prefilter {
  candidateCost: number;
  readonly isExact: boolean;
  readonly beatsKernelInPlace = false;
  readonly needsView = false;
  readonly minDistance: number;
  private readonly pieceLength: number;
  private readonly leastCost: number;
  private pieceOffset = 0;
  private piece: string | number;

  constructor(
    private readonly needle: Sequence,
    isCopyQuick: boolean,
    kernelSpeed: number,
  ) {
    const { length } = needle;
    this.pieceLength = isCopyQuick ? 1 : Math.min(length, MAX_HOST_NEEDLE);
    this.isExact = this.pieceLength === length;
    const callCost = typeof needle === 'string' ? CALL_COST_IN_STRINGS : CALL_COST_IN_BYTES;
    if (isCopyQuick) this.candidateCost = length + callCost;
    else this.candidateCost = this.isExact ? 0 : length >> 2;
    this.leastCost = Math.ceil(this.candidateCost * kernelSpeed);
    this.minDistance = length + this.candidateCost;
    this.piece = this.pieceAt(0);
  }

  nextCandidate(text: Sequence, from: number): number {
    const { piece, pieceOffset } = this;
    const index =
      typeof text === 'string'
        ? text.indexOf(piece as string, from + pieceOffset)
        : hostIndexOf(text, piece as number, from + pieceOffset);
    return index < 0 ? text.length : index - pieceOffset;
  }

  tryAnotherUnit(): void {
    this.pieceOffset = (this.pieceOffset + this.pieceLength) % (this.needle.length - this.pieceLength + 1);
    this.piece = this.pieceAt(this.pieceOffset);
    // A fairly rare unit still beats a slow kernel, but it is accepted only after every unit has failed to be very rare.
    if (this.pieceOffset === 0) this.candidateCost = Math.max(this.leastCost, this.candidateCost >> 2);
  }

  private pieceAt(offset: number): string | number {
    const { needle } = this;
    return typeof needle === 'string' ? needle.slice(offset, offset + this.pieceLength) : needle[offset];
  }
}
