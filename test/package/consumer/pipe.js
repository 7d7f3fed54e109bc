import { createReadStream } from 'node:fs';
import { countFile, createReplaceStream, searchFileLines } from 'kmp-wasm/node';
import { searchStream } from 'kmp-wasm/stream';

async function sizeOf(batches) {
  let size = 0;
  for await (const batch of batches) size += batch.length;
  return size;
}

const counts = [
  await countFile('/dev/stdin', 'cat'),
  await sizeOf(searchFileLines('package.json', '"consumer"')),
  await sizeOf(searchStream(createReadStream('large.txt'), 'cat')),
  await sizeOf(createReadStream('large.txt').pipe(createReplaceStream('a cat,', ''))),
];
console.log(counts.join(' '));
