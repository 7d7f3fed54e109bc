// An open file, with what its first bytes say about how to read it: compression, encoding and line ends.

import { createReadStream } from 'node:fs';
import { includes } from '../..';
import { bomOf, couldStartBom, type MarkedEncoding } from '../../common/bom';
import type { SearchCommand } from '../arguments';
import { couldStartGzip, gunzip, isGzip } from './compression';
import { decoderFor, type FileEncoding } from './encodings';
import { Lookahead } from './lookahead';
import type { OpenFile } from './open-file';
import { Sample } from './sample';

export interface TextFile {
  readonly encoding: FileEncoding;
  /** Whether the encoding comes from a byte-order mark. */
  readonly isMarked: boolean;
  readonly endsLinesWithCr: boolean;
  /** Set for a large file whose bytes can be searched as they are. The library then reads them itself, with threads. */
  readonly path: string | undefined;
  /** The size of the bytes that `chunks` gives, if it is known. */
  readonly size: number | undefined;
  /** The file's first bytes. */
  readonly head: Uint8Array;
  /** The bytes from the file's start, unpacked. They can be read once. */
  chunks(): AsyncGenerator<Uint8Array, void>;
  /** What a hint goes by. */
  sample(): Promise<Sample>;
}

/** How far a file is looked at to tell how its lines end, and how far a pipe is waited for. */
const LINE_END_BYTES = 64 * 1024;
const AWAITED_LINE_END_BYTES = 512;
/** How far a file is read again, for signs of another encoding. */
const RESAMPLED_BYTES = 4 * 1024 * 1024;
const CARRIAGE_RETURN = 0x0d;
const BINARY_CONTROL = /[^\t-\r -\uffff]/;

export async function toTextFile(
  file: OpenFile,
  command: SearchCommand,
  given: FileEncoding | 'none' | undefined,
): Promise<TextFile> {
  const raw = new Lookahead(file.chunks);
  const isPacked = !command.hex && isGzip(await raw.extendWhile(couldStartGzip));
  const bytes = isPacked ? new Lookahead(gunzip(raw.chunks())) : raw;
  const mark = given === 'none' ? undefined : markOf(await bytes.extendWhile(couldStartBom), command.hex);
  const encoding = mark ?? (given === 'none' ? undefined : given) ?? 'utf8';
  const endsLinesWithCr = !command.hex && (await hasCrLineEnds(bytes, encoding, command));
  const rawPath = isPacked ? undefined : file.path;
  const isReadWhole = bytes.head.length === file.stats.size;
  const sample = new Sample();
  return {
    encoding,
    isMarked: mark !== undefined,
    endsLinesWithCr,
    path: typeof encoding === 'string' && !endsLinesWithCr && !isReadWhole ? rawPath : undefined,
    size: rawPath === undefined ? undefined : file.stats.size,
    head: bytes.head,
    async *chunks(): AsyncGenerator<Uint8Array, void> {
      for await (const chunk of bytes.chunks()) {
        // What cannot be read again is sampled as it passes.
        if (rawPath === undefined) sample.add(chunk);
        yield chunk;
      }
    },
    async sample(): Promise<Sample> {
      if (rawPath === undefined) return sample;
      sample.add(bytes.head);
      const rest = { start: bytes.head.length, end: RESAMPLED_BYTES - 1, highWaterMark: 1 << 20 };
      if (!isReadWhole) for await (const chunk of createReadStream(rawPath, rest)) sample.add(chunk);
      return sample;
    },
  };
}

/** Raw bytes are not UTF-16, whatever they start with. UTF-8's mark only keeps itself out of the first line. */
function markOf(head: Uint8Array, isHex: boolean): MarkedEncoding | undefined {
  const mark = bomOf(head);
  return isHex && mark !== 'utf8' ? undefined : mark;
}

async function hasCrLineEnds(bytes: Lookahead, encoding: FileEncoding, { mode }: SearchCommand): Promise<boolean> {
  const textOf = (head: Uint8Array): string =>
    decoderFor(encoding).decode(head.subarray(0, LINE_END_BYTES), { stream: true });
  // Output that shows a line has to wait for the line's end in any case.
  if (mode === 'places' || mode === 'lines')
    await bytes.extendWhile((head) => head.length < AWAITED_LINE_END_BYTES && !/\n|\r[^\n]/.test(textOf(head)));
  if (!includes(bytes.head, CARRIAGE_RETURN)) return false;
  const text = textOf(bytes.head);
  return !text.includes('\n') && text.slice(0, -1).includes('\r') && !BINARY_CONTROL.test(text);
}
