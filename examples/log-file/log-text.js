// Finds out what kind of text a file holds, and gives searchLines a source for it.
//
// searchLines takes most files as they are: UTF-8 or UTF-16 with a byte-order mark, packed or not. Only another encoding, or
// lines that end in CR alone, have to be decoded here first.

const HEAD_BYTES = 64 * 1024;
/** Each slice is handled in one task, and gzip can unpack to a thousand times its size. */
const SLICE_BYTES = 1024 * 1024;
const PACKED_SLICE_BYTES = 16 * 1024;

function bytesOf({ file, isPacked }, onProgress) {
  const sliceBytes = isPacked ? PACKED_SLICE_BYTES : SLICE_BYTES;
  let at = 0;
  const slices = new ReadableStream({
    async pull(controller) {
      if (at >= file.size) return controller.close();
      onProgress?.(at, file.size);
      controller.enqueue(new Uint8Array(await file.slice(at, at + sliceBytes).arrayBuffer()));
      at += sliceBytes;
    },
  });
  return isPacked ? slices.pipeThrough(new DecompressionStream('gzip')) : slices;
}

/** Damaged gzip just ends here. The search reports it, after the lines before it. */
async function* chunksOf(log) {
  const reader = bytesOf(log).getReader();
  const next = () => reader.read().catch((error) => (log.isPacked ? { done: true } : Promise.reject(error)));
  try {
    for (let chunk = await next(); !chunk.done; chunk = await next()) yield chunk.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** What the beginning of a file says of it. */
export async function inspect(file) {
  // A file that has vanished seems to be empty, until all of it is asked for.
  const start = new Uint8Array(await (file.size > 0 ? file.slice(0, 2) : file).arrayBuffer());
  const log = { file, isPacked: start[0] === 0x1f && start[1] === 0x8b };
  let head = new Blob();
  for await (const chunk of chunksOf(log)) {
    head = new Blob([head, chunk.subarray(0, HEAD_BYTES)]);
    if (head.size >= HEAD_BYTES) break;
  }
  const bytes = new Uint8Array(await head.arrayBuffer());
  const mark = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2)];
  const text = new TextDecoder(mark).decode(bytes);
  return {
    ...log,
    mark,
    isEmpty: text === '',
    endsLinesWithCr: text.slice(0, -1).includes('\r') && !text.includes('\n'),
    looksLikeUtf16: /(?:[ -~]\0){8}/.test(text),
  };
}

/** Reads all of the file, since its first accent may come late. */
export async function isValidUtf8(log, signal) {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of chunksOf(log)) {
      if (signal.aborted) break;
      decoder.decode(chunk, { stream: true });
    }
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** The source and the options with which searchLines reads this log in this encoding. */
export async function sourceOf(log, encoding, { fromEnd, signal, onProgress }) {
  if (encoding === 'utf-8' && !log.endsLinesWithCr) return [log.file, { gunzip: true, onProgress }];
  const lineEnds = new TransformStream({
    transform: (text, controller) => controller.enqueue(log.endsLinesWithCr ? text.replaceAll('\r', '\n') : text),
  });
  const text = bytesOf(log, onProgress)
    .pipeThrough(new TextDecoderStream(log.mark ?? encoding), { signal })
    .pipeThrough(lineEnds)
    .pipeThrough(new TextEncoderStream());
  // A stream cannot be read from its end. A Blob can, and the browser keeps a large one on the disk.
  return [fromEnd ? await new Response(text).blob() : text, {}];
}
