// Reads the list that -f names. It may be anything, such as a log given by mistake or a pipe that never ends, so its lines
// are handed on as they come, and the limits of a set apply from the first.

import { bomOf } from '../../common/encoding';
import { assertNeedleSize } from '../../common/limits';
import type { Input } from '../../io';
import { decoderFor, type FileEncoding } from './encodings';
import { openPath } from './open';
import { EXAMINED_BYTES, guessWideEncoding } from './wide-encodings';

/** Repeated and empty lines pass no limit of a set, so the list has one of its own. */
const MAX_LIST_MIB = 512;
/** With --hex, a byte may be written as long as `0x0a, `. */
const MAX_CHARACTERS_PER_BYTE = 6;

export interface LineReceiver {
  add(line: string): void;
  /** Forgets the lines of this list, which is then read again in another encoding. */
  restart(): void;
}

/** Cuts bytes into lines, and passes on those that are not empty. Without a chunk, the function that it returns ends the list. */
function lineCutter(decoder: TextDecoder, receiver: LineReceiver): (chunk?: Uint8Array) => void {
  let unfinished = '';
  return (chunk): void => {
    const lines = decoder.decode(chunk, { stream: chunk !== undefined }).split(/[\r\n]+/);
    lines[0] = unfinished + lines[0];
    unfinished = chunk ? (lines.pop() as string) : '';
    assertNeedleSize(unfinished.length / MAX_CHARACTERS_PER_BYTE, 'a needle');
    for (const line of lines) {
      // Lists that were joined by `cat` may each begin with a byte-order mark.
      const needle = line.startsWith('\ufeff') ? line.replace(/^\ufeff+/, '') : line;
      if (needle !== '') receiver.add(needle);
    }
  };
}

async function* chunksThenEnd(input: Input): AsyncGenerator<Uint8Array | undefined, void> {
  let size = 0;
  for await (const chunk of input.chunks(0, Infinity)) {
    size += chunk.length;
    if (size > MAX_LIST_MIB * 2 ** 20) throw new Error(`a list of needles must be ${MAX_LIST_MIB} MiB at most`);
    yield chunk;
  }
  yield undefined;
}

/** The list need not be in the encoding of the files, and text in another is hardly ever valid UTF-8. So that is tried first. */
async function readLines(input: Input, fallback: FileEncoding | undefined, receiver: LineReceiver): Promise<void> {
  const head = await input.peek(EXAMINED_BYTES, ({ length }) => length < EXAMINED_BYTES);
  const wide = guessWideEncoding(head);
  const known = wide === 'UTF-32' ? undefined : (bomOf(head) ?? (wide && fallback));
  if (wide && !known) throw new Error(`the needles are in ${wide}; save them as UTF-8`);
  let cut = lineCutter(decoderFor(known ?? 'utf8', { fatal: !known }), receiver);
  const seen: (Uint8Array | undefined)[] = [];
  let mayRestart = !known && fallback !== undefined;
  for await (const chunk of chunksThenEnd(input)) {
    if (mayRestart) seen.push(chunk && Buffer.from(chunk));
    try {
      cut(chunk);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
      if (!fallback) throw new Error('the needles are not valid UTF-8; save them as UTF-8');
      mayRestart = false;
      receiver.restart();
      cut = lineCutter(decoderFor(fallback), receiver);
      for (const earlier of seen.splice(0)) cut(earlier);
    }
  }
}

export async function readNeedleFile(
  path: string,
  fallback: FileEncoding | undefined,
  receiver: LineReceiver,
): Promise<void> {
  const input = await openPath(path);
  try {
    await readLines(input, fallback, receiver);
  } finally {
    await input.close();
  }
}
