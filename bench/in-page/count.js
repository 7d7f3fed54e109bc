import { count } from 'kmp-wasm';
import { countByIndexOf, race } from '../measure.js';

/** A browser has no search for several bytes, so this is what people write. */
function countByLoop(bytes, needle) {
  let found = 0;
  for (let start = bytes.indexOf(needle[0]); start >= 0; ) {
    let equal = 1;
    while (equal < needle.length && bytes[start + equal] === needle[equal]) equal++;
    if (equal === needle.length) found++;
    start = bytes.indexOf(needle[0], start + (equal === needle.length ? equal : 1));
  }
  return found;
}

async function compare(label, contenders) {
  const times = await race(label, contenders, 5);
  return { peer: times.peer, ours: times.ours, ratio: times.ratio('ours', 'peer') };
}

export async function timeCounts(words) {
  const text = await (await fetch('/text')).text();
  const bytes = new TextEncoder().encode(text).subarray(0, 8 << 20);
  const results = [];
  for (const word of words) {
    const needle = new TextEncoder().encode(word);
    results.push({
      length: text.length,
      onString: await compare(word, { peer: () => countByIndexOf(text, word), ours: () => count(text, word) }),
      byteLength: bytes.length,
      onBytes: await compare(word, { peer: () => countByLoop(bytes, needle), ours: () => count(bytes, needle) }),
    });
  }
  return results;
}
