/** Chunks whose first bytes can be looked at before they are read. */
export class Lookahead {
  /** The bytes that have been looked at. */
  head: Uint8Array = new Uint8Array(0);
  private readonly source: AsyncGenerator<Uint8Array, void>;

  constructor(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>) {
    this.source = (async function* () {
      yield* chunks;
    })();
  }

  /** Reads no more than it is asked to, since a pipe may have nothing more for a long time. */
  async extendWhile(needsMore: (head: Uint8Array) => boolean): Promise<Uint8Array> {
    while (needsMore(this.head)) {
      const { value } = await this.source.next();
      if (!value) break;
      this.head = Buffer.concat([this.head, value]);
    }
    return this.head;
  }

  /** All of the bytes, from the first. They can be read once. */
  async *chunks(): AsyncGenerator<Uint8Array, void> {
    if (this.head.length > 0) yield this.head;
    yield* this.source;
  }
}
