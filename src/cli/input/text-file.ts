// An open file, with what its first bytes say about how to read it: compression, encoding and line ends.

import { isAscii } from 'node:buffer';
import { compile, includes } from '../..';
import { bomOf, couldStartBom, type MarkedEncoding } from '../../common/encoding';
import { isGzip } from '../../common/first-bytes';
import { NO_BYTES } from '../../common/text';
import { type ChunkSource, GunzipInput, type Input } from '../../io';
import type { SearchCommand } from '../arguments';
import { decoderFor, type FileEncoding } from './encodings';
import type { LegacyText } from './legacy-text';
import { NEVER_STOPPED } from './open';

export interface TextFile {
  readonly encoding: FileEncoding;
  /** Whether the encoding comes from a byte-order mark. */
  readonly isMarked: boolean;
  readonly isPacked: boolean;
  readonly endsLinesWithCr: boolean;
  /** Set for a regular file whose bytes can be searched as they are: from any offset, and with threads. */
  readonly direct: ChunkSource | undefined;
  /** Set for any regular file that is not packed: its own bytes, before any decoding. */
  readonly regular: ChunkSource | undefined;
  /** The file's first bytes. */
  readonly head: Uint8Array;
  /** Set once `chunks` has ended early because the packed data is damaged. */
  readonly damage: Error | undefined;
  readonly hasBrokenOff: ChunkSource['hasBrokenOff'];
  /** The bytes from the file's start, unpacked. They can be read once. */
  chunks(): AsyncGenerator<Uint8Array, void>;
  /** What a hint goes by. */
  sample(): Promise<Sample>;
  /** The first few megabytes, for a hint that has to search them again. */
  start(): Promise<Uint8Array>;
}

/** How much of a file's start says how its lines end and what its encoding may be. */
const HEAD_BYTES = 64 * 1024;
/** How far a pipe is waited for, to tell how its lines end. */
const AWAITED_LINE_END_BYTES = 512;
/** How far a file is looked at for signs of another encoding or spelling. */
const SAMPLED_BYTES = 4 * 1024 * 1024;
const CARRIAGE_RETURN = 0x0d;
const BINARY_CONTROL = /[^\t-\r -\uffff]/;

/** The parts of a file that say most about how it is written: its first bytes, and those from the first that is not ASCII. */
export class Sample {
  head: Uint8Array = NO_BYTES;
  nonAscii: Uint8Array | undefined;

  get isFull(): boolean {
    return this.nonAscii?.length === HEAD_BYTES;
  }

  add(chunk: Uint8Array): void {
    this.head = extended(this.head, chunk);
    if (this.nonAscii) this.nonAscii = extended(this.nonAscii, chunk);
    else if (!isAscii(chunk))
      this.nonAscii = extended(NO_BYTES, chunk.subarray(chunk.findIndex((byte) => byte >= 0x80)));
  }
}

function extended(sample: Uint8Array, chunk: Uint8Array): Uint8Array {
  return sample.length < HEAD_BYTES ? Buffer.concat([sample, chunk.subarray(0, HEAD_BYTES - sample.length)]) : sample;
}

export async function toTextFile(
  raw: Input,
  command: SearchCommand,
  given: FileEncoding | 'none' | undefined,
): Promise<TextFile> {
  const unpacked = !command.hex && (await isGzip(raw)) ? new GunzipInput(raw, NEVER_STOPPED) : undefined;
  const input: Input = unpacked ?? raw;
  const mark = given === 'none' ? undefined : markOf(await input.peek(HEAD_BYTES, couldStartBom), command.hex);
  const encoding = mark ?? (given === 'none' ? undefined : given) ?? 'utf8';
  const head = await input.peek(HEAD_BYTES, (bytes) => awaitsLineEnd(bytes, encoding, command));
  const endsLinesWithCr = !command.hex && hasCrLineEnds(head, encoding);
  const { seekable } = input;
  const sample = new Sample();
  const kept: Uint8Array[] = [];
  return {
    encoding,
    isMarked: mark !== undefined,
    isPacked: unpacked !== undefined,
    endsLinesWithCr,
    direct: seekable && typeof encoding === 'string' && !endsLinesWithCr ? input : undefined,
    regular: seekable && input,
    head,
    hasBrokenOff: input.hasBrokenOff,
    get damage(): Error | undefined {
      return unpacked?.damage;
    },
    async *chunks(): AsyncGenerator<Uint8Array, void> {
      let size = 0;
      for await (const chunk of input.chunks(0, Infinity)) {
        // What cannot be read again is sampled as it passes.
        if (!seekable) sample.add(chunk);
        if (!seekable && size < SAMPLED_BYTES) kept.push(Buffer.from(chunk));
        size += chunk.length;
        yield chunk;
      }
    },
    async sample(): Promise<Sample> {
      for await (const chunk of seekable ? input.chunks(0, SAMPLED_BYTES) : []) {
        sample.add(chunk);
        if (sample.isFull) break;
      }
      return sample;
    },
    async start(): Promise<Uint8Array> {
      if (seekable) return input.peek(SAMPLED_BYTES, () => true);
      if (kept.length !== 1) kept.splice(0, Infinity, Buffer.concat(kept));
      return kept[0];
    },
  };
}

/** Raw bytes are not UTF-16, whatever they start with. UTF-8's mark only keeps itself out of the first line. */
function markOf(head: Uint8Array, isHex: boolean): MarkedEncoding | undefined {
  const mark = bomOf(head);
  return isHex && mark !== 'utf8' ? undefined : mark;
}

function textOf(head: Uint8Array, encoding: FileEncoding): string {
  return decoderFor(encoding).decode(head.subarray(0, HEAD_BYTES), { stream: true });
}

/** Output that shows a line has to wait for the line's end in any case. */
function awaitsLineEnd(head: Uint8Array, encoding: FileEncoding, { mode, hex }: SearchCommand): boolean {
  const showsLines = !hex && (mode === 'locations' || mode === 'lines');
  return showsLines && head.length < AWAITED_LINE_END_BYTES && !/\n|\r[^\n]/.test(textOf(head, encoding));
}

function hasCrLineEnds(head: Uint8Array, encoding: FileEncoding): boolean {
  if (!includes(head, CARRIAGE_RETURN)) return false;
  const text = textOf(head, encoding);
  return !text.includes('\n') && text.slice(0, -1).includes('\r') && !BINARY_CONTROL.test(text);
}

/** The encoding of the text that is searched. A legacy one is decoded first. */
export function searchedEncodingOf({ encoding }: TextFile): MarkedEncoding {
  return typeof encoding === 'string' ? encoding : 'utf16le';
}

/**
 * The text that is searched, from the file's very start. Lines that end in CR are made to end in LF, which moves no offset.
 * `onProgress` hears how many of the file's bytes have been read.
 */
export async function* readText(
  file: TextFile,
  legacy: LegacyText | undefined,
  onProgress: (done: number) => void,
): AsyncGenerator<Uint8Array, void> {
  async function* counted(): AsyncGenerator<Uint8Array, void> {
    let done = 0;
    for await (const chunk of file.chunks()) {
      yield chunk;
      done += chunk.length;
      onProgress(done);
    }
  }
  const text = legacy?.decode(counted()) ?? counted();
  if (!file.endsLinesWithCr) return yield* text;
  const replacer = compile('\r', { encoding: searchedEncodingOf(file) }).replacer<Uint8Array>('\n');
  for await (const chunk of text) yield replacer.push(chunk);
  yield replacer.end();
}
