import { firstIndexWhere } from '../../common/collections';

/** A stretch of a folded text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One occurrence of a term. */
export interface Occurrence extends Span {
  /** The term's index in the query. */
  readonly term: number;
}

const FIRST_CAPACITY = 64;

/** Occurrences ordered by start, then longest first, in typed arrays since there may be a million. */
export class MatchList {
  count = 0;
  starts: Int32Array = new Int32Array(FIRST_CAPACITY);
  ends: Int32Array = new Int32Array(FIRST_CAPACITY);
  private terms: Int32Array = new Int32Array(FIRST_CAPACITY);
  private hasOverlaps = false;
  /** The occurrences of other terms that start inside a match. They are painted, but not counted. */
  private overlapping: MatchList | undefined;

  at(index: number): Occurrence {
    return { start: this.starts[index], end: this.ends[index], term: this.terms[index] };
  }

  /** The first that starts at or after a position, or `count`. */
  firstFrom(position: number): number {
    return firstIndexWhere(this.count, (index) => this.starts[index] >= position);
  }

  /** `share` is how much of the text has been searched, from which the final size is guessed. */
  reserve(more: number, share: number): void {
    if (this.count + more <= this.starts.length) return;
    const capacity = Math.ceil(((this.count + more) / share) * 1.25);
    const grow = (old: Int32Array): Int32Array => {
      const grown = new Int32Array(capacity);
      grown.set(old.subarray(0, this.count));
      return grown;
    };
    this.starts = grow(this.starts);
    this.ends = grow(this.ends);
    this.terms = grow(this.terms);
  }

  /** Occurrences are found in the order of their ends, so few have far to go. */
  insert(start: number, end: number, term: number): void {
    const { starts, ends, terms } = this;
    let at = this.count++;
    if (at > 0 && start < ends[at - 1]) this.hasOverlaps = true;
    for (; at > 0 && starts[at - 1] >= start; at--) {
      starts[at] = starts[at - 1];
      ends[at] = ends[at - 1];
      terms[at] = terms[at - 1];
    }
    starts[at] = start;
    ends[at] = end;
    terms[at] = term;
  }

  /** Leaves the matches, by taking out each occurrence that starts inside an earlier one. */
  removeOverlapping(): void {
    const { starts, ends, terms } = this;
    if (!this.hasOverlaps) return;
    const removed = new MatchList();
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      if (kept === 0 || starts[index] >= ends[kept - 1]) {
        starts[kept] = starts[index];
        ends[kept] = ends[index];
        terms[kept++] = terms[index];
      } else if (terms[index] !== terms[kept - 1]) {
        removed.append(this.at(index));
      }
    }
    this.count = kept;
    this.overlapping = removed;
  }

  /** What to paint for a match: itself, and the occurrences of other terms that start inside it. */
  paintedAt(index: number, hasTermColours: boolean): Occurrence[] {
    const { overlapping } = this;
    const match = this.at(index);
    if (!overlapping) return [match];
    const first = overlapping.firstFrom(match.start);
    const others = Array.from({ length: overlapping.firstFrom(match.end) - first }, (_, offset) =>
      overlapping.at(first + offset),
    );
    // In one colour, an occurrence that lies wholly inside the match would add nothing.
    return [match, ...others.filter(({ end }) => hasTermColours || end > match.end)];
  }

  private append({ start, end, term }: Occurrence): void {
    this.reserve(1, 0.5);
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.terms[this.count++] = term;
  }
}
