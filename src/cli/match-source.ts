import type { MarkedEncoding } from '../node/bom';
import { type Query, type SetHits, SetStream } from '../search';
import type { Needles } from './needles';

export interface Match {
  /** In the text that is searched, which is not the file's own bytes if they were decoded. */
  readonly start: number;
  readonly length: number;
  /** In the file. */
  offset: number;
  /** The index of its label. */
  readonly needle: number;
}

/** Searches a file's chunks, and hands out the matches in the order of their starts. */
export class MatchSource {
  /** Of the text that `push` returns. */
  readonly encoding: MarkedEncoding;
  remaining: number;
  protected readonly query: Query;
  /** The file offset of the next chunk. */
  protected position: number;
  private readonly needles: Needles;
  private stream: SetStream | undefined;
  private found: Match[] = [];
  private isEnded = false;

  constructor(needles: Needles, encoding: MarkedEncoding, query: Query, position: number) {
    this.needles = needles;
    this.encoding = encoding;
    this.query = query;
    this.position = position;
    this.remaining = query.limit;
  }

  /** No match that `take` has yet to return starts before this, in the text; undefined if none is in the making. */
  get settled(): number | undefined {
    return this.isEnded ? undefined : this.stream?.settled;
  }

  get isDone(): boolean {
    return this.remaining <= 0 || (this.isEnded && this.found.length === 0);
  }

  /** Returns the chunk as the text that is searched. */
  push(chunk: Uint8Array): Uint8Array {
    const { start, end, overlapping, align } = this.query;
    const wanted = chunk.subarray(Math.max(0, start - this.position), Math.max(0, end - this.position));
    this.search(wanted, start, overlapping, align);
    this.advance(chunk.length);
    return chunk;
  }

  /** Returns whatever text was still held back. */
  end(): Uint8Array {
    this.endSearch();
    return new Uint8Array(0);
  }

  take(): Match[] {
    const settled = this.settled ?? Infinity;
    const found = this.found.sort((left, right) => left.start - right.start || right.length - left.length);
    this.found = found.filter(({ start }) => start >= settled);
    const taken = this.select(found.slice(0, found.length - this.found.length)).slice(0, this.remaining);
    this.remaining -= taken.length;
    return taken;
  }

  protected select(matches: Match[]): Match[] {
    return matches;
  }

  protected advance(size: number): void {
    this.position += size;
    if (this.position >= this.query.end) this.endSearch();
  }

  /** `origin` is where in the text the first searched byte lies. */
  protected search(text: Uint8Array, origin: number, overlapping: boolean, align: number): void {
    if (text.length === 0) return;
    const rules = { overlapping, align, limit: Infinity };
    this.stream ??= new SetStream(this.needles.setFor(this.encoding).planFor(text, rules), rules, origin);
    this.collect(this.stream.push(text));
  }

  private endSearch(): void {
    if (!this.isEnded && this.stream) this.collect(this.stream.end());
    this.isEnded = true;
  }

  private collect({ starts, needles }: SetHits): void {
    const { lengths } = this.stream as SetStream;
    starts.forEach((start, index) => {
      this.found.push({
        start,
        length: lengths[needles[index]],
        offset: start,
        needle: this.needles.owners[needles[index]],
      });
    });
  }
}
