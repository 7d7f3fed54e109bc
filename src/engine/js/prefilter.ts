const HASH_MASK = 0xfff;
/** The table's entries are single bytes, so it can describe only this much of a needle. */
const MAX_SPAN = 255;

function hashPair(first: number, second: number): number {
  return ((first << 4) ^ second) & HASH_MASK;
}

/** Horspool's skip on pairs of bytes, which are absent from a needle far more often than single bytes are. */
export class HorspoolPrefilter {
  /** The leading bytes of the needle that the table describes. */
  private readonly span: number;
  /** For each pair, where it last ends among those bytes; 0 if it is not there. */
  private readonly pairEnds: Uint8Array;

  constructor(private readonly bytes: Uint8Array) {
    this.span = Math.min(bytes.length, MAX_SPAN);
    this.pairEnds = new Uint8Array(this.span > 2 ? HASH_MASK + 1 : 0);
    for (let end = 1; end < this.span && this.span > 2; end++)
      this.pairEnds[hashPair(bytes[end - 1], bytes[end])] = end;
  }

  /** The first position in [from, stop) at which the needle may start; otherwise `stop`, or `from` if that is later. */
  nextCandidate(text: Uint8Array, from: number, stop: number): number {
    const { bytes, pairEnds } = this;
    const last = this.span - 1;
    const opening = bytes[0];
    let position = from;
    if (last < 2) {
      const closing = bytes[last];
      while (position < stop && (text[position + last] !== closing || text[position] !== opening)) position++;
      return position;
    }
    while (position < stop) {
      const end = pairEnds[hashPair(text[position + last - 1], text[position + last])];
      // A branch rather than arithmetic, so that the processor can run ahead of the loads.
      if (end === 0) position += last;
      else if (end < last) position += last - end;
      else if (text[position] === opening) return position;
      else position++;
    }
    return Math.max(from, stop);
  }
}
