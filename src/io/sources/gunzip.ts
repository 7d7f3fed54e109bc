// Unpacks gzip, a chunk at a time, up to the very byte at which it is damaged.
//
// When zlib meets damage, Node drops whatever the same call had unpacked before it, which may be a whole small file. So after a
// failure a second unpacker catches up, and takes the failed piece a byte at a time. For that a file is read again. A pipe cannot
// be, so there the second unpacker follows the first all along.

import type { Gunzip } from 'node:zlib';
import { gzipDamaged } from '../../common/first-bytes';
import { builtin } from '../builtins';
import type { Input } from './input';
import { StreamInput } from './stream-input';

/** The input is taken in pieces of this size, which bounds what has to be gone through a byte at a time. */
const PIECE_BYTES = 64 * 1024;
const UNPACKED_CHUNK_BYTES = 256 * 1024;
const MAX_WAITING_CHUNKS = 4;
/** On a pipe the second unpacker stays this far behind, so that in less it does no work unless there is damage. */
const MAX_PIECES_BEHIND = 256;

/** One zlib stream. It gathers the output itself, because a stream's iterator drops what it holds when an error follows. */
class Unpacker {
  /** How many bytes it has given. */
  unpackedBytes = 0;
  private readonly output: Uint8Array[] = [];
  private wake = (): void => {};

  private readonly stream: Gunzip = builtin('node:zlib').createGunzip({ chunkSize: UNPACKED_CHUNK_BYTES });

  constructor() {
    const { stream, output } = this;
    stream.on('data', (chunk: Uint8Array) => output.push(chunk) >= MAX_WAITING_CHUNKS && stream.pause());
    for (const event of ['data', 'error', 'close']) stream.on(event, () => this.wake());
  }

  /** It stops at zeros that follow a whole member. */
  get bytesUsed(): number {
    return this.stream.bytesWritten;
  }

  get error(): Error | null {
    return this.stream.errored;
  }

  /**
   * Yields what a piece unpacks to. That can be a thousand times its size, so zlib is paused while a few chunks
   * wait. Without a piece it ends the input, which is what finds out that this was cut short.
   */
  async *unpack(piece?: Uint8Array): AsyncGenerator<Uint8Array, void> {
    const { stream, output } = this;
    let isWritten = false;
    const onWritten = (): void => {
      isWritten = true;
      this.wake();
    };
    if (piece) stream.write(piece, onWritten);
    else stream.end();
    while (true) {
      // A stream may hold its last chunks back until the next tick, or for good after an error.
      const held: Uint8Array | null = output.length === 0 && stream.readableLength > 0 ? stream.read() : null;
      // Reading passes the chunk to the listener too, unless the stream has failed.
      if (held && output.length === 0) output.push(held);
      const chunk = output.shift();
      if (output.length === 0) stream.resume();
      this.unpackedBytes += chunk?.length ?? 0;
      if (chunk) yield chunk;
      else if (isWritten || stream.destroyed) return;
      else await this.nextEvent();
    }
  }

  close(): void {
    this.stream.destroy();
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }
}

/** A run of gzip members without padding between them. */
class MemberRun {
  readonly leader = new Unpacker();
  private readonly follower = new Unpacker();
  private readonly behind: Uint8Array[] = [];

  /** `start` is where it begins in the input. */
  constructor(
    private readonly input: Input,
    private readonly start: number,
  ) {}

  /** Yields what the piece unpacks to, up to any damage, and returns how many of its bytes belong to this run. */
  async *unpack(piece: Uint8Array): AsyncGenerator<Uint8Array, number> {
    const { leader, follower, behind, input, start } = this;
    const pieceStart = start + leader.bytesUsed;
    const following = this.catchUp(MAX_PIECES_BEHIND);
    yield* leader.unpack(piece);
    await following;
    if (!leader.error) {
      if (!input.seekable) behind.push(Buffer.from(piece));
      return start + leader.bytesUsed - pieceStart;
    }
    for await (const chunk of input.seekable ? input.chunks(start, pieceStart) : []) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) behind.push(chunk.subarray(at, at + PIECE_BYTES));
      await this.catchUp(0);
    }
    await this.catchUp(0);
    for (let at = 0; at < piece.length && !follower.error; at++) {
      for await (const chunk of follower.unpack(piece.subarray(at, at + 1))) {
        const newBytes = follower.unpackedBytes - leader.unpackedBytes;
        if (newBytes > 0) yield chunk.subarray(-newBytes);
      }
    }
    return piece.length;
  }

  close(): void {
    this.leader.close();
    this.follower.close();
  }

  private async catchUp(piecesBehind: number): Promise<void> {
    while (this.behind.length > piecesBehind) for await (const _ of this.follower.unpack(this.behind.shift()));
  }
}

/** Damage ends the bytes without throwing, so that all before it is reported. `onDamage` hears of it just before. */
async function* gunzip(input: Input, onDamage: (error: Error) => void): AsyncGenerator<Uint8Array, void> {
  /** Undefined within the zeros that a tape or an archiver may put after a member. */
  let run: MemberRun | undefined;
  let chunkEnd = 0;
  try {
    for await (const chunk of input.chunks(0, Infinity)) {
      chunkEnd += chunk.length;
      for (let rest = chunk; rest.length > 0 && !run?.leader.error; ) {
        const start = run ? 0 : rest.findIndex((byte) => byte !== 0);
        if (start < 0) break;
        run ??= new MemberRun(input, chunkEnd - rest.length + start);
        const piece = rest.subarray(start, start + PIECE_BYTES);
        const used: number = yield* run.unpack(piece);
        rest = rest.subarray(start + used);
        if (used === piece.length) continue;
        run.close();
        run = undefined;
      }
      if (run?.leader.error) break;
    }
    if (!run) return;
    if (!run.leader.error) yield* run.leader.unpack();
    if (run.leader.error) onDamage(run.leader.error);
  } finally {
    run?.close();
  }
}

/** The unpacked bytes of another input. Closing this leaves that open. */
export class GunzipInput extends StreamInput {
  /** Set once the bytes have ended early because the data is damaged. */
  damage: Error | undefined;
  /** zlib checks a sum, or the next header, only where a member's text has ended. So those failures cut nothing short. */
  readonly hasBrokenOff = (): boolean => this.damage !== undefined && !this.damage.message.endsWith(' check');

  constructor(packed: Input, stop: AbortSignal) {
    const chunks = gunzip(packed, (error) => {
      this.damage = gzipDamaged(error);
    });
    super(chunks, stop, async () => void (await chunks.return()));
  }
}
