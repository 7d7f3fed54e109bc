// Node's own streams that replace and split.

import type { Transform, TransformCallback } from 'node:stream';
import type { ReplaceStreamOptions, SplitStreamOptions } from '../common/stream-options';
import { type Bytes, isHighSurrogate, type Sequence } from '../common/text';
import { builtin } from '../io';
import { createReplacer, createSplitJob, type Pattern, type Replacement, type SplitJob } from '../library';

/**
 * Turns what is written to a stream into bytes. Node would encode each string on its own, which ruins a character whose two
 * surrogates fall into different chunks. So a first half waits here for its second.
 */
class ChunkEncoder {
  private halfPair = '';

  encode(chunk: Buffer | string, encoding: BufferEncoding): Buffer {
    if (typeof chunk === 'string' && encoding.toLowerCase().replace('-', '') === 'utf8') {
      const text = this.halfPair + chunk;
      this.halfPair = isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.slice(-1) : '';
      return Buffer.from(this.halfPair ? text.slice(0, -1) : text);
    }
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk;
    const held = bytes.length > 0 ? this.end() : undefined;
    return held ? Buffer.concat([held, bytes]) : bytes;
  }

  /** What stands for a first half that got no second, if there is one. */
  end(): Buffer | undefined {
    const { halfPair } = this;
    this.halfPair = '';
    return halfPair ? Buffer.from(halfPair) : undefined;
  }
}

function passOn(replace: () => Sequence, done: TransformCallback): void {
  let replaced: Sequence;
  try {
    replaced = replace();
  } catch (error) {
    // To Node, an error that is null or undefined would mean success.
    done((error || new Error(`the replacement function threw ${error}`)) as Error);
    return;
  }
  done(null, replaced.length > 0 ? replaced : undefined);
}

/**
 * Makes a Node stream that replaces each match. It holds back only the end of a chunk that may belong to a match.
 * @param pattern A needle, a matcher or a set.
 * @param replacement A string, bytes, or a function of the match. A set also takes an array with one for each needle.
 * @returns A Transform, for `pipe()` and `pipeline()`, that gives Buffers.
 * @throws {RangeError} for an empty needle.
 * @example child.stdout.pipe(createReplaceStream(compileSet(secrets), '***', { overlapping: true })).pipe(process.stdout);
 */
export function createReplaceStream(
  pattern: Pattern,
  replacement: Replacement<Uint8Array> | readonly (string | Bytes)[],
  options?: ReplaceStreamOptions,
): Transform {
  const replacer = createReplacer('createReplaceStream', pattern, replacement, options);
  const encoder = new ChunkEncoder();
  const { Transform } = builtin('node:stream');
  return new Transform({
    decodeStrings: false,
    transform: (chunk, encoding, done) => passOn(() => replacer.push(encoder.encode(chunk, encoding)), done),
    flush: (done) => passOn(() => replacer.end(encoder.end()), done),
  });
}

/** Pausing for the reader costs more than a short record does, so back-pressure is heeded once in this many. */
const RECORDS_PER_PAUSE = 1024;

type SplitStreamClass = new (job: SplitJob) => Transform;

let SplitStream: SplitStreamClass | undefined;

/** The class is made on first use, so that a program which only searches files does not load Node's streams. */
function defineSplitStream(): SplitStreamClass {
  const { Transform } = builtin('node:stream');
  return class SplitStream extends Transform {
    private readonly encoder = new ChunkEncoder();
    /** The callback of the chunk whose records are being pushed, while that waits for the reader. */
    private paused: TransformCallback | undefined;
    /** Fails the stream. Failing drops the records that have not been read, so it waits until there are none. */
    private fail: (() => void) | undefined;

    constructor(private readonly job: SplitJob) {
      super({ readableObjectMode: true, decodeStrings: false });
    }

    override _transform(chunk: Buffer | string, encoding: BufferEncoding, done: TransformCallback): void {
      const bytes = this.encoder.encode(chunk, encoding);
      // Records are views of the chunk, and the writer may reuse its own.
      this.job.feed(bytes === chunk ? Buffer.from(bytes) : bytes);
      this.pushRecords(done);
    }

    override _flush(done: TransformCallback): void {
      const last = this.encoder.end();
      if (last) this.job.feed(last, true);
      else this.job.end();
      this.pushRecords(done);
    }

    override _read(size: number): void {
      const { paused } = this;
      this.paused = undefined;
      if (paused) this.pushRecords(paused);
      super._read(size);
    }

    override read(size?: number): unknown {
      const record = super.read(size);
      this.failIfAllRead();
      return record;
    }

    private pushRecords(done: TransformCallback): void {
      for (let count = 1; !this.destroyed; count++) {
        const record = this.nextRecord(done);
        if (!record) return;
        if (!this.push(record) && count >= RECORDS_PER_PAUSE) {
          this.paused = done;
          return;
        }
      }
    }

    /** Calls `done` in place of returning a record, when the chunk has no more. */
    private nextRecord(done: TransformCallback): Buffer | undefined {
      let record: Uint8Array | undefined;
      try {
        record = this.job.nextRecord() as Uint8Array | undefined;
      } catch (error) {
        this.fail = () => done(error as Error);
        this.failIfAllRead();
        return undefined;
      }
      // A record that spans chunks is a plain Uint8Array, in memory that the job will use again.
      if (record) return record instanceof Buffer ? record : Buffer.from(record);
      done();
      return undefined;
    }

    private failIfAllRead(): void {
      const { fail } = this;
      if (!fail || this.readableLength > 0) return;
      this.fail = undefined;
      fail();
    }
  };
}

/**
 * Makes a Node stream that gives one Buffer for each record between matches, as `split()` does. Empty records are given
 * too, so input that ends in a match ends with one.
 * @param pattern A needle, a matcher or a set.
 * @returns A Transform, for `pipe()` and `pipeline()`, whose readable side is in object mode.
 * @throws {RangeError} for an empty needle.
 * @example for await (const line of createReadStream('app.log').pipe(createSplitStream('\n'))) console.log(`${line}`);
 */
export function createSplitStream(pattern: Pattern, options?: SplitStreamOptions): Transform {
  SplitStream ??= defineSplitStream();
  return new SplitStream(createSplitJob('createSplitStream', pattern, options));
}
