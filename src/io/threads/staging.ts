import { allocate, sharedAllocationOf } from '../../library';
import { type Cutting, partAt } from '../parts/part';
import type { SharedBytes } from './messages';

/** Workers cannot see an ordinary array. So its parts are copied, a few at a time, to slots in shared memory. */
export class Staging {
  readonly shared: SharedBytes;
  private readonly slots: NonNullable<SharedBytes['slots']>;
  private copiedUpTo = 0;

  /** `reach` is how far to either side of a part its search may read. */
  constructor(
    private readonly source: Uint8Array,
    private readonly cutting: Cutting,
    slotCount: number,
    reach: number,
  ) {
    // V8 copies to shared memory a byte at a time unless both ends are aligned alike.
    const margin = Math.ceil(reach / 64) * 64 + ((source.byteOffset + cutting.from) % 64);
    const slotBytes = Math.ceil((cutting.partBytes + margin * 2) / 64) * 64;
    const bytes = allocate(slotCount * slotBytes, { shared: true });
    this.slots = { slotCount, slotBytes, margin };
    this.shared = { bytes, size: source.length, allocation: sharedAllocationOf(bytes), slots: this.slots };
  }

  /** Copies the parts from index `first` up to `limit` that are not there yet. The parts that had their slots must be done. */
  copyParts(first: number, limit: number): void {
    const { slotCount, slotBytes, margin } = this.slots;
    for (let index = Math.max(first, this.copiedUpTo); index < limit; index++) {
      const { from, to } = partAt(this.cutting, index);
      const start = Math.max(0, from - margin);
      this.shared.bytes.set(
        this.source.subarray(start, to + margin),
        (index % slotCount) * slotBytes + margin - (from - start),
      );
    }
    this.copiedUpTo = limit;
  }
}
