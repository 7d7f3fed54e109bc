import { searchLines } from 'kmp-wasm/stream';
import { compare, countInBatches } from '../measure.js';
import { longestTaskOf } from './timing.js';

async function unpack(blob) {
  const reader = blob.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  while (!(await reader.read()).done);
}

export async function timeGzip(_ours, text, copies, needle) {
  const plain = new Blob(Array(copies).fill(text));
  const packed = await new Response(plain.stream().pipeThrough(new CompressionStream('gzip'))).blob();
  const search = () => countInBatches(searchLines(packed, needle, { gunzip: true }));
  const { lines, longestTask } = await longestTaskOf(async () => ({ lines: await search() }));
  if (lines !== (await countInBatches(searchLines(plain, needle))))
    throw new Error(`${needle}: the packed text gave other lines`);
  return {
    ...(await compare(needle, () => unpack(packed), search)),
    packing: plain.size / packed.size,
    lines,
    longestTask,
  };
}
