// Compressed files, known by their first bytes. Gzip is unpacked, and the others are named in a hint.

import { once } from 'node:events';

const GZIP_MAGIC = [0x1f, 0x8b, 0x08];
/** Gzip can expand a thousandfold, so it is given little at a time. */
const PACKED_BYTES_AT_ONCE = 64 * 1024;
const UNPACKED_CHUNK_BYTES = 256 * 1024;

/** Each format's first bytes in hexadecimal, and a command that unpacks it to standard output. */
const OTHER_FORMATS: readonly [magic: RegExp, name: string, unpacker: string][] = [
  [/^425a683[1-9]314159/, 'bzip2', 'bzip2 -dc'],
  [/^fd377a585a00/, 'xz', 'xz -dc'],
  [/^28b52ffd/, 'zstd', 'zstd -dc'],
  [/^04224d18/, 'lz4', 'lz4 -dc'],
  [/^4c5a495001/, 'lzip', 'lzip -dc'],
  [/^504b0304/, 'zip', 'unzip -p'],
  [/^377abcaf271c/, '7z', '7z x -so'],
  [/^526172211a07/, 'rar', 'unrar p'],
  [/^1f9d/, 'compress', 'gzip -dc'],
  [/^1f8b08/, 'gzip twice', 'gzip -dc'],
];

export function couldStartGzip(head: Uint8Array): boolean {
  return head.length < GZIP_MAGIC.length && head.every((byte, index) => byte === GZIP_MAGIC[index]);
}

export function isGzip(head: Uint8Array): boolean {
  return GZIP_MAGIC.every((byte, index) => head[index] === byte);
}

export function compressionHint(head: Uint8Array): string | undefined {
  const digits = Buffer.from(head.subarray(0, 8)).toString('hex');
  const format = OTHER_FORMATS.find(([magic]) => magic.test(digits));
  return (
    format && `the file is compressed with ${format[1]}; unpack it first, as in ${format[2]} FILE | kmp-wasm NEEDLE`
  );
}

/** It gathers the output itself, because a stream's iterator drops what it holds when an error follows. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const { createGunzip } = await import('node:zlib');
  const stream = createGunzip({ chunkSize: UNPACKED_CHUNK_BYTES });
  const unpacked: Uint8Array[] = [];
  stream.on('data', (chunk: Uint8Array) => unpacked.push(chunk));
  let onSettled = (): void => {};
  // Every failure is read from `stream.errored`.
  const ended = once(stream, 'end').then(
    () => onSettled(),
    () => onSettled(),
  );
  function* take(): Generator<Uint8Array, void> {
    yield* unpacked.splice(0);
    if (stream.errored) throw new Error(`the gzip data is damaged: ${stream.errored.message}`);
  }

  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += PACKED_BYTES_AT_ONCE) {
        await new Promise<void>((resolve) => {
          onSettled = resolve;
          stream.write(chunk.subarray(at, at + PACKED_BYTES_AT_ONCE), () => resolve());
        });
        yield* take();
      }
    }
    stream.end();
    await ended;
    yield* take();
  } finally {
    stream.destroy();
  }
}
