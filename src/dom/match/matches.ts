import { compile, compileSet } from '../../library';
import type { Work } from '../slices';
import type { PageText } from '../text/page-text';
import { WordBreaks } from './words';

/** Ascending, and never overlapping. Positions are in the folded text. */
export interface Matches {
  readonly count: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

const UNITS_PER_PAUSE = 128 * 1024;
/** A dictionary look-up takes a thousand times as long as the other checks. */
const WORD_CHECKS_PER_PAUSE = 256;

class MatchList implements Matches {
  count = 0;
  hasOverlaps = false;
  starts: Int32Array = new Int32Array(64);
  ends: Int32Array = new Int32Array(64);

  /** `share` is how much of the text has been searched, from which the final size is guessed. */
  reserve(more: number, share: number): void {
    const { count, starts, ends } = this;
    if (count + more <= starts.length) return;
    const capacity = Math.ceil(((count + more) / share) * 1.25);
    this.starts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.starts.set(starts.subarray(0, count));
    this.ends.set(ends.subarray(0, count));
  }

  /** Keeps the list ordered by start, then longest first. Occurrences come by their ends, so few have far to go. */
  insert(start: number, end: number): void {
    const { starts, ends } = this;
    let at = this.count++;
    if (at > 0 && start < ends[at - 1]) this.hasOverlaps = true;
    for (; at > 0 && starts[at - 1] >= start; at--) {
      starts[at] = starts[at - 1];
      ends[at] = ends[at - 1];
    }
    starts[at] = start;
    ends[at] = end;
  }

  dropOverlaps(): void {
    const { starts, ends } = this;
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      if (kept > 0 && starts[index] < ends[kept - 1]) continue;
      starts[kept] = starts[index];
      ends[kept++] = ends[index];
    }
    this.count = kept;
  }
}

const NO_MATCHES: Matches = {
  count: 0,
  starts: /* @__PURE__ */ new Int32Array(0),
  ends: /* @__PURE__ */ new Int32Array(0),
};

/** Every occurrence is asked for, since one that cuts a character or a word must not hide one that does not. */
function scannerFor(
  terms: readonly Uint16Array[],
): (chunk: Uint16Array) => { starts: Float64Array; needles?: Uint32Array } {
  const options = { overlapping: true, align: 2 };
  if (terms.length > 1) {
    const scanner = compileSet(terms).scanner(options);
    return (chunk) => scanner.push(chunk);
  }
  const scanner = compile(terms[0]).scanner(options);
  return (chunk) => ({ starts: scanner.push(chunk) });
}

export function* findMatches(text: PageText, query: readonly string[], wholeWord: boolean): Work<Matches> {
  const terms = query.map((term) => text.folding.foldQuery(term)).filter((term) => term.length > 0);
  if (terms.length === 0) return NO_MATCHES;
  const { units } = text;
  const { inner } = text.store;
  const words = wholeWord ? new WordBreaks(text) : undefined;
  const scan = scannerFor(terms);
  const list = new MatchList();
  const keepWhole = (starts: Float64Array, needles: Uint32Array | undefined, from: number, to: number): void => {
    for (let index = from; index < to; index++) {
      const start = starts[index] >>> 1;
      const end = start + terms[needles ? needles[index] : 0].length;
      if (inner[start] === 0 && inner[end] === 0 && (!words || (words.isAt(start) && words.isAt(end))))
        list.insert(start, end);
    }
  };
  for (let position = 0; position < units.length; position += UNITS_PER_PAUSE) {
    const { starts, needles } = scan(units.subarray(position, position + UNITS_PER_PAUSE));
    const batch = words ? WORD_CHECKS_PER_PAUSE : UNITS_PER_PAUSE;
    list.reserve(starts.length, Math.min(1, (position + UNITS_PER_PAUSE) / units.length));
    let from = 0;
    do {
      keepWhole(starts, needles, from, Math.min(starts.length, from + batch));
      from += batch;
      yield;
    } while (from < starts.length);
  }
  if (list.hasOverlaps) list.dropOverlaps();
  return list;
}
