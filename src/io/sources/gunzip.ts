// Unpacks gzip, up to the very byte at which it is damaged.
//
// When zlib meets damage, Node drops whatever the same call had unpacked before it, which may be a whole small file. So after a
// failure a second unpacker catches up, and takes the failed piece a byte at a time. For that a file is read again. A pipe cannot
// be, so there the second unpacker follows the first all along.

import type { Gunzip } from 'node:zlib';
import { withCode } from '../../common/errors';
import { builtin } from '../builtins';
import type { Input } from './input';
import { StreamInput } from './stream-input';

const GZIP_MAGIC = [0x1f, 0x8b, 0x08];

/** Gzip can expand a thousandfold, so it is given little at a time. */
const PIECE_BYTES = 64 * 1024;
const UNPACKED_CHUNK_BYTES = 256 * 1024;
/** On a pipe the second unpacker stays this far behind, so that in less it does no work unless there is damage. */
const MAX_PIECES_BEHIND = 256;

/** One zlib stream. It gathers the output itself, because a stream's iterator drops what it holds when an error follows. */
class Unpacker {
  private output: Uint8Array[] = [];
  private settle = (): void => {};

  private readonly stream: Gunzip = builtin('node:zlib').createGunzip({ chunkSize: UNPACKED_CHUNK_BYTES });

  constructor() {
    const { stream } = this;
    stream.on('data', (chunk: Uint8Array) => this.output.push(chunk));
    stream.on('error', () => this.settle());
    stream.on('end', () => this.settle());
  }

  get bytesUsed(): number {
    return this.stream.bytesWritten;
  }

  get error(): Error | null {
    return this.stream.errored;
  }

  /** Resolves with how many of the bytes it has used. It stops at zeros that follow a whole member. */
  async write(piece: Uint8Array): Promise<number> {
    const before = this.stream.bytesWritten;
    await new Promise<void>((resolve) => {
      this.settle = resolve;
      this.stream.write(piece, () => resolve());
    });
    return this.stream.bytesWritten - before;
  }

  /** This is what finds out that the input was cut short. */
  end(): Promise<void> {
    return new Promise((resolve) => {
      this.settle = resolve;
      this.stream.end();
    });
  }

  takeOutput(): Uint8Array[] {
    // A stream may hold its last chunks back until the next tick.
    while (this.stream.readableLength > 0 && this.stream.read() !== null);
    return this.output.splice(0);
  }

  close(): void {
    this.stream.destroy();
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
    const [used] = await Promise.all([leader.write(piece), this.catchUp(MAX_PIECES_BEHIND)]);
    if (!leader.error) {
      if (!input.seekable) behind.push(Buffer.from(piece));
      yield* leader.takeOutput();
      return used;
    }
    for await (const chunk of input.seekable ? input.chunks(start, pieceStart) : []) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) behind.push(chunk.subarray(at, at + PIECE_BYTES));
      await this.catchUp(0);
    }
    await this.catchUp(0);
    for (let at = 0; at < piece.length && !follower.error; at++) await follower.write(piece.subarray(at, at + 1));
    yield* follower.takeOutput();
    return piece.length;
  }

  close(): void {
    this.leader.close();
    this.follower.close();
  }

  private async catchUp(piecesBehind: number): Promise<void> {
    while (this.behind.length > piecesBehind) {
      await this.follower.write(this.behind.shift() as Uint8Array);
      this.follower.takeOutput();
    }
  }
}

/** Damage ends the bytes as the file's end would, so that all before it is reported. `onDamage` hears of it just before. */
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
    if (!run.leader.error) {
      await run.leader.end();
      yield* run.leader.takeOutput();
    }
    if (run.leader.error)
      onDamage(withCode('ERR_KMP_GZIP_DAMAGED', new Error(`the gzip data is damaged: ${run.leader.error.message}`)));
  } finally {
    run?.close();
  }
}

/** A pipe is waited for only while its bytes so far could begin gzip. */
export async function isGzip(input: Input): Promise<boolean> {
  const isStart = (head: Uint8Array): boolean =>
    GZIP_MAGIC.every((byte, index) => index >= head.length || head[index] === byte);
  const head = await input.peek(GZIP_MAGIC.length, (bytes) => bytes.length < GZIP_MAGIC.length && isStart(bytes));
  return head.length >= GZIP_MAGIC.length && isStart(head);
}

/** The unpacked bytes of another input. Closing this leaves that open. */
export class GunzipInput extends StreamInput {
  /** Set once the bytes have ended early because the data is damaged. */
  damage: Error | undefined;

  constructor(packed: Input, stop: AbortSignal) {
    const chunks = gunzip(packed, (error) => {
      this.damage = error;
    });
    super(chunks, stop, async () => void (await chunks.return()));
  }
}
